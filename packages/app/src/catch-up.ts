/** What a device has of a structure may be all there is, or only all that has reached it. This finds out which. */
import { SkepError } from '@skep/errors'
import { backoff, delay } from '@skep/internal/async'
import type { Space } from '@skep/spaces'
import { observe, type ReadOptions } from '@skep/store'
import { isOutage } from '@skep/store/internal'
import { catchError, map, type Observable, of, startWith } from 'rxjs'

type Read<T> = (options: ReadOptions) => Promise<T>

/** What `read` gives with a node's help. The members come first, since a new one may have written. */
export async function askNode<T>(space: Space, read: Read<T>, given: ReadOptions): Promise<T> {
  const options = { ...given, sure: true }
  const checkConnected = (): void => {
    space.signal.throwIfAborted()
    if (!space.store.connected) throw new SkepError('UNREACHABLE', 'No node can be asked.')
  }
  checkConnected()
  await space.listMembers(options)
  const result = await read(options)
  checkConnected()
  return result
}

/** Emits what `read` gives once a node has answered it, however long that takes. */
export function whenAnswered<T>(space: Space, read: Read<T>): Observable<T> {
  return observe(async function* (signal) {
    for (let failures = 1; ; failures++) {
      try {
        return yield await askNode(space, read, { signal })
      } catch (error) {
        if (!isOutage(error)) throw error
      }
      await delay(backoff(failures, { longest: 2000 }), signal)
    }
  })
}

/** Emits false, and then true once `pull` has had its answer. The structure itself reports any other failure. */
export function caughtUp(space: Space, pull: Read<unknown>): Observable<boolean> {
  return whenAnswered(space, pull).pipe(
    map(() => true),
    catchError(() => of(false)),
    startWith(false),
  )
}
