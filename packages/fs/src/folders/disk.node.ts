import { fileError } from '@skep/errors/internal/node'
import { TaskQueue } from '@skep/internal/async'

/**
 * Node has four threads for files and the database alike. The folder may be a mount that this very process serves from
 * the database, so one thread is always left for that.
 */
const lanes = /* @__PURE__ */ Array.from({ length: 3 }, () => new TaskQueue())
let calls = 0

/** Runs `task`, which makes its system calls one after another, and names `path` if it fails. */
export async function onDisk<T>(action: 'read' | 'write', path: string, task: () => Promise<T>): Promise<T> {
  try {
    return await (lanes[calls++ % lanes.length] as TaskQueue).run(task)
  } catch (error) {
    throw fileError(action, path, error)
  }
}

/** Yields the results of `work` in order, with up to `width` under way. None is still running when it ends. */
export async function* mapAhead<T, U>(
  items: AsyncIterable<T>,
  width: number,
  work: (item: T) => Promise<U>,
): AsyncGenerator<U> {
  const pending: Promise<U>[] = []
  try {
    for await (const item of items) {
      const result = work(item)
      // Its failure is thrown when its turn comes.
      result.catch(() => {})
      if (pending.push(result) >= width) yield await (pending.shift() as Promise<U>)
    }
    while (pending.length > 0) yield await (pending.shift() as Promise<U>)
  } finally {
    await Promise.allSettled(pending)
  }
}
