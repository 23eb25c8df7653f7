import type { Chunk } from '@skep/chunk'
import { isSkepError, SkepError } from '@skep/errors'
import { TaskQueue } from '@skep/internal/async'
import type { Store } from '@skep/store'

/** Keeps what peers send in one hold, within a capacity. */
export class Intake {
  readonly #store: Store
  readonly #hold: string
  readonly #capacity: number
  readonly #isGuarded: boolean
  readonly #turns = new TaskQueue()

  /** @param isGuarded - Whether an `admit` hook must see each chunk before it is held. */
  constructor(store: Store, hold: string, capacity: number, isGuarded: boolean) {
    this.#isGuarded = isGuarded
    this.#store = store
    this.#hold = hold
    this.#capacity = capacity
  }

  /** Stores all of the chunks or none, without flushing. Resolves to the rivals that were here first. */
  async keep(chunks: readonly Chunk[]): Promise<Chunk[]> {
    if (chunks.length === 0) return []
    const put = async (): Promise<Chunk[]> =>
      (await this.#store.putMany(chunks, { hold: this.#hold, send: false, ifTaken: 'fork' })).rivals
    if (this.#capacity === Infinity) return put()
    return this.#turns.run(async () => {
      await this.#checkRoom(chunks)
      return put()
    })
  }

  /** Which of these chunks must be sent. Those that are merely cached here are held from now on, unless guarded. */
  async lacking(addresses: readonly string[]): Promise<string[]> {
    const store = this.#store
    const present = await store.hasMany(addresses)
    const here = new Set(addresses.filter((_, i) => present[i]))
    if (here.size > 0 && (await store.stats()).cachedChunks > 0) {
      const holds = await Promise.all([...here].map((address) => store.holds.of(address)))
      const cached = [...here].filter((_, i) => holds[i]?.length === 0)
      const chunks = this.#isGuarded ? [] : await readIntact(store, cached)
      await this.keep(chunks)
      for (const address of cached) here.delete(address)
      for (const { address } of chunks) here.add(address)
    }
    return [...new Set(addresses)].filter((address) => !here.has(address))
  }

  async #checkRoom(chunks: readonly Chunk[]): Promise<void> {
    const used = (await this.#store.holds.get(this.#hold))?.bytes ?? 0
    const needed = chunks.reduce((sum, { data }) => sum + data.length, 0)
    if (used + needed <= this.#capacity) return
    throw new SkepError(
      'LIMIT_EXCEEDED',
      `The storage cap of ${this.#capacity} bytes leaves no room for ${needed} more from peers.`,
      { fix: `Raise the cap, or drop the hold "${this.#hold}".`, details: { permanent: true } },
    )
  }
}

/** Those of the chunks that are here and undamaged. */
export async function readIntact(store: Store, addresses: readonly string[]): Promise<Chunk[]> {
  try {
    return (await store.getMany(addresses, { local: true })).filter((chunk) => chunk !== undefined)
  } catch (error) {
    if (!isSkepError(error, 'CHUNK_CORRUPT')) throw error
    const others = addresses.filter((address) => address !== error.details.address)
    return readIntact(store, others)
  }
}
