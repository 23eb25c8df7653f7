import { checkInteger } from '@skep/errors/internal'
import type { ReadOptions } from '@skep/store'
import { checkKey, type Entry } from './entry.js'
import { type Interval, type KeyRange, toInterval } from './range.js'

/** Which entries to read, and in which order. By default all, from the lowest key. */
export interface ScanOptions extends KeyRange, ReadOptions {
  /** Goes from the highest key to the lowest. */
  reverse?: boolean
  /** The most entries to give. */
  limit?: number
  /** @internal How many entries the reader is likely to take, so that those are fetched together. */
  expected?: number
}

/** The reads that a tree and a version of a signed map have in common. Neither ever changes. */
export abstract class OrderedMap {
  /** {@link get} for many keys, in one request for each level of the tree. */
  abstract getMany(keys: readonly Uint8Array[], options?: ReadOptions): Promise<(Uint8Array | undefined)[]>

  /** @internal */
  abstract size(interval: Interval, options: ReadOptions): Promise<number>

  /** @internal `index` is within the interval. */
  abstract nth(interval: Interval, index: number, options: ReadOptions): Promise<Entry | undefined>

  /** @internal May give empty pages, and more than `limit` entries. */
  protected abstract scan(interval: Interval, options: ScanOptions): AsyncIterable<Entry[]>

  /** The value of `key`, or `undefined` if it has none. It reads one path. */
  async get(key: Uint8Array, options: ReadOptions = {}): Promise<Uint8Array | undefined> {
    return (await this.getMany([key], options))[0]
  }

  /** How many entries there are, in all or in a range, without a scan. */
  async count(options: KeyRange & ReadOptions = {}): Promise<number> {
    return this.size(toInterval(options), options)
  }

  /** How many keys are below `key`, which need not be in the map. */
  async rank(key: Uint8Array, options: ReadOptions = {}): Promise<number> {
    return this.size({ end: checkKey(key) }, options)
  }

  /** The entry at an index in the map or in a range, without a scan. -1 is the last. */
  async at(index: number, options: KeyRange & ReadOptions = {}): Promise<Entry | undefined> {
    checkInteger('index', index, { min: Number.MIN_SAFE_INTEGER })
    const interval = toInterval(options)
    const size = await this.size(interval, options)
    return index < size && index >= -size ? this.nth(interval, index < 0 ? index + size : index, options) : undefined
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
}
