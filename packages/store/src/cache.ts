import { isSkepError } from '@skep/errors'
import { filesOf } from '@skep/shed/internal'
import type { Core } from './core.js'
import { readTotals } from './db/ledger.js'

const EVICTIONS_PER_STEP = 1024
const MOST_PENDING_USES = 4096
/** Eviction goes this far below the capacity, so that it does not run on every write. */
const LOW_WATER = 0.9

/** Evicts chunks that nothing holds, least recently used first. */
export class Cache {
  readonly #core: Core
  readonly #capacity: number
  /** Reads are noted here, oldest first, so that a read does not cost a write. */
  readonly #used = new Set<string>()

  constructor(core: Core, capacity: number) {
    this.#core = core
    this.#capacity = capacity
  }

  async noteUse(addresses: readonly string[]): Promise<void> {
    for (const address of addresses) {
      this.#used.delete(address)
      this.#used.add(address)
    }
    if (this.#used.size >= MOST_PENDING_USES) await this.saveUses()
  }

  async saveUses(): Promise<void> {
    if (this.#used.size === 0) return
    const addresses = [...this.#used]
    this.#used.clear()
    const saved = this.#core.transact(async (ledger) => {
      await ledger.records.load(addresses)
      for (const address of addresses) {
        const record = ledger.records.peek(address)
        if (record?.used !== undefined) ledger.touch(address, record)
      }
    })
    await saved.catch(ignoreIfUnwritable)
  }

  /** Brings the cache within its capacity. */
  async trim(): Promise<void> {
    try {
      const { cachedBytes } = await readTotals(this.#core.tables)
      if (cachedBytes > this.#capacity) await this.evict(this.#capacity * LOW_WATER)
    } catch (error) {
      ignoreIfUnwritable(error)
    }
  }

  /** Letting go of chunks takes room too. On a disk that is nearly full, this gets it back before the next step. */
  async makeRoom(): Promise<void> {
    const { shed } = this.#core.tables
    if (filesOf(shed).isShortOfRoom && (await this.evict(0)).chunks > 0) await shed.compact()
  }

  /** Evicts until at most `keep` bytes are cached. */
  async evict(keep: number): Promise<{ chunks: number; bytes: number }> {
    await this.saveUses()
    const evicted = { chunks: 0, bytes: 0 }
    for (;;) {
      const step = await this.#evictSome(keep)
      evicted.chunks += step.chunks
      evicted.bytes += step.bytes
      if (step.done) return evicted
    }
  }

  #evictSome(keep: number): Promise<{ chunks: number; bytes: number; done: boolean }> {
    return this.#core.transact(async (ledger) => {
      const { totals, tables } = ledger
      const before = { ...totals }
      const oldest = await tables.cache.list({ limit: EVICTIONS_PER_STEP })
      await ledger.records.load(oldest.map(([, address]) => address))
      for (const [used, address] of oldest) {
        if (totals.cachedBytes <= keep) break
        const record = ledger.records.peek(address)
        if (record?.used === used) await ledger.remove(address, record)
        else tables.cache.delete(used, ledger.batch)
      }
      const done = totals.cachedBytes <= keep || oldest.length < EVICTIONS_PER_STEP
      return { chunks: before.chunks - totals.chunks, bytes: before.bytes - totals.bytes, done }
    })
  }
}

/** Housekeeping must not fail the read or write that prompted it. */
export function ignoreIfUnwritable(error: unknown): undefined {
  if (!isSkepError(error, 'CLOSED', 'STORAGE_FULL', 'STORAGE_READ_ONLY')) throw error
  return undefined
}
