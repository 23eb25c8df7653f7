import { EventEmitter } from 'node:events'
import { type Chunk, readSingleOwnerChunk, SPAN_SIZE } from '@skep/chunk'
import type { Store } from '@skep/store'
import { isSigned } from './chunks.js'
import { SUBSCRIBING_TIME } from './subscriptions.js'

/** Tells the payload of each signed chunk that comes to an address: every one that is posted, and a first from elsewhere. */
export class Arrivals {
  readonly #listeners = new EventEmitter<Record<string, [Uint8Array]>>().setMaxListeners(0)
  readonly #posting = new Set<Chunk>()
  /** What was posted a moment ago, and nobody heard. */
  readonly #unheard = new Set<Chunk>()
  readonly #additions: { unsubscribe(): void }

  constructor(store: Store) {
    this.#additions = store.additions.subscribe((address) => {
      if (this.#listeners.listenerCount(address) === 0) return
      if ([...this.#posting].some((chunk) => chunk.address === address)) return
      store.get(address, { local: true }).then(
        (chunk) => chunk && isSigned(chunk) && this.#tell(chunk),
        // Delivery is best effort, and a read of the chunk reports what is wrong with it.
        () => {},
      )
    })
  }

  async post<T>(chunk: Chunk, write: () => Promise<T>): Promise<T> {
    this.#posting.add(chunk)
    const result = await write().finally(() => this.#posting.delete(chunk))
    if (!this.#tell(chunk)) {
      this.#unheard.add(chunk)
      setTimeout(() => this.#unheard.delete(chunk), SUBSCRIBING_TIME).unref()
    }
    return result
  }

  /** Returns the way to stop. */
  listen(address: string, listener: (payload: Uint8Array) => void): () => void {
    this.#listeners.on(address, listener)
    for (const chunk of this.#unheard) if (chunk.address === address && this.#unheard.delete(chunk)) this.#tell(chunk)
    return () => this.#listeners.off(address, listener)
  }

  close(): void {
    this.#additions.unsubscribe()
  }

  /** Whether anybody listens. */
  #tell(chunk: Chunk): boolean {
    return this.#listeners.emit(chunk.address, readSingleOwnerChunk(chunk).wrapped.subarray(SPAN_SIZE))
  }
}
