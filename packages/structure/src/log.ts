import { SkepError } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { Observable } from 'rxjs'
import { Appender, seldom } from './appender.js'
import { briefly, followRecords, track } from './follow.js'
import type { AppendOptions, FeedFork, FollowOptions, Format, IterateOptions, Recorded } from './format.js'
import { FeedIdentity, type FeedParams, feedBelow } from './identity.js'
import { Keeper } from './keeper.js'
import type { CutSource, Keyring } from './keyring.js'
import { type Draft, type FeedUpdate, payloadOf, toUpdate, wrap } from './payload.js'
import { blame, readOptions, Scope } from './scope.js'
import { checkSigner, heeding } from './signing.js'
import { Slots } from './slots.js'

/** Where a log is, and whether this device may write it. */
export interface LogConfig {
  store: Store
  feed: FeedParams
  /** 32 bytes that make the log private: its topic is derived from them, and its records are encrypted. */
  secret?: HexInput | Keyring
  /** What counts of it once its writer has been removed. A keyring has its own. */
  cut?: CutSource
  /** Must have the key of `feed.user`. Without one, the log is only read. */
  signer?: Signer
  /** The hold that keeps it: `feed/<user>/<topic>` by default, or `feed-copy/<user>/<topic>` without a signer. */
  hold?: string
}

/**
 * One writer's records, in a signed feed. Any number of these, in any number of tabs, can share a feed: each record gets
 * an index of its own. It holds nothing open unless it is followed or kept offline.
 *
 * @example
 * ```ts
 * const log = new Log({ store, feed, signer }, { name: 'my-app/steps', decode: ({ payload }) => parseJson(payload) })
 * await log.append(() => [{ payload: toJson({ steps: 4200 }) }])
 * for await (const { index, value } of log.iterate()) console.log(index, value)
 * ```
 */
export class Log<T> {
  /** The address of its writer. */
  readonly user: string
  /** The topic that others see, in hex. For a private log it is derived from the secret. */
  readonly topic: string
  /** The hold that keeps what is written, or kept offline. */
  readonly hold: string
  readonly scope: Scope
  /** Emits for each record that was left out because of its writer, with `details.user` and `.index`. */
  readonly problems: Observable<SkepError>
  readonly #source: Slots<T>
  readonly #keeper: Keeper<T>
  readonly #appender: Appender<T> | undefined

  /** @param scope - Shared by the logs of one structure. By default the log has its own. */
  constructor(config: LogConfig, format: Format<T>, scope: Scope = new Scope(config)) {
    const { feed, secret, signer } = config
    const identity = new FeedIdentity(format.name === undefined ? feed : feedBelow(feed, format.name), secret)
    this.user = identity.user
    this.topic = identity.topic
    this.hold = config.hold ?? `${signer ? 'feed' : 'feed-copy'}/${identity.path}`
    this.scope = scope
    this.problems = scope.problems
    this.#source = new Slots(scope, identity, format, config.cut)
    this.#keeper = new Keeper(this.#source, this.hold)
    this.#source.isWritten = signer !== undefined
    if (signer !== undefined) checkSigner(signer, this.user)
    this.#appender = signer && new Appender(this.#source, this.#keeper, signer)
  }

  /** @internal For pins, which are kept out of this class so that an app bundles them only if it needs them. */
  get slots(): Slots<T> {
    return this.#source
  }

  /** The address of the chunk that has, or will have, a record. */
  address(index: number): string {
    return this.#source.identity.address(index)
  }

  /**
   * The number of records, which is never less than this store has seen: if a remote fails, it rejects. Once this store
   * has written to the log, a writer answers without the remotes, unless `local` is `false` or its key has been
   * seen to fork. A log that was dropped here, and that no remote has, has none until the next write.
   * @throws {@link SkepError} With `sure`, `UNREACHABLE` if none are here and no remote has ever said that there are none.
   */
  async length(given: ReadOptions = {}): Promise<number> {
    const options = { ...readOptions(given), local: given.local ?? this.#appender?.isCaughtUp }
    if (options.local && given.local === undefined && this.#source.isShared)
      await briefly(given, (given) => this.length({ ...given, local: false }))
    const length = await (options.local ? this.#source.endHere(readOptions(given)) : this.#source.end(options))
    if (this.#source.head.dropped && (await this.#source.isGone(length, options))) return 0
    if (this.#appender && !options.local) await this.#keeper.adopt(length, options)
    return length
  }

  /** {@link length}, or the length that is known here if the remotes fail or are slow. Use it to follow "from now". */
  async lengthNow(options: ReadOptions = {}): Promise<number> {
    const here = await this.#source.head.find({ local: true })
    return (await briefly(options, (options) => this.length(options))) ?? here
  }

  /** Changes whenever a settled fork or a cut changes what an index stands for, which is when a cache of records must go. */
  async revision(options: ReadOptions = {}): Promise<string> {
    return (await this.#source.ruling(readOptions(options))).id
  }

  /**
   * Resolves to `undefined` beyond the end, and for a record that was dropped.
   * @throws {@link SkepError} `CHUNK_MISSING` for one that is known to exist but cannot be had; what `decode` throws.
   */
  async get(index: number, given: ReadOptions = {}): Promise<T | undefined> {
    const [source, options] = [this.#source, readOptions(given)]
    const known = await source.head.known()
    const [slot] = await source.fetch([index], options)
    if (slot === undefined || (slot.chunk === undefined && index >= Math.max(known, slot.ruling.end))) return undefined
    if (slot.chunk === undefined && (await source.isGone(index + 1, options))) return undefined
    if (index >= known) await source.head.raise(index + 1)
    const wrapped = await source.open(slot, options)
    try {
      return wrapped && (await source.decode(index, wrapped, options))
    } catch (error) {
      throw isBadRecord(error) ? blame(error as SkepError, { user: this.user, index }) : error
    }
  }

  /** The records in a range, read ahead in batches. Bounds beyond the log, or reversed ones, give nothing. */
  async *iterate(options: IterateOptions = {}): AsyncGenerator<Recorded<T>> {
    const from = checkInteger('from', options.from ?? 0)
    const to = options.to === undefined ? Infinity : checkInteger('to', options.to)
    if (to <= from) return
    const end = to <= (await this.#source.head.known()) ? to : Math.min(to, await this.length(options))
    yield* this.#source.records({ ...options, from, to: end })
  }

  /** The latest snapshot and the records after it, as the format's `needs` says. That is all that opening needs. */
  async *tail(options: Omit<IterateOptions, 'reverse'> = {}): AsyncGenerator<Recorded<T>> {
    const to = options.to ?? (await this.length(options))
    const start = this.#source.format.needs ? await this.#keeper.startOf(to, readOptions(options)) : 0
    yield* this.iterate({ ...options, from: Math.max(options.from ?? 0, start), to })
  }

  /**
   * The records that there are, then each new one, once and in order. A record whose data nobody had, or that won a
   * fork, comes late. It outlasts outages, and ends by throwing when `signal` aborts or the log or its store closes.
   * @param options - With `skip`, the records that a later snapshot replaces are left out.
   */
  async *follow(options: FollowOptions & { skip?: boolean } = {}): AsyncGenerator<Recorded<T>, never> {
    const startOf = options.skip && this.#source.format.needs ? this.#keeper.startOf.bind(this.#keeper) : undefined
    return yield* followRecords(this.#source, checkInteger('from', options.from ?? 0), options, startOf)
  }

  /**
   * Calls `read` at once with the length that is known here, and again whenever the log grows, a fork is settled, or data
   * comes that was missing. It gives the results, and outlasts outages as {@link follow} does.
   */
  track<S>(
    read: (length: number, options: ReadOptions) => Promise<S>,
    options: ReadOptions = {},
  ): AsyncGenerator<S, never> {
    return track(this.#source, read, options)
  }

  /**
   * Appends all the drafts that `build` gives, at consecutive indexes, or none. The first write after a store opens asks
   * the remotes where the log ends. If the store has none of the log, their failure is an error, since starting at 0
   * could fork it; otherwise the write goes ahead.
   * @param build - Gets the next index, and whether there is nothing to build on: the log is new, or was dropped and
   * cannot be had. It is called again if another tab takes the index first. It may read this log, but not write to it.
   * @param options - With `afresh`, a log that was dropped starts again even if it could be continued.
   */
  async append(
    build: (index: number, isFirst: boolean) => readonly Draft[] | Promise<readonly Draft[]>,
    options: AppendOptions & { afresh?: boolean } = {},
  ): Promise<FeedUpdate[]> {
    let updates: FeedUpdate[] = []
    const { key } = this.#source.identity
    await this.#writer.write(options, async (index, isFirst) => {
      if (key?.prepare) await key.prepare(readOptions(options))
      const drafts = await build(index, isFirst)
      updates = drafts.map((draft, i) => toUpdate(index + i, payloadOf(draft)))
      return { parts: drafts.map((draft, i) => wrap(draft, (updates[i] as FeedUpdate).payload, key)) }
    })
    return updates
  }

  /** The log's signer for signatures inside a record. Like those of updates, they heed `signal` and `timeout`. */
  signer(options: AppendOptions): Signer {
    return heeding(this.#writer.signer, this.scope, options)
  }

  /** The indexes at which this store has seen different updates, because one key wrote on two devices. */
  async forks(options: ReadOptions = {}): Promise<FeedFork[]> {
    return (await seldom.load()).listForks(this.#source, readOptions(options))
  }

  /**
   * Settles the forks that this store knows of, so that every write is there once. Any of the devices may call it, in any
   * order and any number of times. Resolves to the number of indexes that it settled.
   * @param how - Replaces the format's way to join the sides, for this call.
   */
  async resolveForks(
    options: AppendOptions = {},
    how: Pick<Format<T>, 'merge' | 'repeats'> = this.#source.format,
  ): Promise<number> {
    const parts = { source: this.#source, keeper: this.#keeper, writer: this.#writer }
    return (await seldom.load()).resolveForks(parts, how, options)
  }

  /**
   * Fetches all of the log into its hold, or into `options.hold`, and resolves once it is there. It goes on fetching what
   * is added until `signal` aborts or the log is dropped or closed, also if an outage made this call reject.
   */
  keepOffline(options: ReadOptions = {}): Promise<void> {
    return this.#keeper.keepCurrent(options)
  }

  /**
   * Lets go of the log in this store. Copies elsewhere stay, and a later write continues from those. If there are none,
   * it starts afresh, but at the next index: no index is signed twice.
   */
  async drop(): Promise<void> {
    this.#keeper.stop()
    await (this.#appender?.drop() ?? this.#source.store.holds.drop(this.hold))
  }

  /** Ends all following and keeping in the log's scope. What is stored stays. */
  close(): void {
    this.scope.close()
  }

  get #writer(): Appender<T> {
    if (this.#appender) return this.#appender
    throw new SkepError('NOT_AUTHORIZED', `The log of ${this.user} was opened for reading.`, {
      fix: 'Give it a signer.',
    })
  }
}
