import type { SkepError } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import {
  type FeedParams,
  FeedReader,
  type FeedReaderConfig,
  type FeedUpdate,
  type FollowOptions,
  feedTopic,
} from '@skep/feeds'
import { badUpdate } from '@skep/feeds/internal'
import { observe, type ReadOptions } from '@skep/store'
import { merge, type Observable, Subject } from 'rxjs'
import { type Codec, chunkCodec, dataCodec } from './codecs.js'

export type ListReaderConfig = FeedReaderConfig

export interface ListEntry<T> {
  index: number
  value: T
}

export interface ListIterator<T> extends AsyncIterableIterator<T> {
  /** How many values it has given so far. */
  readonly length: number
}

/** Reads a list. It needs no key and holds nothing open, so there is nothing to close. */
export class ListReader<T> {
  /** Emits for each entry that iteration skipped because it does not decode, with `details.user` and `.index`. */
  readonly problems: Observable<SkepError>
  /** @internal */
  protected readonly feed: FeedReader
  readonly #id: FeedParams
  readonly #decode: (payload: Uint8Array) => T
  readonly #problems = new Subject<SkepError>()

  /** @internal */
  constructor(
    config: ListReaderConfig,
    codec: Codec<T, never>,
    open = (feed: FeedParams): FeedReader => new FeedReader({ ...config, feed }),
  ) {
    if (typeof config?.feed !== 'object' || config.feed === null)
      throw invalidArgument('feed', '{ user, name } or { user, topic }', config?.feed)
    const topic = feedTopic(config.feed)
    this.feed = open({ user: config.feed.user, topic, name: codec.name })
    this.#id = { user: this.feed.user, topic }
    this.#decode = codec.decode
    this.problems = merge(this.feed.problems, this.#problems)
  }

  /** Names the list, for a reader's `feed`. It is plain JSON. */
  getID(): FeedParams {
    return { ...this.#id }
  }

  /** The number of entries. If a remote fails it rejects, and never gives too few. */
  getLength(options: ReadOptions = {}): Promise<number> {
    return this.feed.length(options)
  }

  /** Resolves to `undefined` beyond the end, since `null` is a value. */
  async load(index: number, options: ReadOptions = {}): Promise<T | undefined> {
    const update = await this.feed.get(index, options)
    return update && this.#valueOf(update)
  }

  /** From `minIndex` up to `maxIndex` or the end, both included, reading ahead. Reversed bounds give nothing. */
  createForwardsIterator(minIndex = 0, maxIndex?: number, options: ReadOptions = {}): ListIterator<T> {
    return this.#values(minIndex, maxIndex, options, false)
  }

  /** From `maxIndex` or the end down to `minIndex`, both included, reading ahead. Reversed bounds give nothing. */
  createBackwardsIterator(maxIndex?: number, minIndex = 0, options: ReadOptions = {}): ListIterator<T> {
    return this.#values(minIndex, maxIndex, options, true)
  }

  /** The entries from `from` (0 by default), then each new one, once and in order. It outlasts outages. */
  follow(options: FollowOptions = {}): AsyncGenerator<ListEntry<T>> {
    return this.#entries(this.feed.follow(options))
  }

  /** {@link follow} as an observable. It completes when the store closes. */
  live(options: FollowOptions = {}): Observable<ListEntry<T>> {
    return observe((signal) => this.follow({ ...options, signal }), options.signal)
  }

  #values(minIndex: number, maxIndex: number | undefined, options: ReadOptions, reverse: boolean): ListIterator<T> {
    const from = checkInteger('minIndex', minIndex)
    // -1 is what `length - 1` gives for an empty list.
    const last =
      maxIndex === undefined || maxIndex === Infinity ? Infinity : checkInteger('maxIndex', maxIndex, { min: -1 })
    const to = last < Number.MAX_SAFE_INTEGER ? last + 1 : undefined
    const entries = this.#entries(this.feed.iterate({ ...options, from, to, reverse }))
    async function* values(): AsyncGenerator<T> {
      for await (const { value } of entries) {
        iterator.length++
        yield value
      }
    }
    const iterator = Object.assign(values(), { length: 0 })
    return iterator
  }

  async *#entries(updates: AsyncIterable<FeedUpdate>): AsyncGenerator<ListEntry<T>> {
    for await (const update of updates) {
      let value: T
      try {
        value = this.#valueOf(update)
      } catch (error) {
        this.#problems.next(error as SkepError)
        continue
      }
      yield { index: update.index, value }
    }
  }

  #valueOf({ index, payload }: FeedUpdate): T {
    try {
      return this.#decode(payload)
    } catch (error) {
      throw badUpdate(this.feed.user, index, error as SkepError)
    }
  }
}

/** Reads a list of byte strings. */
export class ChunkListReader extends ListReader<Uint8Array> {
  constructor(config: ListReaderConfig) {
    super(config, chunkCodec)
  }
}

/** Reads a list of JSON values. */
export class DataListReader<T = unknown> extends ListReader<T> {
  constructor(config: ListReaderConfig) {
    super(config, dataCodec())
  }
}
