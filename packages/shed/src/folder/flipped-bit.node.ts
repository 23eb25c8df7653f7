/**
 * A copy of `bytes` with the one bit put right that explains why their checksum is off by `difference` (the XOR of the
 * found and the expected one), if there is such a bit. A CRC is linear, so each bit changes it in a way of its own.
 */
export function mendFlippedBit(bytes: Uint8Array, difference: number, polynomial: number): Buffer | undefined {
  for (let bit = bytes.length * 8 - 1, change = 1; bit >= 0; bit--) {
    change = (change >>> 1) ^ (change & 1 ? polynomial : 0)
    if (change !== (difference | 0)) continue
    const mended = Buffer.from(bytes)
    mended.writeUInt8(mended.readUInt8(bit >>> 3) ^ (1 << (bit & 7)), bit >>> 3)
    return mended
  }
  return undefined
}

export function isOneBit(difference: number): boolean {
  return difference !== 0 && (difference & (difference - 1)) === 0
}
