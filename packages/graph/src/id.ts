/** An ID is 40 bytes, `size ‖ SHA-256`. As text it is `id1` and their z-base-32, without the leading zeros. */
import { sha256 } from '@noble/hashes/sha2.js'
import { invalidArgument } from '@skep/errors/internal'
import { type ByteSource, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { ByteReader } from '@skep/internal/streams'
import { decode, encode } from '@skep/zbase32'

export const ID_SIZE = 40
const PREFIX = 'id1'
const DIGITS = 64
const ZERO = 'y'
const ID = /^id1[13-9a-km-uw-z]{1,64}$/i
const PIECE_SIZE = 1 << 20

/** The ID that adding `source` would give, without storing anything. */
export async function calculateId(source: ByteSource): Promise<string> {
  const pieces = identify(source)
  for (;;) {
    const { done, value } = await pieces.next()
    if (done) return value
  }
}

/** What an ID says of its blob: the size in bytes, and the SHA-256 in hex. */
export function parseId(id: string): { size: number; sha256: string } {
  const bytes = idToBytes(id)
  return { size: Number(viewOf(bytes).getBigUint64(0)), sha256: toHex(bytes.subarray(8)) }
}

/** Whether `value` has the form of an ID. */
export function isId(value: unknown): value is string {
  return typeof value === 'string' && ID.test(value.trim())
}

export function idToBytes(id: string): Uint8Array {
  if (!isId(id)) throw invalidArgument('An ID', '"id1" and then up to 64 digits of z-base-32', id)
  return decode(id.trim().slice(PREFIX.length).padStart(DIGITS, ZERO))
}

export function idFromBytes(bytes: Uint8Array): string {
  return PREFIX + encode(bytes).replace(/^y+(?=.)/, '')
}

/** The one way to write an ID, which may be given in upper case or with its leading zeros. */
export function normalizeId(id: string): string {
  return idFromBytes(idToBytes(id))
}

/** Passes the bytes of `source` on, and returns their ID. Each piece is good until the next is asked for. */
export async function* identify(source: ByteSource): AsyncGenerator<Uint8Array, string> {
  const [reader, hash] = [new ByteReader(source), sha256.create()]
  let size = 0
  try {
    for (let piece = await reader.read(PIECE_SIZE); piece.length > 0; piece = await reader.read(PIECE_SIZE)) {
      hash.update(piece)
      size += piece.length
      yield piece
    }
  } finally {
    await reader.close()
  }
  const id = new Uint8Array(ID_SIZE)
  viewOf(id).setBigUint64(0, BigInt(size))
  id.set(hash.digest(), 8)
  return idFromBytes(id)
}
