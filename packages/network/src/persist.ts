import { isSkepError, messageOf, SkepError } from '@skep/errors'
import { backoff, delay, linkedController, onAbort } from '@skep/internal/async'
import type { Observable } from 'rxjs'

/** An attempt that lasts this long has worked, and the pauses start short again. */
const STEADY = 10_000
const PAUSES = { first: 100, longest: 5000 }
/** A node that is full will not have room a moment later, and each attempt costs it a handshake. */
const PAUSES_IF_REFUSED = { first: 10_000, longest: 60_000 }

/**
 * Runs `attempt` again whenever it ends, with back-off, until `signal` aborts. It never rejects.
 * @param wakings - Each emission cuts a pause short.
 */
export async function persist(
  signal: AbortSignal,
  attempt: () => Promise<unknown>,
  onFailure: (error: SkepError) => void,
  wakings?: Observable<unknown>,
): Promise<void> {
  for (let failures = 1; !signal.aborted; failures++) {
    const started = performance.now()
    let pauses = PAUSES
    try {
      await attempt()
    } catch (cause) {
      if (signal.aborted) return
      const error = isSkepError(cause) ? cause : new SkepError('REMOTE_FAILED', messageOf(cause), { cause })
      if (error.details.refused) pauses = PAUSES_IF_REFUSED
      onFailure(error)
    }
    if (performance.now() - started > STEADY) failures = 1
    const pause = linkedController(signal)
    const waking = wakings?.subscribe(() => {
      failures = 0
      pause.abort()
    })
    await delay(backoff(failures, pauses), pause.signal).catch(() => {})
    waking?.unsubscribe()
    pause.abort()
  }
}

/** Rejects with the reason once `signal` aborts. */
export function aborted(signal: AbortSignal | undefined): Promise<never> {
  return new Promise((_, reject) => onAbort(signal, reject))
}
