import { encodeUtf8, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import type { ReadOptions } from '@skep/store'
import { canonical } from './content.js'
import { View } from './view.js'

/**
 * Finds entries by their data. The index is in memory, since publishing one would make every post rewrite a random path
 * of the tree: the first search reads the whole channel, and later ones only what has changed.
 */
export class Duplicates {
  /** How many entries of `#indexed` have each digest. */
  #counts = new Map<string, number>()
  #indexed: View | undefined

  async has(view: View, data: unknown, options: ReadOptions): Promise<boolean> {
    const old = this.#indexed
    const counts = old ? this.#counts : new Map<string, number>()
    // An index that is half brought up to date is of no use.
    this.#indexed = undefined
    const base = old ?? new View(view.channel, view.roster, new Map())
    for await (const page of base.differences(view, false, options)) {
      for (const { data, isNew } of page) {
        const key = digest(data)
        const count = (counts.get(key) ?? 0) + (isNew ? 1 : -1)
        if (count > 0) counts.set(key, count)
        else counts.delete(key)
      }
    }
    this.#counts = counts
    this.#indexed = view
    return counts.has(digest(data))
  }
}

function digest(data: unknown): string {
  return toHex(keccak256(encodeUtf8(canonical(data) ?? '')).subarray(0, 16))
}
