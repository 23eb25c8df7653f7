/** Lets a fixed number of tasks run at once. The others wait in line, and leave it if their signal aborts. */
export class Gate {
  readonly #waiting = new Set<() => void>()
  #free: number

  constructor(width: number) {
    this.#free = width
  }

  async run<T>(task: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    signal?.throwIfAborted()
    if (this.#free > 0) this.#free--
    else await this.#turn(signal)
    try {
      return await task()
    } finally {
      const [next] = this.#waiting
      if (next === undefined) this.#free++
      else next()
    }
  }

  #turn(signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.#waiting.delete(leave)
        signal?.removeEventListener('abort', leave)
        if (signal?.aborted) reject(signal.reason)
        else resolve()
      }
      this.#waiting.add(leave)
      signal?.addEventListener('abort', leave)
    })
  }
}

/**
 * Maps `items` with up to `width` tasks at once. After a failure no more are begun, and it rejects only when those under
 * way have ended, so that the caller knows all that was done.
 */
export async function mapParallel<T, R>(
  items: readonly T[],
  { width, signal }: { width: number; signal?: AbortSignal | undefined },
  task: (item: T, signal: AbortSignal) => Promise<R>,
): Promise<R[]> {
  signal?.throwIfAborted()
  const results: R[] = []
  const failures: unknown[] = []
  // A signal for each, since Node warns of a leak when many listen to one.
  const workers = Array.from({ length: Math.min(width, items.length) }, () => new AbortController())
  const abort = (): void => {
    for (const worker of workers) worker.abort(signal?.reason)
  }
  let next = 0
  const work = async ({ signal }: AbortController): Promise<void> => {
    while (next < items.length && failures.length === 0) {
      const index = next++
      results[index] = await task(items[index] as T, signal)
    }
  }
  signal?.addEventListener('abort', abort)
  await Promise.all(workers.map((worker) => work(worker).catch((error) => failures.push(error))))
  signal?.removeEventListener('abort', abort)
  if (failures.length > 0) throw failures[0]
  return results
}
