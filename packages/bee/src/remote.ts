import { type Chunk, parseAddress } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import { isHex } from '@skep/hex'
import { backoff, delay } from '@skep/internal/async'
import { forecast, type Stampable } from '@skep/postage'
import { bucketFull, identifyChunks } from '@skep/postage/internal'
import type { Remote, RemoteCallOptions } from '@skep/store'
import type { BeeRemoteConfig } from './config.js'
import { downloadChunk, isOnNode } from './download.js'
import { Http, isSuccess, jsonOf } from './http.js'
import { mapParallel } from './parallel.js'
import { choosePayment, type Payment, type Quote } from './payment.js'
import { BeeStamps } from './stamps.js'
import { prepareUploads, type Upload, uploadChunk } from './upload.js'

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

  constructor(config: BeeRemoteConfig) {
    const { first = 500, longest = 10_000 } = config.poll ?? {}
    this.#http = new Http(config)
    this.url = this.#http.url
    this.stamps = new BeeStamps(this.#http)
    this.#payment = choosePayment(this.stamps, config)
    this.batchId = this.#payment?.batchId
    this.#overwrite = config.overwrite ?? false
    this.#poll = {
      first: checkInteger('poll.first', first, { min: 1 }),
      longest: checkInteger('poll.longest', longest, { min: 1 }),
    }
  }

  /** The node's overlay address, or its URL if it does not tell that. The batch is no part of it, so another can take over. */
  async identify(options: RemoteCallOptions = {}): Promise<string> {
    const { signal } = options
    const reply = await this.#http.send('/addresses', { signal })
    const { overlay } = jsonOf(reply)
    return `bee:${isSuccess(reply) && isHex(overlay, 32) ? overlay : this.url}`
  }

  async getMany(addresses: readonly string[], options: RemoteCallOptions = {}): Promise<(Chunk | undefined)[]> {
    const { signal } = options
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
  async putMany(chunks: readonly Chunk[], options: SendOptions = {}): Promise<Chunk[]> {
    const { signal, onStored } = options
    const all = [...new Map(prepareUploads(chunks).map((upload) => [upload.identity, upload])).values()]
    const uploads = onStored ? all : all.filter(({ identity }) => !this.#arrived.has(identity))
    const rivals = uploads.length === 0 ? [] : await this.#send(uploads, { signal, onStored })
    for (const { identity } of all) this.#arrived.delete(identity)
    return rivals
  }

  async watch(address: string, options: RemoteCallOptions = {}): Promise<Chunk> {
    const { signal } = options
    for (let polls = 1; ; polls++) {
      const chunk = await downloadChunk(this.#http, parseAddress(address), signal)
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
    if (!this.#fits(quote)) throw bucketFull(quote.batch, quote)

    const rivals = await this.#findRivals(
      uploads.filter(({ isPointer }) => isPointer),
      signal,
    )
    const wanted = uploads.filter(({ address }) => !rivals.some((rival) => rival.address === address))
    const stamps = await payment.stamp(wanted, { signal })
    const parcels = wanted.map((upload, i) => ({ upload, stamp: stamps?.[i] }))
    const sendAll = (group: typeof parcels, width: number): Promise<unknown> =>
      mapParallel(group, { width, signal }, async ({ upload, stamp }, signal) => {
        await uploadChunk(this.#http, upload, { batchId: payment.batchId, stamp, signal })
        if (onStored) onStored(upload.address)
        else this.#arrived.add(upload.identity)
      })
    const content = parcels.filter(({ upload }) => !upload.isPointer)
    const pointers = parcels.filter(({ upload }) => upload.isPointer)
    await sendAll(content, this.#http.concurrency)
    await sendAll(pointers, 1)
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
