import { checkInteger } from '@skep/errors/internal'
import { compareBytes, concatBytes } from '@skep/hex'
import { collect } from '@skep/internal/async'
import { allocateBytes } from '@skep/internal/bytes'
import type { Change, KeyRange } from './backend.js'
import type { Codec } from './codecs.js'
import { type Batch, type Engine, wholeValue } from './engine.js'

/** The keys that meet all the bounds that are given. They compare by their encoded bytes. */
export interface Bounds<K> {
  gt?: K
  gte?: K
  lt?: K
  lte?: K
  /** Only keys whose bytes begin with this one's. For a tuple, give its first parts. */
  prefix?: K extends unknown[] ? Partial<K> : K
}

/** Which entries to read: in rising order unless `reverse`, and all of them unless there is a `limit`. */
export interface RangeOptions<K> extends Bounds<K> {
  reverse?: boolean
  limit?: number
}

const PAGE_SIZE = 256
/** A caller who names no limit often stops early, and rows can be large, so pages begin at this size and double. */
const FIRST_PAGE_SIZE = 8

/** Keys and values in key order. */
export class Index<K, V> {
  readonly #engine: Engine
  readonly #id: number
  readonly #key: Codec<K>
  readonly #value: Codec<V>
  readonly #packed: boolean

  /** @internal */
  constructor(engine: Engine, id: number, codecs: { key: Codec<K>; value: Codec<V> }, packed = false) {
    this.#packed = packed
    this.#engine = engine
    this.#id = id
    this.#key = codecs.key
    this.#value = codecs.value
  }

  /** With a `batch`, sees the changes that are in it. */
  async get(key: K, batch?: Batch): Promise<V | undefined> {
    const stored = this.#encodeKey(key)
    const pending = batch?.pending(stored)
    const value = pending ? pending.value : (await this.#engine.getMany([stored], this.#packed))[0]
    return value && this.#value.decode(value)
  }

  /** The value of each key, in the same order, with `undefined` for one that has none. */
  async getMany(keys: readonly K[]): Promise<(V | undefined)[]> {
    const values = await this.#engine.getMany(
      keys.map((key) => this.#encodeKey(key)),
      this.#packed,
    )
    return values.map((value) => value && this.#value.decode(value))
  }

  /** Whether the key has a value. */
  async has(key: K): Promise<boolean> {
    return (await this.hasMany([key]))[0] === true
  }

  /** {@link has} for each key, in the same order. */
  async hasMany(keys: readonly K[]): Promise<boolean[]> {
    const values = await this.#engine.getMany(
      keys.map((key) => this.#encodeKey(key)),
      this.#packed,
    )
    return values.map((value) => value !== undefined)
  }

  /** Sets a value, in a transaction of its own. Inside a transaction, pass its batch instead. */
  put(key: K, value: V): Promise<void>
  /** Adds the change to `batch`, and writes nothing yet. */
  put(key: K, value: V, batch: Batch): void
  put(key: K, value: V, batch?: Batch): Promise<void> | undefined {
    return this.#change({ key: this.#encodeKey(key), value: this.#value.encode(value) }, batch)
  }

  /** Removes a key if it is there, in a transaction of its own. Inside a transaction, pass its batch instead. */
  delete(key: K): Promise<void>
  /** Adds the deletion to `batch`, and writes nothing yet. */
  delete(key: K, batch: Batch): void
  delete(key: K, batch?: Batch): Promise<void> | undefined {
    return this.#change({ key: this.#encodeKey(key), value: undefined }, batch)
  }

  /** Reads a page at a time and holds nothing open, so it is safe to write, or to stop, while iterating. */
  async *entries(options: RangeOptions<K> = {}): AsyncGenerator<[K, V]> {
    const { reverse = false } = options
    const range = this.#range(options)
    let left = options.limit === undefined ? Infinity : checkInteger('limit', options.limit)
    let size = left === Infinity ? FIRST_PAGE_SIZE : PAGE_SIZE
    for (; left > 0 && compareBytes(range.gte, range.lt) < 0; size *= 2) {
      const limit = Math.min(left, size, PAGE_SIZE)
      const page = await this.#engine.range({ ...range, reverse, limit })
      for (const [key, value] of page) yield [this.#key.decode(key.subarray(1)), this.#value.decode(value)]
      const last = page[limit - 1]?.[0]
      if (last === undefined) return
      if (reverse) range.lt = last
      else range.gte = successor(last)
      left -= limit
    }
  }

  /** {@link entries} in one array. */
  async list(options: RangeOptions<K> = {}): Promise<[K, V][]> {
    return collect(this.entries(options))
  }

  /** The entry with the lowest key within the bounds, if there is one. */
  async first(bounds: Bounds<K> = {}): Promise<[K, V] | undefined> {
    return (await this.list({ ...bounds, limit: 1 }))[0]
  }

  /** The entry with the highest key within the bounds, if there is one. */
  async last(bounds: Bounds<K> = {}): Promise<[K, V] | undefined> {
    return (await this.list({ ...bounds, limit: 1, reverse: true }))[0]
  }

  /** Reads every entry in the range. */
  async count(bounds: Bounds<K> = {}): Promise<number> {
    let count = 0
    for await (const _ of this.entries(bounds)) count++
    return count
  }

  /** @internal */
  putJoined(key: K, value: Uint8Array, tail: Uint8Array, batch: Batch): void {
    const change = { key: this.#encodeKey(key), value, tail }
    this.#change(this.#packed ? change : { key: change.key, value: wholeValue(change) }, batch)
  }

  #change(change: Change, batch: Batch | undefined): Promise<void> | undefined {
    if (batch === undefined) return this.#engine.transaction((own) => this.#change(change, own))
    const changes = this.#packed ? batch.packed : batch.changes
    changes.push(change)
    return undefined
  }

  #encodeKey(key: K): Uint8Array {
    const encoded = this.#key.encode(key)
    const stored = allocateBytes(encoded.length + 1)
    stored[0] = this.#id
    stored.set(encoded, 1)
    return stored
  }

  #range({ gt, gte, lt, lte, prefix }: Bounds<K>): KeyRange {
    const start = prefix === undefined ? Uint8Array.of(this.#id) : this.#encodeKey(prefix as K)
    const [lower, upper]: [Uint8Array[], Uint8Array[]] = [[start], [endOfPrefix(start)]]
    if (gte !== undefined) lower.push(this.#encodeKey(gte))
    if (gt !== undefined) lower.push(successor(this.#encodeKey(gt)))
    if (lt !== undefined) upper.push(this.#encodeKey(lt))
    if (lte !== undefined) upper.push(successor(this.#encodeKey(lte)))
    return { gte: lower.sort(compareBytes).at(-1) as Uint8Array, lt: upper.sort(compareBytes)[0] as Uint8Array }
  }
}

/** Puts `value ‖ tail`, where possible without copying `value`, which must not change until the batch is written. */
export function putJoined<K>(
  index: Index<K, Uint8Array>,
  key: K,
  [value, tail]: [Uint8Array, Uint8Array],
  batch: Batch,
): void {
  index.putJoined(key, value, tail, batch)
}

/** The very next key. */
function successor(key: Uint8Array): Uint8Array {
  return concatBytes([key, Uint8Array.of(0)])
}

/** The first key after all that begin with `prefix`. There is one, since no collection has the id 255. */
function endOfPrefix(prefix: Uint8Array): Uint8Array {
  const end = prefix.slice(0, prefix.findLastIndex((byte) => byte < 255) + 1)
  end[end.length - 1] = (end.at(-1) as number) + 1
  return end
}
