/** The checksums and numbers that all of LevelDB's files are made of. */
import { CRC32C, type Crc, crcOf } from '@skep/internal/crc'
import { isOneBit, mendFlippedBit } from '../folder/flipped-bit.node.js'

/** What one write did to a key. Keys are text with one character for each byte, which sorts as the bytes do. */
export interface Version {
  key: string
  sequence: number
  value: Buffer | undefined
}

const MASK = 0xa282ead8

export const crc32c: Crc = /* @__PURE__ */ crcOf(CRC32C)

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
