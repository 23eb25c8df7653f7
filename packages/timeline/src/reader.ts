import { parseReference } from '@skep/blobs'
import type { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { type FeedParams, FeedReader, type FeedReaderConfig, readFeedManifest } from '@skep/feeds'
import { delay } from '@skep/internal/async'
import { observe, type ReadOptions, type Store, untilAvailable } from '@skep/store'
import { type Observable, Subject } from 'rxjs'
import { Chain, loadChapter, readOptions } from './chain.js'
import { type Chapter, previousOf } from './chapter.js'
import { followChapters, gather, type LiveOptions } from './live.js'

export interface TimelineReaderConfig extends Omit<FeedReaderConfig, 'feed'> {
  /** The feed, or the reference of its feed manifest. */
  feed: FeedParams | string
}

export interface PollOptions extends ReadOptions {
  /** Asks every so many milliseconds. By default the feed is watched instead. */
  interval?: number
  /** With an `interval`, leaves out an answer that is the same as the last. */
  changedOnly?: boolean
}

export interface TimeRangeOptions extends ReadOptions {
  /** The earliest timestamp, in milliseconds since 1970. */
  from?: number
  /** The timestamp to stop before. */
  to?: number
}

/** Reads a timeline. It needs no key and holds nothing open, so there is nothing to close. */
export class TimelineReader<T = unknown> {
  /** Emits for each chapter that iteration skipped because it is malformed or its signature is wrong. */
  readonly problems: Observable<SkepError>
  readonly #problems = new Subject<SkepError>()
  readonly #store: Store
  readonly #open: (feed: FeedParams) => FeedReader
  /** The reference of a feed manifest, until that has been read. */
  #chain: Chain<T> | string

  constructor(config: TimelineReaderConfig)
  /** @internal */
  constructor(config: TimelineReaderConfig, open: (feed: FeedParams) => FeedReader)
  constructor(
    config: TimelineReaderConfig,
    open = (feed: FeedParams): FeedReader => new FeedReader({ ...config, feed }),
  ) {
    this.#store = config.store
    this.#open = open
    this.#chain = typeof config.feed === 'string' ? parseReference(config.feed) : this.#chainOf(config.feed)
    this.problems = this.#problems.asObservable()
  }

  /** @throws {@link SkepError} `CHUNK_MISSING`, `MALFORMED`, `UNSUPPORTED_VERSION` or `INVALID_SIGNATURE` */
  getChapter(id: string, options: ReadOptions = {}): Promise<Chapter<T>> {
    return loadChapter(this.#store, id, options)
  }

  /** Resolves to `null` for an empty timeline. If a remote fails it rejects, and never gives an older chapter. */
  async getLatestChapterID(options: ReadOptions = {}): Promise<string | null> {
    const chain = await this.chain(options)
    const update = await chain.feed.latest(options)
    return update === undefined ? null : chain.idOf(update)
  }

  async getLatestChapter(options: ReadOptions = {}): Promise<Chapter<T> | null> {
    const id = await this.getLatestChapterID(options)
    return id === null ? null : this.getChapter(id, options)
  }

  /** The last chapter whose timestamp is at or before `time`, in logarithmic reads. Timestamps must not go down. */
  async getChapterAt(time: number, options: ReadOptions = {}): Promise<Chapter<T> | null> {
    const chain = await this.chain(options)
    const length = await chain.feed.length(options)
    const after = await chain.search(Math.floor(checkTime('time', time)) + 1, 0, length, options)
    for await (const chapter of chain.backwards(await chain.headAt(Math.min(after + 1, length), options), options)) {
      if (chapter.timestamp <= time) return chapter
    }
    return null
  }

  /** From the chapter `initialID`, or the latest, back to the first. */
  async *createIterator(initialID?: string | null, options: ReadOptions = {}): AsyncGenerator<Chapter<T>> {
    const chain = await this.chain(options)
    const read = readOptions(options)
    yield* chain.backwards(
      initialID == null ? await chain.headAt(await chain.feed.length(read), read) : parseReference(initialID),
      read,
    )
  }

  /** From the first chapter, or the time `from`, towards the latest. Finding the start takes logarithmic reads. */
  async *createForwardIterator(options: TimeRangeOptions = {}): AsyncGenerator<Chapter<T>> {
    const [from, to] = [checkTime('from', options.from ?? -Infinity), checkTime('to', options.to ?? Infinity)]
    const read = readOptions(options)
    const chain = await this.chain(read)
    const length = await chain.feed.length(read)
    const start = from === -Infinity ? 0 : await chain.search(from, 0, length, read)
    let known = await chain.headAt(start, read)
    for await (const update of chain.feed.iterate({ ...read, from: start, to: length })) {
      const head = await chain.orReport(() => chain.idOf(update))
      if (head === undefined) continue
      for (const chapter of await chain.between(known, head, read)) {
        if (chapter.timestamp >= to) return
        if (chapter.timestamp >= from) yield chapter
      }
      known = head
    }
  }

  /** Emits from `newestID` back to just after `oldestID`, or to the first chapter if that is not in the chain. */
  createLoader(newestID: string, oldestID?: string | null, options: ReadOptions = {}): Observable<Chapter<T>> {
    return observe((signal) => this.#range(newestID, oldestID, { ...options, signal }), options.signal)
  }

  /** What {@link createLoader} emits, as an array. */
  async getChapters(newestID: string, oldestID?: string | null, options: ReadOptions = {}): Promise<Chapter<T>[]> {
    const chapters: Chapter<T>[] = []
    for await (const chapter of this.#range(newestID, oldestID, options)) chapters.push(chapter)
    return chapters
  }

  /** Emits the latest chapter, once there is one, and again whenever it changes or the `interval` has passed. */
  pollLatestChapter(options: PollOptions = {}): Observable<Chapter<T>> {
    return observe((signal) => this.#latest({ ...options, signal }), options.signal)
  }

  /** Emits the chapters that are added from now on, each once and oldest first. It outlasts outages. */
  live(options: LiveOptions = {}): Observable<Chapter<T>[]> {
    const groups = observe((signal) => this.#live({ ...options, signal }, Date.now()), options.signal)
    return options.interval === undefined ? groups : gather(groups, options.interval)
  }

  /** @internal */
  protected async chain(options: ReadOptions): Promise<Chain<T>> {
    if (typeof this.#chain !== 'string') return this.#chain
    const feed = await readFeedManifest(this.#store, this.#chain, options)
    if (typeof this.#chain === 'string') this.#chain = this.#chainOf(feed)
    return this.#chain
  }

  #chainOf(feed: FeedParams): Chain<T> {
    return new Chain(this.#store, this.#open(feed), (problem) => this.#problems.next(problem))
  }

  async *#range(
    newestID: string,
    oldestID: string | null | undefined,
    options: ReadOptions,
  ): AsyncGenerator<Chapter<T>> {
    const oldest = oldestID == null ? undefined : parseReference(oldestID)
    for await (const chapter of this.createIterator(parseReference(newestID), options)) {
      if (chapter.id === oldest) return
      yield chapter
      if (oldest !== undefined && previousOf(chapter) === oldest) return
    }
  }

  async *#live(options: LiveOptions, now: number): AsyncGenerator<Chapter<T>[]> {
    const chain = await untilAvailable(this.#store, () => this.chain(options), options.signal)
    yield* followChapters(this.#store, chain, options, now)
  }

  async *#latest(options: PollOptions): AsyncGenerator<Chapter<T>> {
    const { interval, changedOnly = interval === undefined, signal } = options
    const chain = await untilAvailable(this.#store, () => this.chain(options), signal)
    for (let last: string | undefined; ; ) {
      const { length, chapter } = await untilAvailable(
        this.#store,
        async () => {
          const length = await chain.feed.length(options)
          const { value } = await chain.backwards(await chain.headAt(length, options), options).next()
          return { length, chapter: value as Chapter<T> | undefined }
        },
        signal,
      )
      if (chapter !== undefined && !(changedOnly && chapter.id === last)) yield chapter
      last = chapter?.id
      await (interval === undefined ? this.#store.watch(chain.feed.address(length), options) : delay(interval, signal))
    }
  }
}

function checkTime(name: string, time: unknown): number {
  if (typeof time === 'number' && !Number.isNaN(time)) return time
  throw invalidArgument(name, 'milliseconds since 1970', time)
}
