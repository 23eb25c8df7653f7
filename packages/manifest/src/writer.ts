import { putBlob, type SplitOptions, splitBlob } from '@skep/blobs'
import { checkLimit } from '@skep/errors/internal'
import type { ByteSource } from '@skep/hex'
import { yieldToPage } from '@skep/internal/async'
import { ByteReader } from '@skep/internal/streams'
import type { Chunk, Store } from '@skep/store'
import type { Codec, Edge, Node, Subtree } from './codec.js'

export interface WriteOptions extends SplitOptions {
  hold: string
  tag?: number | undefined
  signal?: AbortSignal | undefined
}

interface Stored {
  reference: string
  size: number
}

/** Files below this size share transactions, and are hashed without a pause. Larger ones are streamed. */
const SMALL_FILE = 256 << 10
const CHUNKS_PER_WRITE = 512

/** Stores many small blobs in few transactions, one of which is under way while the next fills. */
export class Writer {
  readonly #store: Store
  readonly #options: WriteOptions
  #chunks: Chunk[] = []
  #writing: Promise<unknown> = Promise.resolve()

  private constructor(store: Store, options: WriteOptions) {
    this.#store = store
    this.#options = options
  }

  /** Once this has settled, nothing more is written: a caller may drop the hold. */
  static async use<T>(store: Store, options: WriteOptions, work: (writer: Writer) => Promise<T>): Promise<T> {
    const writer = new Writer(store, options)
    try {
      const result = await work(writer)
      await writer.flush()
      return result
    } finally {
      await writer.#writing.catch(() => {})
    }
  }

  /** `onBytes` is called with how many more bytes are done. */
  async putContent(content: ByteSource, onBytes: (bytes: number) => void): Promise<Stored> {
    if (content instanceof Uint8Array && content.length < SMALL_FILE) return this.#putSmall(content, onBytes)
    const reader = new ByteReader(content)
    try {
      const start = await reader.read(SMALL_FILE)
      if (start.length < SMALL_FILE) return await this.#putSmall(start, onBytes)
      let size = 0
      const onProgress = (done: number): void => {
        onBytes(done - size)
        size = done
      }
      const reference = await putBlob(this.#store, continued(start, reader), { ...this.#options, onProgress })
      return { reference, size }
    } finally {
      await reader.close()
    }
  }

  /** Stores the nodes that have changed, children first. */
  async putTrie(codec: Codec, subtree: Subtree): Promise<Subtree> {
    if (subtree.reference !== undefined) return subtree
    const node = subtree.node as Node
    const edges: Edge[] = []
    for (const edge of node.edges)
      edges.push(isWritten(codec, edge.to) ? edge : { ...edge, to: await this.putTrie(codec, edge.to) })
    const stored = { value: node.value, edges }
    const { bytes, head } = codec.encode(stored)
    checkLimit('size of a manifest node', bytes.length, codec.largestNode)
    return { reference: await this.#put(bytes), head, node: stored }
  }

  /** Stores and forgets all of a trie but the way to `key`. Where keys are added in order, the rest is final. */
  async spill(codec: Codec, subtree: Subtree, key: string): Promise<Subtree> {
    if (subtree.reference !== undefined) return subtree
    const { value, edges: before } = subtree.node as Node
    const edges: Edge[] = []
    for (const edge of before) {
      if (key.startsWith(edge.prefix))
        edges.push({ ...edge, to: await this.spill(codec, edge.to, key.slice(edge.prefix.length)) })
      else if (isWritten(codec, edge.to)) edges.push(edge)
      else {
        const { reference, head } = await this.putTrie(codec, edge.to)
        edges.push({ ...edge, to: { reference, head } })
      }
    }
    return { node: { value, edges } }
  }

  async flush(): Promise<void> {
    await this.#send()
    await this.#writing
  }

  async #putSmall(bytes: Uint8Array, onBytes: (bytes: number) => void): Promise<Stored> {
    onBytes(bytes.length)
    return { reference: await this.#put(bytes), size: bytes.length }
  }

  async #put(bytes: Uint8Array): Promise<string> {
    const { reference, chunks } = splitBlob(bytes, this.#options)
    if (this.#chunks.push(...chunks) >= CHUNKS_PER_WRITE) await this.#send()
    await yieldToPage()
    return reference
  }

  async #send(): Promise<void> {
    await this.#writing
    const { hold, tag, signal } = this.#options
    signal?.throwIfAborted()
    if (this.#chunks.length === 0) return
    this.#writing = this.#store.putMany(this.#chunks.splice(0), { hold, tag })
    // Its failure is thrown by the next write, or by `flush`.
    this.#writing.catch(() => {})
  }
}

function isWritten(codec: Codec, { reference, node }: Subtree): boolean {
  return reference !== undefined || (codec.hasInlineLeaves && node?.edges.length === 0)
}

async function* continued(start: Uint8Array, reader: ByteReader): AsyncGenerator<Uint8Array> {
  for (let piece = start; piece.length > 0; piece = await reader.read(SMALL_FILE)) yield piece
}
