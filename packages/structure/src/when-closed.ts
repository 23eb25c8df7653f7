import { onAbort } from '@skep/internal/async'
import { Observable } from 'rxjs'
import type { Scope } from './scope.js'

/** Emits at the moment when a scope or its store closes, for `takeUntil`. */
export function whenClosed(scope: Scope): Observable<void> {
  return new Observable((subscriber) => {
    const life = scope.link()
    const unlisten = onAbort(life.signal, () => subscriber.next())
    return () => {
      unlisten()
      life.abort()
    }
  })
}
