/** What a device has of a structure may be all there is, or only all that has reached it. This finds out which. */
import { isSkepError } from '@skep/errors'
import { backoff, delay } from '@skep/internal/async'
import { isUnavailable, observe, type ReadOptions, type Store } from '@skep/store'
import { catchError, map, type Observable, of, startWith } from 'rxjs'

/** Whether a read failed only because the node is away or slow, or does not have the data yet. */
export function isOutage(error: unknown): boolean {
  return isUnavailable(error) || isSkepError(error, 'UNREACHABLE')
}

/** Emits what `ask` gives once a node has answered it, however long that takes. */
export function whenAnswered<T>(store: Store, ask: (options: ReadOptions) => Promise<T>): Observable<T> {
  return observe(async function* (signal) {
    for (let failures = 1; ; failures++) {
      store.signal.throwIfAborted()
      try {
        if (store.connected) return yield await ask({ signal, sure: true })
      } catch (error) {
        if (!isOutage(error)) throw error
      }
      await delay(backoff(failures, { longest: 2000 }), signal)
    }
  })
}

/** Emits false, and then true once `pull` has had its answer. The structure itself reports any other failure. */
export function caughtUp(store: Store, pull: (options: ReadOptions) => Promise<unknown>): Observable<boolean> {
  return whenAnswered(store, pull).pipe(
    map(() => true),
    catchError(() => of(false)),
    startWith(false),
  )
}
