import { SkepError } from '@skep/errors'
import { equalBytes } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import type { Backend, Change, Entry, KeyRange } from './backend.js'
import type { Cipher } from './cipher.js'

/** Changes that are applied together, or not at all. Pass it to `put` and `delete`. */
export class Batch {
  /** @internal */
  readonly changes: Change[] = []

  /** @internal The change that this batch will leave `key` with. */
  pending(key: Uint8Array): Change | undefined {
    return this.changes.findLast((change) => equalBytes(change.key, key))
  }
}

/** A back end with transactions, encryption of values, and one way to close. All collections of a shed share it. */
export class Engine {
  readonly #backend: Backend
  readonly #cipher: Cipher | undefined
  readonly #writes = new TaskQueue()
  #unflushed = true
  #flushing: Promise<void> = Promise.resolve()
  #closing: Promise<void> | undefined
  #closed = false

  constructor(backend: Backend, cipher: Cipher | undefined) {
    this.#backend = backend
    this.#cipher = cipher
  }

  async getMany(keys: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]> {
    if (this.#closed) throw closed()
    if (keys.length === 0) return []
    const values = await this.#backend.getMany(keys)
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
    const cipher = this.#cipher
    return this.exclusively(async () => {
      const batch = new Batch()
      const result = await task(batch)
      if (batch.changes.length === 0) return result
      await this.#backend.write(
        cipher
          ? batch.changes.map(({ key, value }) => ({ key, value: value && cipher.seal(key, value) }))
          : batch.changes,
      )
      this.#unflushed = true
      return result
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
      this.#flushing = this.#backend.flush().catch((error) => {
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

function closed(): SkepError {
  return new SkepError('CLOSED', 'The store is closed.', { fix: 'Open it again to use it.' })
}
