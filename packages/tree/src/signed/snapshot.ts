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
  change: Change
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
  #effects: Map<Change, Effect> | undefined

  /** @internal */
  constructor(version: number, tree: Tree, tail: readonly Change[] = [], pending = 0) {
    super()
    this.version = version
    this.tree = tree
    this.tail = tail
    this.pending = pending
  }

  /** Whether nothing has been written to it: it is new, or has started afresh after a drop. */
  get isBlank(): boolean {
    return this.tree.root === undefined && this.tail.length === 0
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

  /** @internal */
  async size(interval: Interval, options: ReadOptions): Promise<number> {
    const [size, effects] = await Promise.all([this.tree.size(interval, options), this.#effectsIn(interval, options)])
    return effects.reduce((sum, { growth }) => sum + growth, size)
  }

  /** @internal */
  async nth(interval: Interval, index: number, options: ReadOptions): Promise<Entry | undefined> {
    // The place in the tree, as if the changes that have been passed were not there.
    let wanted = index + (interval.start ? await this.tree.rank(interval.start, options) : 0)
    for (const { change, rank, growth } of await this.#effectsIn(interval, options)) {
      if (wanted < rank) break
      if (wanted === rank && isEntry(change)) return copyChanges([change])[0] as Entry
      wanted -= growth
    }
    return this.tree.nth({}, wanted, options)
  }

  /** @internal */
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

  /** Each change is looked up in the tree once, and only when an interval has it. */
  async #effectsIn(interval: Interval, options: ReadOptions): Promise<Effect[]> {
    this.#effects ??= new Map()
    const [effects, changes] = [this.#effects, within(this.tail, interval)]
    const unknown = changes.filter((change) => !effects.has(change))
    const keys = unknown.map(({ key }) => key)
    for (const [i, { rank, value }] of (await this.tree.locate(keys, options)).entries()) {
      const change = unknown[i] as Change
      effects.set(change, { change, rank, growth: Number(isEntry(change)) - Number(value !== undefined) })
    }
    return changes.map((change) => effects.get(change) as Effect)
  }
}
