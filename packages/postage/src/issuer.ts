import { checkLimit } from '@skep/errors/internal'
import type { PrivateTransaction, Store } from '@skep/store'
import { type Batch, bucketCapacity, checkBatch } from './batch.js'
import {
  bucketFull,
  bucketOf,
  type ChunkIdentity,
  type Forecast,
  forecast,
  identifyChunks,
  type Stampable,
} from './buckets.js'
import { decodeRecord, encodeRecord, lastSegment, ROOT, readRecords } from './records.js'
import type { Slot } from './stamp.js'

/** The batch whose slots to give out, and the store that records them. */
export interface StampIssuerConfig {
  store: Store
  batch: Batch
  /** Milliseconds since 1970. `Date.now` by default. */
  now?(): number
}

/** How many slots of a bucket have been given out, and which to take back next once a mutable one is full. */
type Bucket = [used: number, oldest: number]

interface Summary {
  utilization: number
  timestamp: string
}

/** What is recorded of some chunks and their buckets. */
interface Standing {
  /** By identity. */
  slots: Map<string, number>
  /** The distinct chunks that have no slot. */
  fresh: ChunkIdentity[]
  buckets: Map<string, Bucket>
}

const DEEPEST_BUCKETS = 24
const ROWS_PER_READ = 4096

/**
 * Gives out the slots of one batch. All its state is in the store, so any number of these, in any tab, agree, and one
 * is cheap to make: make a new one after diluting. A batch must be issued from one store only.
 */
export class StampIssuer {
  readonly batch: Batch
  readonly #store: Store
  readonly #now: () => number
  readonly #root: string

  constructor(config: StampIssuerConfig) {
    const { store, batch, now = Date.now } = config
    this.batch = checkBatch(batch)
    checkLimit('bucket depth of a batch to issue', batch.bucketDepth, DEEPEST_BUCKETS)
    this.#store = store
    this.#now = now
    this.#root = `${ROOT}/issuers/${this.batch.id}`
  }

  /**
   * A slot for each chunk, or for none. A chunk that has one keeps it, with a later timestamp. In a full bucket of a
   * mutable batch, a new chunk takes the slot of the oldest. The slots are on disk before this resolves.
   * @throws {@link SkepError} `BUCKET_FULL` if the batch is immutable.
   */
  async issue(chunks: readonly Stampable[]): Promise<Slot[]> {
    const identities = identifyChunks(chunks)
    if (identities.length === 0) return []
    const slots = await this.#store.private.transaction((space) => this.#issue(space, identities))
    await this.#store.flush()
    return slots
  }

  /** What {@link issue} would need, if no chunk were to lose its slot. Nothing is taken. */
  async forecast(chunks: readonly Stampable[]): Promise<Forecast> {
    const identities = identifyChunks(chunks)
    const fresh = new Map<string, ChunkIdentity>()
    const buckets = new Map<string, Bucket>()
    for (let at = 0; at < identities.length; at += ROWS_PER_READ) {
      const standing = await this.#read(identities.slice(at, at + ROWS_PER_READ))
      for (const chunk of standing.fresh) fresh.set(chunk.identity, chunk)
      for (const [key, bucket] of standing.buckets) buckets.set(key, bucket)
    }
    return this.#forecast({ fresh: [...fresh.values()], buckets })
  }

  /** The slots taken in the fullest bucket. */
  async utilization(): Promise<number> {
    return (await this.#summary()).utilization
  }

  /** The slots taken in each bucket. */
  async buckets(): Promise<Uint32Array> {
    const counts = new Uint32Array(2 ** this.batch.bucketDepth)
    for await (const [key, row] of this.#store.private.entries(`${this.#root}/buckets`))
      counts[Number(lastSegment(key))] = decodeRecord<Bucket>(row)[0]
    return counts
  }

  async #issue(space: PrivateTransaction, chunks: readonly ChunkIdentity[]): Promise<Slot[]> {
    const { batch } = this
    const capacity = bucketCapacity(batch)
    const [standing, summary] = await Promise.all([this.#read(chunks), this.#summary()])
    const { slots, fresh, buckets } = standing
    const needed = this.#forecast(standing)
    if (batch.immutable && fresh.length > 0 && needed.depthNeeded > batch.depth) throw bucketFull(batch, needed)

    let { utilization } = summary
    for (const { address, identity } of fresh) {
      const key = this.#bucketKey(this.#bucketOf(address))
      const [used, oldest] = buckets.get(key) ?? [0, 0]
      const isFull = used >= capacity
      const slot = isFull ? oldest % capacity : used
      const bucket: Bucket = isFull ? [used, slot + 1] : [used + 1, oldest]
      if (isFull) space.put(this.#retakenKey(address, slot), encodeRecord(identity))
      space.put(key, encodeRecord(bucket))
      space.put(this.#chunkKey(identity), encodeRecord(slot))
      buckets.set(key, bucket)
      slots.set(identity, slot)
      utilization = Math.max(utilization, bucket[0])
    }

    // Timestamps rise even if the clock goes back, since they decide which chunk keeps a slot.
    const now = BigInt(Math.floor(this.#now())) * 1_000_000n
    let timestamp = now > BigInt(summary.timestamp) ? now - 1n : BigInt(summary.timestamp)
    const issued = chunks.map(({ address, identity }) => ({
      batchId: batch.id,
      bucket: this.#bucketOf(address),
      slot: slots.get(identity) as number,
      timestamp: ++timestamp,
    }))
    space.put(`${this.#root}/summary`, encodeRecord({ utilization, timestamp: String(timestamp) }))
    return issued
  }

  async #read(chunks: readonly ChunkIdentity[]): Promise<Standing> {
    const space = this.#store.private
    const distinct = [...new Map(chunks.map((chunk) => [chunk.identity, chunk])).values()]
    const recorded = await readRecords<number>(
      space,
      distinct.map(({ identity }) => this.#chunkKey(identity)),
    )
    const holders = distinct.flatMap(({ address, identity }) => {
      const slot = recorded.get(this.#chunkKey(identity))
      return slot === undefined ? [] : [{ identity, slot, key: this.#retakenKey(address, slot) }]
    })
    const retaken = await readRecords<string>(space, this.batch.immutable ? [] : holders.map(({ key }) => key))
    const slots = new Map<string, number>()
    for (const { identity, slot, key } of holders)
      if ((retaken.get(key) ?? identity) === identity) slots.set(identity, slot)

    const fresh = distinct.filter(({ identity }) => !slots.has(identity))
    const buckets = await readRecords<Bucket>(
      space,
      fresh.map(({ address }) => this.#bucketKey(this.#bucketOf(address))),
    )
    return { slots, fresh, buckets }
  }

  #forecast({ fresh, buckets }: Omit<Standing, 'slots'>): Forecast {
    const used = (bucket: number): number => buckets.get(this.#bucketKey(bucket))?.[0] ?? 0
    return forecast(fresh, { bucketDepth: this.batch.bucketDepth, used })
  }

  async #summary(): Promise<Summary> {
    const row = await this.#store.private.get(`${this.#root}/summary`)
    return decodeRecord<Summary>(row) ?? { utilization: 0, timestamp: '0' }
  }

  #bucketOf(address: string): number {
    return bucketOf(address, this.batch.bucketDepth)
  }

  #bucketKey(bucket: number): string {
    return `${this.#root}/buckets/${bucket}`
  }

  #chunkKey(identity: string): string {
    return `${this.#root}/chunks/${identity}`
  }

  #retakenKey(address: string, slot: number): string {
    return `${this.#root}/retaken/${this.#bucketOf(address)}-${slot}`
  }
}
