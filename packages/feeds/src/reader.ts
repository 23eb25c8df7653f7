import { refuseOptions } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import { observe, type ReadOptions, type Store } from '@skep/store'
import {
  type FeedParams,
  type FeedUpdate,
  type FollowOptions,
  type IterateOptions,
  Log,
  type LogConfig,
  Structure,
} from '@skep/structure'
import { opened, readerConfig } from '@skep/structure/internal'
import type { Observable } from 'rxjs'
import { isErebos } from './erebos/choose.js'

/** Names a feed, and the store to read it through. */
export interface FeedReaderConfig {
  store: Store
  feed: FeedParams
  /** 32 bytes that make the feed private: its topic is derived from them, and its payloads are encrypted. */
  secret?: HexInput
}

/** Reads one of Bee's sequence feeds. It needs no key, and holds nothing open unless it is followed or kept offline. */
export class FeedReader extends Structure {
  /** The address of its writer. */
  readonly user: string
  /** The topic that others see, in hex. For a private feed it is derived from the secret. */
  readonly topic: string
  /** @internal */
  protected readonly log: Log<FeedUpdate>

  constructor(config: FeedReaderConfig)
  /** @internal */
  constructor(config: LogConfig, writes: true)
  constructor(config: LogConfig, writes = false) {
    if (isErebos(config))
      refuseOptions(config, ['format'], "Swarm 0.5's feeds have their own classes, in '@skep/feeds/epoch'.")
    const log = new Log(writes ? config : readerConfig(config), { decode: (update) => update })
    super(log)
    this.log = log
    this.user = log.user
    this.topic = log.topic
  }

  /** A reader that has found where the feed ends. */
  static open(config: FeedReaderConfig, options?: ReadOptions): Promise<FeedReader> {
    return opened(new FeedReader(config), (feed) => feed.length(options))
  }

  /** The address of the chunk that has, or will have, an update. */
  address(index: number): string {
    return this.log.address(index)
  }

  /**
   * The number of updates. It is never less than this store has seen before: if a remote fails, it rejects.
   * Once this store has written to the feed, a writer answers without the remotes, unless `local` is `false`.
   */
  length(options: ReadOptions = {}): Promise<number> {
    return this.log.length(options)
  }

  /**
   * Resolves to `undefined` beyond the end of the feed, and for an update that was dropped.
   * @throws {@link SkepError} `CHUNK_MISSING` for an update that is known to exist but cannot be had.
   */
  get(index: number, options: ReadOptions = {}): Promise<FeedUpdate | undefined> {
    return this.log.get(index, options)
  }

  /** Resolves to `undefined` for an empty feed. */
  async latest(options: ReadOptions = {}): Promise<FeedUpdate | undefined> {
    for await (const update of this.iterate({ ...options, from: 0, to: undefined, reverse: true })) return update
    return undefined
  }

  /** The updates in a range, read ahead in batches. Bounds beyond the feed, or reversed ones, give nothing. */
  async *iterate(options: IterateOptions = {}): AsyncGenerator<FeedUpdate> {
    for await (const { value } of this.log.iterate(options)) yield value
  }

  /**
   * The updates that there are, then each new one, once and in order. One whose data nobody had, or that won a fork,
   * comes late. It outlasts outages; end it with `signal`.
   */
  async *follow(options: FollowOptions = {}): AsyncGenerator<FeedUpdate, never> {
    const records = this.log.follow(options)
    try {
      for (;;) yield (await records.next()).value.value
    } finally {
      await records.return(undefined as never)
    }
  }

  /** {@link follow} as an observable. It completes when the feed or its store closes. */
  live(options: FollowOptions = {}): Observable<FeedUpdate> {
    return observe((signal) => this.follow({ ...options, signal }), options.signal)
  }
}
