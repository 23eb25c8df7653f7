import { parseReference } from '@skep/blobs'
import type { AnyLog } from '@skep/feeds/internal/erebos'
import { type ReadOptions, untilAvailable } from '@skep/store'
import type { FeedUpdate } from '@skep/structure'
import { briefly, readOptions } from '@skep/structure/internal'
import { Observable } from 'rxjs'
import { type Chain, idOf } from './chain.js'
import { type Chapter, originalOf } from './chapter.js'

/** Where to begin following a timeline. */
export interface LiveOptions extends ReadOptions {
  /** Starts with the chapters after the one with this id. */
  previous?: string
  /** Starts with the chapters after this time, in milliseconds since 1970. */
  timestamp?: number
  /** Gathers chapters for this many milliseconds between emissions. By default they are emitted as they arrive. */
  interval?: number
}

/** How many chapters a follower can tell from their copies, after a fork. */
const MOST_REMEMBERED = 1 << 16

/** Makes a filter that passes each chapter once, although a fork may have left copies of it. */
export function once(): (chapter: Chapter) => boolean {
  const given = new Set<string>()
  return (chapter) => {
    if (given.size > MOST_REMEMBERED) given.delete(given.values().next().value as string)
    return given.size < given.add(originalOf(chapter)).size
  }
}

/**
 * New chapters, oldest first, a group for each update.
 * @param logWith - Opens the timeline's log with another way to decode it.
 * @param now - When the caller began to listen.
 */
export async function* followChapters<T>(
  chain: Chain<T>,
  logWith: <R>(decode: (update: FeedUpdate, options: ReadOptions) => Promise<R>) => AnyLog<R>,
  live: LiveOptions,
  now: number,
): AsyncGenerator<Chapter<T>[]> {
  const [options, { log }] = [readOptions(live), chain]
  const { store } = log.scope
  const here = await log.length({ local: true })
  const length = await briefly(options, (options) => log.length(options))

  // Without a starting point, what was here is old, and the rest is told by its time.
  const [earliest, low] = live.timestamp === undefined ? [now, here] : [live.timestamp + 1, 0]
  let [next, known] = [
    Math.max(0, (length ?? here) - 1),
    live.previous === undefined ? undefined : parseReference(live.previous),
  ]
  const start = async (): Promise<void> => {
    next = length ?? here
    let isUnsure = false
    const problems = log.scope.problems.subscribe(({ code }) => {
      isUnsure ||= code === 'CHUNK_MISSING'
    })
    try {
      for (const run of earliest === -Infinity ? [] : (await chain.runs(low, next, options)).reverse()) {
        const first = await chain.search(earliest, run, options)
        if (first < run.to) next = first
      }
    } finally {
      problems.unsubscribe()
    }
    // The search takes a chapter that is missing for an old one, but it may be new and come later.
    if (isUnsure || earliest === -Infinity) next = Math.min(next, low)
    known = await chain.headAt(next, options)
  }
  if (known === undefined) await untilAvailable(store, start, options.signal)
  /** Below this index, a chapter is new only by its time. If the end is not known, that holds until one is. */
  let old = live.previous !== undefined && live.timestamp === undefined ? 0 : (length ?? Infinity)

  const isNew = once()
  const groups = logWith(async (update, options) => {
    const chapter = await chain.load(idOf(update), options)
    const isDue = ({ timestamp }: Chapter<T>): boolean => update.index >= old || timestamp >= earliest
    if (update.index < next) return [chapter].filter(isDue).filter(isNew)
    const chapters = await chain.between(known, chapter.id, options)
    // A head that is behind `previous` only means that this store has yet to catch up.
    if (chapters.length > 0 || live.previous === undefined) known = chapter.id
    next = update.index + 1
    const fresh = chapters.filter(isDue)
    if (fresh.length > 0 && old === Infinity) old = 0
    return fresh.filter(isNew)
  })
  for await (const { value } of groups.follow({ ...options, from: next })) if (value.length > 0) yield value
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
