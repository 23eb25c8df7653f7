import { SkepError } from '@skep/errors'
import { checkInteger, checkLimit, invalidArgument } from '@skep/errors/internal'
import { concatBytes, fromHex, type HexInput, randomBytes, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import { parseUser } from '@skep/secp256k1'
import type { PrivateTransaction, Store } from '@skep/store'
import { type Batch, BUCKET_DEPTH, batchTtl, bucketCapacity, type ChainState, parseBatchId } from './batch.js'
import { BatchStore } from './batch-store.js'
import type { Chain } from './chain.js'
import { batchNotFound, postageError } from './errors.js'
import { advance, type PostageEvent } from './events.js'
import { checkAmount } from './fields.js'
import { StampIssuer } from './issuer.js'
import { decodeRecord, encodeRecord, ROOT } from './records.js'

/** Where a ledger is kept, and its clock. */
export interface LocalLedgerConfig {
  store: Store
  /** Milliseconds since 1970; `Date.now` by default. With a constant, blocks pass only by transactions and `mine`. */
  now?(): number
}

/** The batch to buy. */
export interface BuyOptions {
  /** PLUR for each chunk. The batch costs `amount * 2^depth`. */
  amount: bigint
  depth: number
  /** True by default. */
  immutable?: boolean
  label?: string
}

/** A batch as its buyer sees it: what Bee's `/stamps` tells. */
export interface Purchase extends Pick<Batch, 'id' | 'start' | 'depth' | 'bucketDepth' | 'immutable'> {
  label: string
  /** PLUR paid for each chunk, top-ups included. */
  amount: bigint
  /** The slots taken in the fullest bucket, and how many a bucket has. */
  utilization: number
  capacity: number
  /** Seconds until it expires at today's price, or -1 if that is zero. */
  ttl: number
}

/** One transaction: its block, and the events that it has emitted. */
interface Step {
  space: PrivateTransaction
  state: ChainState
  events: PostageEvent[]
}

const LEDGER = `${ROOT}/ledger`
const FIRST_PRICE = 24_000n
/** Clients wait for a chain to have some history before they trust it. */
const FIRST_BLOCK = 1000
/** 1,000,000 BZZ. */
const FIRST_BALANCE = 10n ** 22n
const LONGEST_LABEL = 1024
/** A stamp has 32 bits for its slot. */
const DEEPEST = BUCKET_DEPTH + 32

/**
 * The PostageStamp contract's rules with play money, kept in a store: no chain and no tokens. A block passes every five
 * seconds, also while the store is closed, and one with each transaction. Its batches mean nothing to the real Swarm.
 *
 * @example
 * ```ts
 * const batch = await new LocalLedger({ store }).buy({ owner: signer.address, amount: 500_000_000n, depth: 20 })
 * const stamps = await createStamper({ issuer: new StampIssuer({ store, batch }), signer }).stamp(chunks)
 * ```
 */
export class LocalLedger implements Chain {
  readonly batches: BatchStore
  readonly blockSeconds: number = 5
  /** A batch must be able to last this many blocks, a day, after it is bought, topped up or diluted. */
  readonly minimumValidityBlocks: number = 17_280
  readonly #store: Store
  readonly #now: () => number

  constructor(config: LocalLedgerConfig) {
    const { store, now = Date.now } = config
    this.batches = new BatchStore({ store, name: 'local' })
    this.#store = store
    this.#now = now
  }

  /** Lets the blocks pass that are due by the clock. */
  sync(): Promise<ChainState> {
    return this.mine(0)
  }

  /** Lets `blocks` more pass. */
  async mine(blocks: number): Promise<ChainState> {
    return this.#transact(checkInteger('blocks', blocks), async ({ state }) => state)
  }

  /** Sets the PLUR that each chunk costs for each block from here on. */
  async setPrice(price: bigint): Promise<void> {
    checkAmount('The price', price)
    await this.#transact(1, async ({ state, events }) => events.push({ type: 'priced', block: state.block, price }))
  }

  /** In PLUR. Every account starts with a million BZZ. */
  async balanceOf(account: string): Promise<bigint> {
    return BigInt(decodeRecord<string>(await this.#store.private.get(balanceKey(account))) ?? FIRST_BALANCE)
  }

  /** Sets an account's balance, in PLUR. */
  async setBalance(account: string, balance: bigint): Promise<void> {
    await this.#store.private.put(balanceKey(account), encodeRecord(String(checkAmount('The balance', balance))))
  }

  /**
   * Buys a batch for `owner`, who pays. It can be used at once. As on Bee, the amount must pay for more than a day.
   * @throws {@link SkepError} `INSUFFICIENT_FUNDS` or `INSUFFICIENT_VALIDITY`
   */
  async buy(options: BuyOptions & { owner: string; nonce?: HexInput }): Promise<Batch> {
    const { amount, depth, immutable = true, label = '' } = options
    const owner = parseUser(options.owner)
    checkAmount('The amount', amount)
    checkInteger('The depth', depth, { min: BUCKET_DEPTH + 1, max: DEEPEST })
    const nonce = fromHex(options.nonce ?? randomBytes(32), { name: 'The nonce', length: 32 })
    const id = toHex(keccak256(concatBytes([new Uint8Array(12), fromHex(owner), nonce])))

    return this.#transact(1, async ({ space, state, events }) => {
      if ((await space.get(purchaseKey(id))) !== undefined)
        throw new SkepError('ALREADY_EXISTS', `There already is a batch ${id}.`, { fix: 'Use another nonce.' })
      // The contract would take exactly a day, but Bee sells only more.
      this.#checkValidity(amount, this.#dayOf(state) + 1n)
      await this.#charge(space, owner, amount << BigInt(depth))
      const batch = { id, owner, value: state.totalAmount + amount, depth, bucketDepth: BUCKET_DEPTH, immutable }
      events.push({ type: 'created', block: state.block, batch })
      savePurchase(space, id, { label, amount })
      return { ...batch, start: state.block }
    })
  }

  /**
   * Pays `amount` more for each chunk, from the owner's account, so that the batch lasts longer.
   * @throws {@link SkepError} `BATCH_NOT_FOUND`, `INSUFFICIENT_FUNDS` or `INSUFFICIENT_VALIDITY`
   */
  async topUp(id: HexInput, amount: bigint): Promise<Batch> {
    checkAmount('The amount', amount)
    return this.#transact(1, async ({ space, state, events }) => {
      const batch = await this.#living(id, state)
      const value = batch.value + amount
      this.#checkValidity(value - state.totalAmount, this.#dayOf(state))
      await this.#charge(space, batch.owner, amount << BigInt(batch.depth))
      events.push({ type: 'toppedUp', block: state.block, batchId: batch.id, value })
      const bought = await this.#bought(batch.id)
      savePurchase(space, batch.id, { ...bought, amount: bought.amount + amount })
      return { ...batch, value }
    })
  }

  /**
   * Deepens a batch. Each level doubles its room and halves the time that it has left.
   * @throws {@link SkepError} `BATCH_NOT_FOUND` or `INSUFFICIENT_VALIDITY`
   */
  dilute(id: HexInput, depth: number): Promise<Batch> {
    return this.#transact(1, async ({ state, events }) => {
      const batch = await this.#living(id, state)
      checkInteger('The new depth', depth, { min: batch.depth + 1, max: DEEPEST })
      const left = (batch.value - state.totalAmount) >> BigInt(depth - batch.depth)
      this.#checkValidity(left, this.#dayOf(state))
      const value = state.totalAmount + left
      events.push({ type: 'diluted', block: state.block, batchId: batch.id, depth, value })
      return { ...batch, depth, value }
    })
  }

  /** Renames a batch. @throws {@link SkepError} `BATCH_NOT_FOUND` */
  setLabel(id: HexInput, label: string): Promise<void> {
    return this.#transact(0, async ({ space, state }) => {
      const batch = await this.#living(id, state)
      savePurchase(space, batch.id, { ...(await this.#bought(batch.id)), label })
    })
  }

  /** @throws {@link SkepError} `BATCH_NOT_FOUND` */
  async purchase(id: HexInput): Promise<Purchase> {
    const state = await this.sync()
    return this.#describe(await this.batches.require(id), state)
  }

  /** The batches that have not expired, oldest first: all, or those of one owner. */
  async purchases(owner?: string): Promise<Purchase[]> {
    const state = await this.sync()
    const batches = (await this.batches.list()).filter((batch) => batch.owner === parseUser(owner ?? batch.owner))
    return Promise.all(batches.map((batch) => this.#describe(batch, state)))
  }

  /** Runs `task` in a block that is `blocks` after those that are due, and applies its events. If it throws, none pass. */
  #transact<T>(blocks: number, task: (step: Step) => Promise<T>): Promise<T> {
    return this.#store.private.transaction(async (space) => {
      const [now, period] = [this.#now(), this.blockSeconds * 1000]
      const lastTick = decodeRecord<number>(await space.get(`${LEDGER}/clock`))
      const isNew = lastTick === undefined
      const due = Math.max(0, Math.floor((now - (lastTick ?? now)) / period))
      if (isNew || due > 0) space.put(`${LEDGER}/clock`, encodeRecord((lastTick ?? now) + due * period))

      const events: PostageEvent[] = isNew ? [{ type: 'priced', block: FIRST_BLOCK, price: FIRST_PRICE }] : []
      const before = isNew
        ? { block: FIRST_BLOCK, totalAmount: 0n, currentPrice: FIRST_PRICE }
        : await this.batches.chainState()
      const state = advance(before, before.block + due + blocks)
      const result = await task({ space, state, events })
      await this.batches.applyWithin(space, events, state.block)
      return result
    })
  }

  /** The batch store does not yet know of the blocks that this transaction lets pass. */
  async #living(id: HexInput, state: ChainState): Promise<Batch> {
    const batch = await this.batches.require(id)
    if (batch.value <= state.totalAmount) throw batchNotFound(batch.id, true)
    return batch
  }

  /** What one chunk costs for the shortest time that a batch may have left. */
  #dayOf({ currentPrice }: ChainState): bigint {
    return currentPrice * BigInt(this.minimumValidityBlocks)
  }

  #checkValidity(left: bigint, needed: bigint): void {
    const least = needed || 1n
    if (left >= least) return
    throw postageError(
      'INSUFFICIENT_VALIDITY',
      `The batch would have ${left} PLUR for each chunk, but must have ${least}, which lasts a day.`,
      { fix: 'Give a higher amount, or top it up before diluting.', details: { least: String(least) } },
    )
  }

  async #charge(space: PrivateTransaction, account: string, cost: bigint): Promise<void> {
    const balance = await this.balanceOf(account)
    if (cost > balance) {
      throw postageError('INSUFFICIENT_FUNDS', `That costs ${cost} PLUR, but ${account} has ${balance}.`, {
        fix: 'Choose a lower amount or depth.',
      })
    }
    space.put(balanceKey(account), encodeRecord(String(balance - cost)))
  }

  async #bought(id: string): Promise<Pick<Purchase, 'label' | 'amount'>> {
    const record = decodeRecord<{ label: string; amount: string }>(await this.#store.private.get(purchaseKey(id)))
    return { label: record?.label ?? '', amount: BigInt(record?.amount ?? 0) }
  }

  async #describe(batch: Batch, state: ChainState): Promise<Purchase> {
    const { owner: _owner, value: _value, ...terms } = batch
    return {
      ...terms,
      ...(await this.#bought(batch.id)),
      utilization: await new StampIssuer({ store: this.#store, batch }).utilization(),
      capacity: bucketCapacity(batch),
      ttl: batchTtl(batch, state, this.blockSeconds),
    }
  }
}

function savePurchase(
  space: PrivateTransaction,
  id: string,
  { label, amount }: Pick<Purchase, 'label' | 'amount'>,
): void {
  if (typeof label !== 'string') throw invalidArgument('The label', 'text', label)
  checkLimit("length of a batch's label", label.length, LONGEST_LABEL)
  space.put(purchaseKey(id), encodeRecord({ label, amount: String(amount) }))
}

function balanceKey(account: string): string {
  return `${LEDGER}/balances/${parseUser(account)}`
}

function purchaseKey(id: string): string {
  return `${LEDGER}/purchases/${parseBatchId(id)}`
}
