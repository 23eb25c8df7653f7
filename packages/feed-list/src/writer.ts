import { invalidArgument } from '@skep/errors/internal'
import { type AppendOptions, type FeedFork, FeedWriter, type FeedWriterConfig } from '@skep/feeds'
import type { ReadOptions } from '@skep/store'
import { type Codec, chunkCodec, dataCodec } from './codecs.js'
import { ListReader } from './reader.js'

export type ListWriterConfig = FeedWriterConfig

/** Appends to a list, always at its end. Any number of writers, in any number of tabs, can share one. */
export class ListWriter<T, Input = T> extends ListReader<T> {
  /** The hold that keeps what is written. */
  readonly hold: string
  readonly #feed: FeedWriter
  readonly #encode: Codec<T, Input>['encode']
  #length = 0

  /** @internal */
  constructor(config: ListWriterConfig, codec: Codec<T, Input>) {
    super(config, codec, (feed) => new FeedWriter({ ...config, feed }))
    this.#feed = this.feed as FeedWriter
    this.#encode = codec.encode
    this.hold = this.#feed.hold
  }

  /** The number of entries as of `open`, or of this writer's last push or {@link getLength}. 0 before those. */
  get length(): number {
    return this.#length
  }

  override async getLength(options: ReadOptions = {}): Promise<number> {
    return this.#raise(await super.getLength(options))
  }

  /** Appends an entry of up to 32 MiB, and resolves to its index. */
  async push(data: Input, options: AppendOptions = {}): Promise<number> {
    return (await this.pushMany([data], options))[0] as number
  }

  /** Appends all the entries, side by side, or none. Resolves to their indexes. */
  async pushMany(entries: readonly Input[], options: AppendOptions = {}): Promise<number[]> {
    if (!Array.isArray(entries)) throw invalidArgument('entries', 'an array', entries)
    const updates = await this.#feed.appendMany(Array.from(entries, this.#encode), options)
    const indexes = updates.map(({ index }) => index)
    this.#raise((indexes.at(-1) ?? -1) + 1)
    return indexes
  }

  /** Where this store has seen the list fork, because its key wrote on two devices. */
  forks(options: ReadOptions = {}): Promise<FeedFork[]> {
    return this.#feed.forks(options)
  }

  /** The way to go on after a fork: the entries that lost their index are pushed again. Call it on one device only. */
  async resolveForks(options: AppendOptions = {}): Promise<number> {
    const count = await this.#feed.resolveForks(options)
    await this.getLength({ local: true })
    return count
  }

  /** Lets go of the list in this store. Copies elsewhere stay. */
  async drop(): Promise<void> {
    await this.#feed.drop()
    this.#length = 0
  }

  #raise(length: number): number {
    this.#length = Math.max(this.#length, length)
    return length
  }
}

/** Writes a list of byte strings. Text is stored as UTF-8. */
export class ChunkListWriter extends ListWriter<Uint8Array, Uint8Array | string> {
  constructor(config: ListWriterConfig) {
    super(config, chunkCodec)
  }

  /** A writer whose `length` is right from the start. */
  static async open(config: ListWriterConfig, options?: ReadOptions): Promise<ChunkListWriter> {
    const writer = new ChunkListWriter(config)
    await writer.getLength(options)
    return writer
  }
}

/** Writes a list of JSON values. */
export class DataListWriter<T = unknown> extends ListWriter<T> {
  constructor(config: ListWriterConfig) {
    super(config, dataCodec())
  }

  /** A writer whose `length` is right from the start. */
  static async open<T = unknown>(config: ListWriterConfig, options?: ReadOptions): Promise<DataListWriter<T>> {
    const writer = new DataListWriter<T>(config)
    await writer.getLength(options)
    return writer
  }
}
