import { isSkepError, SkepError } from '@skep/errors'
import { allocateBytes } from '@skep/internal/bytes'
import { type Codec, codecs, type Index } from '@skep/shed'
import { crc32 } from '#crc32'

/** Stands in for a value that is there but cannot be trusted. */
export const DAMAGED: unique symbol = Symbol('damaged')
export type Damaged = typeof DAMAGED

/** `bytes ‖ (CRC-32 of bytes XOR salt)`. A salt ties the value to what it should be. */
export function addChecksum(bytes: Uint8Array, salt = 0): Uint8Array {
  const checked = allocateBytes(bytes.length + 4)
  checked.set(bytes)
  return endWithChecksum(checked, bytes.length, salt)
}

/** The four bytes that {@link addChecksum} puts after `bytes`. */
export function checksumOf(bytes: Uint8Array, salt: number): Uint8Array {
  const sum = crc32(bytes) ^ salt
  const checksum = new Uint8Array(4)
  for (let i = 0; i < 4; i++) checksum[i] = sum >>> (8 * i)
  return checksum
}

function endWithChecksum(room: Uint8Array, length: number, salt: number): Uint8Array {
  const sum = crc32(room.subarray(0, length)) ^ salt
  for (let i = 0; i < 4; i++) room[length + i] = sum >>> (8 * i)
  return room.subarray(0, length + 4)
}

export function removeChecksum(checked: Uint8Array, salt = 0): Uint8Array | Damaged {
  if (checked.length < 4) return DAMAGED
  const bytes = checked.subarray(0, -4)
  const sum = crc32(bytes) ^ salt
  for (let i = 0; i < 4; i++) if (checked[bytes.length + i] !== ((sum >>> (8 * i)) & 255)) return DAMAGED
  return bytes
}

/** JSON with a checksum: a flipped digit would otherwise read as another number. */
export function checkedJson<T>(): Codec<T> {
  const json = codecs.json<T>()
  const encoder = new TextEncoder()
  return {
    name: 'json+crc32',
    encode(value) {
      // Nearly all records are ASCII, and are encoded straight into their place.
      const text = JSON.stringify(value)
      const room = allocateBytes(text.length + 4)
      const { read, written } = encoder.encodeInto(text, room)
      return read === text.length && written === read
        ? endWithChecksum(room, written, 0)
        : addChecksum(json.encode(value))
    },
    decode(checked) {
      const bytes = removeChecksum(checked)
      if (bytes === DAMAGED) throw recordDamaged()
      return json.decode(bytes)
    },
  }
}

/** Like `getMany`, but one damaged value does not hide the others. */
export async function salvage<K, V>(index: Index<K, V>, keys: readonly K[]): Promise<(V | Damaged | undefined)[]> {
  try {
    return await index.getMany(keys)
  } catch (error) {
    if (!isSkepError(error, 'MALFORMED')) throw error
    return keys.length === 1 ? [DAMAGED] : (await Promise.all(keys.map((key) => salvage(index, [key])))).flat()
  }
}

export function recordDamaged(): SkepError {
  return new SkepError('MALFORMED', 'A record in the store is damaged.', {
    fix: 'Verify the store to see what it affects, and repair it.',
  })
}
