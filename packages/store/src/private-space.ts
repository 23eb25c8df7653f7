import { invalidArgument } from '@skep/errors/internal'
import { concatBytes, decodeUtf8, encodeUtf8 } from '@skep/hex'
import type { Batch } from '@skep/shed'
import { addChecksum, DAMAGED, recordDamaged, removeChecksum } from './db/checksum.js'
import type { Tables } from './db/tables.js'
import { checkName } from './names.js'

/** Reads see what was stored before the transaction; writes take effect together when it ends. */
export interface PrivateTransaction {
  get(key: string): Promise<Uint8Array | undefined>
  getMany(keys: readonly string[]): Promise<(Uint8Array | undefined)[]>
  put(key: string, value: Uint8Array): void
  delete(key: string): void
}

/**
 * Values that stay on this device: they are not chunks, and no remote ever sees them. Keys are paths, such as
 * `my-app/theme`. Those below `skep` belong to Skep's packages.
 */
export class PrivateSpace {
  readonly #tables: Tables

  /** @internal */
  constructor(tables: Tables) {
    this.#tables = tables
  }

  /** The value under `key`, or `undefined` if there is none. */
  async get(key: string): Promise<Uint8Array | undefined> {
    return (await this.getMany([key]))[0]
  }

  /** {@link get} for each key, in the same order. */
  async getMany(keys: readonly string[]): Promise<(Uint8Array | undefined)[]> {
    const rows = await this.#tables.private.getMany(keys.map((key) => checkName('key', key)))
    return rows.map((row) => row && decodeRow(row)[1])
  }

  /** Sets a value. Once resolved, it survives the end of the process. */
  put(key: string, value: Uint8Array): Promise<void> {
    return this.transaction((space) => space.put(key, value))
  }

  /** Removes the value under exactly this key, if there is one. Those below it stay. */
  delete(key: string): Promise<void> {
    return this.transaction((space) => space.delete(key))
  }

  /** The entries at and below `parent`, or all of them, in no particular order. */
  async *entries(parent?: string): AsyncGenerator<[key: string, value: Uint8Array]> {
    const prefix = parent === undefined ? undefined : checkName('parent', parent)
    for await (const [, row] of this.#tables.private.entries({ prefix })) yield decodeRow(row)
  }

  /**
   * Runs `task` while nobody else writes to the store, also in other tabs, where it may be run again.
   * It may read from the store, but a write other than through `space` would wait for good.
   */
  transaction<T>(task: (space: PrivateTransaction) => T | Promise<T>): Promise<T> {
    return this.#tables.shed.transaction((batch) =>
      task({
        get: (key) => this.get(key),
        getMany: (keys) => this.getMany(keys),
        put: (key, value) => writePrivate(this.#tables, batch, key, value),
        delete: (key) => this.#tables.private.delete(checkName('key', key), batch),
      }),
    )
  }
}

export function writePrivate(tables: Tables, batch: Batch, key: string, value: Uint8Array): void {
  if (!(value instanceof Uint8Array)) throw invalidArgument('A private value', 'a Uint8Array', typeof value)
  tables.private.put(key, addChecksum(encodePair(checkName('key', key), value)), batch)
}

/** `key ‖ 0xff ‖ value`. UTF-8 never has that byte. */
export function encodePair(key: string, value: Uint8Array): Uint8Array {
  return concatBytes([encodeUtf8(key), Uint8Array.of(0xff), value])
}

export function decodePair(pair: Uint8Array): [key: string, value: Uint8Array] {
  const end = pair.indexOf(0xff)
  return [decodeUtf8(pair.subarray(0, Math.max(end, 0)), 'A private key'), pair.slice(end + 1)]
}

function decodeRow(row: Uint8Array): [key: string, value: Uint8Array] {
  const pair = removeChecksum(row)
  if (pair === DAMAGED) throw recordDamaged()
  return decodePair(pair)
}
