import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import type { ReadOptions, Store } from '@skep/store'
import { decodeEpochUpdate, type EpochUpdate } from './chunk.js'
import { type EpochFeedParams, epochAddress, parseFeed } from './feed.js'
import { baseOf, checkTime, type Epoch, epochsAfter, LAST_TIME, nextEpoch, now } from './grid.js'

/** Names one of Swarm 0.5's feeds, and the store to read it through. */
export interface EpochFeedReaderConfig {
  /** Opened with `epochValidator` among its `validators`. */
  store: Store
  feed: EpochFeedParams
}

/** Which update to look for. */
export interface LookupOptions extends ReadOptions {
  /** In Unix seconds. Now by default. */
  time?: number
  /** The epoch of an earlier update, from which the search is shorter. A wrong hint costs one read. */
  hint?: Epoch
}

/** Reads one of Swarm 0.5's feeds. It needs no key and holds nothing open, so there is nothing to close. */
export class EpochFeedReader {
  readonly user: string
  /** In hex. */
  readonly topic: string
  /** @internal */
  protected readonly store: Store
  /** The latest update that a lookup has found, which is the hint for the next. */
  #newest: Epoch | undefined

  constructor(config: EpochFeedReaderConfig) {
    const { store, feed } = config
    if (typeof store?.getMany !== 'function') throw invalidArgument('store', 'what openStore resolves to', store)
    const { user, topic } = parseFeed(feed)
    this.store = store
    this.user = user
    this.topic = topic
  }

  /** The update in exactly this epoch, whether or not a lookup could reach it. */
  async get(epoch: Epoch, options: ReadOptions = {}): Promise<EpochUpdate | undefined> {
    return (await this.#read([epoch], options))[0]
  }

  /**
   * The last update that was made by `time`, that second included, or `undefined` if there is none.
   * If a remote fails, it rejects: it never answers with an older update instead.
   */
  async lookup(options: LookupOptions = {}): Promise<EpochUpdate | undefined> {
    const time = checkTime(options.time ?? Math.max(now(), this.#newest?.time ?? 0))
    const hints = [options.hint, this.#newest].filter((hint) => hint !== undefined)
    let best = await this.#firstBy(time, hints, options)
    for (let until = time; ; ) {
      const later = await this.#firstBy(time, epochsAfter(best?.epoch, until), options)
      if (later === undefined) break
      best = later
      // The epochs after this one have been found empty.
      until = Math.min(until, baseOf(best.epoch) + 2 ** best.epoch.level - 1)
    }
    if (best !== undefined && best.epoch.time >= (this.#newest?.time ?? 0)) this.#newest = { ...best.epoch }
    return best
  }

  /**
   * The epoch for an update made at `time`, as a client needs it for signing elsewhere. Without `time` it is for now,
   * or for the first second that has room if the feed is ahead of the clock.
   * @throws {@link SkepError} `INVALID_ARGUMENT` for a `time` that is too early to follow the last update.
   */
  async nextEpoch(options: LookupOptions = {}): Promise<Epoch> {
    const time = options.time === undefined ? undefined : checkTime(options.time)
    const last = (await this.lookup({ ...options, time: LAST_TIME }))?.epoch
    const earliest = last === undefined ? 0 : last.time + (last.level === 0 ? 1 : 0)
    if (time === undefined || time >= earliest) return nextEpoch(last, time ?? checkTime(Math.max(now(), earliest)))
    throw new SkepError('INVALID_ARGUMENT', `The feed has no room at ${time}: its last update is at ${last?.time}.`, {
      fix: `Give a time from ${earliest} on, or none.`,
    })
  }

  /** The update in the first of `epochs` that has one made by `time`. Batches double, since most are empty or none is. */
  async #firstBy(time: number, epochs: readonly Epoch[], options: ReadOptions): Promise<EpochUpdate | undefined> {
    for (let start = 0; start < epochs.length; start = 2 * start + 1) {
      const updates = await this.#read(epochs.slice(start, 2 * start + 1), options)
      const found = updates.find((update) => update !== undefined && update.epoch.time <= time)
      if (found !== undefined) return found
    }
    return undefined
  }

  async #read(epochs: readonly Epoch[], options: ReadOptions): Promise<(EpochUpdate | undefined)[]> {
    const feed = { user: this.user, topic: this.topic }
    const addresses = epochs.map((epoch) => epochAddress(feed, epoch))
    return (await this.store.getMany(addresses, options)).map((chunk) => chunk && decodeEpochUpdate(chunk.data))
  }
}
