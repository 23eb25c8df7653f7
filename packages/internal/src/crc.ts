import { viewOf } from './bytes.js'

/** The reflected polynomial of zlib's CRC-32. */
export const CRC32 = 0xedb88320
/** That of CRC-32C, which LevelDB uses. */
export const CRC32C = 0x82f63b78

/** A checksum, going on from the checksum `before` of earlier bytes. */
export type Crc = (bytes: Uint8Array, before?: number) => number

/** For where the platform has none. Its tables are made when it is first used. */
export function crcOf(polynomial: number): Crc {
  let tables: Int32Array | undefined
  return (bytes, before = 0) => {
    tables ??= makeTables(polynomial)
    const [table, view] = [tables, viewOf(bytes)]
    let sum = ~before
    let at = 0
    for (; at + 4 <= bytes.length; at += 4) {
      sum ^= view.getInt32(at, true)
      sum =
        (table[768 + (sum & 255)] as number) ^
        (table[512 + ((sum >>> 8) & 255)] as number) ^
        (table[256 + ((sum >>> 16) & 255)] as number) ^
        (table[sum >>> 24] as number)
    }
    for (; at < bytes.length; at++) sum = (sum >>> 8) ^ (table[(sum ^ (bytes[at] as number)) & 255] as number)
    return ~sum >>> 0
  }
}

/** Four tables, so that four bytes are taken in at a time. */
function makeTables(polynomial: number): Int32Array {
  const made = new Int32Array(4 * 256)
  for (let i = 0; i < made.length; i++) {
    let entry = i < 256 ? i : (made[i - 256] as number)
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? polynomial : 0)
    made[i] = entry
  }
  return made
}
