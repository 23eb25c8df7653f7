/** Stores and fetches the blobs that checkpoints name. */
import { getBlob, listBlobChunks, splitBlob } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { concatBytes } from '@skep/hex'
import { collect, yieldToPage } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import type { Access } from './access.js'
import { decodePart, encodePart, LARGEST_PART, type Part, type Piece } from './format.js'

/** A browser compresses what it is given on the page's thread, and this much takes about a millisecond. */
const SLICE = 32 << 10

/** Each part is in a hold of its own, below the writer that names it, so that one which is replaced can be let go. */
export class Parts {
  readonly #access: Access
  readonly #hold: string

  /** @param hold - The document's. */
  constructor(access: Access, hold: string) {
    this.#access = access
    this.#hold = `${hold}/parts`
  }

  async get({ reference, size }: Part, options: ReadOptions): Promise<Piece> {
    // Compression adds a little to what it cannot shorten.
    const packed = await getBlob(this.#access.store, reference, { ...options, maxSize: size + (size >> 8) + 64 })
    return decodePart(await inflate(packed, size))
  }

  /** Stores a part for this device's log, ahead of the record that will name it. */
  async put(piece: Piece, user: string, options: ReadOptions): Promise<Part> {
    const content = encodePart(piece)
    checkLimit('size of a part of a Yjs document', content.length, LARGEST_PART)
    const packed = new Uint8Array(await new Response(pipe(content, new CompressionStream('deflate'))).arrayBuffer())
    await yieldToPage()
    const { store, space, secret } = this.#access
    const { reference, chunks } = splitBlob(packed, { secret })
    const part = { reference, size: content.length }
    await store.putMany(chunks, { hold: this.#holdOf(user, part) })
    await space?.include(
      chunks.map(({ address }) => address),
      options,
    )
    return part
  }

  /** Makes a part that another writer stored one of this device's own, which it keeps and owes to its remotes. */
  async adopt(part: Part, user: string, options: ReadOptions): Promise<void> {
    const { store, space } = this.#access
    const addresses = await collect(listBlobChunks(store, part.reference, options))
    const chunks = (await store.getMany(addresses, options)).filter((chunk) => chunk !== undefined)
    if (chunks.length < addresses.length) throw new SkepError('CHUNK_MISSING', 'A part of the document is incomplete.')
    await store.putMany(chunks, { hold: this.#holdOf(user, part) })
    await space?.include(addresses, options)
  }

  /** Keeps a part for use offline. */
  async keep(part: Part, user: string, options: ReadOptions): Promise<void> {
    const { store } = this.#access
    const hold = options.hold ?? this.#holdOf(user, part)
    const addresses = await collect(listBlobChunks(store, part.reference, options))
    const held = await store.holds.get(hold)
    if (held?.chunks !== new Set(addresses).size) await store.getMany(addresses, { ...options, hold })
  }

  async release(part: Part, user: string): Promise<void> {
    await this.#access.store.holds.drop(this.#holdOf(user, part))
  }

  /** The rest of a reference may be its key, which has no place in a name. */
  #holdOf(user: string, { reference }: Part): string {
    return `${this.#hold}/${user}/${reference.slice(0, 32)}`
  }
}

/** Stops as soon as there is more than the record said, however much the bytes would expand to. */
async function inflate(packed: Uint8Array, size: number): Promise<Uint8Array> {
  const reader = pipe(packed, new DecompressionStream('deflate')).getReader()
  const pieces: Uint8Array[] = []
  let length = 0
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      length += next.value.length
      if (length > size) break
      pieces.push(next.value)
    }
    if (length === size) return concatBytes(pieces)
    await reader.cancel()
  } catch (cause) {
    throw new SkepError('MALFORMED', 'A part of the document cannot be decompressed.', { cause })
  }
  throw new SkepError('MALFORMED', `A part of the document does not have the ${size} bytes that its record says.`)
}

function pipe(bytes: Uint8Array, through: CompressionStream | DecompressionStream): ReadableStream<Uint8Array> {
  const writer = through.writable.getWriter()
  const feed = async (): Promise<void> => {
    for (let at = 0; at < bytes.length; at += SLICE) {
      if (through instanceof CompressionStream) await yieldToPage()
      await writer.write(bytes.subarray(at, at + SLICE) as BufferSource)
    }
    await writer.close()
  }
  // Whoever reads gets the same failure.
  feed().catch(() => {})
  return through.readable
}
