import { viewOf } from '@skep/internal/bytes'

let tables: Int32Array | undefined

/** Four tables, so that four bytes are taken in at a time. */
function makeTables(): Int32Array {
  const made = new Int32Array(1024)
  for (let i = 0; i < made.length; i++) {
    let entry = i < 256 ? i : (made[i - 256] as number)
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0)
    made[i] = entry
  }
  return made
}

/** zlib's CRC-32, which browsers do not offer. */
export function crc32(bytes: Uint8Array): number {
  tables ??= makeTables()
  const [table, view] = [tables, viewOf(bytes)]
  let sum = -1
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
