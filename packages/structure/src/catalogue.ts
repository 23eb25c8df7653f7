import { SkepError, unsupportedVersion } from '@skep/errors'
import { decodeUtf8, encodeUtf8, equalBytes } from '@skep/hex'
import type { Store } from '@skep/store'

const VERSION = 1

/** The JSON of an array whose first item is the format's version. */
export function encodeRow(fields: readonly unknown[]): Uint8Array {
  return encodeUtf8(JSON.stringify([VERSION, ...fields]))
}

export function decodeRow(bytes: Uint8Array, format: string): unknown[] {
  let parsed: unknown
  try {
    parsed = JSON.parse(decodeUtf8(bytes))
  } catch {}
  if (!Array.isArray(parsed) || parsed.length < 2) throw new SkepError('MALFORMED', `It is not a ${format}.`)
  const version: unknown = parsed.shift()
  if (version !== VERSION) throw unsupportedVersion(format, version, VERSION)
  return parsed
}

/** What a device has noted about structures of one kind, by key. It is in the private space, which no remote sees. */
export class Catalogue<T extends readonly unknown[]> {
  readonly #store: Store
  readonly #path: string
  /** A run of writes reads one row each time, which another tab may have changed, but seldom has. */
  #last: { stored: Uint8Array; row: T } | undefined

  /** @param path - Such as `skep/channels`. */
  constructor(store: Store, path: string) {
    this.#store = store
    this.#path = path
  }

  async get(key: string): Promise<T | undefined> {
    const stored = await this.#store.private.get(`${this.#path}/${key}`)
    return stored && this.#decode(stored)
  }

  async *list(): AsyncGenerator<[key: string, row: T]> {
    for await (const [key, stored] of this.#store.private.entries(this.#path))
      yield [key.slice(this.#path.length + 1), this.#decode(stored)]
  }

  /** Changes a row atomically, also across tabs. `undefined` deletes it. */
  update(key: string, change: (old: T | undefined) => T | undefined): Promise<void> {
    return this.#store.private.transaction(async (space) => {
      const old = await this.get(key)
      const row = change(old)
      if (row === undefined) space.delete(`${this.#path}/${key}`)
      else if (row !== old) space.put(`${this.#path}/${key}`, encodeRow(row))
    })
  }

  #decode(stored: Uint8Array): T {
    if (!this.#last || !equalBytes(this.#last.stored, stored))
      this.#last = { stored, row: decodeRow(stored, `row of ${this.#path}`) as unknown as T }
    return this.#last.row
  }
}
