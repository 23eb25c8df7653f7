import { sha256 } from '@noble/hashes/sha2.js'
import type { Chunk } from '@skep/chunk'
import { isSkepError, SkepError } from '@skep/errors'
import { toHex } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import type { Store } from '@skep/store'
import { receiveInto, rivalsIn, type Standing, standingOf } from '@skep/store/internal'
import { quotaOf } from './quotas.js'

/** On whose behalf chunks are kept. */
export interface Account {
  /** A client with a hold and a quota of its own. Others share one hold. */
  client?: string
  /** Whether the chunks come from a mirror. */
  isCopy?: boolean
  onCheckpoint?(checkpoint: string): void
}

export interface IntakeConfig {
  store: Store
  hold: string
  capacity: number
  /** The default for each client. */
  quota: number
  /** Whether an `admit` hook must see each chunk before it is held. */
  isGuarded: boolean
}

/** How to treat the chunks of an offer that are here already. */
export interface Terms {
  /** Whether to hold one for the sender although something else holds it here. A cached one always is. */
  claims(address: string): boolean
  /** For signed chunks, the {@link printOf} of the sender's. One that differs from all here is a rival, and is wanted. */
  prints?: ReadonlyMap<string, string>
}

/** Keeps what peers send, within a capacity for all and a quota for each client. */
export class Intake {
  readonly #config: IntakeConfig
  readonly #turns = new TaskQueue()
  /** What the holds have at most. Adding them up takes a read for each client, so that waits until this is too much. */
  #used = Infinity

  constructor(config: IntakeConfig) {
    this.#config = config
  }

  /** Stores all of the chunks or none, without flushing. Resolves to the rivals that were here first. */
  async keep(chunks: readonly Chunk[], account: Account = {}): Promise<Chunk[]> {
    return (await this.#receive(chunks, [], account)).rivals
  }

  /** Which of these chunks must be sent. The others are held for the sender from now on, as far as `terms` say. */
  async lacking(offered: readonly string[], account: Account, { claims, prints }: Terms): Promise<string[]> {
    const { store, isGuarded } = this.#config
    const addresses = [...new Set(offered)]
    const standings = await standingOf(store, addresses, this.#holdOf(account))
    const lacking = new Set<string>()
    const toClaim = new Set<string>()
    for (const [i, address] of addresses.entries()) {
      const standing = standings[i]
      if (standing === undefined || (isGuarded && !standing.isHeld)) lacking.add(address)
      else if (!standing.isHeld || claims(address)) toClaim.add(address)
    }

    const toRead = addresses.filter((one) => !lacking.has(one) && (toClaim.has(one) || prints?.has(one)))
    const signed = toRead.filter((address) => prints?.has(address))
    const sound = new Set<string>()
    for (const chunk of [...(await readIntact(store, toRead)), ...(await rivalsIn(store, signed))]) {
      if (!prints?.has(chunk.address) || prints.get(chunk.address) === printOf(chunk)) sound.add(chunk.address)
    }
    for (const address of toRead) if (!sound.has(address)) lacking.add(address)

    const present = [...toClaim].filter((address) => sound.has(address))
    for (const address of (await this.#receive([], present, account)).gone) lacking.add(address)
    return addresses.filter((address) => lacking.has(address))
  }

  /** Which of these chunks are held for `account`. */
  async heldFor(addresses: readonly string[], account: Account): Promise<string[]> {
    const standings = await standingOf(this.#config.store, addresses, this.#holdOf(account))
    return addresses.filter((_, i) => standings[i]?.isInHold)
  }

  #holdOf({ client }: Account): string {
    return client === undefined ? this.#config.hold : `${this.#config.hold}/${client}`
  }

  async #receive(
    chunks: readonly Chunk[],
    present: readonly string[],
    account: Account,
  ): Promise<{ rivals: Chunk[]; gone: string[] }> {
    if (chunks.length + present.length === 0) return { rivals: [], gone: [] }
    const { store, capacity } = this.#config
    const { client, isCopy, onCheckpoint } = account
    const hold = this.#holdOf(account)
    const quota = client === undefined ? Infinity : ((await quotaOf(store, client)) ?? this.#config.quota)
    const put = (): ReturnType<typeof receiveInto> => receiveInto(store, hold, { chunks, present, isCopy })
    const putIfRoom = async (): ReturnType<typeof receiveInto> => {
      const needed = await this.#growth(chunks, present, hold)
      if (needed > 0) await Promise.all([this.#checkQuota(hold, quota, needed), this.#checkCapacity(needed)])
      return put()
    }
    const result = await (capacity === Infinity && quota === Infinity ? put() : this.#turns.run(putIfRoom))
    if (result.checkpoint !== undefined) onCheckpoint?.(result.checkpoint)
    return result
  }

  /** The bytes that the hold would gain. What it has already is free, so that a full node still confirms that. */
  async #growth(chunks: readonly Chunk[], present: readonly string[], hold: string): Promise<number> {
    const { store } = this.#config
    const standings = await standingOf(store, [...chunks.map(({ address }) => address), ...present], hold)
    const repeated = chunks.filter((_, i) => standings[i]?.isSigned).map(({ address }) => address)
    const known = new Set([...(await readIntact(store, repeated)), ...(await rivalsIn(store, repeated))].map(printOf))
    const growthOf = (standing: Standing | undefined, chunk: Chunk | undefined): number => {
      const isNew = chunk !== undefined && (standing === undefined || (standing.isSigned && !known.has(printOf(chunk))))
      return (isNew ? chunk.data.length : 0) + (standing === undefined || standing.isInHold ? 0 : standing.size)
    }
    return standings.reduce((sum, standing, i) => sum + growthOf(standing, chunks[i]), 0)
  }

  async #checkQuota(hold: string, quota: number, needed: number): Promise<void> {
    if (quota === Infinity) return
    const used = (await this.#config.store.holds.get(hold))?.bytes ?? 0
    if (used + needed <= quota) return
    throw new SkepError(
      'LIMIT_EXCEEDED',
      `This key has used ${used} bytes of its quota of ${quota}, which leaves no room for ${needed} more.`,
      { fix: "Ask the node's operator to raise it.", details: { permanent: true } },
    )
  }

  async #checkCapacity(needed: number): Promise<void> {
    const { store, hold, capacity } = this.#config
    if (this.#used + needed > capacity) {
      const [holds, { bytes, cachedBytes }] = await Promise.all([store.holds.list(hold), store.stats()])
      // A chunk that several have sent is in each of their holds, and on the disk once.
      const sum = holds.reduce((total, one) => total + one.bytes, 0)
      this.#used = Math.min(sum, bytes - cachedBytes)
    }
    if (this.#used + needed > capacity) {
      throw new SkepError(
        'LIMIT_EXCEEDED',
        `The storage cap of ${capacity} bytes leaves no room for ${needed} more from peers.`,
        { fix: `Raise the cap, or drop the hold "${hold}" or one below it.`, details: { permanent: true } },
      )
    }
    this.#used += needed
  }
}

/** Tells the signed chunks at one address apart. */
export function printOf({ data }: Chunk): string {
  return toHex(sha256(data).subarray(0, 8))
}

/** Those of the chunks that are here and undamaged. */
export async function readIntact(store: Store, addresses: readonly string[]): Promise<Chunk[]> {
  if (addresses.length === 0) return []
  try {
    return (await store.getMany(addresses, { local: true })).filter((chunk) => chunk !== undefined)
  } catch (error) {
    if (!isSkepError(error, 'CHUNK_CORRUPT')) throw error
    const others = addresses.filter((address) => address !== error.details.address)
    return readIntact(store, others)
  }
}
