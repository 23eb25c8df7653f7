import { SkepError, unsupportedVersion } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import type { PrivateTransaction, Store } from '@skep/store'
import {
  type Batch,
  type BatchJson,
  batchFromJson,
  batchToJson,
  type ChainState,
  checkBatch,
  parseBatchId,
} from './batch.js'
import { batchNotFound } from './errors.js'
import { advance, type PostageEvent } from './events.js'
import { fieldsOf, parseAmount } from './fields.js'
import { decodeRecord, encodeRecord, ROOT } from './records.js'
import { type Stamp, validateStamp } from './stamp.js'

/** All that a batch store knows, as JSON, so that another need not read the chain from its start. */
export interface BatchSnapshot {
  version: 1
  /** The name of the batch store, which tells the chain. */
  chain: string
  block: number
  totalAmount: string
  currentPrice: string
  batches: BatchJson[]
}

interface StateRecord extends Pick<BatchSnapshot, 'block' | 'totalAmount' | 'currentPrice'> {
  /** No batch has a lower value, so none expires before `totalAmount` reaches this. */
  floor?: string
}

/** Where the batches of one chain are kept. */
export interface BatchStoreConfig {
  store: Store
  /** Keeps apart the chains that one store follows. */
  name: string
}

/** The chunks that one Bee node has room for. */
const NODE_CAPACITY = 2 ** 22

/** The batches of one chain that have not expired, as of one block. */
export class BatchStore {
  readonly name: string
  readonly #store: Store
  readonly #root: string

  constructor(config: BatchStoreConfig) {
    const { store, name } = config
    this.name = name
    this.#store = store
    this.#root = `${ROOT}/chains/${name}`
  }

  /** Resolves to `undefined` for a batch that is unknown or has expired. */
  async get(id: HexInput): Promise<Batch | undefined> {
    const json = decodeRecord<BatchJson>(await this.#store.private.get(this.#key(id)))
    return json && batchFromJson(json)
  }

  /** @throws {@link SkepError} `BATCH_NOT_FOUND` */
  async require(id: HexInput): Promise<Batch> {
    const batch = await this.get(id)
    if (batch === undefined) throw batchNotFound(parseBatchId(id), await this.hasExpired(id))
    return batch
  }

  /** Oldest first. */
  async list(): Promise<Batch[]> {
    const batches: Batch[] = []
    for await (const [, row] of this.#store.private.entries(`${this.#root}/batches`))
      batches.push(batchFromJson(decodeRecord(row)))
    return batches.sort((a, b) => a.start - b.start || (a.id < b.id ? -1 : 1))
  }

  /** True only for a batch that was seen to expire, and so never for one that is merely not known yet. */
  async hasExpired(id: HexInput): Promise<boolean> {
    return (await this.#store.private.get(this.#key(id, 'expired'))) !== undefined
  }

  /** All zeros before the first block. */
  async chainState(): Promise<ChainState> {
    return toState(await this.#record())
  }

  /** The chunks that all batches together have paid for. */
  async commitment(): Promise<number> {
    return (await this.list()).reduce((sum, { depth }) => sum + 2 ** depth, 0)
  }

  /** How many leading bits a chunk must share with a node, for nodes of `capacity` chunks to hold the commitment. */
  async radius(capacity: number = NODE_CAPACITY): Promise<number> {
    return Math.max(0, Math.ceil(Math.log2((await this.commitment()) / checkInteger('capacity', capacity, { min: 1 }))))
  }

  /**
   * {@link validateStamp} against the batch that the stamp names, to which it resolves.
   * @throws {@link SkepError} also `BATCH_NOT_FOUND`
   */
  async validate(address: string, stamp: Stamp): Promise<Batch> {
    const batch = await this.require(stamp.batchId)
    validateStamp(address, stamp, batch)
    return batch
  }

  /**
   * Takes in, atomically, the events of the blocks up to `block`, in their order, and removes the batches that have
   * then expired. Blocks that were taken in before are passed over, so a page may be given twice.
   */
  apply(events: readonly PostageEvent[], block: number): Promise<ChainState> {
    checkInteger('block', block)
    return this.#store.private.transaction((space) => this.applyWithin(space, events, block))
  }

  /** @internal Once in a transaction, since it does not see its own writes. */
  async applyWithin(space: PrivateTransaction, events: readonly PostageEvent[], block: number): Promise<ChainState> {
    const record = await this.#record()
    let state = toState(record)
    if (record !== undefined && block <= record.block) return state
    const changed = new Map<string, Batch>()
    for (const event of events) {
      if (record !== undefined && event.block <= record.block) continue
      state = advance(state, checkInteger("An event's block", event.block, { min: state.block, max: block }))
      if (event.type === 'priced') state.currentPrice = event.price
      else {
        const batch = await this.#after(event, changed)
        if (batch !== undefined) changed.set(batch.id, batch)
      }
    }
    state = advance(state, block)
    await this.#save(space, state, changed, record?.floor === undefined ? undefined : BigInt(record.floor))
    return state
  }

  /** All the batches and the chain's state, as JSON, for another store's {@link restore}. */
  snapshot(): Promise<BatchSnapshot> {
    return this.#store.private.transaction(async () => ({
      version: 1,
      chain: this.name,
      ...toRecord(await this.chainState()),
      batches: (await this.list()).map(batchToJson),
    }))
  }

  /** Starts from a snapshot, which is trusted. One that is no newer than this store changes nothing. */
  async restore(snapshot: BatchSnapshot): Promise<ChainState> {
    const { version, chain, batches } = fieldsOf('The snapshot', snapshot)
    if (version !== 1) throw unsupportedVersion('batch snapshot', version, 1)
    if (chain !== this.name) throw invalidArgument("The snapshot's chain", JSON.stringify(this.name), chain)
    if (!Array.isArray(batches)) throw new SkepError('MALFORMED', 'The snapshot has no list of batches.')
    const state = toState(snapshot)
    const given = batches.map(batchFromJson)
    return this.#store.private.transaction(async (space) => {
      const current = await this.chainState()
      if (current.block >= state.block) return current
      // Whatever the snapshot lacks has expired since.
      const lapsed = (await this.list()).map((batch) => ({ ...batch, value: 0n }))
      await this.#save(space, state, new Map([...lapsed, ...given].map((batch) => [batch.id, batch])), undefined)
      return state
    })
  }

  async #after(
    event: Exclude<PostageEvent, { type: 'priced' }>,
    changed: Map<string, Batch>,
  ): Promise<Batch | undefined> {
    if (event.type === 'created') return checkBatch({ ...event.batch, start: event.block })
    const batch = changed.get(parseBatchId(event.batchId)) ?? (await this.get(event.batchId))
    return batch && checkBatch({ ...batch, value: event.value, depth: 'depth' in event ? event.depth : batch.depth })
  }

  async #save(
    space: PrivateTransaction,
    state: ChainState,
    changed: ReadonlyMap<string, Batch>,
    oldFloor: bigint | undefined,
  ): Promise<void> {
    const isDue = oldFloor !== undefined && oldFloor <= state.totalAmount
    const others = isDue ? (await this.list()).filter(({ id }) => !changed.has(id)) : []
    let floor = isDue ? undefined : oldFloor
    for (const batch of [...changed.values(), ...others]) {
      if (batch.value <= state.totalAmount) {
        space.delete(this.#key(batch.id))
        space.put(this.#key(batch.id, 'expired'), encodeRecord(state.block))
        continue
      }
      if (changed.has(batch.id)) {
        space.put(this.#key(batch.id), encodeRecord(batchToJson(batch)))
        // The contract sells an id again once its batch has expired.
        space.delete(this.#key(batch.id, 'expired'))
      }
      if (floor === undefined || batch.value < floor) floor = batch.value
    }
    space.put(`${this.#root}/state`, encodeRecord({ ...toRecord(state), floor: floor?.toString() }))
  }

  async #record(): Promise<StateRecord | undefined> {
    return decodeRecord<StateRecord>(await this.#store.private.get(`${this.#root}/state`))
  }

  #key(id: HexInput, list: 'batches' | 'expired' = 'batches'): string {
    return `${this.#root}/${list}/${parseBatchId(id)}`
  }
}

function toState(record: StateRecord = { block: 0, totalAmount: '0', currentPrice: '0' }): ChainState {
  return {
    block: checkInteger('block', record.block),
    totalAmount: parseAmount('totalAmount', record.totalAmount),
    currentPrice: parseAmount('currentPrice', record.currentPrice),
  }
}

function toRecord({ block, totalAmount, currentPrice }: ChainState): StateRecord {
  return { block, totalAmount: String(totalAmount), currentPrice: String(currentPrice) }
}
