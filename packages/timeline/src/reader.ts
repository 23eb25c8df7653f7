import { parseReference } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { invalidArgument, refuseOptions } from '@skep/errors/internal'
import { type FeedReaderConfig, readFeedManifest } from '@skep/feeds'
import { delay } from '@skep/internal/async'
import { observe, type ReadOptions, untilAvailable } from '@skep/store'
import { type FeedFork, type FeedParams, type Format, Log, type LogConfig, Scope } from '@skep/structure'
import { collect, flatten, opened, readerConfig, readOptions } from '@skep/structure/internal'
import type { Observable } from 'rxjs'
import { Chain, idOf, loadChapter } from './chain.js'
import { type Chapter, previousOf } from './chapter.js'
import { followChapters, gather, type LiveOptions, once } from './live.js'

/** Names a timeline, and the store to read it through. */
export interface TimelineReaderConfig extends Omit<FeedReaderConfig, 'feed'> {
  /** The feed, or the reference of its feed manifest. */
  feed: FeedParams | string
}

/** How to watch the latest chapter. */
export interface PollOptions extends ReadOptions {
  /** Asks every so many milliseconds. By default the feed is watched instead. */
  interval?: number
  /** With an `interval`, leaves out an answer that is the same as the last. */
  changedOnly?: boolean
}

/** A span of time to read. */
export interface TimeRangeOptions extends ReadOptions {
  /** The earliest timestamp, in milliseconds since 1970. */
  from?: number
  /** The timestamp to stop before. */
  to?: number
}

/** Reads a timeline. It needs no key, and holds nothing open unless it is followed or kept offline. */
export class TimelineReader<T = unknown> {
  /** Emits for each chapter that was left out: it is malformed, its signature is wrong, or nobody has it. */
  readonly problems: Observable<SkepError>
  readonly #scope: Scope
  readonly #config: Omit<LogConfig, 'feed'>
  /** The reference of a feed manifest, until that has been read. */
  #feed: FeedParams | string
  #chain: Chain<T> | undefined

  constructor(config: TimelineReaderConfig)
  /** @internal */
  constructor(config: TimelineReaderConfig, writes: true)
  constructor(config: TimelineReaderConfig, writes = false) {
    this.#scope = new Scope(config)
    refuseOptions(config, ['signParams', 'encode', 'decode'], 'Give the timeline a signer, and a secret to encrypt it.')
    this.#config = writes ? { ...config } : readerConfig(config)
    this.#feed = typeof config.feed === 'string' ? parseReference(config.feed) : config.feed
    if (typeof this.#feed !== 'string') this.#chain = this.#chainOf()
    this.problems = this.#scope.problems
  }

  /** A reader that has found the latest chapter. */
  static open<T = unknown>(config: TimelineReaderConfig, options?: ReadOptions): Promise<TimelineReader<T>> {
    return opened(new TimelineReader<T>(config), (timeline) => timeline.latest(options))
  }

  /**
   * The chapter with an id.
   * @throws {@link SkepError} `CHUNK_MISSING`, `MALFORMED`, `UNSUPPORTED_VERSION` or `INVALID_SIGNATURE`
   */
  async get(id: string, options: ReadOptions = {}): Promise<Chapter<T>> {
    this.#checkHooks()
    return loadChapter(this.#scope.store, id, options)
  }

  /** Resolves to `undefined` for an empty timeline. If a remote fails it rejects, and never gives an older chapter. */
  async latest(options: ReadOptions = {}): Promise<Chapter<T> | undefined> {
    const chain = await this.chain(options)
    return chain.chapterAt(await chain.log.length(options), readOptions(options))
  }

  /**
   * The chapters, oldest first, or with `reverse` newest first. With `from` and `to` it gives those of a span of time,
   * and going forwards finds its start in logarithmic reads.
   */
  async *iterate(options: TimeRangeOptions & { reverse?: boolean } = {}): AsyncGenerator<Chapter<T>> {
    const [from, to] = [checkTime('from', options.from ?? -Infinity), checkTime('to', options.to ?? Infinity)]
    const read = readOptions(options)
    const chain = await this.chain(read)
    const length = await chain.log.length(read)
    if (options.reverse) {
      for await (const chapter of chain.backwards(await chain.headAt(length, read), read)) {
        if (chapter.timestamp >= from && chapter.timestamp < to) yield chapter
        else if (chapter.timestamp < from && !chapter.sortedFrom) return
      }
      return
    }
    const isNew = once()
    for (const run of from === -Infinity && to === Infinity
      ? [{ from: 0, to: length }]
      : await chain.runs(0, length, read)) {
      const start = from === -Infinity ? run.from : await chain.search(from, run, read)
      let known = await chain.headAt(start, read)
      for await (const { value: head } of chain.log.iterate({ ...read, from: start, to: run.to })) {
        const chapters = await chain.between(known, head, read)
        yield* chapters.filter((chapter) => chapter.timestamp >= from && chapter.timestamp < to && isNew(chapter))
        if (chapters.some(({ timestamp }) => timestamp >= to)) break
        known = head
      }
    }
  }

  /** The chapters after `previous` or `timestamp`, or else all, and then each new one. It outlasts outages. */
  follow(options: Omit<LiveOptions, 'interval'> = {}): AsyncGenerator<Chapter<T>> {
    return flatten(
      this.#live(options.previous ? options : { ...options, timestamp: options.timestamp ?? -Infinity }, 0),
    )
  }

  /** {@link get}, under Erebos's name. */
  getChapter(id: string, options: ReadOptions = {}): Promise<Chapter<T>> {
    return this.get(id, options)
  }

  /** The id of the latest chapter, without reading it, or `null` for an empty timeline. */
  async getLatestChapterID(options: ReadOptions = {}): Promise<string | null> {
    const chain = await this.chain(options)
    return (await chain.headAt(await chain.log.length(options), readOptions(options))) ?? null
  }

  /** {@link latest}, under Erebos's name and with `null` for an empty timeline. */
  async getLatestChapter(options: ReadOptions = {}): Promise<Chapter<T> | null> {
    return (await this.latest(options)) ?? null
  }

  /** The chapter with the latest timestamp that is at or before `time`, in logarithmic reads. */
  async getChapterAt(time: number, given: ReadOptions = {}): Promise<Chapter<T> | null> {
    const [chain, options] = [await this.chain(given), readOptions(given)]
    const later = Math.floor(checkTime('time', time)) + 1
    let best: Chapter<T> | null = null
    for (const run of await chain.runs(0, await chain.log.length(options), options)) {
      const after = await chain.search(later, run, options)
      if (after === run.from && after > 0) continue
      for await (const chapter of chain.backwards(await chain.headAt(Math.min(after + 1, run.to), options), options)) {
        if (chapter.timestamp > time) continue
        if (best === null || chapter.timestamp >= (best as Chapter<T>).timestamp) best = chapter
        break
      }
    }
    return best
  }

  /** From the chapter `initialID`, or the latest, back to the first. */
  async *createIterator(initialID?: string | null, options: ReadOptions = {}): AsyncGenerator<Chapter<T>> {
    const read = readOptions(options)
    if (initialID == null) return yield* this.iterate({ ...read, reverse: true })
    const chain = await this.chain(read)
    // An id that the caller has got wrong is no problem of the writer's.
    const id = parseReference(initialID)
    if (!(await this.#scope.store.get(id.slice(0, 64), read))) await this.get(id, { local: true })
    yield* chain.backwards(id, read)
  }

  /** {@link iterate}, oldest first. */
  createForwardIterator(options: TimeRangeOptions = {}): AsyncGenerator<Chapter<T>> {
    return this.iterate({ ...options, reverse: false })
  }

  /** Emits from `newestID` back to just after `oldestID`, or to the first chapter if that is not in the chain. */
  createLoader(newestID: string, oldestID?: string | null, options: ReadOptions = {}): Observable<Chapter<T>> {
    return observe((signal) => this.#range(newestID, oldestID, { ...options, signal }), options.signal)
  }

  /** What {@link createLoader} emits, as an array. */
  getChapters(newestID: string, oldestID?: string | null, options: ReadOptions = {}): Promise<Chapter<T>[]> {
    return collect(this.#range(newestID, oldestID, options))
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

  /** Where this store has seen the timeline fork, because its key wrote on two devices. */
  async forks(options: ReadOptions = {}): Promise<FeedFork[]> {
    return (await this.chain(options)).log.forks(options)
  }

  /** Resolves to the name of the hold that keeps the timeline, for exporting or publishing it. */
  async getHold(options: ReadOptions = {}): Promise<string> {
    return (await this.chain(options)).log.hold
  }

  /** Fetches every chapter, and then keeps the timeline current until `signal` aborts or it is dropped or closed. */
  async keepOffline(options: ReadOptions = {}): Promise<void> {
    await (await this.chain(options)).log.keepOffline(options)
  }

  /** Lets go of the timeline in this store. Copies elsewhere stay, and a later chapter follows those if they can be had. */
  async drop(): Promise<void> {
    await (await this.chain({})).log.drop()
  }

  /** Ends all following and keeping; later calls reject with `CLOSED`. What is stored stays. */
  async close(): Promise<void> {
    this.#scope.close()
  }

  /** @internal */
  protected async chain(options: ReadOptions): Promise<Chain<T>> {
    this.#checkHooks()
    if (typeof this.#feed === 'string') this.#feed = await readFeedManifest(this.#scope.store, this.#feed, options)
    this.#chain ??= this.#chainOf()
    return this.#chain
  }

  #chainOf(): Chain<T> {
    const chain: Chain<T> = new Chain(
      this.#logOf({ decode: idOf, keep: (extent, options) => chain.keep(extent, options) }),
    )
    return chain
  }

  #logOf<R>(format: Format<R>): Log<R> {
    return new Log({ ...this.#config, feed: this.#feed as FeedParams }, { ...format, refers: true }, this.#scope)
  }

  /** Erebos's timelines are encrypted by overriding these. To ignore that would store plain text. */
  #checkHooks(): void {
    const hook = ['write', 'read'].find((name) => name in this)
    if (hook === undefined) return
    throw new SkepError(
      'INVALID_ARGUMENT',
      `A timeline never calls ${hook}(), so overriding it would have no effect.`,
      {
        fix: 'To encrypt a timeline, give it a secret. If the method is your own, give it another name.',
      },
    )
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
    const chain = await untilAvailable(this.#scope.store, () => this.chain(options), options.signal)
    yield* followChapters(chain, (decode) => this.#logOf({ decode }), options, now)
  }

  async *#latest(options: PollOptions): AsyncGenerator<Chapter<T>> {
    const { interval, changedOnly = interval === undefined, signal } = options
    const patiently = <R>(read: () => Promise<R>): Promise<R> => untilAvailable(this.#scope.store, read, signal)
    const chain = await patiently(() => this.chain(options))
    const latest = (): Promise<Chapter<T> | undefined> => patiently(() => this.latest(options))
    async function* chapters(): AsyncGenerator<Chapter<T> | undefined> {
      for (yield await latest(); interval !== undefined; yield await latest()) await delay(interval, signal)
      yield* chain.log.track((length, options) => chain.chapterAt(length, options), options)
    }
    let last: string | undefined
    for await (const chapter of chapters()) {
      if (chapter !== undefined && !((changedOnly || interval === undefined) && chapter.id === last)) yield chapter
      last = chapter?.id
    }
  }
}

function checkTime(name: string, time: unknown): number {
  if (typeof time === 'number' && !Number.isNaN(time)) return time
  throw invalidArgument(name, 'milliseconds since 1970', time)
}
