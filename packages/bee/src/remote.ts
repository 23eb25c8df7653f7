import { type Chunk, parseAddress } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import { isHex } from '@skep/hex'
import { backoff, delay, onAbort } from '@skep/internal/async'
import { forecast, type Stampable } from '@skep/postage'
import { bucketFull, identifyChunks } from '@skep/postage/internal'
import type { Remote, RemoteCallOptions, RemoteHost } from '@skep/store'
import type { BeeRemoteConfig } from './config.js'
import { downloadChunk, isOnNode } from './download.js'
import { Http, isSuccess, jsonOf } from './http.js'
import { mapParallel } from './parallel.js'
import { choosePayment, type Payment, type Quote } from './payment.js'
import { RivalWatch } from './rivals.js'
import { BeeStamps } from './stamps.js'
import { ChunkStream } from './stream.js'
import { type Parcel, prepareUploads, type Upload, uploadChunk } from './upload.js'
import { mayEvict } from './wrapping.js'

/** What sending some chunks would take. */
export interface Plan {
  /** The chunks that need a slot. */
  chunks: number
  /** The least depth at which no bucket overflows: of the remote's batch as it is filled, or else of a new one. */
  depthNeeded: number
  batch?: { id: string; depth: number }
  /** Whether sending would go ahead. False without a batch. */
  fits: boolean
  /** Set if a mutable batch may have begun to reuse its slots, which no dilution mends. */
  wrapped?: true
}

/** For sending chunks to the node. */
export interface SendOptions extends RemoteCallOptions {
  /**
   * Called with the address of each chunk that Swarm has confirmed, for a caller that keeps its own record of them.
   * Without it, the remote remembers what arrived of a call that failed, and leaves that out when the call is repeated.
   */
  onStored?(address: string): void
}

type Pauses = { first: number; longest: number }

/**
 * A Bee node, and so Swarm, as a store's remote. Whatever it reads is verified. A write counts as sent only once a node
 * that stores the chunk has given a receipt for it, and no signed chunk goes before the data that it points to.
 *
 * @example
 * ```ts
 * const link = store.connect(new BeeRemote({ url: 'http://localhost:1633', batch }))
 * await link.flushed({ timeout: 300_000 })
 * ```
 */
export class BeeRemote implements Remote {
  /** The node's API, with no slash at the end. */
  readonly url: string
  /** The batch that pays, if there is one. */
  readonly batchId: string | undefined
  /** Buys and lists the node's batches. */
  readonly stamps: BeeStamps
  readonly #http: Http
  readonly #payment: Payment | undefined
  readonly #overwrite: boolean
  readonly #stream: ChunkStream | undefined
  readonly #poll: Pauses
  readonly #recheck: Pauses
  readonly #watches = new Set<RivalWatch>()
  /** A store repeats a failed call whole, which on a slow node might never end without this. */
  readonly #arrived = new Set<string>()

  /** Contacts nobody yet. @throws {@link SkepError} `INVALID_ARGUMENT` */
  constructor(config: BeeRemoteConfig) {
    this.#http = new Http(config)
    this.url = this.#http.url
    this.stamps = new BeeStamps(this.#http)
    this.#payment = choosePayment(this.stamps, config)
    this.batchId = this.#payment?.batchId
    this.#overwrite = config.overwrite ?? false
    this.#stream = config.stream === false ? undefined : new ChunkStream(this.#http)
    this.#poll = checkPauses('poll', config.poll, { first: 500, longest: 10_000 })
    this.#recheck = checkPauses('recheck', config.recheck, { first: 2000, longest: 300_000 })
  }

  /**
   * Called by `store.connect`. Until `signal` aborts, the signed chunks that the store has sent are fetched again now and
   * then. If Swarm has another in place of one, the store gets it as a fork, and tells of it on `forks.detected`.
   */
  attach(store: RemoteHost, options: { signal: AbortSignal }): void {
    const { signal } = options
    const fetch = (addresses: readonly string[]): Promise<(Chunk | undefined)[]> =>
      this.getMany(addresses, { signal, cache: false })
    const watch = new RivalWatch(store, fetch, this.#recheck, signal)
    this.#watches.add(watch)
    onAbort(signal, () => this.#watches.delete(watch))
  }

  /** Where it is, as `skep holds` shows it. */
  get place(): string {
    return this.url
  }

  /** When the node last answered, by `performance.now()`. Each request has its own deadline, so a long call is not dead. */
  movedAt(): number {
    return this.#http.answeredAt
  }

  /** The node's overlay address, or its URL if it does not tell that. The batch is no part of it, so another can take over. */
  async identify(options: RemoteCallOptions = {}): Promise<string> {
    const { signal } = options
    const reply = await this.#http.send('/addresses', { signal })
    const { overlay } = jsonOf(reply)
    return `bee:${isSuccess(reply) && isHex(overlay, 32) ? overlay : this.url}`
  }

  /**
   * One result for each address: `undefined` only if Bee looked for the chunk and found none.
   * With `cache: false` the node keeps no copy of what it had to fetch, so that a later call asks the network again.
   */
  async getMany(
    addresses: readonly string[],
    options: RemoteCallOptions & { cache?: boolean } = {},
  ): Promise<(Chunk | undefined)[]> {
    const { signal, cache } = options
    const width = this.#http.concurrency
    return mapParallel(addresses.map(parseAddress), { width, signal }, (address, signal) =>
      downloadChunk(this.#http, address, { signal, cache }),
    )
  }

  /**
   * Sends content, through a stream or in parallel requests, and then signed chunks one by one in their order, so that none is seen before its data.
   * A signed chunk is not sent if the node has another at its address: that one is returned as a rival.
   * @throws {@link SkepError} `BUCKET_FULL`, with `details.depthNeeded` and before any is sent; `BATCH_NOT_FOUND`.
   */
  async putMany(chunks: readonly Chunk[], options: SendOptions = {}): Promise<Chunk[]> {
    const { signal, onStored } = options
    const all = [...new Map(prepareUploads(chunks).map((upload) => [upload.identity, upload])).values()]
    const uploads = onStored ? all : all.filter(({ identity }) => !this.#arrived.has(identity))
    const rivals = uploads.length === 0 ? [] : await this.#send(uploads, { signal, onStored })
    for (const { identity } of all) this.#arrived.delete(identity)
    return rivals
  }

  /** Polls until the node finds the chunk, or `signal` aborts. */
  async watch(address: string, options: RemoteCallOptions = {}): Promise<Chunk> {
    const { signal } = options
    for (let polls = 1; ; polls++) {
      const chunk = await downloadChunk(this.#http, parseAddress(address), { signal })
      if (chunk !== undefined) return chunk
      await delay(backoff(polls, this.#poll), signal)
    }
  }

  /** Says what depth distinct chunks need, and whether the batch has it. Nothing is sent or stamped. */
  async plan(chunks: readonly Stampable[], options: RemoteCallOptions = {}): Promise<Plan> {
    const { signal } = options
    const identities = identifyChunks(chunks)
    const quote = await this.#payment?.quote(identities, { signal, exact: true })
    if (quote === undefined) return { ...forecast(identities), fits: false }
    return { ...quote, batch: { id: quote.batch.id, depth: quote.batch.depth }, fits: this.#fits(quote) }
  }

  async #send(uploads: readonly Upload[], { signal, onStored }: SendOptions): Promise<Chunk[]> {
    const payment = this.#payment
    if (payment === undefined) throw noBatch()
    const quote = await payment.quote(uploads, { signal, exact: false })
    if (!this.#fits(quote)) throw noRoom(quote.batch, quote)

    const rivals = await this.#findRivals(
      uploads.filter(({ kind }) => kind === 'pointer'),
      signal,
    )
    const wanted = uploads.filter(({ address }) => !rivals.some((rival) => rival.address === address))
    const stamps = await payment.stamp(wanted, { signal })
    const parcels = wanted.map((upload, i): Parcel => ({ upload, stamp: stamps?.[i] }))
    const { batchId } = payment
    const signed: Upload[] = []
    const stored = (upload: Upload): void => {
      if (upload.kind === 'pointer') signed.push(upload)
      if (onStored) onStored(upload.address)
      else this.#arrived.add(upload.identity)
    }
    const sendEach = (group: readonly Parcel[], width: number): Promise<unknown> =>
      mapParallel(group, { width, signal }, async (parcel, signal) => {
        await uploadChunk(this.#http, parcel, { batchId, signal })
        stored(parcel.upload)
      })
    const ofKind = (kind: Upload['kind']): Parcel[] => parcels.filter(({ upload }) => upload.kind === kind)
    const content = ofKind('content')
    const left = (await this.#stream?.send(content, { batchId, signal, onStored: stored })) ?? content
    await sendEach([...left, ...ofKind('replica')], this.#http.concurrency)
    try {
      await sendEach(ofKind('pointer'), 1)
    } finally {
      if (signed.length > 0) for (const watch of this.#watches) await watch.sent(signed)
    }
    return rivals
  }

  /**
   * Swarm would let a second chunk replace the first. Only the node's own store is asked: a search of the network that
   * finds nothing makes the node pass over those peers for a minute, and so hides the very update that is being sent.
   * A rival that came through another node is found afterwards, by the store whose chunk is replaced: see `RivalWatch`.
   */
  async #findRivals(pointers: readonly Upload[], signal: AbortSignal | undefined): Promise<Chunk[]> {
    const http = this.#http
    const rivals = await mapParallel(
      pointers,
      { width: http.concurrency, signal },
      async ({ address, identity }, signal) => {
        const known = (await isOnNode(http, address, signal)) && (await downloadChunk(http, address, { signal }))
        return known && identifyChunks([known])[0]?.identity !== identity ? [known] : []
      },
    )
    return rivals.flat()
  }

  #fits({ batch, depthNeeded }: Quote): boolean {
    return depthNeeded <= batch.depth || (this.#overwrite && !batch.immutable)
  }
}

/** The error for a plan that does not fit its batch. */
export function noRoom(batch: { id: string; depth: number }, plan: Omit<Plan, 'batch' | 'fits'>): SkepError {
  return plan.wrapped ? mayEvict(batch, plan.depthNeeded) : bucketFull(batch, plan)
}

function checkPauses(name: string, given: Partial<Pauses> | undefined, defaults: Pauses): Pauses {
  return {
    first: checkInteger(`${name}.first`, given?.first ?? defaults.first, { min: 1 }),
    longest: checkInteger(`${name}.longest`, given?.longest ?? defaults.longest, { min: 1 }),
  }
}

export function noBatch(): SkepError {
  return new SkepError('STAMP_MISSING', 'Swarm stores only what is paid for, and this Bee remote has no batch.', {
    fix: "Give it a batch, or connect it with { push: 'none' } to only read.",
    details: { permanent: true },
  })
}
