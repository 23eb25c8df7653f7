import { type Chunk, parseAddress } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { backoff, checkInteger, delay } from '@skep/errors/internal'
import { isHex } from '@skep/hex'
import { forecast, type Stampable } from '@skep/postage'
import { bucketFull, identifyChunks } from '@skep/postage/internal'
import type { Remote, RemoteCallOptions } from '@skep/store'
import { downloadChunk, isOnNode } from './download.js'
import { type BeeOptions, Http, isSuccess, jsonOf } from './http.js'
import { mapParallel } from './parallel.js'
import { choosePayment, type Payment, type PaymentOptions, type Quote } from './payment.js'
import { BeeStamps } from './stamps.js'
import { prepareUploads, type Upload, uploadChunk } from './upload.js'

export interface BeeRemoteConfig extends BeeOptions, PaymentOptions {
  /** Lets a mutable batch that is full evict its oldest chunks from Swarm. Otherwise it is refused like any other. */
  overwrite?: boolean
  /** The milliseconds between the polls of a watch, which double from `first` (500) to `longest` (10,000). */
  poll?: { first?: number; longest?: number }
}

/** What sending some chunks would take. */
export interface Plan {
  /** The chunks that need a slot. */
  chunks: number
  /** The least depth at which no bucket overflows: of the remote's batch as it is filled, or else of a new one. */
  depthNeeded: number
  batch?: { id: string; depth: number }
  /** Whether sending would go ahead. False without a batch. */
  fits: boolean
}

export interface SendOptions extends RemoteCallOptions {
  /**
   * Called with the address of each chunk that Swarm has confirmed, for a caller that keeps its own record of them.
   * Without it, the remote remembers what arrived of a call that failed, and leaves that out when the call is repeated.
   */
  onStored?(address: string): void
}

/** A Bee node, and so Swarm, as a remote: `store.connect(new BeeRemote({ url, batch }))`. */
export class BeeRemote implements Remote {
  readonly url: string
  /** The batch that pays, if there is one. */
  readonly batchId: string | undefined
  readonly stamps: BeeStamps
  readonly #http: Http
  readonly #payment: Payment | undefined
  readonly #overwrite: boolean
  readonly #poll: { first: number; longest: number }
  /** A store repeats a failed call whole, which on a slow node might never end without this. */
  readonly #arrived = new Set<string>()

  constructor(options: BeeRemoteConfig) {
    const { first = 500, longest = 10_000 } = options.poll ?? {}
    this.#http = new Http(options)
    this.url = this.#http.url
    this.stamps = new BeeStamps(this.#http)
    this.#payment = choosePayment(this.stamps, options)
    this.batchId = this.#payment?.batchId
    this.#overwrite = options.overwrite ?? false
    this.#poll = {
      first: checkInteger('poll.first', first, { min: 1 }),
      longest: checkInteger('poll.longest', longest, { min: 1 }),
    }
  }

  /** The node's overlay address, or its URL if it does not tell that. The batch is no part of it, so another can take over. */
  async identify({ signal }: RemoteCallOptions = {}): Promise<string> {
    const reply = await this.#http.send('/addresses', { signal })
    const { overlay } = jsonOf(reply)
    return `bee:${isSuccess(reply) && isHex(overlay, 32) ? overlay : this.url}`
  }

  async getMany(addresses: readonly string[], { signal }: RemoteCallOptions = {}): Promise<(Chunk | undefined)[]> {
    const width = this.#http.concurrency
    return mapParallel(addresses.map(parseAddress), { width, signal }, (address, signal) =>
      downloadChunk(this.#http, address, signal),
    )
  }

  /**
   * Sends content in parallel, and then signed chunks one by one in their order, so that none is seen before its data.
   * A signed chunk is not sent if the node has another at its address: that one is returned as a rival.
   * @throws {@link SkepError} `BUCKET_FULL`, with `details.depthNeeded` and before any is sent; `BATCH_NOT_FOUND`.
   */
  async putMany(chunks: readonly Chunk[], { signal, onStored }: SendOptions = {}): Promise<Chunk[]> {
    const all = [...new Map(prepareUploads(chunks).map((upload) => [upload.identity, upload])).values()]
    const uploads = onStored ? all : all.filter(({ identity }) => !this.#arrived.has(identity))
    const rivals = uploads.length === 0 ? [] : await this.#send(uploads, { signal, onStored })
    for (const { identity } of all) this.#arrived.delete(identity)
    return rivals
  }

  async watch(address: string, { signal }: RemoteCallOptions = {}): Promise<Chunk> {
    for (let polls = 1; ; polls++) {
      const chunk = await downloadChunk(this.#http, parseAddress(address), signal)
      if (chunk !== undefined) return chunk
      await delay(backoff(polls, this.#poll), signal)
    }
  }

  /** Says what depth distinct chunks need, and whether the batch has it. Nothing is sent or stamped. */
  async plan(chunks: readonly Stampable[], { signal }: RemoteCallOptions = {}): Promise<Plan> {
    const identities = identifyChunks(chunks)
    const quote = await this.#payment?.quote(identities, { signal, exact: true })
    if (quote === undefined) return { ...forecast(identities), fits: false }
    return { ...quote, batch: { id: quote.batch.id, depth: quote.batch.depth }, fits: this.#fits(quote) }
  }

  async #send(uploads: readonly Upload[], { signal, onStored }: SendOptions): Promise<Chunk[]> {
    const payment = this.#payment
    if (payment === undefined) throw noBatch()
    const quote = await payment.quote(uploads, { signal, exact: false })
    if (!this.#fits(quote)) throw bucketFull(quote.batch, quote)

    const rivals = await this.#findRivals(
      uploads.filter(({ isPointer }) => isPointer),
      signal,
    )
    const wanted = uploads.filter(({ address }) => !rivals.some((rival) => rival.address === address))
    const stamps = await payment.stamp(wanted, { signal })
    const parcels = wanted.map((upload, i) => ({ upload, stamp: stamps?.[i] }))
    for (const [isPointer, width] of [
      [false, this.#http.concurrency],
      [true, 1],
    ] as const) {
      const group = parcels.filter(({ upload }) => upload.isPointer === isPointer)
      await mapParallel(group, { width, signal }, async ({ upload, stamp }, signal) => {
        await uploadChunk(this.#http, upload, { batchId: payment.batchId, stamp, signal })
        if (onStored) onStored(upload.address)
        else this.#arrived.add(upload.identity)
      })
    }
    return rivals
  }

  /**
   * Swarm would let a second chunk replace the first. Only the node's own store is asked: a search of the network that
   * finds nothing makes the node pass over those peers for a minute, and so hides the very update that is being sent.
   */
  async #findRivals(pointers: readonly Upload[], signal: AbortSignal | undefined): Promise<Chunk[]> {
    const http = this.#http
    const rivals = await mapParallel(
      pointers,
      { width: http.concurrency, signal },
      async ({ address, identity }, signal) => {
        const known = (await isOnNode(http, address, signal)) && (await downloadChunk(http, address, signal))
        return known && identifyChunks([known])[0]?.identity !== identity ? [known] : []
      },
    )
    return rivals.flat()
  }

  #fits({ batch, depthNeeded }: Quote): boolean {
    return depthNeeded <= batch.depth || (this.#overwrite && !batch.immutable)
  }
}

export function noBatch(): SkepError {
  return new SkepError('STAMP_MISSING', 'Swarm stores only what is paid for, and this Bee remote has no batch.', {
    fix: "Give it a batch, or connect it with { push: 'none' } to only read.",
    details: { permanent: true },
  })
}
