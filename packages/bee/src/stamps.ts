import { isSkepError, SkepError, type WaitOptions } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import { delay, withDeadline } from '@skep/internal/async'
import { type Batch, type BuyOptions, batchFromJson, type ChainState, type Purchase } from '@skep/postage'
import { BUCKET_DEPTH, batchNotFound, bucketCapacity, parseAmount, parseBatchId } from '@skep/postage/internal'
import type { RemoteCallOptions } from '@skep/store'
import { type Http, isSuccess, jsonOf, type Reply, type Request } from './http.js'
import { batchNotUsable } from './upload.js'

type Json = Record<string, unknown>

/** A transaction waits for its block, and a batch for ten more. */
const CHAIN_TIMEOUT = 300_000
const POLL_INTERVAL = 1000
const DAY = 86_400

/** The batches of a Bee node. Buying, topping up and diluting spend the real funds of its wallet. */
export class BeeStamps {
  readonly #http: Http

  /** @internal */
  constructor(http: Http) {
    this.#http = http
  }

  /** The node's own batches, oldest first. */
  async list(options: RemoteCallOptions = {}): Promise<Purchase[]> {
    const { signal } = options
    const list = await this.#get('/stamps', 'list its batches', signal, ({ stamps }) => listOf(stamps).map(toPurchase))
    return list.sort((a, b) => a.start - b.start)
  }

  /**
   * One of the node's own batches.
   * @throws {@link SkepError} `BATCH_NOT_FOUND`, or `REMOTE_FAILED` with the `reason` `unusable` while it is too new.
   */
  async get(id: HexInput, options: RemoteCallOptions = {}): Promise<Purchase> {
    return this.#getOwn(parseBatchId(id), '', options.signal, (json) => {
      if (json.usable === false) throw batchNotUsable(parseBatchId(id))
      return toPurchase(json)
    })
  }

  /** The slots that the node has taken in each bucket of one of its batches. */
  async buckets(id: HexInput, options: RemoteCallOptions = {}): Promise<Map<number, number>> {
    return this.#getOwn(parseBatchId(id), '/buckets', options.signal, ({ buckets }) => {
      const used = listOf(buckets).filter(({ collisions }) => collisions !== 0)
      return new Map(used.map((json) => [integer(json, 'bucketID'), integer(json, 'collisions')]))
    })
  }

  /** Anybody's batch, as the node has read it from the chain. `undefined` if it is unknown or has expired. */
  async find(batchId: HexInput, options: RemoteCallOptions = {}): Promise<Batch | undefined> {
    const id = parseBatchId(batchId)
    const reply = await this.#http.send(`/batches/${id}`, { signal: options.signal })
    if (isSuccess(reply)) return this.#parse(reply, 'describe a batch', batchFromJson)
    // Before 2.8.1 there is only the list of all.
    return (await this.all(options)).find((batch) => batch.id === id)
  }

  /** Everybody's batches that have not expired. */
  all(options: RemoteCallOptions = {}): Promise<Batch[]> {
    return this.#get('/batches', 'list all batches', options.signal, ({ batches }) =>
      listOf(batches).map(batchFromJson),
    )
  }

  /** The block, the price and the total charged so far, as the node sees the chain. */
  chainState(options: RemoteCallOptions = {}): Promise<ChainState> {
    return this.#get('/chainstate', 'tell the price', options.signal, (json) => ({
      block: integer(json, 'block'),
      totalAmount: parseAmount('totalAmount', json.totalAmount),
      currentPrice: parseAmount('currentPrice', json.currentPrice),
    }))
  }

  /**
   * Resolves to the id as soon as the batch is paid for, so that no later failure can lose it. See {@link confirmed}.
   * @throws {@link SkepError} `INSUFFICIENT_FUNDS` or `INSUFFICIENT_VALIDITY`
   */
  async buy(options: BuyOptions & WaitOptions): Promise<string> {
    const { amount, depth, immutable = true, label = '', signal, timeout } = options
    checkInteger('The depth', depth, { min: BUCKET_DEPTH + 1, max: 255 })
    const path = `/stamps/${digits(amount)}/${depth}?label=${encodeURIComponent(label)}`
    const headers = { immutable: String(immutable) }
    return this.#transact(path, 'buy a batch', { signal, timeout, method: 'POST', headers })
  }

  /** Pays `amount` more for each chunk, and waits until the node has seen that. */
  async topUp(id: HexInput, amount: bigint, options: WaitOptions = {}): Promise<Purchase> {
    const before = await this.get(id, options)
    await this.#transact(`/stamps/topup/${before.id}/${digits(amount)}`, 'top up the batch', {
      ...options,
      method: 'PATCH',
    })
    return this.#until(before.id, options, (now) => now.amount > before.amount)
  }

  /** Deepens a batch, and waits until the node has seen that. Each level halves the time that it has left. */
  async dilute(id: HexInput, depth: number, options: WaitOptions = {}): Promise<Purchase> {
    const before = await this.get(id, options)
    checkInteger('The new depth', depth, { min: before.depth + 1, max: 255 })
    const path = `/stamps/dilute/${before.id}/${depth}`
    await this.#transact(path, 'dilute the batch', { ...options, method: 'PATCH' }).catch((error) => {
      // Bee answers a bare 500 when the contract refuses for this reason.
      const isTooShort = before.ttl >= 0 && before.ttl < DAY * 2 ** (depth - before.depth)
      throw isTooShort && isSkepError(error) && error.details.status === 500
        ? tooShort('Top it up first.', error)
        : error
    })
    return this.#until(before.id, options, (now) => now.depth >= depth)
  }

  /** Waits until a new batch can be used: for five minutes, unless `timeout` says otherwise. */
  async confirmed(id: HexInput, options: WaitOptions = {}): Promise<Purchase> {
    return this.#until(parseBatchId(id), options, () => true)
  }

  #until(
    id: string,
    { signal, timeout = CHAIN_TIMEOUT }: WaitOptions,
    isDone: (now: Purchase) => boolean,
  ): Promise<Purchase> {
    return withDeadline(
      `Bee to confirm the transaction that it sent for batch ${id}`,
      { signal, timeout },
      async (signal) => {
        for (; ; await delay(POLL_INTERVAL, signal)) {
          try {
            const now = await this.get(id, { signal })
            if (isDone(now)) return now
          } catch (error) {
            if (!isSkepError(error, 'BATCH_NOT_FOUND', 'REMOTE_FAILED', 'TIMEOUT')) throw error
          }
        }
      },
    )
  }

  async #transact(path: string, doing: string, request: Request): Promise<string> {
    const timeout = request.timeout ?? CHAIN_TIMEOUT
    const reply = await this.#http.send(path, { ...request, timeout, once: true }).catch((cause) => {
      if (!isSkepError(cause, 'TIMEOUT', 'REMOTE_FAILED') || cause.details.reason === 'busy') throw cause
      const fix = 'It may have paid all the same: list its batches before trying again.'
      throw new SkepError(cause.code, cause.message, { fix, details: cause.details, cause })
    })
    const { status, message = '' } = reply
    if (status === 402 || /funds/.test(message)) {
      const problem = `The wallet of the Bee node at ${this.#http.url} has too little to ${doing}.`
      throw new SkepError('INSUFFICIENT_FUNDS', problem, { fix: 'Send it BZZ, or choose a lower amount or depth.' })
    }
    if (/validity/.test(message)) throw tooShort('Give a higher amount.')
    return this.#parse(reply, doing, ({ batchID }) => parseBatchId(batchID as string))
  }

  async #getOwn<T>(id: string, part: string, signal: AbortSignal | undefined, read: (json: Json) => T): Promise<T> {
    const reply = await this.#http.send(`/stamps/${id}${part}`, { signal })
    // "Not Found" is what Bee says of a path that it does not have.
    if (reply.status === 404 && (reply.message ?? 'Not Found') !== 'Not Found') throw batchNotFound(id)
    if (reply.status === 400 && /usable/.test(reply.message ?? '')) throw batchNotUsable(id)
    return this.#parse(reply, `describe batch ${id}`, read)
  }

  async #get<T>(path: string, doing: string, signal: AbortSignal | undefined, read: (json: Json) => T): Promise<T> {
    return this.#parse(await this.#http.send(path, { signal }), doing, read)
  }

  #parse<T>(reply: Reply, doing: string, read: (json: Json) => T): T {
    if (!isSuccess(reply)) throw this.#http.refusal(doing, reply)
    try {
      return read(jsonOf(reply))
    } catch (cause) {
      if (!isSkepError(cause, 'INVALID_ARGUMENT')) throw cause
      throw new SkepError('REMOTE_FAILED', `${this.#http.url} did not answer as Bee does. ${cause.message}`, {
        fix: "Check that the URL is that of Bee's API.",
        details: { reason: 'refused', permanent: true },
        cause,
      })
    }
  }
}

function tooShort(fix: string, cause?: unknown): SkepError {
  return new SkepError('INSUFFICIENT_VALIDITY', 'The batch would not last the day that the contract demands.', {
    fix,
    cause,
  })
}

function toPurchase(json: Json): Purchase {
  const shape = { depth: integer(json, 'depth'), bucketDepth: integer(json, 'bucketDepth') }
  return {
    id: parseBatchId(json.batchID as string),
    label: typeof json.label === 'string' ? json.label : '',
    amount: parseAmount('amount', json.amount ?? '0'),
    start: integer(json, 'blockNumber'),
    ...shape,
    immutable: json.immutableFlag === true,
    utilization: integer(json, 'utilization'),
    capacity: bucketCapacity(shape),
    // It is below -1 between a batch's end and the node's noticing.
    ttl: json.batchTTL === -1 ? -1 : Math.max(0, checkInteger('batchTTL', json.batchTTL, { min: -Infinity })),
  }
}

function integer(json: Json, field: string): number {
  return checkInteger(field, json[field])
}

/** Go writes an empty list as `null`. */
function listOf(value: unknown): Json[] {
  if (value === null || Array.isArray(value)) return (value ?? []).map(Object)
  throw invalidArgument('The list', 'an array', value)
}

function digits(amount: bigint): string {
  if (typeof amount === 'bigint' && amount > 0n) return String(amount)
  throw invalidArgument('The amount', 'a bigint above 0n', amount)
}
