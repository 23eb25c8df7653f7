import { invalidArgument } from '@skep/errors/internal'
import type { AppendOptions, FeedWriterConfig } from '@skep/feeds'
import { type AnyLog, isErebos } from '@skep/feeds/internal/erebos'
import type { ReadOptions } from '@skep/store'
import type { Draft, SpaceConfig } from '@skep/structure'
import { opened, writerConfig } from '@skep/structure/internal'
import { type Codec, chunkCodec, dataCodec } from './codecs.js'
import { ListReader, type ListReaderConfig } from './reader.js'
import { SpaceList } from './space-list.js'

/** Names a list, with the key to write it. */
export interface ListWriterConfig extends FeedWriterConfig, Pick<ListReaderConfig, 'format'> {}

/**
 * Appends to a list, always at its end. Any number of writers, in any number of tabs, can share one.
 * In a space, every writer of the space appends to it, and an index is the entry's place among those that were read here.
 */
export class ListWriter<T, Input = T> extends ListReader<T> {
  readonly #draft: (entry: Input) => Draft
  #length = 0

  /** @internal */
  constructor(config: ListWriterConfig | SpaceConfig, codec: Codec<T, Input>) {
    super(writerConfig(config), codec)
    this.#draft = isErebos(config) ? codec.erebos.draft : (entry) => ({ payload: codec.encode(entry) })
  }

  /** The number of entries as of `open`, or of this writer's last push or {@link getLength}. 0 before those. */
  get length(): number {
    return this.#length
  }

  override async getLength(options: ReadOptions = {}): Promise<number> {
    return this.#raise(await super.getLength(options))
  }

  /** Appends an entry of up to 32 MiB, and resolves to its index. */
  append(data: Input, options: AppendOptions = {}): Promise<number> {
    return this.push(data, options)
  }

  /** {@link append}, under Erebos's name. */
  async push(data: Input, options: AppendOptions = {}): Promise<number> {
    return (await this.pushMany([data], options))[0] as number
  }

  /** Appends all the entries, side by side, or none. Resolves to their indexes. */
  async pushMany(entries: readonly Input[], options: AppendOptions = {}): Promise<number[]> {
    if (!Array.isArray(entries)) throw invalidArgument('entries', 'an array', entries)
    const drafts = Array.from(entries, (entry) => this.#draft(entry))
    // A list in a space is never in Erebos's format, so its drafts are payloads.
    const updates = await (this.log as AnyLog<T>).append(() => drafts, options)
    const indexes = updates.map(({ index }) => index)
    if (indexes.length > 0) this.#raise((indexes.at(-1) as number) + 1)
    return indexes
  }

  /** The way to go on after a fork: the entries that lost their index are appended again. Any of the devices may call it. */
  async resolveForks(options: AppendOptions = {}): Promise<number> {
    const count = await this.log.resolveForks(options)
    await this.getLength({ local: true })
    return count
  }

  override async drop(): Promise<void> {
    await super.drop()
    this.#length = 0
  }

  #raise(length: number): number {
    // Only a removal from a space takes entries back.
    this.#length = this.log instanceof SpaceList ? length : Math.max(this.#length, length)
    return length
  }
}

/** Writes a list of byte strings. Text is stored as UTF-8. */
export class ChunkListWriter extends ListWriter<Uint8Array, Uint8Array | string> {
  constructor(config: ListWriterConfig | SpaceConfig) {
    super(config, chunkCodec)
  }

  /** A writer whose `length` is right from the start. */
  static open(config: ListWriterConfig | SpaceConfig, options?: ReadOptions): Promise<ChunkListWriter> {
    return opened(new ChunkListWriter(config), (list) => list.getLength(options))
  }
}

/**
 * Writes a list of JSON values.
 *
 * @example
 * ```ts
 * const list = await DataListWriter.open({ store, signer, feed: { user: signer.address, name: 'readings' } })
 * const index = await list.append({ celsius: 21 })
 * ```
 */
export class DataListWriter<T = unknown> extends ListWriter<T> {
  constructor(config: ListWriterConfig | SpaceConfig) {
    super(config, dataCodec())
  }

  /** A writer whose `length` is right from the start. */
  static open<T = unknown>(config: ListWriterConfig | SpaceConfig, options?: ReadOptions): Promise<DataListWriter<T>> {
    return opened(new DataListWriter<T>(config), (list) => list.getLength(options))
  }
}
