import { SkepError } from '@skep/errors'
import { concatBytes, equalBytes } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import type { Change, Entry, KeyRange, OwnBackend, PackedChange } from './backend.js'
import type { Cipher } from './cipher.js'

/** Changes that are applied together, or not at all. Pass it to `put` and `delete`. */
export class Batch {
  /** @internal */
  readonly changes: Change[] = []
  /** @internal The changes to a packed collection, where the back end keeps those apart. */
  readonly packed: PackedChange[] = []
  /** @internal */
  frees = false

  /** @internal The change that this batch will leave `key` with. */
  pending(key: Uint8Array): Change | undefined {
    const matches = (change: Change): boolean => equalBytes(change.key, key)
    const found = this.changes.findLast(matches) ?? this.packed.findLast(matches)
    return found && { key, value: wholeValue(found) }
  }
}

/** Says that a batch leads to space being freed, so that it is taken even when the disk is nearly full. */
export function markFreeing(batch: Batch): void {
  batch.frees = true
}

/** A back end with transactions, encryption of values, and one way to close. All collections of a shed share it. */
export class Engine {
  /** Changes that go with the next write. */
  readonly postponed: Batch = new Batch()
  readonly #backend: OwnBackend
  readonly #cipher: Cipher | undefined
  readonly #writes = new TaskQueue()
  /** Reads may see a write before it resolves, so a flush waits for the one that is under way. */
  #writing: Promise<unknown> | undefined
  #unflushed = true
  #flushing: Promise<void> = Promise.resolve()
  #closing: Promise<void> | undefined
  #closed = false

  constructor(backend: OwnBackend, cipher: Cipher | undefined) {
    this.#backend = backend
    this.#cipher = cipher
  }

  async getMany(keys: readonly Uint8Array[], packed = false): Promise<(Uint8Array | undefined)[]> {
    if (this.#closed) throw closed()
    if (keys.length === 0) return []
    const values = await ((packed && this.#backend.getPacked?.(keys)) || this.#backend.getMany(keys))
    const cipher = this.#cipher
    return cipher ? values.map((value, i) => value && cipher.open(keys[i] as Uint8Array, value)) : values
  }

  async range(range: KeyRange & { limit: number; reverse: boolean }): Promise<Entry[]> {
    if (this.#closed) throw closed()
    const entries = await this.#backend.range(range)
    const cipher = this.#cipher
    return cipher ? entries.map(([key, value]) => [key, cipher.open(key, value)]) : entries
  }

  transaction<T>(task: (batch: Batch) => T | Promise<T>): Promise<T> {
    return this.exclusively(async () => {
      const batch = new Batch()
      const result = await task(batch)
      const { changes, packed, frees } = batch
      if (changes.length + packed.length === 0) return result
      changes.unshift(...this.postponed.changes)
      this.#unflushed = true
      try {
        this.#writing = this.#backend.write(this.seal(changes), { packed: this.seal(packed), frees })
        await this.#writing
        this.postponed.changes.length = 0
      } finally {
        this.#writing = undefined
      }
      return result
    })
  }

  seal(changes: PackedChange[]): PackedChange[] {
    const cipher = this.#cipher
    if (cipher === undefined) return changes
    return changes.map((change) => {
      const [key, value] = [change.key, wholeValue(change)]
      return { key, value: value && cipher.seal(key, value) }
    })
  }

  /** Runs `task` while no other writer can. */
  exclusively<T>(task: () => Promise<T>): Promise<T> {
    if (this.#closing) return Promise.reject(closed())
    const { sharing } = this.#backend
    return this.#writes.run(sharing ? () => sharing.isolate(task) : task)
  }

  /** Callers who have written nothing since the last flush began share that one. */
  flush(): Promise<void> {
    if (this.#closed) return Promise.reject(closed())
    if (this.#unflushed || this.#backend.sharing) {
      this.#unflushed = false
      const flush = (): Promise<void> => this.#backend.flush()
      this.#flushing = (this.#writing?.then(flush, flush) ?? flush()).catch((error) => {
        this.#unflushed = true
        throw error
      })
    }
    return this.#flushing
  }

  async compact(range: KeyRange): Promise<void> {
    if (this.#closed) throw closed()
    await this.#backend.compact?.(range)
  }

  close(): Promise<void> {
    this.#closing ??= this.#writes.run(async () => {
      try {
        await this.flush()
      } finally {
        this.#closed = true
        await this.#backend.close()
      }
    })
    return this.#closing
  }
}

export function wholeValue({ value, tail }: PackedChange): Uint8Array | undefined {
  return value && tail ? concatBytes([value, tail]) : value
}

function closed(): SkepError {
  return new SkepError('CLOSED', 'The store is closed.', { fix: 'Open it again to use it.' })
}
