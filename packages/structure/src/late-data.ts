import { observe, type ReadOptions } from '@skep/store'
import type { Observable } from 'rxjs'
import { Alarm } from './alarm.js'
import type { Scope } from './scope.js'

/** Emits when data has come that a read in this scope left out as missing. A query that is kept current then runs again. */
export function lateData(scope: Scope, { signal, local }: ReadOptions): Observable<void> {
  return observe(async function* (signal) {
    const life = scope.link(signal)
    const alarm = new Alarm(scope.store, { signal: life.signal, local })
    const reported = scope.problems.subscribe((problem) => alarm.awaitMissing(problem))
    try {
      for (;;) yield await alarm.wait()
    } finally {
      reported.unsubscribe()
      life.abort()
    }
  }, signal)
}
