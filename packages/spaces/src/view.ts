import { distinctUntilChanged, map, type Observable } from 'rxjs'
import type { Replica } from './control/replica.js'

/** What `read` gives: at once, and again whenever that has changed. It completes when the replica closes. */
export function viewOf<T>(replica: Replica, read: () => T): Observable<T> {
  return replica.states.pipe(
    map(read),
    distinctUntilChanged((a, b) => a === b, JSON.stringify),
  )
}
