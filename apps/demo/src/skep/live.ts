import type { Observable, Observer } from 'rxjs'
import { BehaviorSubject } from 'rxjs'

/** A value that is known now, and that tells when it changes. It is what components render. */
export type Live<T> = Observable<T> & { readonly value: T }

/** Keeps the latest value of `source`. If that fails, the value stays and `problems` hears why. */
export function keep<T>(source: Observable<T>, initial: T, problems: Pick<Observer<unknown>, 'next'>): Live<T> {
  const latest = new BehaviorSubject(initial)
  source.subscribe({ next: (value) => latest.next(value), error: (error) => problems.next(error) })
  return latest
}
