import { SkepError, type WaitOptions } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { onAbort } from './abort.js'

const DEFAULT_TIMEOUT = 30_000
/** Timers fire at once when given more than this. */
const LONGEST_TIMER = 2 ** 31 - 1

/**
 * Runs `task` until it settles, the caller aborts or time runs out, whichever comes first, even if `task` ignores its
 * signal. No timer or listener is left behind.
 * @param what - Completes "Gave up waiting for …".
 * @param options - With `movedAt`, the time of the last progress by `performance.now()`, the timeout counts from then.
 */
export async function withDeadline<T>(
  what: string,
  options: WaitOptions & { movedAt?(): number },
  task: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const { signal, timeout = DEFAULT_TIMEOUT } = options
  if (!(timeout >= 0)) throw invalidArgument('timeout', 'a number of milliseconds', timeout)
  signal?.throwIfAborted()

  const controller = new AbortController()
  const expire = (): void => {
    const left = (options.movedAt?.() ?? -Infinity) + timeout - performance.now()
    if (left > 0) {
      timer = setTimeout(expire, left)
      return
    }
    controller.abort(
      new SkepError('TIMEOUT', `Gave up waiting for ${what} after ${timeout} ms.`, {
        fix: 'Check the connection, or pass a longer timeout.',
      }),
    )
  }
  let timer = timeout > LONGEST_TIMER ? undefined : setTimeout(expire, timeout)
  const unlisten = onAbort(signal, (reason) => controller.abort(reason))
  try {
    return await new Promise<T>((resolve, reject) => {
      controller.signal.addEventListener('abort', () => reject(controller.signal.reason))
      task(controller.signal).then(resolve, reject)
    })
  } finally {
    clearTimeout(timer)
    unlisten()
  }
}

/** Resolves after `milliseconds`, or rejects with `signal.reason` as soon as it aborts. */
export function delay(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    const timer = setTimeout(() => {
      unlisten()
      resolve()
    }, milliseconds)
    const unlisten = onAbort(signal, (reason) => {
      clearTimeout(timer)
      reject(reason)
    })
  })
}

/** The pause before retry number `failures`: it doubles from `first` to `longest`, with jitter so that peers spread out. */
export function backoff(failures: number, range: { first?: number; longest?: number } = {}): number {
  const { first = 50, longest = 10_000 } = range
  return Math.min(longest, first * 2 ** (failures - 1)) * (0.75 + Math.random() / 4)
}
