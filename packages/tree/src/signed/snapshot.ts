import { equalBytes } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import type { Difference, DiffOptions } from '../diff.js'
import {
  byKey,
  type Change,
  checkKey,
  copyChanges,
  type Entry,
  isEntry,
  lowerBound,
  overlay,
  sameValue,
} from '../entry.js'
import { OrderedMap, type ScanOptions } from '../ordered-map.js'
import { type Interval, within } from '../range.js'
import type { Tree } from '../tree.js'
import type { LogRecord } from './record.js'

/** Where a change of the tail falls in the tree, and whether it adds an entry (1), removes one (-1) or neither. */
interface Effect {
  rank: number
  growth: number
}

/** One version of a signed map: the tree of its last checkpoint, seen through the few changes since. */
export class Snapshot extends OrderedMap {
  /** How many updates its feed had. Version 0 is the empty map. */
  readonly version: number
  /** @internal */
  readonly tree: Tree
  /** @internal By key. Callers get only copies of these. */
  readonly tail: readonly Change[]
  /** @internal How many updates the tail is from. */
  readonly pending: number
  #effects: Effect[] | undefined

  /** @internal */
  constructor(version: number, tree: Tree, tail: readonly Change[] = [], pending = 0) {
    super()
    this.version = version
    this.tree = tree
    this.tail = tail
    this.pending = pending
  }

  /** @internal The version that the record at `index` makes of this one. */
  after(index: number, { root, pending, changes }: LogRecord): Snapshot {
    const tree = root === this.tree.root ? this.tree : this.tree.withRoot(root)
    const tail = pending === 0 ? [] : pending === 1 ? changes : overlay(this.tail, changes)
    return new Snapshot(index + 1, tree, tail, pending)
  }

  /** @internal This map at a later version, the updates between being of no use. */
  skipTo(version: number): Snapshot {
    if (version === this.version) return this
    return new Snapshot(version, this.tree, this.tail, this.pending + version - this.version)
  }

  async getMany(keys: readonly Uint8Array[], options: ReadOptions = {}): Promise<(Uint8Array | undefined)[]> {
    const recent = keys.map((key) => this.#recent(checkKey(key)))
    const others = keys.filter((_, i) => recent[i] === undefined)
    const values = await this.tree.getMany(others, options)
    let next = 0
    return recent.map((change) => (change ? change.value?.slice() : values[next++]))
  }

  async rank(key: Uint8Array, options: ReadOptions = {}): Promise<number> {
    const [rank, effects] = await Promise.all([this.tree.rank(key, options), this.#locateTail(options)])
    return rank + growthOf(effects.slice(0, lowerBound(this.tail, key)))
  }

  /** What changes from this version to `other`, by key. The cost follows the difference. */
  async *diff(other: Snapshot, options: DiffOptions = {}): AsyncGenerator<Difference> {
    const keys = copyChanges(overlay(this.tail, other.tail)).map(({ key }) => key)
    const [befores, afters] = await Promise.all([this.getMany(keys, options), other.getMany(keys, options)])
    const recent = keys
      .map((key, i) => ({ key, before: befores[i], after: afters[i] }))
      .filter(({ before, after }) => !sameValue(before, after))
    // As a stack, with the next on top.
    if (!options.reverse) recent.reverse()
    const direction = options.reverse ? -1 : 1
    for await (const difference of this.tree.diff(other.tree, options)) {
      while (recent.length > 0 && direction * byKey(recent.at(-1) as Difference, difference) < 0)
        yield recent.pop() as Difference
      if (!this.#recent(difference.key) && !other.#recent(difference.key)) yield difference
    }
    yield* recent.reverse()
  }

  protected async size(options: ReadOptions): Promise<number> {
    const { signal, timeout, local, hold } = options
    return (await this.tree.count({ signal, timeout, local, hold })) + growthOf(await this.#locateTail(options))
  }

  protected async nth(rank: number, { signal, timeout, local, hold }: ReadOptions): Promise<Entry | undefined> {
    const options = { signal, timeout, local, hold }
    let shift = 0
    for (const [i, effect] of (await this.#locateTail(options)).entries()) {
      const change = this.tail[i] as Change
      if (rank < effect.rank + shift) break
      if (rank === effect.rank + shift && isEntry(change)) return copyChanges([change])[0] as Entry
      shift += effect.growth
    }
    return this.tree.at(rank - shift, options)
  }

  protected async *scan(interval: Interval, options: ScanOptions): AsyncGenerator<Entry[]> {
    const recent = copyChanges(within(this.tail, interval))
    const { reverse = false, limit } = options
    if (reverse) recent.reverse()
    const deletes = recent.filter((change) => !isEntry(change)).length
    for await (const page of this.tree.pages({ ...options, limit: limit && limit + deletes })) {
      const last = page.at(-1) as Entry
      const beyond = recent.findIndex((change) => (reverse ? byKey(last, change) : byKey(change, last)) > 0)
      const reached = recent.splice(0, beyond < 0 ? recent.length : beyond)
      yield reached.length === 0 ? page : overlay<Change>(page, reached, reverse).filter(isEntry)
    }
    yield recent.filter(isEntry)
  }

  #recent(key: Uint8Array): Change | undefined {
    const change = this.tail[lowerBound(this.tail, key)]
    return change && equalBytes(change.key, key) ? change : undefined
  }

  async #locateTail(options: ReadOptions): Promise<Effect[]> {
    const keys = this.tail.map(({ key }) => key)
    this.#effects ??= (await this.tree.locate(keys, options)).map(({ rank, value }, i) => ({
      rank,
      growth: Number(isEntry(this.tail[i] as Change)) - Number(value !== undefined),
    }))
    return this.#effects
  }
}

function growthOf(effects: readonly Effect[]): number {
  return effects.reduce((sum, { growth }) => sum + growth, 0)
}
