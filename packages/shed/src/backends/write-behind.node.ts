import { compareBytes } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import type { Backend, Change, Entry, KeyRange } from '../backend.js'
import { uint } from '../codecs.js'
import { type Journal, sizeOf } from './journal.node.js'
import { toText } from './memory.js'

/** The number of the last write that the database has. It lies beyond every collection's keys. */
const APPLIED = /* @__PURE__ */ Uint8Array.of(255)
const LARGEST_JOURNALED_WRITE = 32 << 10
const LARGEST_JOURNAL = 256 << 10
const LARGEST_KEPT_READ = 512
const MOST_KEPT_READS = 64

/**
 * Makes small writes cheap. Each LevelDB write is a trip to the thread pool, which costs more than signing a chunk. So a
 * small one only goes to the journal, where it survives the process, and to memory, where reads see it; LevelDB gets
 * hundreds at once, and rows that each of them changed are written once. Writes are numbered in both places, so that
 * after any crash, what is recovered is all writes up to some point.
 */
export class WriteBehind implements Backend {
  readonly #database: Backend
  readonly #journal: Journal
  readonly #fail: (error: unknown) => Error
  readonly #pending = new Map<string, Change>()
  /** Small rows that were read alone since the database last changed, as a hold's id is before every write. */
  #kept = new Map<string, Uint8Array>()
  readonly #writes = new TaskQueue()
  #number: number

  static async open(database: Backend, journal: Journal, fail: (error: unknown) => Error): Promise<WriteBehind> {
    const [applied] = await database.getMany([APPLIED])
    return new WriteBehind(database, journal, fail, applied === undefined ? 0 : uint.decode(applied))
  }

  private constructor(database: Backend, journal: Journal, fail: (error: unknown) => Error, applied: number) {
    this.#database = database
    this.#journal = journal
    this.#fail = fail
    this.#number = applied
    for (const changes of journal.recover(applied)) this.#remember(changes)
  }

  async getMany(keys: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]> {
    if (this.#pending.size === 0) return this.#database.getMany(keys)
    if (keys.length === 1) return [await this.#get(keys[0] as Uint8Array)]
    const pending = keys.map((key) => this.#pending.get(toText(key)))
    const others = keys.filter((_, i) => pending[i] === undefined)
    const stored = others.length > 0 ? await this.#database.getMany(others) : []
    let next = 0
    return pending.map((change) => (change ? change.value?.slice() : stored[next++]))
  }

  async range(range: KeyRange & { limit: number; reverse: boolean }): Promise<Entry[]> {
    const [low, high] = [toText(range.gte), toText(range.lt)]
    const pending = new Map<string, Change>()
    for (const [text, change] of this.#pending) if (text >= low && text < high) pending.set(text, change)
    // Enough that `limit` are left if every pending change deletes one.
    const stored = await this.#database.range({ ...range, limit: range.limit + pending.size })
    if (pending.size === 0) return stored

    const entries = stored.filter(([key]) => !pending.has(toText(key)))
    for (const { key, value } of pending.values()) if (value) entries.push([key.slice(), value.slice()])
    return entries.sort(([a], [b]) => (range.reverse ? compareBytes(b, a) : compareBytes(a, b))).slice(0, range.limit)
  }

  write(changes: readonly Change[]): Promise<void> {
    return this.#writes.run(() => {
      const size = sizeOf(changes)
      if (size > LARGEST_JOURNALED_WRITE || this.#journal.size + size > LARGEST_JOURNAL) return this.#apply(changes)
      try {
        return this.#remember(this.#journal.append(this.#number + 1, changes))
      } catch (error) {
        throw this.#fail(error)
      }
    })
  }

  async flush(): Promise<void> {
    await this.#writes.run(() => this.#apply([]))
    await this.#database.flush()
  }

  async compact(range: KeyRange): Promise<void> {
    await this.#writes.run(() => this.#apply([]))
    await this.#database.compact?.(range)
  }

  async close(): Promise<void> {
    await this.#writes.idle()
    this.#journal.close()
    await this.#database.close()
  }

  async #get(key: Uint8Array): Promise<Uint8Array | undefined> {
    const text = toText(key)
    const change = this.#pending.get(text)
    if (change !== undefined) return change.value?.slice()
    const kept = this.#kept
    if (kept.has(text)) return kept.get(text)?.slice()
    const [value] = await this.#database.getMany([key])
    if (value && value.length <= LARGEST_KEPT_READ && kept.size < MOST_KEPT_READS) kept.set(text, value.slice())
    return value
  }

  #remember(changes: readonly Change[]): void {
    this.#number++
    for (const change of changes) this.#pending.set(toText(change.key), change)
  }

  /** Gives the database all that is pending, and `changes` after it, in one write. */
  async #apply(changes: readonly Change[]): Promise<void> {
    if (changes.length + this.#pending.size === 0) return
    const number = this.#number + 1
    await this.#database.write([...this.#pending.values(), ...changes, { key: APPLIED, value: uint.encode(number) }])
    this.#number = number
    this.#pending.clear()
    // A new map, so that a read which began before the write cannot add to it.
    this.#kept = new Map()
    if (this.#journal.size > 0) this.#journal.clear()
  }
}
