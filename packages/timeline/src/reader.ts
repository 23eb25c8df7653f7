import { type Format, parseReference } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { invalidArgument, refuseOptions } from '@skep/errors/internal'
import { type FeedReaderConfig, readFeedManifest } from '@skep/feeds'
import { isErebos } from '@skep/feeds/internal/erebos'
import { collect, delay } from '@skep/internal/async'
import { observe, type ReadOptions, untilAvailable } from '@skep/store'
import { type FeedFork, type FeedParams, type LogConfig, Scope, type SpaceConfig, spaceOf } from '@skep/structure'
import { flatten, OnDemand, opened, readerConfig, readOptions } from '@skep/structure/internal'
import type { Observable } from 'rxjs'
import { loadChapter } from './chain.js'
import type { Chapter } from './chapter.js'
import { gather, type LiveOptions } from './live.js'
import { KeySource, type Source } from './source.js'

export const seldom: OnDemand<typeof import('./seldom.js')> = /* @__PURE__ */ new OnDemand(() => import('./seldom.js'))

/** Names a timeline, and the store to read it through. */
export interface TimelineReaderConfig extends Omit<FeedReaderConfig, 'feed'> {
  /** The feed, or the reference of its feed manifest. */
  feed: FeedParams | string
  /**
   * With `swarm-0.5` it is a timeline as Erebos keeps them, which is public, and the store must have `epochValidator`.
   * Skep's own are on Bee's feeds, which is the default.
   */
  format?: Format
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

/**
 * Reads a timeline. It needs no key, and holds nothing open unless it is followed or kept offline. In a space, it has the
 * chapters of all the writers, merged by time, and each `author` is the id of an account.
 */
export class TimelineReader<T = unknown> {
  /** Emits for each chapter that was left out: it is malformed, its signature is wrong, or nobody has it. */
  readonly problems: Observable<SkepError>
  readonly #scope: Scope
  readonly #isErebos: boolean
  /** Reads a feed manifest, or loads the code for spaces, the first time that it is needed. */
  readonly #open: (options: ReadOptions) => Promise<Source<T>>
  #source: Source<T> | undefined

  constructor(config: TimelineReaderConfig | SpaceConfig)
  /** @internal */
  constructor(config: TimelineReaderConfig | SpaceConfig, writes: true)
  constructor(given: TimelineReaderConfig | SpaceConfig, writes = false) {
    const space = spaceOf(given)
    const config = (writes ? { ...given } : readerConfig(given)) as Omit<LogConfig, 'feed'> & TimelineReaderConfig
    const scope = new Scope(space ? { ...given, store: space.store } : config)
    refuseOptions(given, ['signParams', 'encode', 'decode'], 'Give the timeline a signer, and a secret to encrypt it.')
    this.#isErebos = isErebos(given)
    const feed = typeof config.feed === 'string' ? parseReference(config.feed) : config.feed
    const sourceOf = (feed: FeedParams): Source<T> => new KeySource({ ...config, feed }, scope)
    this.#open = async (options) =>
      space
        ? new (await seldom.load()).SpaceSource(config as object as SpaceConfig, scope)
        : sourceOf(await readFeedManifest(scope.store, feed as string, options))
    if (!space && typeof feed !== 'string') this.#source = sourceOf(feed)
    this.#scope = scope
    this.problems = scope.problems
  }

  /** A reader that has found the latest chapter. */
  static open<T = unknown>(
    config: TimelineReaderConfig | SpaceConfig,
    options?: ReadOptions,
  ): Promise<TimelineReader<T>> {
    return opened(new TimelineReader<T>(config), (timeline) => timeline.latest(options))
  }

  /**
   * The chapter with an id.
   * @throws {@link SkepError} `CHUNK_MISSING`, `MALFORMED`, `UNSUPPORTED_VERSION` or `INVALID_SIGNATURE`
   */
  async get(id: string, options: ReadOptions = {}): Promise<Chapter<T>> {
    this.#checkHooks()
    return loadChapter(this.#scope.store, id, options, this.#isErebos)
  }

  /** Resolves to `undefined` for an empty timeline. If a remote fails it rejects, and never gives an older chapter. */
  async latest(options: ReadOptions = {}): Promise<Chapter<T> | undefined> {
    return (await this.source(options)).latest(readOptions(options))
  }

  /**
   * The chapters, oldest first, or with `reverse` newest first. With `from` and `to` it gives those of a span of time,
   * and going forwards finds its start in logarithmic reads.
   */
  async *iterate(options: TimeRangeOptions & { reverse?: boolean } = {}): AsyncGenerator<Chapter<T>> {
    const [from, to] = [checkTime('from', options.from ?? -Infinity), checkTime('to', options.to ?? Infinity)]
    yield* (await this.source(options)).iterate({ from, to, reverse: options.reverse }, readOptions(options))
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
    return (await (await this.source(options)).latestID(readOptions(options))) ?? null
  }

  /** {@link latest}, under Erebos's name and with `null` for an empty timeline. */
  async getLatestChapter(options: ReadOptions = {}): Promise<Chapter<T> | null> {
    return (await this.latest(options)) ?? null
  }

  /** The chapter with the latest timestamp that is at or before `time`, in logarithmic reads. */
  async getChapterAt(time: number, options: ReadOptions = {}): Promise<Chapter<T> | null> {
    return (await (await this.source(options)).at(checkTime('time', time), readOptions(options))) ?? null
  }

  /** From the chapter `initialID`, or the latest, back to the first. */
  createIterator(initialID?: string | null, options: ReadOptions = {}): AsyncGenerator<Chapter<T>> {
    return initialID == null
      ? this.iterate({ ...readOptions(options), reverse: true })
      : this.#range(initialID, null, options)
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
    return (await this.source(options)).foundation.forks(options)
  }

  /** Resolves to the name of the hold that keeps the timeline, for exporting or publishing it. */
  async getHold(options: ReadOptions = {}): Promise<string> {
    return (await this.source(options)).foundation.hold
  }

  /** Fetches every chapter, and then keeps the timeline current until `signal` aborts or it is dropped or closed. */
  async keepOffline(options: ReadOptions = {}): Promise<void> {
    await (await this.source(options)).foundation.keepOffline(options)
  }

  /** Lets go of the timeline in this store. Copies elsewhere stay, and a later chapter follows those if they can be had. */
  async drop(): Promise<void> {
    await (await this.source({})).foundation.drop()
  }

  /** Ends all following and keeping; later calls reject with `CLOSED`. What is stored stays. */
  async close(): Promise<void> {
    this.#scope.close()
  }

  /** @internal */
  protected async source(options: ReadOptions): Promise<Source<T>> {
    this.#checkHooks()
    const source = this.#source ?? (await this.#open(readOptions(options)))
    this.#source ??= source
    return this.#source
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
    yield* (await this.source(options)).backwards(parseReference(newestID), oldest, readOptions(options))
  }

  async *#live(options: LiveOptions, now: number): AsyncGenerator<Chapter<T>[]> {
    const source = await untilAvailable(this.#scope.store, () => this.source(options), options.signal)
    yield* source.follow(options, now)
  }

  async *#latest(options: PollOptions): AsyncGenerator<Chapter<T>> {
    const { interval, changedOnly = interval === undefined, signal } = options
    const patiently = <R>(read: () => Promise<R>): Promise<R> => untilAvailable(this.#scope.store, read, signal)
    const source = await patiently(() => this.source(options))
    const latest = (): Promise<Chapter<T> | undefined> => patiently(() => this.latest(options))
    async function* chapters(): AsyncGenerator<Chapter<T> | undefined> {
      for (yield await latest(); interval !== undefined; yield await latest()) await delay(interval, signal)
      yield* source.track(options)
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
