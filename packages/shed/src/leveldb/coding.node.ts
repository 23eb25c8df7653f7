/** The checksums and numbers that all of LevelDB's files are made of. */
import { viewOf } from '@skep/internal/bytes'
import { CRC32C, isOneBit, mendFlippedBit } from '../folder/flipped-bit.node.js'

/** What one write did to a key. Keys are text with one character for each byte, which sorts as the bytes do. */
export interface Version {
  key: string
  sequence: number
  value: Buffer | undefined
}

const MASK = 0xa282ead8
let tables: Int32Array | undefined

/** Eight tables, so that eight bytes are taken in at a time. */
function makeTables(): Int32Array {
  const made = new Int32Array(8 * 256)
  for (let i = 0; i < made.length; i++) {
    let entry = i < 256 ? i : (made[i - 256] as number)
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? CRC32C : 0)
    made[i] = entry
  }
  return made
}

/** CRC-32C, going on from the checksum `before` of earlier bytes. */
export function crc32c(bytes: Uint8Array, before = 0): number {
  tables ??= makeTables()
  const [table, view] = [tables, viewOf(bytes)]
  let sum = ~before
  let at = 0
  for (; at + 8 <= bytes.length; at += 8) {
    const low = sum ^ view.getInt32(at, true)
    const high = view.getInt32(at + 4, true)
    sum =
      (table[1792 + (low & 255)] as number) ^
      (table[1536 + ((low >>> 8) & 255)] as number) ^
      (table[1280 + ((low >>> 16) & 255)] as number) ^
      (table[1024 + (low >>> 24)] as number) ^
      (table[768 + (high & 255)] as number) ^
      (table[512 + ((high >>> 8) & 255)] as number) ^
      (table[256 + ((high >>> 16) & 255)] as number) ^
      (table[high >>> 24] as number)
  }
  for (; at < bytes.length; at++) sum = (sum >>> 8) ^ (table[(sum ^ (bytes[at] as number)) & 255] as number)
  return ~sum >>> 0
}

/** A checksum as LevelDB stores it. */
export function mask(sum: number): number {
  return (((sum >>> 15) | (sum << 17)) + MASK) >>> 0
}

/** What `bytes` were, if they fail their stored checksum by one flipped bit, in them or in the checksum. */
export function mend(bytes: Buffer, stored: number): Buffer | undefined {
  const found = crc32c(bytes)
  if (isOneBit(mask(found) ^ stored)) return bytes
  const rotated = (stored - MASK) >>> 0
  return mendFlippedBit(bytes, found ^ ((rotated >>> 17) | (rotated << 15)), CRC32C)
}

/** Reads fields in turn. It throws a `RangeError` if they run past the end. */
export class Fields {
  readonly #bytes: Buffer
  #at = 0

  constructor(bytes: Buffer) {
    this.#bytes = bytes
  }

  get done(): boolean {
    return this.#at >= this.#bytes.length
  }

  varint(): number {
    for (let value = 0, scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.#bytes.readUInt8(this.#at++)
      value += (byte & 127) * scale
      if (byte < 128) return value
    }
    throw new RangeError('A number does not end.')
  }

  /** The next `length` bytes, or as many as the number before them says. */
  bytes(length: number = this.varint()): Buffer {
    if (this.#at + length > this.#bytes.length) throw new RangeError('A field runs past the end.')
    this.#at += length
    return this.#bytes.subarray(this.#at - length, this.#at)
  }
}
