import type { Batch, Index } from '@skep/shed'
import { DAMAGED, salvage } from './checksum.js'

/** The rows of one table that a transaction works on: each is read once, changed in place, and written once. */
export class Rows<K, V> {
  /** Keys whose rows are there but unreadable. They count as absent, so that they can be written afresh. */
  readonly damaged: Set<K> = new Set()
  readonly #index: Index<K, V>
  readonly #rows = new Map<K, V | undefined>()
  readonly #changed = new Set<K>()

  constructor(index: Index<K, V>) {
    this.#index = index
  }

  async load(keys: readonly K[]): Promise<void> {
    const wanted = keys.filter((key) => !this.#rows.has(key))
    if (wanted.length === 0) return
    const values = await salvage(this.#index, wanted)
    wanted.forEach((key, i) => {
      const value = values[i]
      if (value === DAMAGED) this.damaged.add(key)
      this.#rows.set(key, value === DAMAGED ? undefined : value)
    })
  }

  /** A row that has been loaded or set. */
  peek(key: K): V | undefined {
    return this.#rows.get(key)
  }

  async get(key: K): Promise<V | undefined> {
    await this.load([key])
    return this.peek(key)
  }

  /** Stores a new or changed row, or deletes it for `undefined`. */
  set(key: K, value: V | undefined): void {
    this.#rows.set(key, value)
    this.#changed.add(key)
  }

  write(batch: Batch): void {
    for (const key of this.#changed) {
      const value = this.#rows.get(key)
      if (value === undefined) this.#index.delete(key, batch)
      else this.#index.put(key, value, batch)
    }
  }
}
