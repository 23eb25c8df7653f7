type Listener = (reason: unknown) => void

const listeners = new WeakMap<AbortSignal, Set<Listener>>()

/**
 * Calls `listener` with the reason when `signal` aborts, at once if it has already. Any number may wait on one signal:
 * they share one event listener, so Node prints no warning.
 * @returns A function that ends the listening.
 */
export function onAbort(signal: AbortSignal | undefined, listener: Listener): () => void {
  if (signal === undefined) return ignore
  if (signal.aborted) {
    listener(signal.reason)
    return ignore
  }
  const waiting = listeners.get(signal) ?? listen(signal)
  const own: Listener = (reason) => listener(reason)
  waiting.add(own)
  return () => void waiting.delete(own)
}

/**
 * A controller that also aborts when any of `signals` does. Abort it when its work is over, and those signals let go
 * of it. (`AbortSignal.any` keeps a record of each dependent for as long as the source lives.)
 */
export function linkedController(...signals: (AbortSignal | undefined)[]): AbortController {
  const controller = new AbortController()
  for (const signal of signals) {
    const unlisten = onAbort(signal, (reason) => controller.abort(reason))
    onAbort(controller.signal, unlisten)
  }
  return controller
}

/** Settles as `promise` does, or rejects with `signal.reason` as soon as it aborts. */
export function abortable<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (signal === undefined) return promise
  return new Promise((resolve, reject) => {
    promise.then(resolve, reject).finally(onAbort(signal, reject))
  })
}

function listen(signal: AbortSignal): Set<Listener> {
  const waiting = new Set<Listener>()
  listeners.set(signal, waiting)
  signal.addEventListener('abort', () => {
    for (const listener of waiting) listener(signal.reason)
    waiting.clear()
  })
  return waiting
}

function ignore(): void {}
