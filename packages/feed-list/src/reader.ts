import type { Format } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import type { FeedReaderConfig } from '@skep/feeds'
import { type AnyLog, isErebos, openLog } from '@skep/feeds/internal/erebos'
import { observe, type ReadOptions } from '@skep/store'
import {
  type FeedParams,
  type FollowOptions,
  feedTopic,
  type IterateOptions,
  type LogConfig,
  type SpaceConfig,
  Structure,
  spaceOf,
} from '@skep/structure'
import { opened, readerConfig } from '@skep/structure/internal'
import type { Observable } from 'rxjs'
import { type Codec, chunkCodec, dataCodec } from './codecs.js'
import { SpaceList } from './space-list.js'

/** Names a list, and the store to read it through. */
export interface ListReaderConfig extends FeedReaderConfig {
  /**
   * With `swarm-0.5` it is a list as Erebos keeps them, which is public, and the store must have `epochValidator`.
   * Skep's own are on Bee's feeds, which is the default.
   */
  format?: Format
}

/** A value, and its place in the list. */
export interface ListEntry<T> {
  index: number
  value: T
  /** In a space: the id of the account that appended it. */
  author?: string
}

/** The values of a range of a list. */
export interface ListIterator<T> extends AsyncIterableIterator<T> {
  /** How many values it has given so far. */
  readonly length: number
}

/**
 * Reads a list. It needs no key, and holds nothing open unless it is followed or kept offline. In a space it has the
 * entries of all the writers, by time, so an entry moves up when an earlier one arrives from a device that was offline.
 */
export class ListReader<T> extends Structure {
  /** @internal */
  protected readonly log: AnyLog<T> | SpaceList<T>
  readonly #id: FeedParams | undefined

  /** @internal */
  constructor(config: LogConfig | SpaceConfig, codec: Codec<T, never>) {
    const [{ name, decode, erebos }, { store, feed }] = [codec, (config ?? {}) as LogConfig]
    const [space, isOld] = [spaceOf(config), isErebos(config)]
    const log = space
      ? new SpaceList(config as SpaceConfig, codec)
      : openLog<T>('list', config as LogConfig, {
          name,
          decode: (update, options) => (isOld ? erebos.read(update, store, options) : decode(update.payload)),
        })
    super(log instanceof SpaceList ? log.logs : log)
    this.log = log
    // Erebos takes a topic only with its prefix.
    if (!(log instanceof SpaceList)) this.#id = { user: log.user, topic: isOld ? `0x${log.topic}` : feedTopic(feed) }
  }

  /** Names the list, for a reader's `feed`. It is plain JSON. */
  getID(): FeedParams {
    if (this.#id) return { ...this.#id }
    throw new SkepError('INVALID_ARGUMENT', 'A list in a space has no one feed.', { fix: 'Open it by its name.' })
  }

  /** The number of entries. If a remote fails it rejects, and never gives too few. */
  getLength(options: ReadOptions = {}): Promise<number> {
    return this.log.length(options)
  }

  /** The value at an index. Resolves to `undefined` beyond the end, since `null` is a value. */
  get(index: number, options: ReadOptions = {}): Promise<T | undefined> {
    return this.log.get(index, options)
  }

  /** {@link get}, under Erebos's name. */
  load(index: number, options: ReadOptions = {}): Promise<T | undefined> {
    return this.get(index, options)
  }

  /** The entries in a range, read ahead in batches. Bounds beyond the list, or reversed ones, give nothing. */
  iterate(options: IterateOptions = {}): AsyncGenerator<ListEntry<T>> {
    return this.log.iterate(options)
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
    return this.log.follow(options)
  }

  /** {@link follow} as an observable. It completes when the list or its store closes. */
  live(options: FollowOptions = {}): Observable<ListEntry<T>> {
    return observe((signal) => this.follow({ ...options, signal }), options.signal)
  }

  #values(minIndex: number, maxIndex: number | undefined, options: ReadOptions, reverse: boolean): ListIterator<T> {
    const from = checkInteger('minIndex', minIndex)
    // -1 is what `length - 1` gives for an empty list.
    const last =
      maxIndex === undefined || maxIndex === Infinity ? Infinity : checkInteger('maxIndex', maxIndex, { min: -1 })
    const to = last < Number.MAX_SAFE_INTEGER ? last + 1 : undefined
    const entries = this.iterate({ ...options, from, to, reverse })
    async function* values(): AsyncGenerator<T> {
      for await (const { value } of entries) {
        iterator.length++
        yield value
      }
    }
    const iterator = Object.assign(values(), { length: 0 })
    return iterator
  }
}

/** Reads a list of byte strings. */
export class ChunkListReader extends ListReader<Uint8Array> {
  constructor(config: ListReaderConfig | SpaceConfig) {
    super(readerConfig(config), chunkCodec)
  }

  /** A reader that has found where the list ends. */
  static open(config: ListReaderConfig | SpaceConfig, options?: ReadOptions): Promise<ChunkListReader> {
    return opened(new ChunkListReader(config), (list) => list.getLength(options))
  }
}

/** Reads a list of JSON values. */
export class DataListReader<T = unknown> extends ListReader<T> {
  constructor(config: ListReaderConfig | SpaceConfig) {
    super(readerConfig(config), dataCodec())
  }

  /** A reader that has found where the list ends. */
  static open<T = unknown>(config: ListReaderConfig | SpaceConfig, options?: ReadOptions): Promise<DataListReader<T>> {
    return opened(new DataListReader<T>(config), (list) => list.getLength(options))
  }
}
