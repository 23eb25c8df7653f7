import { xchacha20poly1305 } from '@noble/ciphers/chacha.js'
import { deriveKey } from '@skep/blobs'
import { isSkepError } from '@skep/errors'
import { concatBytes, decodeUtf8, encodeUtf8, equalBytes, type HexInput, randomBytes } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import type { Store } from '@skep/store'
import { decodeSnapshot, encodeSnapshot, pack, unpack } from './format.js'
import { longestTail, type Replica } from './replica.js'

const NONCE_SIZE = 24

/**
 * This device's copy of a document as it was checked and merged, with how far each feed had been read. Opening starts
 * from it, whatever the number of writers. It lives in the private space, so no remote sees it.
 */
export class Checkpoint<T> {
  readonly positions: Map<string, number> = new Map()
  readonly #store: Store
  readonly #replica: Replica<T>
  readonly #name: string
  readonly #key: Uint8Array | undefined
  readonly #queue = new TaskQueue()
  /** The random start of the stored copy that the replica is known to include. */
  #nonce: Uint8Array = new Uint8Array(0)
  #size = 0
  #isDue = false

  constructor(store: Store, replica: Replica<T>, name: string, secret: HexInput | undefined) {
    this.#store = store
    this.#replica = replica
    this.#name = `skep/doc/${name}`
    this.#key = secret === undefined ? undefined : deriveKey(secret, 'skep/doc-checkpoint')
  }

  /** Adds the stored copy to the replica. One that cannot be read is passed over, since the feeds have all of it. */
  async restore(): Promise<void> {
    const stored = await this.#read()
    const nonce = stored.slice(0, NONCE_SIZE)
    if (equalBytes(nonce, this.#nonce)) return
    this.#nonce = nonce
    try {
      const content = this.#cipher(nonce)?.decrypt(stored.subarray(NONCE_SIZE)) ?? stored.subarray(NONCE_SIZE)
      const [positions, snapshot] = unpack('document checkpoint', content) as [Uint8Array, Uint8Array]
      this.#replica.applySnapshot(decodeSnapshot(snapshot), { checked: true })
      for (const [id, position] of JSON.parse(decodeUtf8(positions)) as [string, number][])
        this.positions.set(id, Math.max(position, this.positions.get(id) ?? 0))
      this.#size = this.#savedSize()
    } catch {
      this.#isDue = stored.length > 0
    }
  }

  markDue(): void {
    this.#isDue = true
  }

  /** Writes a new copy if it is due, or if `tail` changes have been saved or pulled since the last. */
  save(tail: number = longestTail(this.#size)): Promise<void> {
    return this.#queue.run(async () => {
      while (this.#isDue || this.#savedSize() - this.#size >= tail) {
        // Another tab's copy may have what this one lacks, so it is merged, never just replaced.
        await this.restore()
        const [seen, size, nonce] = [this.#nonce, this.#savedSize(), randomBytes(NONCE_SIZE)]
        const positions = encodeUtf8(JSON.stringify([...this.positions]))
        const content = pack([positions, encodeSnapshot(this.#replica.savedSnapshot())])
        const stored = concatBytes([nonce, this.#cipher(nonce)?.encrypt(content) ?? content])
        this.#isDue = false
        let isWritten = false
        try {
          isWritten = await this.#store.private.transaction(async (space) => {
            if (!equalBytes((await this.#read()).subarray(0, NONCE_SIZE), seen)) return false
            space.put(this.#name, stored)
            return true
          })
        } catch (error) {
          // Reading still works on a full disk.
          if (isSkepError(error, 'STORAGE_FULL', 'STORAGE_READ_ONLY')) return
          throw error
        } finally {
          this.#isDue ||= !isWritten
        }
        if (isWritten) [this.#nonce, this.#size] = [nonce, size]
      }
    })
  }

  drop(): Promise<void> {
    return this.#queue.run(() => this.#store.private.delete(this.#name))
  }

  async #read(): Promise<Uint8Array> {
    const stored = await this.#store.private.get(this.#name).catch((error) => {
      if (isSkepError(error, 'CLOSED')) throw error
    })
    return stored ?? new Uint8Array(0)
  }

  #savedSize(): number {
    return this.#replica.size - this.#replica.unsaved.size
  }

  #cipher(nonce: Uint8Array): ReturnType<typeof xchacha20poly1305> | undefined {
    return this.#key && xchacha20poly1305(this.#key, nonce)
  }
}
