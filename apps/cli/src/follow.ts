import type { Observable } from 'rxjs'
import type { Context } from './context.js'

/** Hands each value to `each`, in order, until the source ends or the user interrupts, which is no failure. */
export function follow<T>(context: Context, source: Observable<T>, each: (value: T) => Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    let written: Promise<void> = Promise.resolve()
    // Waiting for a chunk does not keep a process alive by itself.
    const keepAlive = setInterval(() => {}, 2 ** 30)
    const end = (): void => {
      clearInterval(keepAlive)
      context.signal.removeEventListener('abort', end)
      queueMicrotask(() => subscription.unsubscribe())
      written.then(resolve, reject)
    }
    const subscription = source.subscribe({
      next(value) {
        written = written.then(() => each(value))
        written.catch(end)
      },
      error(error) {
        written = written.then(() => Promise.reject(error))
        end()
      },
      complete: end,
    })
    if (context.signal.aborted) end()
    else context.signal.addEventListener('abort', end)
  })
}
