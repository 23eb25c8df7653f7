import { isSkepError } from '@skep/errors'
import { decodeUtf8, encodeUtf8, equalBytes, type HexInput } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import type { Store } from '@skep/store'
import type { Replica } from '../crdt/replica.js'
import { LocalCipher, NONCE_SIZE } from './cipher.js'
import { decodeCheckpoint, encodeCheckpoint } from './format.js'
import type { Progress } from './source.js'

interface Notes {
  heads: string[]
  cuts: string
  feeds: [id: string, progress: Progress][]
}

/** A pause in the edits must be at least this long, and this many times what writing the last copy took. */
const SHORTEST_PAUSE = 1000
const PAUSE_FACTOR = 50

/**
 * This device's copy of a document as it was checked and merged, with how far each feed had been read. Opening starts
 * from it, whatever the number of writers. It lives in the private space, so no remote sees it.
 */
export class Checkpoint {
  /** In a space: the cuts under which the replica is known to have nothing that does not count. */
  cuts = ''
  readonly #store: Store
  readonly #replica: Replica<unknown>
  readonly #progress: Map<string, Progress>
  readonly #name: string
  readonly #cipher: LocalCipher
  readonly #queue = new TaskQueue()
  /** The random start of the stored copy that the replica is known to include. */
  #nonce: Uint8Array = new Uint8Array(0)
  #size = 0
  #isDue = false
  #pause = SHORTEST_PAUSE
  #timer: ReturnType<typeof setTimeout> | undefined
  #isStopped = false

  constructor(
    store: Store,
    replica: Replica<unknown>,
    progress: Map<string, Progress>,
    name: string,
    secret: HexInput | undefined,
  ) {
    this.#store = store
    this.#replica = replica
    this.#progress = progress
    this.#name = name
    this.#cipher = new LocalCipher(secret, 'skep/doc-checkpoint')
  }

  /** Adds the stored copy to the replica. One that cannot be read is passed over, since the feeds have all of it. */
  async restore(): Promise<void> {
    const stored = await this.#read()
    const nonce = stored.slice(0, NONCE_SIZE)
    if (equalBytes(nonce, this.#nonce)) return
    this.#nonce = nonce
    try {
      const { notes, snapshot } = decodeCheckpoint(this.#cipher.open(stored))
      const { heads, cuts = '', feeds = [] }: Partial<Notes> = notes ? JSON.parse(decodeUtf8(notes)) : {}
      const isFirst = this.#replica.size === 0
      if (isFirst) this.cuts = cuts
      // Under other cuts, it may have changes that were taken out here.
      if (cuts !== this.cuts) return
      if (isFirst || !heads || !this.#replica.hasSaved(heads)) this.#replica.applySnapshot(snapshot, { trusted: true })
      for (const [id, progress] of feeds) if (!this.#progress.has(id)) this.#progress.set(id, progress)
      if (isFirst) this.#size = this.#savedSize()
      this.#isDue ||= notes === undefined
    } catch {
      this.#isDue = stored.length > 0
    }
  }

  markDue(): void {
    this.#isDue = true
  }

  /**
   * Writes a new copy if it is due, or if many changes have been saved or pulled since the last. Fewer are written once
   * the document has been still for a moment, since applying even one change adds a good part to the time of opening.
   */
  async save(): Promise<void> {
    clearTimeout(this.#timer)
    const tail = Math.min(Math.max(this.#size >> 7, 64), 512)
    // Leaving out unsaved changes is slow, and a push of those is on its way.
    const threshold = (): number => (this.#replica.unsaved.size > 0 ? Infinity : tail)
    await this.#write(threshold)
    if (this.#isStopped || this.#savedSize() === this.#size) return
    clearTimeout(this.#timer)
    // If it fails, so will the next save, which tells.
    const write = (): unknown => this.#write(() => (this.#replica.unsaved.size > 0 ? Infinity : 1)).catch(() => {})
    this.#timer = setTimeout(write, this.#pause)
    // It must not keep a process of Node alive.
    Object(this.#timer).unref?.()
  }

  /** Writes a new copy if there is anything new. */
  flush(): Promise<void> {
    return this.#write(() => 1)
  }

  stop(): void {
    this.#isStopped = true
    clearTimeout(this.#timer)
  }

  drop(): Promise<void> {
    return this.#queue.run(() => this.#store.private.delete(this.#name))
  }

  #write(threshold: () => number): Promise<void> {
    return this.#queue.run(async () => {
      while (!this.#isStopped && (this.#isDue || this.#savedSize() - this.#size >= threshold())) {
        // Another tab's copy may have what this one lacks, so it is merged, never just replaced.
        await this.restore()
        const [seen, size, start] = [this.#nonce, this.#savedSize(), performance.now()]
        const { heads, ...snapshot } = this.#replica.savedSnapshot()
        const notes: Notes = { heads, cuts: this.cuts, feeds: [...this.#progress] }
        const content = encodeCheckpoint(encodeUtf8(JSON.stringify(notes)), snapshot)
        const stored = this.#cipher.seal(content)
        this.#pause = Math.max(SHORTEST_PAUSE, PAUSE_FACTOR * (performance.now() - start))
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
        if (isWritten) [this.#nonce, this.#size] = [stored.slice(0, NONCE_SIZE), size]
      }
    })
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
}
