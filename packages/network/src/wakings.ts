import { Observable } from 'rxjs'

/** Emits when a page or a worker comes online, and when a page is shown again. Elsewhere it never does. */
export const wakings: Observable<void> = new Observable((subscriber) => {
  const scope = globalThis as Partial<EventTarget> & { document?: EventTarget & { visibilityState: string } }
  const stop = new AbortController()
  const listen = (target: Partial<EventTarget> | undefined, type: string): void =>
    target?.addEventListener?.(
      type,
      () => (type === 'online' || scope.document?.visibilityState === 'visible') && subscriber.next(),
      { signal: stop.signal },
    )
  listen(scope, 'online')
  listen(scope, 'pageshow')
  listen(scope.document, 'visibilitychange')
  return () => stop.abort()
})
