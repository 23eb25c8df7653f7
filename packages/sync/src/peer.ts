import { type Chunk, parseAddress } from '@skep/chunk'
import { SkepError, type WaitOptions } from '@skep/errors'
import { checkInteger, checkLimit } from '@skep/errors/internal'
import { withDeadline } from '@skep/internal/async'
import type { FeedEnd, FeedSearch, ForkNews, Remote, TopicMessage } from '@skep/store'
import type { Observable } from 'rxjs'
import { receiveChunks, withoutRivals } from './chunks.js'
import { tailAddresses } from './feed-end.js'
import { BATCH_SIZE, BUDGETS, HOP_LIMIT, MOST_CHECKPOINTS, STREAMS_PER_PEER } from './limits.js'
import { type PullOptions, pull, type StreamInfo } from './pull.js'
import { hasSamples, offer, push } from './push.js'
import type { Receipt } from './receipts.js'
import type { ChunkService, PeerIdentity, RequestOptions, Side } from './side.js'
import { malformed, violation } from './wire/fields.js'

/** The traffic of one session. */
export interface PeerStats {
  /** Bytes of the protocol. */
  sent: number
  received: number
  /** The peer's requests that are open here, watches included. */
  serving: number
}

/**
 * The other end of one session, and a `Remote` for `store.connect`. The calls of a `Remote` have no timeouts of their
 * own, since the store sets those. Once the session has ended, every call rejects with the reason.
 */
export class Peer implements Remote, ChunkService {
  readonly identity: PeerIdentity
  /** The version of the protocol that the session speaks. With 1 there are no messages, and no news of forks. */
  readonly version: number
  /** Resolves to the reason once the session has ended. It never rejects. */
  readonly closed: Promise<SkepError>
  /** Each receipt that the peer signs, once it has been checked. */
  readonly receipts: Observable<Receipt>
  /** Emits, now and on every change, whether the peer has been silent for a few seconds although it was asked. */
  readonly stalled: Observable<boolean>
  readonly #side: Side
  readonly #traffic: { sent: number; received: number }
  #streams = 0
  #watches = 0

  /** @internal */
  constructor(side: Side, traffic: { sent: number; received: number }, receipts: Observable<Receipt>) {
    this.#side = side
    this.#traffic = traffic
    this.identity = side.peer
    this.closed = side.session.closed
    this.receipts = receipts
    this.version = side.session.version
    this.stalled = side.session.pulse.stalled.asObservable()
  }

  /** The traffic of this session so far. */
  stats(): PeerStats {
    return { ...this.#traffic, serving: this.#side.session.serving }
  }

  /** When data last moved in either direction, by `performance.now()`. */
  movedAt(): number {
    return this.#side.session.pulse.movedAt
  }

  /** Resolves once the peer has been heard from, or the session has ended. */
  ping(): Promise<void> {
    return this.#side.session.ping([])
  }

  async identify(): Promise<string> {
    return `${this.identity.key}/${this.identity.storeId}`
  }

  /** One result for each address, which is `undefined` if neither the peer nor those whom it asks have it. */
  async getMany(input: readonly string[], options: RequestOptions = {}): Promise<(Chunk | undefined)[]> {
    const { session, store } = this.#side
    const all = input.map(parseAddress)
    const asking = batchesOf([...new Set(all)]).map((addresses) =>
      session.ask({ type: 'retrieve', hops: hopsOf(options), addresses }, options.signal, (exchange) =>
        receiveChunks(exchange, store, addresses),
      ),
    )
    const found = (await Promise.all(asking)).flatMap(({ chunks }) => chunks)
    const byAddress = withoutRivals(found, options.onRivals)
    return all.map((address) => byAddress.get(address))
  }

  /** Resolves, with any rivals, once the peer has flushed the chunks and signed for them. */
  async putMany(chunks: readonly Chunk[], options: RequestOptions = {}): Promise<Chunk[]> {
    return push(this.#side, chunks, { ...options, hops: hopsOf(options) })
  }

  /** Resolves to those of the chunks that the peer lacks. It keeps the others, as if they had been pushed. */
  async offer(all: readonly string[], options: RequestOptions = {}): Promise<string[]> {
    const asking = batchesOf(all.map(parseAddress)).map((addresses) => offer(this.#side, addresses, options))
    return (await Promise.all(asking)).flat()
  }

  /**
   * Resolves when the peer has the chunk.
   * @throws {@link SkepError} `LIMIT_EXCEEDED` at once, if 16,384 watches are open with this peer.
   */
  async watch(input: string, options: RequestOptions = {}): Promise<Chunk> {
    const { session, store } = this.#side
    const address = parseAddress(input)
    if (this.#watches === BUDGETS.watch) throw tooManyWatches()
    this.#watches++
    try {
      return await session.ask({ type: 'watch', hops: hopsOf(options), address }, options.signal, async (exchange) => {
        const { chunks } = await receiveChunks(exchange, store, [address])
        const chunk = withoutRivals(chunks, options.onRivals).get(address)
        if (chunk === undefined) throw violation(malformed('it answered a watch without its chunk'))
        return chunk
      })
    } finally {
      this.#watches--
    }
  }

  /** Whether the peer still has all that it had when it gave these checkpoints. With `untilLost`, waits until not. */
  async keeps(
    checkpoints: readonly string[],
    options: RequestOptions & { untilLost?: boolean } = {},
  ): Promise<boolean> {
    const { signal, untilLost = false } = options
    const { session } = this.#side
    if (this.version === 1) return untilLost ? Promise.reject(ended()) : hasSamples(this, checkpoints, options)
    if (checkpoints.length > MOST_CHECKPOINTS) return false
    const asking = session.ask({ type: 'keeps', untilLost, checkpoints }, signal, (exchange) =>
      exchange.receive('verdict'),
    )
    return (await (untilLost ? this.#standing(asking) : asking)).isKept
  }

  /** Waits until the peer knows of forks that it has not told of up to `cursor`. */
  async forks(cursor: string, { signal }: RequestOptions = {}): Promise<ForkNews> {
    if (this.version === 1) throw ended()
    return this.#standing(
      this.#side.session.ask({ type: 'forks', cursor }, signal, (exchange) => exchange.receive('forkNews')),
    )
  }

  /** Has the peer search for the end of a feed, in one round trip. One of version 1 cannot. */
  async findEnd(search: FeedSearch, options: RequestOptions = {}): Promise<FeedEnd | undefined> {
    const { session, store } = this.#side
    if (this.version === 1) return undefined
    return session.ask({ ...search, type: 'findEnd', hops: hopsOf(options) }, options.signal, async (exchange) => {
      const { length } = await exchange.receive('feedEnd')
      const { chunks } = await receiveChunks(exchange, store, tailAddresses(search, length))
      return { length, chunks: [...withoutRivals(chunks, options.onRivals).values()] }
    })
  }

  /** Hands the peer a message that is not stored, unless too many are waiting. */
  publish(message: TopicMessage): void {
    this.#side.notices.publish(message)
  }

  /** The messages that the peer sees on a topic. It completes when the session ends. */
  subscribe(topic: string, hops: number): Observable<TopicMessage> {
    return this.#side.notices.subscribe(topic, hops)
  }

  /** Where each of the peer's streams stands. */
  streamInfo(streams: readonly string[], options: WaitOptions = {}): Promise<readonly StreamInfo[]> {
    return withDeadline('the peer to describe its streams', options, (signal) =>
      this.#side.session.ask({ type: 'streamInfo', streams }, signal, async (exchange) => {
        const answer = await exchange.receive('streamDescriptors')
        if (answer.streams.length !== streams.length) throw violation(malformed('it described other streams'))
        return answer.streams
      }),
    )
  }

  /**
   * Copies one of the peer's streams into this store, and resolves when its history is in, unless it is `live`.
   * Progress is stored, so a later session with the same peer goes on from where this one ended. If either side
   * has been restored or has let go of any of it, the stream is compared from its start.
   */
  async pull(stream: string, options: PullOptions = {}): Promise<void> {
    // Each needs a request of its own for its live range, and history must not be starved of those.
    checkLimit('number of streams pulled from a peer', this.#streams + 1, STREAMS_PER_PEER / 2)
    this.#streams++
    try {
      const { signal } = options
      const source = {
        describe: async () => (await this.streamInfo([stream], { signal }))[0] as StreamInfo,
        keeps: (checkpoint: string) => this.keeps([checkpoint], { signal }),
      }
      await pull(this.#side, stream, source, options)
    } finally {
      this.#streams--
    }
  }

  /** Ends the session and its byte stream at once. */
  close(): void {
    this.#side.session.close(new SkepError('CLOSED', 'The session with the peer was closed.'))
  }

  /** A request that waits for news is not worth repeating once the session has ended, and `CLOSED` tells a store so. */
  #standing<T>(asking: Promise<T>): Promise<T> {
    return asking.catch((error) => Promise.reject(this.#side.session.isClosed ? ended() : error))
  }
}

function ended(): SkepError {
  return new SkepError('CLOSED', 'No such news will come from this peer.')
}

function tooManyWatches(): SkepError {
  const limit = BUDGETS.watch
  return new SkepError('LIMIT_EXCEEDED', `The number of watches through one connection is at its limit of ${limit}.`, {
    fix: 'Close the structures that no longer need to be live.',
    details: { name: 'number of watches through one connection', actual: limit + 1, limit, permanent: true },
  })
}

function hopsOf({ hops = HOP_LIMIT }: RequestOptions): number {
  return checkInteger('hops', hops, { max: 255 })
}

function batchesOf<T>(items: readonly T[]): T[][] {
  const length = Math.ceil(items.length / BATCH_SIZE)
  return Array.from({ length }, (_, i) => items.slice(i * BATCH_SIZE, (i + 1) * BATCH_SIZE))
}
