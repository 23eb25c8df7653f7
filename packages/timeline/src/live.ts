import { parseReference } from '@skep/blobs'
import { withDeadline } from '@skep/internal/async'
import { isUnavailable, type ReadOptions, type Store, untilAvailable } from '@skep/store'
import { Observable } from 'rxjs'
import { type Chain, readOptions } from './chain.js'
import type { Chapter } from './chapter.js'

export interface LiveOptions extends ReadOptions {
  /** Starts with the chapters after the one with this id. */
  previous?: string
  /** Starts with the chapters after this time, in milliseconds since 1970. */
  timestamp?: number
  /** Gathers chapters for this many milliseconds between emissions. By default they are emitted as they arrive. */
  interval?: number
}

/** How long to look for the end of the feed before following it from where it is known here. */
const LOOKUP_TIMEOUT = 2000

/** New chapters, oldest first, a group for each update. `now` is when the caller began to listen. */
export async function* followChapters<T>(
  store: Store,
  chain: Chain<T>,
  live: LiveOptions,
  now: number,
): AsyncGenerator<Chapter<T>[]> {
  const options = readOptions(live)
  const patiently = <R>(read: () => Promise<R>): Promise<R> => untilAvailable(store, read, options.signal)
  const here = await chain.feed.length({ local: true })
  const length = await withDeadline('the end of the feed', { ...options, timeout: LOOKUP_TIMEOUT }, (signal) =>
    chain.feed.length({ ...options, signal }),
  ).catch((error) => (isUnavailable(error) ? undefined : Promise.reject(error)))

  // Without a starting point, what was here is old, and the rest is told by its time.
  let earliest = live.timestamp === undefined ? -Infinity : live.timestamp + 1
  let [from, known] = [
    Math.max(0, (length ?? here) - 1),
    live.previous === undefined ? undefined : parseReference(live.previous),
  ]
  if (known === undefined) {
    const [time, low] = live.timestamp === undefined ? [now, here] : [earliest, 0]
    from = await patiently(() => chain.search(time, low, length ?? here, options))
    known = await patiently(() => chain.headAt(from, options))
    if (length === undefined) earliest = time
  }

  for await (const update of chain.feed.follow({ ...options, from })) {
    const head = await chain.orReport(() => chain.idOf(update))
    if (head === undefined) continue
    const chapters = await patiently(() => chain.between(known, head, options))
    // A head that is behind `previous` only means that this store has yet to catch up.
    if (chapters.length > 0 || live.previous === undefined) known = head
    const first = chapters.findIndex(({ timestamp }) => timestamp >= earliest)
    if (first < 0) continue
    earliest = -Infinity
    yield chapters.slice(first)
  }
}

/** Joins the groups of each `interval` into one. RxJS's `bufferTime` would bring its schedulers into every bundle. */
export function gather<T>(groups: Observable<T[]>, interval: number): Observable<T[]> {
  return new Observable((subscriber) => {
    const gathered: T[][] = []
    const emit = (): void => {
      if (gathered.length > 0) subscriber.next(gathered.splice(0).flat())
    }
    const timer = setInterval(emit, interval)
    subscriber.add(() => clearInterval(timer))
    return groups.subscribe({
      next: (group) => gathered.push(group),
      error: (error) => subscriber.error(error),
      complete() {
        emit()
        subscriber.complete()
      },
    })
  })
}
