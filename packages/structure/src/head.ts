import { isSkepError } from '@skep/errors'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import type { ReadOptions, Store } from '@skep/store'
import { probeForEnd } from '@skep/store/internal'
import type { FeedIdentity } from './identity.js'

/** What a writer keeps of a feed that it has dropped. */
export interface Dropped {
  length: number
  /** The signed chunks of its rulings, in hex. Without the earlier ones, no reader would find the next. */
  rulings: string[]
}

/**
 * The lengths that each store's disk has yet to take, or was too full for. All readers of a feed share them: one that
 * took the feed for shorter than another has found it would pass over the updates between.
 */
const unsavedLengths = /* @__PURE__ */ new WeakMap<Store, Map<string, number>>()

/** Finds the length of a feed, and remembers it in the store so that it never seems to shrink. */
export class Head {
  /** Set from the writer's `drop` until its next write, as of the last call of {@link known}. */
  dropped: Dropped | undefined
  readonly #store: Store
  readonly #identity: FeedIdentity
  readonly #key: string
  readonly #dropKey: string
  readonly #unsaved: Map<string, number>

  constructor(store: Store, identity: FeedIdentity) {
    this.#store = store
    this.#identity = identity
    this.#key = `skep/feed-length/${identity.path}`
    this.#dropKey = `skep/feed-dropped/${identity.path}`
    this.#unsaved = unsavedLengths.get(store) ?? new Map()
    unsavedLengths.set(store, this.#unsaved)
  }

  /** The greatest length that this store has seen. */
  async known(): Promise<number> {
    const heard = this.#unsaved.get(this.#key) ?? 0
    const stored = await this.#stored()
    if (stored >= (this.#unsaved.get(this.#key) ?? Infinity)) this.#unsaved.delete(this.#key)
    return Math.max(stored, heard)
  }

  /** Notes a length at once, in memory alone. */
  hear(length: number): void {
    this.#unsaved.set(this.#key, Math.max(this.#unsaved.get(this.#key) ?? 0, length))
  }

  /** For `putMany`, which sets the length atomically with the updates that make it so. */
  note(length: number): Record<string, Uint8Array> {
    return { [this.#key]: encodeUtf8(String(length)), ...(this.dropped && { [this.#dropKey]: new Uint8Array(0) }) }
  }

  async raise(length: number): Promise<void> {
    if ((await this.#stored()) >= length) return
    const raised = this.#store.private.transaction(async (space) => {
      if ((await this.#stored()) < length) space.put(this.#key, encodeUtf8(String(length)))
    })
    // Reading still works on a full disk.
    await raised.catch((error) => {
      if (!isSkepError(error, 'STORAGE_FULL', 'STORAGE_READ_ONLY')) throw error
      this.hear(length)
    })
  }

  /** The length is not forgotten, since whoever has read an index must never meet another update there. */
  async setDropped(dropped: Dropped | undefined): Promise<void> {
    await this.#store.private.put(this.#dropKey, encodeUtf8(dropped ? JSON.stringify(dropped) : ''))
    this.dropped = dropped
  }

  /** One read if the known length is right, and logarithmic in how far it is off if not. A failed probe rejects. */
  async find(options: ReadOptions): Promise<number> {
    const known = await this.known()
    const length = await probeForEnd(known, (indexes) => this.#exist(indexes, options))
    if (length > known) await this.raise(length)
    return length
  }

  async #stored(): Promise<number> {
    const [stored, dropped] = await this.#store.private.getMany([this.#key, this.#dropKey])
    this.dropped = dropped?.length ? JSON.parse(decodeUtf8(dropped)) : undefined
    return stored === undefined ? 0 : Number(decodeUtf8(stored))
  }

  /** An update that is damaged here still counts: its index is taken. */
  async #exist(indexes: readonly number[], options: ReadOptions): Promise<boolean[]> {
    const addresses = indexes.map((index) => this.#identity.address(index))
    const found = await this.#store.hasMany(addresses)
    if (options.local || !this.#store.connected) return found
    const first = found.lastIndexOf(true) + 1
    const fetched = await this.#store.getMany(addresses.slice(first), options)
    return [...found.slice(0, first), ...fetched.map((chunk) => chunk !== undefined)]
  }
}
