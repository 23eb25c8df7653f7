import { invalidArgument } from '@skep/errors/internal'
import { type ByteSource, encodeUtf8 } from '@skep/hex'

type Piece = Uint8Array | string

/** Room is made for this many times the bytes that have come: few copies for a long source, little waste for a short one. */
const GROWTH = 16

/** Cuts a source into pieces of the sizes asked for, whatever sizes it arrives in. */
export class ByteReader {
  readonly #pieces: AsyncGenerator<Uint8Array>
  readonly #isOnePiece: boolean
  #rest: Uint8Array = new Uint8Array(0)

  constructor(source: ByteSource) {
    this.#pieces = iterate(source)
    this.#isOnePiece = isOnePiece(source)
  }

  /** The next `length` bytes; fewer only at the end. They may be a view, good until the next read. */
  async read(length: number): Promise<Uint8Array> {
    if (this.#rest.length === 0 && length > 0) await this.#advance()
    if (this.#rest.length >= length || this.#isOnePiece) return this.#take(length)

    // Copied as they come, since a source may reuse its buffer, and grown as needed, since `length` may be a lie.
    let joined = new Uint8Array(0)
    let size = 0
    while (this.#rest.length > 0) {
      const piece = this.#take(length - size)
      if (size + piece.length > joined.length) {
        const larger = new Uint8Array(Math.min(length, GROWTH * (size + piece.length)))
        larger.set(joined.subarray(0, size))
        joined = larger
      }
      joined.set(piece, size)
      size += piece.length
      if (size === length) break
      await this.#advance()
    }
    return joined.subarray(0, size)
  }

  /** Lets go of a source that was not read to its end. */
  async close(): Promise<void> {
    await this.#pieces.return(undefined)
  }

  async #advance(): Promise<void> {
    for (;;) {
      const { done, value } = await this.#pieces.next()
      if (done) return
      this.#rest = value
      if (value.length > 0) return
    }
  }

  #take(length: number): Uint8Array {
    const taken = this.#rest.subarray(0, length)
    this.#rest = this.#rest.subarray(length)
    return taken
  }
}

function isOnePiece(source: ByteSource): source is Piece | ArrayBuffer {
  return typeof source === 'string' || ArrayBuffer.isView(source) || source instanceof ArrayBuffer
}

async function* iterate(source: ByteSource): AsyncGenerator<Uint8Array> {
  if (isOnePiece(source)) yield toBytes(source)
  else if (source instanceof Blob) yield* iterate(source.stream())
  else if (typeof source !== 'object' || source === null) throw notBytes(source)
  else if (Symbol.asyncIterator in source || Symbol.iterator in source) {
    for await (const piece of source) yield toBytes(piece)
  } else if ('getReader' in source) yield* readStream(source)
  else throw notBytes(source)
}

/** For browsers whose streams are not iterable. */
async function* readStream(stream: ReadableStream<Piece>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader()
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield toBytes(next.value)
  } finally {
    await reader.cancel()
  }
}

function toBytes(piece: unknown): Uint8Array {
  if (typeof piece === 'string') return encodeUtf8(piece)
  if (ArrayBuffer.isView(piece)) return new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength)
  if (piece instanceof ArrayBuffer) return new Uint8Array(piece)
  throw notBytes(piece)
}

function notBytes(value: unknown): Error {
  return invalidArgument('The data', 'bytes, text, or a stream of them', value)
}
