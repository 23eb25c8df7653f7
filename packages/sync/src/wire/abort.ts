const listeners = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>()

/**
 * Calls `listener` when `signal` aborts, until the returned function is called. One request fans out into many
 * exchanges, and Node warns of a leak at eleven listeners on a signal, so they all share one.
 */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal === undefined) return () => {}
  const all = listeners.get(signal) ?? new Set()
  if (!listeners.has(signal)) {
    listeners.set(signal, all)
    signal.addEventListener('abort', () => all.forEach((each) => void each()), { once: true })
  }
  all.add(listener)
  if (signal.aborted) listener()
  return () => all.delete(listener)
}
