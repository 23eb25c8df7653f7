import type { Core } from './core.js'
import type { Changes } from './db/ledger.js'
import { storeClosed } from './errors.js'

/**
 * Reads a value now, and again after each change that `concerns` it. Changes that come during a read share the next
 * one. It ends when the store closes or `signal` aborts, by throwing.
 */
export async function* follow<T>(
  core: Core,
  concerns: (changes: Changes) => boolean,
  read: () => Promise<T>,
  signal?: AbortSignal,
): AsyncGenerator<T, never> {
  let stale = true
  let ended = false
  let wake = (): void => {}
  const onAbort = (): void => wake()
  const subscription = core.changes.subscribe({
    next(changes) {
      stale ||= concerns(changes)
      if (stale) wake()
    },
    complete() {
      ended = true
      wake()
    },
  })
  signal?.addEventListener('abort', onAbort)
  try {
    for (;;) {
      signal?.throwIfAborted()
      if (ended) throw storeClosed()
      if (stale) {
        stale = false
        yield await read()
      } else {
        await new Promise<void>((resolve) => {
          wake = resolve
        })
      }
    }
  } finally {
    subscription.unsubscribe()
    signal?.removeEventListener('abort', onAbort)
  }
}
