import { type Chunk, parseAddress } from '@skep/chunk'
import { SkepError, type WaitOptions } from '@skep/errors'
import { checkInteger, checkLimit } from '@skep/errors/internal'
import { withDeadline } from '@skep/internal/async'
import type { Remote } from '@skep/store'
import type { Observable } from 'rxjs'
import { receiveChunks, toWire } from './chunks.js'
import { BATCH_SIZE, HOP_LIMIT, STREAMS_PER_PEER } from './limits.js'
import { type PullOptions, pull, type StreamInfo } from './pull.js'
import { checkReceipt, pushStatement, type Receipt } from './receipts.js'
import type { ChunkService, PeerIdentity, RequestOptions, Side } from './side.js'
import { violation } from './wire/exchange.js'
import { malformed } from './wire/fields.js'
import { fromBitVector } from './wire/messages.js'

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
  /** Resolves to the reason once the session has ended. It never rejects. */
  readonly closed: Promise<SkepError>
  /** Each receipt that the peer signs, once it has been checked. */
  readonly receipts: Observable<Receipt>
  readonly #side: Side
  readonly #traffic: { sent: number; received: number }
  #streams = 0

  /** @internal */
  constructor(side: Side, traffic: { sent: number; received: number }, receipts: Observable<Receipt>) {
    this.#side = side
    this.#traffic = traffic
    this.identity = side.peer
    this.closed = side.session.closed
    this.receipts = receipts
  }

  stats(): PeerStats {
    return { ...this.#traffic, serving: this.#side.session.serving }
  }

  async identify(): Promise<string> {
    return `${this.identity.key}/${this.identity.storeId}`
  }

  async getMany(input: readonly string[], options: RequestOptions = {}): Promise<(Chunk | undefined)[]> {
    const { session, store } = this.#side
    const all = input.map(parseAddress)
    const asking = batchesOf([...new Set(all)]).map((addresses) =>
      session.ask({ type: 'retrieve', hops: hopsOf(options), addresses }, options.signal, (exchange) =>
        receiveChunks(exchange, store, addresses),
      ),
    )
    const found = (await Promise.all(asking)).flatMap(({ chunks }) => chunks)
    const byAddress = new Map(found.map((chunk) => [chunk.address, chunk]))
    return all.map((address) => byAddress.get(address))
  }

  /** Resolves, with any rivals, once the peer has flushed the chunks and signed for them. */
  async putMany(all: readonly Chunk[], options: RequestOptions = {}): Promise<Chunk[]> {
    const { session, store, hooks, peer, onReceipt } = this.#side
    const rivals: Chunk[] = []
    for (const batch of batchesOf(all)) {
      const attachments = new Map([...((await hooks.attach?.(batch, peer)) ?? []), ...(options.attachments ?? [])])
      const chunks = batch.filter(({ address }) => attachments.get(address) !== null)
      if (chunks.length === 0) continue
      const statement = pushStatement(peer.storeId, chunks)
      const request = { type: 'push', hops: hopsOf(options), count: chunks.length } as const
      await session.ask(request, options.signal, async (exchange) => {
        await exchange.sendChunks(toWire(chunks, attachments))
        rivals.push(...(await receiveChunks(exchange, store, statement.addresses)).chunks)
        const { signature } = await exchange.receive('receipt')
        onReceipt(checkReceipt({ ...statement, signer: peer.key, signature }))
      })
    }
    return rivals
  }

  /** Resolves to those of the chunks that the peer lacks. It keeps the others, as if they had been pushed. */
  async offer(all: readonly string[], options: { signal?: AbortSignal } = {}): Promise<string[]> {
    const asking = batchesOf(all.map(parseAddress)).map((addresses) =>
      this.#side.session.ask({ type: 'offer', addresses }, options.signal, async (exchange) =>
        fromBitVector(addresses, (await exchange.receive('wantedHashes')).bits),
      ),
    )
    return (await Promise.all(asking)).flat()
  }

  async watch(input: string, options: RequestOptions = {}): Promise<Chunk> {
    const { session, store } = this.#side
    const address = parseAddress(input)
    return session.ask({ type: 'watch', hops: hopsOf(options), address }, options.signal, async (exchange) => {
      const [chunk] = (await receiveChunks(exchange, store, [address])).chunks
      if (chunk === undefined) throw violation(malformed('it answered a watch without its chunk'))
      return chunk
    })
  }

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
   * Progress is stored, so a later session with the same peer goes on from where this one ended.
   */
  async pull(stream: string, options: PullOptions = {}): Promise<void> {
    // Each needs a request of its own for its live range, and history must not be starved of those.
    checkLimit('number of streams pulled from a peer', this.#streams + 1, STREAMS_PER_PEER / 2)
    this.#streams++
    try {
      const [info] = await this.streamInfo([stream], { signal: options.signal })
      await pull(this.#side, stream, info as StreamInfo, options)
    } finally {
      this.#streams--
    }
  }

  /** Ends the session and its byte stream at once. */
  close(): void {
    this.#side.session.close(new SkepError('CLOSED', 'The session with the peer was closed.'))
  }
}

function hopsOf({ hops = HOP_LIMIT }: RequestOptions): number {
  return checkInteger('hops', hops, { max: 255 })
}

function batchesOf<T>(items: readonly T[]): T[][] {
  const length = Math.ceil(items.length / BATCH_SIZE)
  return Array.from({ length }, (_, i) => items.slice(i * BATCH_SIZE, (i + 1) * BATCH_SIZE))
}
