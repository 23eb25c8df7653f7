import { isSkepError } from '@skep/errors'
import { linkedController, onAbort, withDeadline } from '@skep/internal/async'
import type { Peer } from '@skep/sync'
import { type Observable, Subscription } from 'rxjs'

/** How long a ping may take after the page has woken, before the socket is doubted. */
const WAKING_PATIENCE = 1000

/**
 * Watches over a session. After sleep or a change of network its socket may be dead without a sign, or the node may only
 * be slow. So whenever it falls silent another is dialled beside it, and whichever speaks first stays.
 * @returns The session that takes its place.
 * @throws Why the session ended, or why no other could be had while it was silent.
 */
export function successorOf<T>(
  peer: Peer,
  dial: (signal: AbortSignal) => Promise<T>,
  { wakings, signal }: { wakings: Observable<unknown>; signal: AbortSignal },
): Promise<T> {
  const subscriptions = new Subscription()
  let second: AbortController | undefined
  const setInDoubt = (isInDoubt: boolean, resolve?: (next: T) => void, reject?: (error: unknown) => void): void => {
    if (isInDoubt === (second !== undefined) || (isInDoubt && subscriptions.closed)) return
    second?.abort()
    const own = isInDoubt ? linkedController(signal) : undefined
    second = own
    if (own === undefined) return
    dial(own.signal).then(resolve, (error) => {
      // A node that refuses a second session is alive, and so the first may be.
      if (!own.signal.aborted && !(isSkepError(error) && error.details.refused)) reject?.(error)
    })
  }
  return new Promise<T>((resolve, reject) => {
    void peer.closed.then(reject)
    subscriptions.add(onAbort(signal, reject))
    subscriptions.add(peer.stalled.subscribe((isStalled) => setInDoubt(isStalled, resolve, reject)))
    const check = (): void => {
      const answered = peer.ping().then(() => setInDoubt(false))
      withDeadline('a ping', { timeout: WAKING_PATIENCE }, () => answered).catch(() =>
        setInDoubt(true, resolve, reject),
      )
    }
    subscriptions.add(wakings.subscribe(check))
  }).finally(() => {
    subscriptions.unsubscribe()
    setInDoubt(false)
  })
}
