/** Postage keeps its state in the store's private space, as JSON after a version byte. */
import { unsupportedVersion } from '@skep/errors'
import { concatBytes, decodeUtf8, encodeUtf8 } from '@skep/hex'

const VERSION = 1

export const ROOT = 'skep/postage'

export function encodeRecord(value: unknown): Uint8Array {
  return concatBytes([Uint8Array.of(VERSION), encodeUtf8(JSON.stringify(value))])
}

export function decodeRecord<T>(bytes: Uint8Array): T
export function decodeRecord<T>(bytes: Uint8Array | undefined): T | undefined
export function decodeRecord<T>(bytes: Uint8Array | undefined): T | undefined {
  if (bytes === undefined) return undefined
  if (bytes[0] !== VERSION) throw unsupportedVersion('postage record', bytes[0], VERSION)
  return JSON.parse(decodeUtf8(bytes.subarray(1), 'A postage record'))
}

/** The records that exist among `keys`. */
export async function readRecords<T>(
  space: { getMany(keys: readonly string[]): Promise<(Uint8Array | undefined)[]> },
  keys: Iterable<string>,
): Promise<Map<string, T>> {
  const unique = [...new Set(keys)]
  const rows = await space.getMany(unique)
  return new Map(unique.flatMap((key, i) => (rows[i] ? [[key, decodeRecord<T>(rows[i])]] : [])))
}

export function lastSegment(key: string): string {
  return key.slice(key.lastIndexOf('/') + 1)
}
