import { parseReference } from '@skep/blobs'
import { getRecord } from '@skep/blobs/internal'
import { SkepError } from '@skep/errors'
import type { FeedReader, FeedUpdate } from '@skep/feeds'
import { badUpdate } from '@skep/feeds/internal'
import type { ReadOptions, Store } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import { type Chapter, decodeChapter, LARGEST_CHAPTER, previousOf } from './chapter.js'

/**
 * The chapters of one timeline. Each names the one before it, and each update of the feed names the chapter that was
 * then the latest. Going backwards follows the first; going forwards and searching by time use the second.
 */
export class Chain<T, Feed extends FeedReader = FeedReader> {
  readonly feed: Feed
  readonly #store: Store
  readonly #report: (problem: SkepError) => void

  constructor(store: Store, feed: Feed, report: (problem: SkepError) => void) {
    this.#store = store
    this.feed = feed
    this.#report = report
    feed.problems.subscribe(report)
  }

  /** The chapter that an update names. */
  idOf({ reference, index }: FeedUpdate): string {
    if (reference !== undefined) return reference
    throw badUpdate(this.feed.user, index, new SkepError('MALFORMED', 'It does not name a chapter.'))
  }

  /** The latest chapter as of the first `length` updates, passing over any that name none. */
  async headAt(length: number, options: ReadOptions): Promise<string | undefined> {
    for await (const update of this.feed.iterate({ ...options, to: length, reverse: true })) {
      const id = await this.orReport(() => this.idOf(update))
      if (id !== undefined) return id
    }
    return undefined
  }

  /** Newest first, from `id`. Past a chapter that cannot be used, it goes on from the update before that one's. */
  async *backwards(id: string | undefined, options: ReadOptions): AsyncGenerator<Chapter<T>> {
    let searched: number | undefined
    for (let next = id; next !== undefined; ) {
      const chapter = await this.#tryLoad(next, options)
      if (chapter !== undefined) {
        yield chapter
        next = previousOf(chapter)
        continue
      }
      searched = await this.#indexOf(next, searched, options)
      next = await this.headAt(searched, options)
    }
  }

  /**
   * Oldest first, the chapters that lead to `head` but not to `known`. Both chains are walked in step until they meet,
   * so the cost follows the difference, also if the timeline was set back or has branched.
   */
  async between(known: string | undefined, head: string, options: ReadOptions): Promise<Chapter<T>[]> {
    const fresh = new Map<string, Chapter<T>>()
    const old = new Set([known])
    const [newer, older] = [this.backwards(head, options), this.backwards(known, options)]
    let meeting = head === known ? head : undefined
    for (let isOpen = true; meeting === undefined && isOpen; ) {
      const { value: chapter }: IteratorResult<Chapter<T>, undefined> = await newer.next()
      if (chapter !== undefined) {
        fresh.set(chapter.id, chapter)
        meeting = [chapter.id, previousOf(chapter)].find((id) => id !== undefined && old.has(id))
        if (meeting !== undefined) break
      }
      const { value: ancestor }: IteratorResult<Chapter<T>, undefined> = await older.next()
      old.add(ancestor?.id)
      if (ancestor !== undefined && fresh.has(ancestor.id)) meeting = ancestor.id
      isOpen = chapter !== undefined || (ancestor !== undefined && fresh.size > 0)
    }
    const chapters = [...fresh.values()]
    const cut = chapters.findIndex(({ id }) => id === meeting)
    return (cut < 0 ? chapters : chapters.slice(0, cut)).reverse()
  }

  /** The first index from `low` to `high` whose chapter is not before `time`, or `high`. Times must not go down. */
  async search(time: number, low: number, high: number, options: ReadOptions): Promise<number> {
    while (low < high) {
      const middle = Math.floor((low + high) / 2)
      const { value: chapter } = await this.backwards(await this.headAt(middle + 1, options), options).next()
      if (chapter === undefined || chapter.timestamp < time) low = middle + 1
      else high = middle
    }
    return low
  }

  /** Reports a record that its writer got wrong, in place of throwing. */
  async orReport<R>(read: () => R | Promise<R>): Promise<R | undefined> {
    try {
      return await read()
    } catch (error) {
      if (!isBadRecord(error)) throw error
      this.#report(error as SkepError)
      return undefined
    }
  }

  #tryLoad(id: string, options: ReadOptions): Promise<Chapter<T> | undefined> {
    return this.orReport(() => loadChapter<T>(this.#store, id, options))
  }

  /** The index of the last update before `to` that names `id`, or 0. */
  async #indexOf(id: string, to: number | undefined, options: ReadOptions): Promise<number> {
    for await (const update of this.feed.iterate({ ...options, to, reverse: true })) {
      if (update.reference === id) return update.index
    }
    return 0
  }
}

export async function loadChapter<T>(store: Store, input: string, options: ReadOptions): Promise<Chapter<T>> {
  const id = parseReference(input)
  try {
    return decodeChapter(await getRecord(store, id, { ...readOptions(options), maxSize: LARGEST_CHAPTER }), id)
  } catch (error) {
    if (!isBadRecord(error)) throw error
    const [cause, address] = [error as SkepError, id.slice(0, 64)]
    throw new SkepError(cause.code, `Chapter ${address} cannot be used. ${cause.message}`, {
      cause,
      details: { address },
    })
  }
}

/** Only these, so that a caller's `from` and `to`, which are times, are not taken for indexes below. */
export function readOptions({ signal, timeout, local, hold }: ReadOptions): ReadOptions {
  return { signal, timeout, local, hold }
}
