import { type Chunk, parseAddress } from '@skep/chunk'
import type { SkepError } from '@skep/errors'
import { toHex } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import type { PutOptions, PutResult, Store } from '@skep/store'
import type { Batch } from './batch.js'
import type { BatchStore } from './batch-store.js'
import { postageError, stampMissing } from './errors.js'
import { decodeRecord, encodeRecord, lastSegment, ROOT, readRecords } from './records.js'
import { decodeStamp, encodeStamp, type Stamp, validateStamp } from './stamp.js'

/** A chunk, with the stamp that pays for it. */
export interface StampedChunk {
  chunk: Chunk
  /** A chunk without one is refused, so that callers need not check. */
  stamp: Stamp | undefined
}

/** As for `store.putMany`, except that the batch chooses the hold. */
export type AdmitOptions = Omit<PutOptions, 'hold'>

/** The store that keeps stamped chunks, and the batches to check their stamps against. */
export interface ReserveConfig {
  store: Store
  batches: BatchStore
  /** Another hold, with those below it, that a chunk leaves with its last stamp, such as a node's `received`. */
  alsoRelease?: string
}

interface Admission {
  chunk: Chunk
  stamp: Stamp
}

/** Who has a slot. */
type Tenant = [address: string, timestamp: string]

/** The chunks of a batch are in the hold `stamped/<batch id>`. */
const HOLDS = 'stamped'
const RESERVE = `${ROOT}/reserve`
const ROWS_PER_STEP = 512

/**
 * The chunks that a node keeps because they are paid for, with their stamps. A chunk stays until its batch expires or a
 * later stamp takes its slot. Use one of these for a store.
 */
export class Reserve {
  readonly #store: Store
  readonly #batches: BatchStore
  readonly #alsoRelease: string | undefined
  readonly #queue = new TaskQueue()

  constructor(config: ReserveConfig) {
    const { store, batches, alsoRelease } = config
    this.#alsoRelease = alsoRelease
    this.#store = store
    this.#batches = batches
  }

  /**
   * Stores chunks with their stamps, in order. If any stamp is refused, none is stored.
   * Unless `options` say otherwise they count as received: they are not sent on, and a rival is kept as a fork.
   * @throws {@link SkepError} `STAMP_MISSING`, `BATCH_NOT_FOUND`, `STAMP_SUPERSEDED`, or what `validateStamp` throws.
   */
  admit(entries: readonly StampedChunk[], options: AdmitOptions = {}): Promise<PutResult> {
    const { send = false, ifTaken = 'fork' } = options
    return this.#queue.run(async () => {
      const admissions = await this.#validate(entries)
      // Tried on paper first, since each batch is stored by itself.
      const runs = runsOfOneBatch(admissions)
      if (runs.length > 1) await this.#settle(admissions)

      const result: PutResult = { added: [], rivals: [] }
      for (const run of runs) {
        const hold = `${HOLDS}/${(run[0] as Admission).stamp.batchId}`
        const { records, evicted } = await this.#settle(run)
        const { added, rivals } = await this.#store.putMany(
          run.map(({ chunk }) => chunk),
          { ...options, send, ifTaken, hold, private: { ...options.private, ...records } },
        )
        if (evicted.length > 0) await this.#evict(hold, evicted)
        result.added = result.added.concat(added)
        result.rivals.push(...rivals)
      }
      return result
    })
  }

  /** The stamps with which each chunk was admitted and that still hold, latest last. Send one along to a peer. */
  async stampsOf(addresses: readonly string[]): Promise<Stamp[][]> {
    const keys = addresses.map((address) => stampsKey(parseAddress(address)))
    const lists = await readRecords<string[]>(this.#store.private, keys)
    return keys.map((key) => (lists.get(key) ?? []).map((hex) => decodeStamp(hex)))
  }

  /**
   * Lets go of the chunks of every batch that has expired, and resolves to the ids of those batches. A chunk that
   * another batch or any other hold has stays. If this is cut short, the next call finishes it.
   */
  releaseExpired(): Promise<string[]> {
    return this.#queue.run(async () => {
      const released: string[] = []
      for (const { name } of await this.#store.holds.list(HOLDS)) {
        const id = lastSegment(name)
        if (!/^[0-9a-f]{64}$/.test(id) || !(await this.#batches.hasExpired(id))) continue
        await this.#forget(id)
        await this.#store.holds.drop(name)
        released.push(id)
      }
      return released
    })
  }

  async #validate(entries: readonly StampedChunk[]): Promise<Admission[]> {
    const admissions: Admission[] = []
    let batch: Batch | undefined
    for (const { chunk, stamp } of entries) {
      const address = parseAddress(chunk.address)
      if (stamp === undefined) throw stampMissing(address)
      if (batch?.id !== stamp.batchId) batch = await this.#batches.require(stamp.batchId)
      validateStamp(address, stamp, batch)
      admissions.push({ chunk: address === chunk.address ? chunk : { address, data: chunk.data }, stamp })
    }
    return admissions
  }

  /** Works out who has each slot afterwards: the records to write, and the chunks that are left with no slot in a batch. */
  async #settle(admissions: readonly Admission[]): Promise<{ records: Record<string, Uint8Array>; evicted: string[] }> {
    const tenants = await readRecords<Tenant>(
      this.#store.private,
      admissions.map(({ stamp }) => slotKey(stamp)),
    )
    const addresses = [
      ...admissions.map(({ chunk }) => chunk.address),
      ...[...tenants.values()].map(([address]) => address),
    ]
    const lists = await this.stampsOf(addresses)
    const stamps = new Map(addresses.map((address, i) => [address, lists[i] as Stamp[]]))

    for (const { chunk, stamp } of admissions) {
      const key = slotKey(stamp)
      const [tenant, since] = tenants.get(key) ?? [chunk.address, '-1']
      if (stamp.timestamp <= BigInt(since)) {
        if (tenant === chunk.address) continue
        throw superseded(chunk.address, stamp)
      }
      stamps.set(tenant, stamps.get(tenant)?.filter((other) => slotKey(other) !== key) ?? [])
      stamps.get(chunk.address)?.push(stamp)
      tenants.set(key, [chunk.address, String(stamp.timestamp)])
    }

    const records: Record<string, Uint8Array> = {}
    for (const [key, tenant] of tenants) records[key] = encodeRecord(tenant)
    for (const [address, list] of stamps) records[stampsKey(address)] = encodeStamps(list)
    const batchId = admissions[0]?.stamp.batchId
    const evicted = [...stamps].flatMap(([address, list]) =>
      list.some((stamp) => stamp.batchId === batchId) ? [] : [address],
    )
    return { records, evicted }
  }

  /** Lets go of chunks that have lost their slots in the batch of `hold`. */
  async #evict(hold: string, addresses: readonly string[]): Promise<void> {
    await this.#releaseUnpaid(addresses)
    await this.#store.holds.release(hold, addresses)
    const lists = await this.stampsOf(addresses)
    await this.#store.private.transaction((space) => {
      for (const [i, address] of addresses.entries()) if (lists[i]?.length === 0) space.delete(stampsKey(address))
    })
  }

  /** Takes out of the other hold those of these chunks that have no stamp, or only stamps of the batch `expired`. */
  async #releaseUnpaid(addresses: readonly string[], expired?: string): Promise<void> {
    if (this.#alsoRelease === undefined) return
    const lists = await this.stampsOf(addresses)
    const unpaid = addresses.filter((_, i) => lists[i]?.every(({ batchId }) => batchId === expired))
    // A node may keep what each client sends in a hold of its own, below this one.
    const { holds } = this.#store
    const names = new Set(
      (await Promise.all(unpaid.map((address) => holds.of(address)))).flat().map(({ name }) => name),
    )
    for (const name of names) if (`${name}/`.startsWith(`${this.#alsoRelease}/`)) await holds.release(name, unpaid)
  }

  /** Deletes the records of a batch's slots, and its stamps. */
  async #forget(batchId: string): Promise<void> {
    const page: [key: string, address: string][] = []
    const clear = async (rows: typeof page): Promise<void> => {
      const addresses = rows.map(([, address]) => address)
      await this.#releaseUnpaid(addresses, batchId)
      await this.#store.private.transaction(async (space) => {
        const lists = await this.stampsOf(addresses)
        rows.forEach(([key, address], i) => {
          const rest = (lists[i] as Stamp[]).filter((stamp) => stamp.batchId !== batchId)
          if (rest.length > 0) space.put(stampsKey(address), encodeStamps(rest))
          else space.delete(stampsKey(address))
          space.delete(key)
        })
      })
    }
    for await (const [key, row] of this.#store.private.entries(`${RESERVE}/slots/${batchId}`)) {
      if (page.push([key, decodeRecord<Tenant>(row)[0]]) === ROWS_PER_STEP) await clear(page.splice(0))
    }
    await clear(page)
  }
}

function runsOfOneBatch(admissions: readonly Admission[]): Admission[][] {
  const runs: Admission[][] = []
  for (const admission of admissions) {
    const last = runs.at(-1)
    if (last?.[0]?.stamp.batchId === admission.stamp.batchId) last.push(admission)
    else runs.push([admission])
  }
  return runs
}

function superseded(address: string, { batchId }: Stamp): SkepError {
  return postageError('STAMP_SUPERSEDED', `The slot in the stamp of chunk ${address} has gone to another chunk.`, {
    fix: 'Stamp it again.',
    details: { address, batchId },
  })
}

function encodeStamps(stamps: readonly Stamp[]): Uint8Array {
  return encodeRecord(stamps.map((stamp) => toHex(encodeStamp(stamp))))
}

function slotKey({ batchId, bucket, slot }: Stamp): string {
  return `${RESERVE}/slots/${batchId}/${bucket}-${slot}`
}

function stampsKey(address: string): string {
  return `${RESERVE}/stamps/${address}`
}
