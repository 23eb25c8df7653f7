/** The table that gives each grantee the access key. docs/formats/bee-access.md describes the bytes. */
import { getBlob } from '@skep/blobs'
import { keyStream } from '@skep/chunk/internal'
import { SkepError } from '@skep/errors'
import { decodeUtf8, fromHex, type HexInput, isHex, toHex } from '@skep/hex'
import type { ReadOptions, Store } from '@skep/store'
import { type AccessKey, rowOf, xor } from '../keys.js'

/** By its lookup key, each grantee's copy of the access key, in hex. */
export type Table = Map<string, string>

const LARGEST_TABLE = 5 << 20

/** Bee's cipher, which is its own inverse. It has no nonce, and nothing tells a wrong key. */
export function cipher(key: Uint8Array, bytes: Uint8Array): Uint8Array {
  return xor(bytes, keyStream(key, 0, bytes.length / 32))
}

/** The row that two keys share. Bee writes their secret as a number, and so without its leading zeros. */
export function sharedRow(own: AccessKey, other: HexInput): ReturnType<typeof rowOf> {
  const secret = own.sharedSecret(other)
  return rowOf(secret.subarray(secret.findIndex((byte) => byte !== 0)))
}

export function addRow(table: Table, publisher: AccessKey, grantee: HexInput, accessKey: Uint8Array): void {
  const { path, key } = sharedRow(publisher, grantee)
  table.set(path, toHex(cipher(key, accessKey)))
}

/** The access key, if the table has a row for `own`. */
export function openRow(table: Table, own: AccessKey, publisher: HexInput): Uint8Array | undefined {
  const { path, key } = sharedRow(own, publisher)
  const wrapped = table.get(path)
  return wrapped === undefined ? undefined : cipher(key, fromHex(wrapped))
}

/** Sorted, as Go writes a map, so a row's place says nothing about whose it is. */
export function encodeTable(table: Table): string {
  const rows = [...table.keys()].sort().map((lookup) => [lookup, { reference: table.get(lookup) }])
  return JSON.stringify({ entries: Object.fromEntries(rows) })
}

export async function readTable(store: Store, reference: string, options: ReadOptions): Promise<Table> {
  const bytes = await getBlob(store, reference, { ...options, maxSize: LARGEST_TABLE })
  const rows = parseRows(bytes)
  if (rows?.every(([, wrapped]) => typeof wrapped === 'string' && isHex(wrapped, 32)))
    return new Map(rows as [string, string][])
  throw new SkepError('MALFORMED', `The access history is damaged: ${reference.slice(0, 64)} is not a table of keys.`)
}

function parseRows(bytes: Uint8Array): [string, unknown][] | undefined {
  try {
    const { entries }: { entries: Record<string, { reference: unknown }> } = JSON.parse(decodeUtf8(bytes))
    return Object.entries(entries).map(([lookup, { reference }]) => [lookup, reference])
  } catch {
    return undefined
  }
}
