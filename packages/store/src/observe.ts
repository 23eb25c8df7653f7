import { isSkepError } from '@skep/errors'
import { Observable } from 'rxjs'

/**
 * An observable of an async sequence that reads from a store. Each subscriber gets a sequence of its own, and leaving
 * aborts its signal. The observable completes, without an error, when the store closes.
 */
export function observe<T>(sequence: (signal: AbortSignal) => AsyncIterable<T>, signal?: AbortSignal): Observable<T> {
  return new Observable<T>((subscriber) => {
    const controller = new AbortController()
    const abort = (): void => subscriber.error(signal?.reason)
    const run = async (): Promise<void> => {
      for await (const value of sequence(controller.signal)) {
        subscriber.next(value)
        if (subscriber.closed) return
      }
    }
    if (signal?.aborted) return abort()
    signal?.addEventListener('abort', abort)
    run().then(
      () => subscriber.complete(),
      (error) => (isSkepError(error, 'CLOSED') ? subscriber.complete() : subscriber.error(error)),
    )
    return () => {
      signal?.removeEventListener('abort', abort)
      controller.abort()
    }
  })
}
