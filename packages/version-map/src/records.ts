/**
 * The entries of a writer's signed map. docs/formats/versions.md describes the bytes.
 * No entry is a counter or depends on its neighbours, so the two sides of a fork merge without loss.
 */
import { SkepError } from '@skep/errors'
import { concatBytes, decodeUtf8, encodeUtf8, fromHex, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import type { Entry } from '@skep/tree'

/** One version in one writer's map. */
export interface VersionRecord {
  idHash: string
  /** Orders the versions of all writers: a time in milliseconds, shifted left to make room for a count of ties. */
  position: bigint
  hash: string
  timestamp: number
}

export interface ObjectRecord {
  type: string
  /** Of the blob that has its bytes. */
  reference: string
  idHash: string | undefined
}

/** An object that has another's hash, or its ID hash, in it. */
export interface Referrer {
  hash: string
  type: string
  /** Unless it is unversioned. */
  idHash: string | undefined
}

const HASH_SIZE = 32
const POSITION_SIZE = 12
const TIMESTAMP_SIZE = 8
const TIE_BITS = 32n
const LAST_POSITION = 2n ** 96n - 1n
const NOTHING = /* @__PURE__ */ new Uint8Array(0)

/** The first byte of a key. 0 is the signed map's own, for the version of the format. */
const TABLES = { ids: 1, versions: 2, timestamps: 3, objects: 4, referrers: 5 } as const

/** A key, or the prefix of some. Text is hex. */
export function keyOf(table: keyof typeof TABLES, ...parts: (string | Uint8Array)[]): Uint8Array {
  return concatBytes([Uint8Array.of(TABLES[table]), ...parts.map((part) => fromHex(part))])
}

/** The first position at a time. */
export function positionAt(timestamp: number): bigint {
  return BigInt(timestamp) << TIE_BITS
}

/** The first position that is not before `timestamp`, and is after `previous`. */
export function positionAfter(previous: bigint | undefined, timestamp: number): bigint {
  if (previous === undefined || previous < positionAt(timestamp)) return positionAt(timestamp)
  return previous < LAST_POSITION ? previous + 1n : previous
}

export function positionKey(idHash: string, position: bigint): Uint8Array {
  return keyOf('versions', idHash, position.toString(16).padStart(2 * POSITION_SIZE, '0'))
}

export function timestampKey({ idHash, hash, timestamp }: Omit<VersionRecord, 'position'>): Uint8Array {
  return keyOf('timestamps', idHash, hash, encodeTimestamp(timestamp))
}

export function versionEntries(version: VersionRecord): Entry[] {
  const key = concatBytes([positionKey(version.idHash, version.position), fromHex(version.hash)])
  return [
    { key, value: encodeTimestamp(version.timestamp) },
    { key: timestampKey(version), value: NOTHING },
  ]
}

export function decodeVersion({ key, value }: Entry): VersionRecord {
  if (key.length !== 1 + 2 * HASH_SIZE + POSITION_SIZE) throw malformed('a version')
  return {
    idHash: leadingHash(key),
    position: BigInt(`0x${toHex(key.subarray(1 + HASH_SIZE, -HASH_SIZE))}`),
    hash: toHex(key.subarray(-HASH_SIZE)),
    timestamp: decodeTimestamp(value),
  }
}

export function decodeTimestampEntry({ key }: Entry): { timestamp: number } {
  return { timestamp: decodeTimestamp(key.subarray(1 + 2 * HASH_SIZE)) }
}

/** The type is empty for an imported history whose objects are not known. */
export function idEntry(idHash: string, type: string): Entry {
  return { key: keyOf('ids', idHash), value: encodeUtf8(type) }
}

export function decodeId({ key, value }: Entry): { idHash: string; type: string } {
  return { idHash: leadingHash(key), type: decodeUtf8(value, 'A type') }
}

export function objectEntry(hash: string, { type, reference, idHash = '' }: ObjectRecord): Entry {
  const sizes = Uint8Array.of(reference.length / 2, idHash.length / 2)
  return { key: keyOf('objects', hash), value: concatBytes([sizes, fromHex(reference + idHash), encodeUtf8(type)]) }
}

export function decodeObjectEntry({ key, value }: Entry): ObjectRecord & { hash: string } {
  const [referenceSize = 0, idSize = 0] = value
  const typeOffset = 2 + referenceSize + idSize
  if (![32, 64].includes(referenceSize) || ![0, HASH_SIZE].includes(idSize) || value.length <= typeOffset)
    throw malformed('an object')
  return {
    hash: leadingHash(key),
    reference: toHex(value.subarray(2, 2 + referenceSize)),
    idHash: toHex(value.subarray(2 + referenceSize, typeOffset)) || undefined,
    type: decodeUtf8(value.subarray(typeOffset), 'A type'),
  }
}

/** The keys of all that refers to `target`, or of what is of one type. */
export function referrerPrefix(target: string, type?: string): Uint8Array {
  return keyOf('referrers', target, type === undefined ? NOTHING : encodeUtf8(`${type}\0`))
}

export function referrerEntry(target: string, { hash, type, idHash = '' }: Referrer): Entry {
  return { key: concatBytes([referrerPrefix(target, type), fromHex(hash)]), value: fromHex(idHash) }
}

export function decodeReferrer({ key, value }: Entry): Referrer & { target: string } {
  if (key.length < 3 + 2 * HASH_SIZE || ![0, HASH_SIZE].includes(value.length)) throw malformed('a reference')
  return {
    target: leadingHash(key),
    type: decodeUtf8(key.subarray(1 + HASH_SIZE, -1 - HASH_SIZE), 'A type'),
    hash: toHex(key.subarray(-HASH_SIZE)),
    idHash: toHex(value) || undefined,
  }
}

function leadingHash(key: Uint8Array): string {
  if (key.length < 1 + HASH_SIZE) throw malformed('a hash')
  return toHex(key.subarray(1, 1 + HASH_SIZE))
}

function encodeTimestamp(timestamp: number): Uint8Array {
  const bytes = new Uint8Array(TIMESTAMP_SIZE)
  viewOf(bytes).setBigUint64(0, BigInt(timestamp))
  return bytes
}

function decodeTimestamp(bytes: Uint8Array): number {
  const timestamp = bytes.length === TIMESTAMP_SIZE ? Number(viewOf(bytes).getBigUint64(0)) : Number.NaN
  if (!Number.isSafeInteger(timestamp)) throw malformed('a timestamp')
  return timestamp
}

function malformed(what: string): SkepError {
  return new SkepError('MALFORMED', `It has an entry for ${what} that does not decode.`)
}
