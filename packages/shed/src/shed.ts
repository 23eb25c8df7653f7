import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { persistence } from '#persistent'
import type { Backend, OwnBackend } from './backend.js'
import { createMemoryBackend } from './backends/memory.js'
import type { Cipher } from './cipher.js'
import { type Codec, none, uint } from './codecs.js'
import { Index } from './collection.js'
import { type Batch, Engine } from './engine.js'
import { Schema } from './schema.js'
import { Counter, Field, Vector } from './values.js'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** A field, vector or index was stored with other types than it is now declared with. */
    SCHEMA_MISMATCH: true
  }
}

/** The one record that an encrypted database has in the clear. */
export const KEYRING: Uint8Array = /* @__PURE__ */ Uint8Array.of(0, 0)

/** What `withPassword` returns. */
export interface Encryption {
  /** @internal */
  unlock(backend: Backend): Promise<Cipher>
  /** @internal */
  relock(backend: Backend, oldPassword: string, newPassword: string): Promise<void>
}

/** Where a database is kept, and whether it is encrypted. */
export interface ShedOptions {
  /** A folder in Node, an IndexedDB database in browsers. Without it, everything is kept in memory. */
  name?: string
  /** `withPassword(password)` encrypts all values at rest. Give it when the database is created, and every time after. */
  encryption?: Encryption
  /** A database of your own, in place of `name`. */
  backend?: Backend
}

/**
 * Opens a database, creating it if it is new.
 *
 * @example
 * ```ts
 * const shed = await openShed({ name: './data' })
 * const scores = await shed.index('scores', { key: codecs.string, value: codecs.uint })
 * await scores.put('blue', 300)
 * await shed.close()
 * ```
 * @throws {@link SkepError} `STORAGE_LOCKED`, `STORAGE_DAMAGED`, `WRONG_PASSWORD` or `UNSUPPORTED_VERSION`
 */
export function openShed(options: ShedOptions = {}): Promise<Shed> {
  return openPackedShed(options)
}

/**
 * {@link openShed}, where the index called `packed` has large values under consecutive keys. They must have checksums of
 * their own, and are never read by range.
 */
export async function openPackedShed(options: ShedOptions, packed?: string): Promise<Shed> {
  const { name, encryption } = options
  // Either slip would otherwise leave the data in the clear.
  if ('password' in options || (encryption !== undefined && typeof encryption.unlock !== 'function')) {
    throw new SkepError('INVALID_ARGUMENT', 'A password must be given as `encryption: withPassword(password)`.')
  }
  const backend =
    options.backend ?? (name === undefined ? createMemoryBackend() : await persistence.open(checkName(name)))
  try {
    const cipher = await encryption?.unlock(backend)
    if (cipher === undefined && (await backend.getMany([KEYRING]))[0] !== undefined)
      throw new SkepError('WRONG_PASSWORD', 'This store is encrypted.', { fix: 'Open it with its password.' })
    const shed = new Shed(backend, packed, cipher, encryption)
    await shed.upgrade()
    return shed
  } catch (error) {
    await backend.close()
    throw error
  }
}

/** What a shed's back end can tell about its files, if it has any. */
export function filesOf(shed: Shed): Pick<OwnBackend, 'checkFiles' | 'isShortOfRoom'> {
  return shed.backend
}

/** Whether there is a database called `name`, even a damaged one. */
export async function shedExists(name: string): Promise<boolean> {
  return persistence.exists(checkName(name))
}

/** Deletes a database, if there is one. Other files in its folder stay. */
export async function deleteShed(name: string): Promise<void> {
  return persistence.delete(checkName(name))
}

/** Named, typed collections in one database. Declaring one checks it against the stored schema. */
export class Shed {
  /** @internal */
  readonly backend: OwnBackend
  readonly #packed: string | undefined
  readonly #cipher: Cipher | undefined
  readonly #encryption: Encryption | undefined
  readonly #engine: Engine
  readonly #schema: Schema

  /** @internal */
  constructor(backend: OwnBackend, packed?: string, cipher?: Cipher, encryption?: Encryption) {
    this.#encryption = encryption
    this.backend = backend
    this.#cipher = cipher
    this.#engine = new Engine(backend, cipher)
    this.#schema = new Schema(this.#engine, backend.format ?? 1)
    this.#packed = backend.getPacked && packed
  }

  /** @internal */
  async upgrade(): Promise<void> {
    await this.backend.upgrade?.(
      await this.#schema.raiseVersion(),
      (await this.#schema.read()).find(({ name }) => name === this.#packed)?.id,
    )
  }

  /** Whether others, such as browser tabs, can have this database open too. */
  get shared(): boolean {
    return this.backend.sharing !== undefined
  }

  get encrypted(): boolean {
    return this.#cipher !== undefined
  }

  /**
   * Declares an ordered map, which is created if it is new.
   * @throws {@link SkepError} `SCHEMA_MISMATCH` if `name` is stored with other types, as do the other declarations.
   */
  index<K, V>(name: string, codecs: { key: Codec<K>; value: Codec<V> }): Promise<Index<K, V>> {
    return this.#declare(name, `an index of ${codecs.key.name} to ${codecs.value.name}`, codecs)
  }

  /** Declares a single value. */
  async field<T>(name: string, codec: Codec<T>): Promise<Field<T>> {
    return new Field(await this.#declare(name, `a field of ${codec.name}`, { key: none, value: codec }))
  }

  /** Declares a list of counters. */
  async vector(name: string): Promise<Vector> {
    return new Vector(this.#engine, await this.#declare(name, 'a vector', { key: uint, value: uint }))
  }

  /** Declares one counter. */
  async counter(name: string): Promise<Counter> {
    return new Counter(new Vector(this.#engine, await this.#declare(name, 'a counter', { key: uint, value: uint })))
  }

  /** Gives an index, or any other collection, a new name without moving its data. False if there was none to rename. */
  renameIndex(name: string, newName: string): Promise<boolean> {
    return this.#schema.rename(name, newName)
  }

  /**
   * Runs `task` while nobody else writes, then applies its batch atomically. If it throws, nothing is written.
   * It must write only through `batch`, and in a browser it may be run again if another tab came between.
   */
  transaction<T>(task: (batch: Batch) => T | Promise<T>): Promise<T> {
    return this.#engine.transaction(task)
  }

  /** Makes every resolved write survive a loss of power. */
  flush(): Promise<void> {
    return this.#engine.flush()
  }

  /** Gives the space of deleted entries back to the disk now, where the database would otherwise do it in time. */
  compact(): Promise<void> {
    return this.#engine.compact({ gte: Uint8Array.of(0), lt: Uint8Array.of(255) })
  }

  /**
   * Keys are stored in the clear, to keep their order. This hides a key part that needs no order: it gives a keyed
   * hash of `bytes` in an encrypted shed, and `bytes` themselves in any other.
   */
  blind(bytes: Uint8Array): Uint8Array {
    return this.#cipher ? this.#cipher.blind(bytes) : bytes
  }

  /**
   * Locks the keys of an encrypted shed under a new password. No value is encrypted again.
   * @throws {@link SkepError} `WRONG_PASSWORD`; `INVALID_ARGUMENT` if the shed is not encrypted.
   */
  async changePassword(oldPassword: string, newPassword: string): Promise<void> {
    const encryption = this.#encryption
    if (encryption === undefined) throw new SkepError('INVALID_ARGUMENT', 'This store has no password to change.')
    return this.#engine.exclusively(() => encryption.relock(this.backend, oldPassword, newPassword))
  }

  /** Tells the others who have this database open, if there can be any. */
  post(message: unknown): void {
    this.backend.sharing?.post(message)
  }

  /** Hears what the others `post`, until this shed closes. */
  listen(listener: (message: unknown) => void): void {
    this.backend.sharing?.listen(listener)
  }

  /** Finishes the writes that have begun, flushes and closes. */
  close(): Promise<void> {
    return this.#engine.close()
  }

  async #declare<K, V>(name: string, type: string, codecs: { key: Codec<K>; value: Codec<V> }): Promise<Index<K, V>> {
    return new Index(this.#engine, await this.#schema.declare(checkName(name), type), codecs, name === this.#packed)
  }
}

function checkName(name: unknown): string {
  if (typeof name === 'string' && name !== '') return name
  throw invalidArgument('name', 'text that is not empty', name)
}
