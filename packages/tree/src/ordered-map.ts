import { checkInteger } from '@skep/errors'
import type { ReadOptions } from '@skep/store'
import type { Entry } from './entry.js'
import { type Interval, type KeyRange, toInterval } from './range.js'

export interface ScanOptions extends KeyRange, ReadOptions {
  /** Goes from the highest key to the lowest. */
  reverse?: boolean
  /** The most entries to give. */
  limit?: number
}

/** The reads that a tree and a version of a signed map have in common. Neither ever changes. */
export abstract class OrderedMap {
  /** {@link get} for many keys, in one request for each level of the tree. */
  abstract getMany(keys: readonly Uint8Array[], options?: ReadOptions): Promise<(Uint8Array | undefined)[]>

  /** How many keys are below `key`, which need not be in the map. */
  abstract rank(key: Uint8Array, options?: ReadOptions): Promise<number>

  protected abstract size(options: ReadOptions): Promise<number>

  protected abstract nth(rank: number, options: ReadOptions): Promise<Entry | undefined>

  /** May give empty pages, and more than `limit` entries. */
  protected abstract scan(interval: Interval, options: ScanOptions): AsyncIterable<Entry[]>

  async get(key: Uint8Array, options: ReadOptions = {}): Promise<Uint8Array | undefined> {
    return (await this.getMany([key], options))[0]
  }

  /** How many entries there are, in all or in a range, without a scan. */
  async count(options: KeyRange & ReadOptions = {}): Promise<number> {
    const [first, end] = await this.#ranksOf(options)
    return Math.max(0, end - first)
  }

  /** The entry at an index in the map or in a range, without a scan. -1 is the last. */
  async at(index: number, options: KeyRange & ReadOptions = {}): Promise<Entry | undefined> {
    checkInteger('index', index, { min: Number.MIN_SAFE_INTEGER })
    const [first, end] = await this.#ranksOf(options)
    const rank = index + (index < 0 ? end : first)
    return rank >= first && rank < end ? this.nth(rank, options) : undefined
  }

  /** The entries in a range, by key. Reversed bounds give nothing. */
  async *entries(options: ScanOptions = {}): AsyncGenerator<Entry> {
    for await (const page of this.pages(options)) for (const entry of page) yield entry
  }

  /** {@link entries} in arrays, none empty, which is quicker for long scans. */
  async *pages(options: ScanOptions = {}): AsyncGenerator<Entry[]> {
    let rest = options.limit === undefined ? Infinity : checkInteger('limit', options.limit)
    if (rest === 0) return
    for await (const page of this.scan(toInterval(options), options)) {
      if (page.length >= rest) return yield page.slice(0, rest)
      rest -= page.length
      if (page.length > 0) yield page
    }
  }

  #ranksOf(options: KeyRange & ReadOptions): Promise<[first: number, end: number]> {
    const { start, end } = toInterval(options)
    return Promise.all([start ? this.rank(start, options) : 0, end ? this.rank(end, options) : this.size(options)])
  }
}
