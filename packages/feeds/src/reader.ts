import type { Chunk } from '@skep/chunk'
import type { SkepError } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import { isUnavailable, observe, type ReadOptions, type Store, untilAvailable } from '@skep/store'
import { chunkMissing, isBadRecord } from '@skep/store/internal'
import { type Observable, Subject } from 'rxjs'
import { type FeedFork, findForks } from './forks.js'
import { FeedIdentity, type FeedParams } from './identity.js'
import type { FeedUpdate } from './payload.js'
import { Updates } from './updates.js'

export interface FeedReaderConfig {
  store: Store
  feed: FeedParams
  /** 32 bytes that make the feed private: its topic is derived from them, and its payloads are encrypted. */
  secret?: HexInput
}

export interface IterateOptions extends ReadOptions {
  /** The lowest index. 0 by default. */
  from?: number
  /** The index to stop before. By default, the length when iteration begins. */
  to?: number
  /** Goes from the highest index to the lowest. */
  reverse?: boolean
}

export interface FollowOptions extends ReadOptions {
  /** The first index. 0 by default; pass `await reader.length()` for new updates only. */
  from?: number
}

/** Reading ahead starts at one update and doubles up to this, so that a reader who stops early fetches little. */
const MOST_READ_AHEAD = 128

/** Reads one of Bee's sequence feeds. It needs no key and holds nothing open, so there is nothing to close. */
export class FeedReader {
  readonly user: string
  /** The topic that others see, in hex. For a private feed it is derived from the secret. */
  readonly topic: string
  /** Emits for each update that iteration skipped because its writer got it wrong, with `details.user` and `.index`. */
  readonly problems: Observable<SkepError>
  /** @internal */
  protected readonly updates: Updates
  readonly #problems = new Subject<SkepError>()

  constructor(config: FeedReaderConfig) {
    const { store, feed, secret } = config
    if (typeof store?.getMany !== 'function') throw invalidArgument('store', 'what openStore resolves to', store)
    const identity = new FeedIdentity(feed, secret)
    this.updates = new Updates(store, identity)
    this.user = identity.user
    this.topic = identity.topic
    this.problems = this.#problems.asObservable()
  }

  /** The address of the chunk that has, or will have, an update. */
  address(index: number): string {
    return this.updates.identity.address(index)
  }

  /** The number of updates. It is never less than this store has seen before: if a remote fails, it rejects. */
  length(options: ReadOptions = {}): Promise<number> {
    return this.updates.head.find(options)
  }

  /**
   * Resolves to `undefined` beyond the end of the feed.
   * @throws {@link SkepError} `CHUNK_MISSING` for an update that is known to exist but cannot be had.
   */
  async get(index: number, options: ReadOptions = {}): Promise<FeedUpdate | undefined> {
    const { store, head } = this.updates
    const address = this.address(index)
    const known = await head.known()
    const chunk = await store.get(address, options)
    if (chunk === undefined && index < known) throw chunkMissing(address)
    if (chunk !== undefined && index >= known) await head.raise(index + 1)
    return chunk && this.updates.decode(index, chunk, options)
  }

  /** Resolves to `undefined` for an empty feed. */
  async latest(options: ReadOptions = {}): Promise<FeedUpdate | undefined> {
    const length = await this.length(options)
    return length === 0 ? undefined : this.get(length - 1, options)
  }

  /** The updates in a range, read ahead in batches. Bounds beyond the feed, or reversed ones, give nothing. */
  async *iterate(options: IterateOptions = {}): AsyncGenerator<FeedUpdate> {
    const from = checkInteger('from', options.from ?? 0)
    const to = options.to === undefined ? Infinity : checkInteger('to', options.to)
    if (to <= from) return
    const end = to <= (await this.updates.head.known()) ? to : Math.min(to, await this.length(options))
    for (let done = 0, size = 1; from + done < end; done += size, size = Math.min(size * 2, MOST_READ_AHEAD)) {
      const count = Math.min(size, end - from - done)
      const indexes = Array.from({ length: count }, (_, i) => (options.reverse ? end - 1 - done - i : from + done + i))
      for (const [i, chunk] of (await this.updates.require(indexes, options)).entries()) {
        const update = await this.#decodeOrReport(indexes[i] as number, chunk, options)
        if (update !== undefined) yield update
      }
    }
  }

  /** The updates that there are, then each new one, once and in order. It outlasts outages; end it with `signal`. */
  async *follow(options: FollowOptions = {}): AsyncGenerator<FeedUpdate, never> {
    const { store, head } = this.updates
    let next = checkInteger('from', options.from ?? 0)
    // A search runs beside the watch, so that a backlog is read in batches and a single update is not held up.
    let isSearching = false
    for (;;) {
      const known = await head.known()
      try {
        for await (const update of this.iterate({ ...options, from: next, to: known })) {
          next = update.index + 1
          yield update
        }
        next = Math.max(next, known)
      } catch (error) {
        if (!isUnavailable(error)) throw error
      }

      const index = next++
      const chunk = await store.watch(this.address(index), options)
      if (options.hold !== undefined) await store.get(chunk.address, options)
      const update = await untilAvailable(store, () => this.#decodeOrReport(index, chunk, options), options.signal)
      if (update !== undefined) yield update
      await head.raise(next)
      if (isSearching) continue
      isSearching = true
      void Promise.allSettled([head.find(options)]).then(() => {
        isSearching = false
      })
    }
  }

  /** {@link follow} as an observable. It completes when the store closes. */
  live(options: FollowOptions = {}): Observable<FeedUpdate> {
    return observe((signal) => this.follow({ ...options, signal }), options.signal)
  }

  /** The indexes at which this store has seen different updates, because one key wrote on two devices. */
  async forks(options: ReadOptions = {}): Promise<FeedFork[]> {
    const forks = await findForks(this.updates)
    return Promise.all(
      forks.map(async ({ index, current, rivals }) => {
        const updates = await Promise.all(
          [current, ...rivals].map((chunk) => this.#decodeOrReport(index, chunk, options)),
        )
        return { index, updates: updates.filter((update) => update !== undefined) }
      }),
    )
  }

  async #decodeOrReport(index: number, chunk: Chunk, options: ReadOptions): Promise<FeedUpdate | undefined> {
    try {
      return await this.updates.decode(index, chunk, options)
    } catch (error) {
      if (!isBadRecord(error)) throw error
      this.#problems.next(error as SkepError)
      return undefined
    }
  }
}
