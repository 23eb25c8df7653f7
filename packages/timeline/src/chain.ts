import { parseReference } from '@skep/blobs'
import { getRecord } from '@skep/blobs/internal'
import { SkepError } from '@skep/errors'
import type { AnyLog } from '@skep/feeds/internal/erebos'
import type { ReadOptions, Store } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { FeedUpdate } from '@skep/structure'
import { readOptions } from '@skep/structure/internal'
import { ReadAhead } from './ahead.js'
import { type Chapter, decodeChapter, LARGEST_CHAPTER, previousOf } from './chapter.js'

/** The indexes of updates whose timestamps do not go down. */
export interface Run {
  from: number
  to: number
}

/** The chapter that an update names. */
export function idOf({ reference }: FeedUpdate): string {
  if (reference !== undefined) return reference
  throw new SkepError('MALFORMED', 'It does not name a chapter.')
}

/**
 * The chapters of one timeline. Each names the one before it, and each update of the log names the chapter that was
 * then the latest. Going backwards follows the first; going forwards and searching by time use the second.
 */
export class Chain<T> {
  readonly log: AnyLog<string>
  readonly #isErebos: boolean

  constructor(log: AnyLog<string>, isErebos = false) {
    this.log = log
    this.#isErebos = isErebos
  }

  load(id: string, options: ReadOptions): Promise<Chapter<T>> {
    return loadChapter(this.log.scope.store, id, options, this.#isErebos)
  }

  /** The latest chapter as of the first `length` updates, passing over any that name none. */
  async headAt(length: number, options: ReadOptions): Promise<string | undefined> {
    for await (const { value } of this.log.iterate({ ...options, from: 0, to: length, reverse: true })) return value
    return undefined
  }

  /** The chapter of {@link headAt}, or the latest before it that can be used. */
  async chapterAt(length: number, options: ReadOptions): Promise<Chapter<T> | undefined> {
    for await (const chapter of this.backwards(await this.headAt(length, options), options)) return chapter
    return undefined
  }

  /** Newest first, from `id`. Past a chapter that cannot be used, it goes on from the update before that one's. */
  async *backwards(id: string | undefined, options: ReadOptions): AsyncGenerator<Chapter<T>> {
    const { scope } = this.log
    const ahead = new ReadAhead(this.log, options)
    let searched: number | undefined
    try {
      for (let next = id; next !== undefined; ) {
        // One who wants a single chapter fetches no others, and Erebos's log fetches none ahead.
        if (next !== id && !this.#isErebos) await ahead.reach(next)
        const chapter: Chapter<T> | undefined = await this.load(next, options).catch((error) =>
          scope.excuse(error, this.log, options),
        )
        if (chapter !== undefined) {
          yield chapter
          next = previousOf(chapter)
          continue
        }
        searched = await this.#indexOf(next, searched, options)
        next = await this.headAt(searched, options)
      }
    } finally {
      await ahead.stop()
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

  /** The updates from `low` to `length`, cut wherever a clock went back. Each run takes one chapter to find. */
  async runs(low: number, length: number, options: ReadOptions): Promise<Run[]> {
    const runs: Run[] = []
    for (let to = length; to > low; to = (runs[0] as Run).from) {
      const start = (await this.chapterAt(to, options))?.sortedFrom ?? 0
      runs.unshift({ from: Number.isInteger(start) && start > low && start < to ? start : low, to })
    }
    return runs
  }

  /** The first index of a run whose chapter is not before `time`, or its end. */
  async search(time: number, { from: low, to: high }: Run, options: ReadOptions): Promise<number> {
    while (low < high) {
      const middle = Math.floor((low + high) / 2)
      const chapter = await this.chapterAt(middle + 1, options)
      if (chapter === undefined || chapter.timestamp < time) low = middle + 1
      else high = middle
    }
    return low
  }

  /** Reads the chapters of a range of updates, or only the latest, into a hold. */
  async keep({ from, to, isWhole }: Run & { isWhole: boolean }, options: ReadOptions): Promise<void> {
    const head = await this.headAt(to, options)
    if (!isWhole) await this.chapterAt(to, options)
    else if (from === 0) for await (const _ of this.backwards(head, options));
    else if (head !== undefined) await this.between(await this.headAt(from, options), head, options)
  }

  /** The index of the last update before `to` that names `id`, or 0. */
  async #indexOf(id: string, to: number | undefined, options: ReadOptions): Promise<number> {
    for await (const { index, value } of this.log.iterate({ ...options, from: 0, to, reverse: true }))
      if (value === id) return index
    return 0
  }
}

export async function loadChapter<T>(
  store: Store,
  input: string,
  options: ReadOptions,
  isErebos?: boolean,
): Promise<Chapter<T>> {
  const id = parseReference(input)
  try {
    return decodeChapter(
      await getRecord(store, id, { ...readOptions(options), maxSize: LARGEST_CHAPTER }),
      id,
      isErebos,
    )
  } catch (error) {
    if (!isBadRecord(error)) throw error
    const [cause, address] = [error as SkepError, id.slice(0, 64)]
    throw new SkepError(cause.code, `Chapter ${address} cannot be used. ${cause.message}`, {
      cause,
      details: { address },
    })
  }
}
