import { isSkepError, messageOf, SkepError } from '@skep/errors'
import { backoff, delay } from '@skep/internal/async'

/** An attempt that lasts this long has worked, and the pauses start short again. */
const STEADY = 10_000
const PAUSES = { first: 100, longest: 5000 }

/** Runs `attempt` again whenever it ends, with back-off, until `signal` aborts. It never rejects. */
export async function persist(
  signal: AbortSignal,
  attempt: () => Promise<unknown>,
  onFailure: (error: SkepError) => void,
): Promise<void> {
  for (let failures = 1; !signal.aborted; failures++) {
    const started = Date.now()
    try {
      await attempt()
    } catch (cause) {
      if (signal.aborted) return
      onFailure(isSkepError(cause) ? cause : new SkepError('REMOTE_FAILED', messageOf(cause), { cause }))
    }
    if (Date.now() - started > STEADY) failures = 1
    await delay(backoff(failures, PAUSES), signal).catch(() => {})
  }
}

/** Rejects with the reason once `signal` aborts. */
export function aborted(signal: AbortSignal | undefined): Promise<never> {
  return new Promise((_, reject) => {
    signal?.throwIfAborted()
    signal?.addEventListener('abort', () => reject(signal.reason), { once: true })
  })
}
