/** Keeps edits for the moment between their making and their log. docs/formats/messages.md describes the entries. */
import { xchacha20poly1305 } from '@noble/ciphers/chacha.js'
import { concatBytes, fromHex, randomBytes, toHex } from '@skep/hex'
import type { Store } from '@skep/store'

/** An entry that an earlier page left, or that another tab has not saved yet. */
export interface Stashed {
  bytes: Uint8Array
  /** Call it once the log has the edit. */
  forget(): void
}

/** An export leaves out what is below `skep/secret`. */
const KEY = 'skep/secret/stash-key'
const NONCE_SIZE = 24
/** A page has a few megabytes of `localStorage`, and writing to it holds its thread. */
const LARGEST_AT_ONCE = 128 << 10

/**
 * Edits that a structure has shown but not yet appended. A write to a store takes a few turns of the event loop, which
 * a page that is being reloaded does not get. So in a page, an entry goes to `localStorage` before `add` returns,
 * encrypted with a key that is in the store. Elsewhere, and above 128 KiB, it goes to the store's private space.
 *
 * An entry can be found again after its edit has reached the log, so applying one twice must do no harm.
 *
 * @example
 * ```ts
 * const stash = new Stash(store, logs.hold)
 * for (const { bytes, forget } of await stash.open()) await save(bytes).then(forget)
 *
 * const forget = stash.add(edit)
 * await save(edit).then(forget)
 * ```
 */
export class Stash {
  readonly #store: Store
  readonly #path: string
  readonly #prefix: string
  readonly #storage = pageStorage()
  readonly #instance = `${Date.now().toString(36)}-${toHex(randomBytes(6))}`
  #count = 0
  #key: Uint8Array | undefined
  #forgotten: string[] = []

  /** @param name - A path that names the structure and its writer, such as the hold of its log. */
  constructor(store: Store, name: string) {
    this.#store = store
    this.#path = `skep/secret/stash/${name}`
    this.#prefix = `${store.id}/${this.#path}/`
  }

  /** The entries that there are, in the order in which each page added them. Until it resolves, `add` uses the store. */
  async open(): Promise<Stashed[]> {
    const found = new Map<string, Stashed>()
    const keying = this.#storage && this.#loadKey()
    keying?.catch(() => {})
    for await (const [key, bytes] of this.#store.private.entries(this.#path))
      found.set(key.slice(this.#path.length + 1), { bytes, forget: () => this.#delete(key) })
    // A disk that is full takes no key, and the structure can still be read.
    this.#key = await keying?.catch(() => undefined)
    for (const item of Object.keys(this.#storage ?? {}).filter((item) => item.startsWith(this.#prefix))) {
      const bytes = this.#unseal(this.#storage?.getItem(item) ?? '')
      if (bytes) found.set(item.slice(this.#prefix.length), { bytes, forget: () => this.#storage?.removeItem(item) })
    }
    return [...found.keys()].sort().map((id) => found.get(id) as Stashed)
  }

  /**
   * Keeps `bytes` until the function that it returns is called. It never throws: a store that cannot take them will
   * refuse the append too, which is where the app is told.
   */
  add(bytes: Uint8Array): () => void {
    const id = `${this.#instance}-${String(this.#count++).padStart(9, '0')}`
    const storage = this.#storage
    if (storage && this.#key && bytes.length <= LARGEST_AT_ONCE) {
      const nonce = randomBytes(NONCE_SIZE)
      const sealed = concatBytes([nonce, xchacha20poly1305(this.#key, nonce).encrypt(bytes)])
      try {
        storage.setItem(this.#prefix + id, toHex(sealed))
        return () => storage.removeItem(this.#prefix + id)
      } catch {}
    }
    const key = `${this.#path}/${id}`
    this.#store.private.put(key, bytes).catch(() => {})
    return () => this.#delete(key)
  }

  /** Those that are forgotten together go in one transaction. */
  #delete(key: string): void {
    if (this.#forgotten.push(key) > 1) return
    queueMicrotask(() => {
      const keys = this.#forgotten.splice(0)
      const deleting = this.#store.private.transaction((space) => {
        for (const one of keys) space.delete(one)
      })
      deleting.catch(() => {})
    })
  }

  async #loadKey(): Promise<Uint8Array> {
    const { private: space } = this.#store
    return (
      (await space.get(KEY)) ??
      space.transaction(async ({ get, put }) => {
        const key = (await get(KEY)) ?? randomBytes(32)
        put(KEY, key)
        return key
      })
    )
  }

  #unseal(hex: string): Uint8Array | undefined {
    try {
      const sealed = fromHex(hex)
      const nonce = sealed.subarray(0, NONCE_SIZE)
      return this.#key && xchacha20poly1305(this.#key, nonce).decrypt(sealed.subarray(NONCE_SIZE))
    } catch {
      return undefined
    }
  }
}

/** A page whose user has blocked site data throws at the mere mention of it. */
function pageStorage(): Storage | undefined {
  try {
    return typeof document === 'undefined' ? undefined : localStorage
  } catch {
    return undefined
  }
}
