import { compareBytes, concatBytes } from '@skep/hex'
import type { Change, Entry, KeyRange } from '../backend.js'
import { toText } from '../backends/memory.js'
import type { Level } from '../leveldb/level.node.js'
import { appliedRow, type Position } from './keys.node.js'
import { decodeFrame, type Extent, encodeFrame, type Frame, NO_EXTENT } from './records.node.js'
import type { Series } from './series.node.js'

/** The index is given what is pending once there are this many writes, or bytes of them. */
const MOST_WRITES = 512
const MOST_BYTES = 2 << 20
const MOST_PEEKS = 2
const LARGEST_KEPT_READ = 512
const MOST_KEPT_READS = 64

/**
 * Ordered keys and values. A write goes to the journal, where it survives the process, and to memory, where reads see it,
 * without leaving this thread. LevelDB, the index, gets hundreds at once, and a row that each of them changed only once.
 */
export class Rows {
  /** The size of the writes that the index does not have yet. */
  pendingBytes = 0
  readonly #level: Level
  readonly #journal: Series
  /** What the index does not have yet, by the first byte of the key, so that a range looks only at its own collection. */
  readonly #pending = new Map<number | undefined, Map<string, Change>>()
  /** Small rows that were read alone or found absent, as a hold's id is before every write. */
  readonly #kept = new Map<string, Uint8Array | undefined>()
  #position: Position
  #applied: number

  /** @param applied - The number of the last write that the index has. Those since then are to be `remember`ed. */
  constructor(level: Level, journal: Series, applied: number, position: Position) {
    this.#level = level
    this.#journal = journal
    this.#applied = applied
    this.#position = position
  }

  /** How many writes there have ever been. */
  get count(): number {
    return this.#position.number
  }

  /** How much is pending, where 1 is enough for the index to be given it. */
  get backlog(): number {
    return Math.max((this.#position.number - this.#applied) / MOST_WRITES, this.pendingBytes / MOST_BYTES)
  }

  async getMany(keys: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]> {
    if (keys.length <= MOST_PEEKS) return keys.map((key) => this.peek(key)?.slice())
    const pending = keys.map((key) => this.#pending.get(key[0])?.get(toText(key)))
    const stored = await this.#level.getMany(keys.filter((_, i) => pending[i] === undefined))
    let next = 0
    return pending.map((change) => (change ? change.value?.slice() : stored[next++]))
  }

  async range(range: KeyRange & { limit: number; reverse: boolean }): Promise<Entry[]> {
    const [low, high] = [toText(range.gte), toText(range.lt)]
    const pending = new Map<string, Change>()
    let deleted = 0
    for (const [id = 0, changes] of this.#pending) {
      if (id < (range.gte[0] ?? 0) || id > (range.lt[0] ?? 0)) continue
      for (const [text, change] of changes) {
        if (text < low || text >= high) continue
        pending.set(text, change)
        if (change.value === undefined) deleted++
      }
    }
    const stored = await this.#level.range({ ...range, limit: range.limit + deleted })
    if (pending.size === 0) return stored

    const entries = stored.filter(([key]) => !pending.has(toText(key)))
    for (const { key, value } of pending.values()) if (value) entries.push([key, value])
    entries.sort(([a], [b]) => (range.reverse ? compareBytes(b, a) : compareBytes(a, b)))
    return entries.slice(0, range.limit).map(([key, value]) => [key.slice(), value.slice()])
  }

  /** The entries of a range, a page at a time. */
  async *pages({ gte, lt }: KeyRange, limit = 256): AsyncGenerator<Entry[]> {
    for (let from = gte; ; ) {
      const page = await this.range({ gte: from, lt, limit, reverse: false })
      const last = page.at(-1)
      if (last === undefined) return
      yield page
      from = concatBytes([last[0], Uint8Array.of(0)])
    }
  }

  /** @param packed - What was added to a pack for this write, which counts only if that is whole. */
  write(changes: readonly Change[], packed: Extent = NO_EXTENT): void {
    const record = this.record(changes, packed)
    this.pendingBytes += record.length
    // From the record, since the caller may reuse its arrays.
    this.remember((decodeFrame(record) as Frame).changes)
  }

  /** Adds rows to the journal alone, for those that the index has as they are. */
  record(changes: readonly Change[], packed: Extent = NO_EXTENT): Buffer {
    const number = this.#position.number + 1
    const record = encodeFrame({ number, packed, changes })
    const { file, offset, size } = this.#journal.append(record)
    this.#position = { number, file, offset: offset + size }
    return record
  }

  remember(changes: readonly Change[]): void {
    for (const change of changes) {
      const [id, text] = [change.key[0], toText(change.key)]
      const collection = this.#pending.get(id) ?? this.#pending.set(id, new Map()).get(id)
      collection?.set(text, change)
      this.#kept.delete(text)
    }
  }

  /**
   * Gives the index what is pending now, while writing goes on. `sync` comes first, so that the index never has a write
   * that a loss of power can take from the files. Only one may run at a time.
   */
  async checkpoint(sync: () => Promise<void>): Promise<void> {
    const [position, bytes] = [this.#position, this.pendingBytes]
    if (position.number === this.#applied) return
    const taken = [...this.#pending.values()].map((pending) => ({
      pending,
      texts: [...pending.keys()],
      changes: [...pending.values()],
    }))
    await sync()
    await this.#level.write([...taken.flatMap(({ changes }) => changes), appliedRow(position)])
    for (const { pending, texts, changes } of taken) {
      texts.forEach((text, i) => void (pending.get(text) === changes[i] && pending.delete(text)))
    }
    this.#applied = position.number
    this.pendingBytes -= bytes
  }

  /** One row, without a copy: it must not be changed or handed on. */
  peek(key: Uint8Array): Uint8Array | undefined {
    const text = toText(key)
    const change = this.#pending.get(key[0])?.get(text)
    if (change !== undefined) return change.value
    if (this.#kept.has(text)) return this.#kept.get(text)
    const value = this.#level.get(key)
    if (value !== undefined && value.length > LARGEST_KEPT_READ) return value
    if (this.#kept.size >= MOST_KEPT_READS) this.#kept.clear()
    this.#kept.set(text, value)
    return value
  }
}
