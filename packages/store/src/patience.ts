import { isSkepError } from '@skep/errors'
import { backoff, delay } from '@skep/internal/async'
import type { Store } from './store.js'

/** Whether a read failed for want of data that may yet come, as opposed to data that is wrong. */
export function isUnavailable(error: unknown): boolean {
  return isSkepError(error, 'CHUNK_MISSING', 'CHUNK_CORRUPT', 'CHUNK_INVALID', 'REMOTE_FAILED', 'TIMEOUT')
}

/** Whether a read failed only because the remotes cannot be asked, or do not have the data yet. */
export function isOutage(error: unknown): boolean {
  return isUnavailable(error) || isSkepError(error, 'UNREACHABLE')
}

/** Whether a read failed because of what a writer stored. Trying again cannot help, so readers report it and go on. */
export function isBadRecord(error: unknown): boolean {
  return isSkepError(error, 'MALFORMED', 'UNSUPPORTED_VERSION', 'LIMIT_EXCEEDED', 'INVALID_SIGNATURE')
}

/** Repeats `read`, with back-off, for as long as its data is unavailable. This is how live readers outlast an outage. */
export async function untilAvailable<T>(store: Store, read: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (let failures = 1; ; failures++) {
    try {
      return await read()
    } catch (error) {
      if (!isUnavailable(error)) throw error
    }
    signal?.throwIfAborted()
    const pause = new AbortController()
    const wake = (): void => pause.abort()
    const closing = store.additions.subscribe({ complete: wake })
    signal?.addEventListener('abort', wake)
    await delay(backoff(failures, { longest: 5000 }), pause.signal).catch(() => {})
    signal?.removeEventListener('abort', wake)
    closing.unsubscribe()
    signal?.throwIfAborted()
  }
}
