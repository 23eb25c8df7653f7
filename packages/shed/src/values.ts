import type { Index } from './collection.js'
import type { Batch, Engine } from './engine.js'

/** One value. */
export class Field<T> {
  readonly #index: Index<null, T>

  /** @internal */
  constructor(index: Index<null, T>) {
    this.#index = index
  }

  /** With a `batch`, sees the changes that are in it. */
  get(batch?: Batch): Promise<T | undefined> {
    return this.#index.get(null, batch)
  }

  /** Replaces the value, in a transaction of its own. */
  put(value: T): Promise<void>
  /** Adds the change to `batch`, and writes nothing yet. */
  put(value: T, batch: Batch): void
  put(value: T, batch?: Batch): unknown {
    return batch ? this.#index.put(null, value, batch) : this.#index.put(null, value)
  }
}

/** Numbered counters that start at 0 and never go below it. */
export class Vector {
  readonly #engine: Engine
  readonly #index: Index<number, number>

  /** @internal */
  constructor(engine: Engine, index: Index<number, number>) {
    this.#engine = engine
    this.#index = index
  }

  /** The counter at `position`. With a `batch`, it sees the changes that are in it. */
  async get(position: number, batch?: Batch): Promise<number> {
    return (await this.#index.get(position, batch)) ?? 0
  }

  /** Sets one counter, in a transaction of its own. */
  put(position: number, value: number): Promise<void>
  /** Adds the change to `batch`, and writes nothing yet. */
  put(position: number, value: number, batch: Batch): void
  put(position: number, value: number, batch?: Batch): unknown {
    return batch ? this.#index.put(position, value, batch) : this.#index.put(position, value)
  }

  /** Adds `amount`, which may be negative, atomically, and resolves to the new value. */
  async add(position: number, amount: number, batch?: Batch): Promise<number> {
    if (batch === undefined) return this.#engine.transaction((own) => this.add(position, amount, own))
    const value = Math.max(0, (await this.get(position, batch)) + amount)
    this.put(position, value, batch)
    return value
  }
}

/** One counter that starts at 0 and never goes below it. */
export class Counter {
  readonly #vector: Vector

  /** @internal */
  constructor(vector: Vector) {
    this.#vector = vector
  }

  /** The count. With a `batch`, it sees the changes that are in it. */
  get(batch?: Batch): Promise<number> {
    return this.#vector.get(0, batch)
  }

  /** Sets the count, in a transaction of its own. */
  put(value: number): Promise<void>
  /** Adds the change to `batch`, and writes nothing yet. */
  put(value: number, batch: Batch): void
  put(value: number, batch?: Batch): unknown {
    return batch ? this.#vector.put(0, value, batch) : this.#vector.put(0, value)
  }

  /** Adds `amount`, which may be negative, atomically, and resolves to the new value. */
  add(amount: number, batch?: Batch): Promise<number> {
    return this.#vector.add(0, amount, batch)
  }
}
