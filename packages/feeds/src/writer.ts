import type { HexInput } from '@skep/hex'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions } from '@skep/store'
import { type AppendOptions, type Draft, type FeedUpdate, nextTimestamp } from '@skep/structure'
import { opened, writerConfig } from '@skep/structure/internal'
import { FeedReader, type FeedReaderConfig } from './reader.js'

/** Names a feed, with the key to write it. */
export interface FeedWriterConfig extends FeedReaderConfig {
  /** Must have the key of `feed.user`. */
  signer: Signer
  /** The hold that keeps what is written. `feed/<user>/<topic>` by default. */
  hold?: string
}

/**
 * Appends to a feed. Any number of writers, in any number of tabs, can share one: each update gets an index of its own.
 *
 * The first write after a store opens asks the remotes where the feed ends. If the store has none of the feed, their
 * failure is an error, since starting at 0 could fork it; otherwise the write goes ahead. Later writes never ask.
 *
 * @example
 * ```ts
 * const feed = await FeedWriter.open({ store, signer, feed: { user: signer.address, name: 'status' } })
 * await feed.append('out for lunch')
 * ```
 */
export class FeedWriter extends FeedReader {
  constructor(config: FeedWriterConfig) {
    super(writerConfig(config), true)
  }

  /** A writer that has caught up with what its key wrote on other devices, and can go on from that offline. */
  static override open(config: FeedWriterConfig, options?: ReadOptions): Promise<FeedWriter> {
    return opened(new FeedWriter(config), (feed) => feed.length(options))
  }

  /** Appends bytes or text, of up to 32 MiB. */
  async append(payload: Uint8Array | string, options: AppendOptions = {}): Promise<FeedUpdate> {
    return (await this.appendMany([payload], options))[0] as FeedUpdate
  }

  /** Appends all the payloads, at consecutive indexes, or none. */
  appendMany(payloads: readonly (Uint8Array | string)[], options: AppendOptions = {}): Promise<FeedUpdate[]> {
    // Copied, since the caller may reuse them before their turn comes.
    const drafts = Array.from(payloads, (payload) => ({
      payload: payload instanceof Uint8Array ? new Uint8Array(payload) : payload,
    }))
    return this.log.append(() => drafts, options)
  }

  /** Appends a pointer to a blob, with a `timestamp` (now by default) that is kept to the second. Bee serves the blob for it. */
  async appendReference(
    reference: HexInput,
    options: AppendOptions & { timestamp?: number } = {},
  ): Promise<FeedUpdate> {
    const build = async (index: number): Promise<Draft[]> => {
      const last = index > 0 ? await this.get(index - 1, { local: true }).catch(() => undefined) : undefined
      return [{ reference, timestamp: options.timestamp ?? nextTimestamp(last?.timestamp) }]
    }
    return (await this.log.append(build, options))[0] as FeedUpdate
  }

  /**
   * Appends updates that depend on those before them. `build` gets the next index, and is called again if another tab
   * takes that first. It may read this feed, but must not write to it.
   */
  appendWith(
    build: (index: number) => readonly Draft[] | Promise<readonly Draft[]>,
    options: AppendOptions = {},
  ): Promise<FeedUpdate[]> {
    return this.log.append((index) => build(index), options)
  }

  /**
   * The way to go on after a fork. At each forked index one update wins, and the others are appended again, so that every
   * write is there once. Any of the devices may call it, in any order.
   * @param options - With `reappend: false` the losers are discarded, for a caller that has saved them in its own way.
   * @returns How many forks there were.
   */
  resolveForks(options: AppendOptions & { reappend?: boolean } = {}): Promise<number> {
    return this.log.resolveForks(options, { repeats: options.reappend })
  }
}
