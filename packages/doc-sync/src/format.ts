/** The bytes of records and snapshots, as docs/formats/documents.md describes them. */
import { SkepError, unsupportedVersion } from '@skep/errors'
import { concatBytes, fromHex, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import type { Seal } from './authorship.js'

/** Changes, each after those that it depends on, and the seals that prove who made them. */
export interface Bundle {
  changes: Uint8Array[]
  seals: Seal[]
}

/** One update of a document's feed. If it has no changes, its own snapshot stands for them. */
export interface DocRecord extends Bundle {
  /** The version that the feed has reached with this record. */
  heads: string[]
  /** The latest snapshot, and the index of the record that it goes up to. */
  snapshot: { index: number; reference: string } | undefined
  /** How many changes the feed has after that snapshot. */
  tail: number
}

/** A whole document in Automerge's compressed form, with a seal for each actor. */
export interface Snapshot {
  doc: Uint8Array
  seals: Seal[]
}

const VERSION = 1
const HASH_SIZE = 32
const SEAL_SIZE = HASH_SIZE + 65

export function encodeRecord({ snapshot, tail, heads, seals, changes }: DocRecord): Uint8Array {
  const counts = concatBytes([uint32(snapshot?.index ?? 0), uint32(tail)])
  return pack([counts, fromHex(snapshot?.reference ?? ''), fromHex(heads.join('')), encodeSeals(seals), ...changes])
}

export function decodeRecord(bytes: Uint8Array): DocRecord {
  const name = 'document record'
  const [counts, reference, heads, seals, ...changes] = unpack(name, bytes)
  if (counts?.length !== 8 || !reference || ![0, 32, 64].includes(reference.length) || !heads || !seals)
    throw malformed(name)
  return {
    snapshot: reference.length > 0 ? { index: viewOf(counts).getUint32(0), reference: toHex(reference) } : undefined,
    tail: viewOf(counts).getUint32(4),
    heads: split(name, heads, HASH_SIZE).map((hash) => toHex(hash)),
    seals: decodeSeals(name, seals),
    changes,
  }
}

export function encodeSnapshot({ doc, seals }: Snapshot): Uint8Array {
  return pack([encodeSeals(seals), doc])
}

export function decodeSnapshot(bytes: Uint8Array): Snapshot {
  const name = 'document snapshot'
  const [seals, doc] = unpack(name, bytes)
  if (!seals || !doc) throw malformed(name)
  return { doc, seals: decodeSeals(name, seals) }
}

/** The version, then each field after its length. */
export function pack(fields: readonly Uint8Array[]): Uint8Array {
  return concatBytes([Uint8Array.of(VERSION), ...fields.flatMap((field) => [uint32(field.length), field])])
}

export function unpack(name: string, bytes: Uint8Array): Uint8Array[] {
  if (bytes.length === 0) throw malformed(name)
  if (bytes[0] !== VERSION) throw unsupportedVersion(name, bytes[0], VERSION)
  const view = viewOf(bytes)
  const fields: Uint8Array[] = []
  for (let at = 1; at < bytes.length; ) {
    const end = at + 4 > bytes.length ? Infinity : at + 4 + view.getUint32(at)
    // Only the first few fields of any format can be empty.
    if (end > bytes.length || (end === at + 4 && fields.length >= 4)) throw malformed(name)
    fields.push(bytes.subarray(at + 4, end))
    at = end
  }
  return fields
}

function encodeSeals(seals: readonly Seal[]): Uint8Array {
  return concatBytes(seals.flatMap(({ hash, signature }) => [fromHex(hash), signature]))
}

function decodeSeals(name: string, bytes: Uint8Array): Seal[] {
  return split(name, bytes, SEAL_SIZE).map((seal) => ({
    hash: toHex(seal.subarray(0, HASH_SIZE)),
    signature: seal.slice(HASH_SIZE),
  }))
}

function split(name: string, bytes: Uint8Array, size: number): Uint8Array[] {
  if (bytes.length % size !== 0) throw malformed(name)
  return Array.from({ length: bytes.length / size }, (_, i) => bytes.subarray(i * size, (i + 1) * size))
}

function uint32(value: number): Uint8Array {
  const bytes = new Uint8Array(4)
  viewOf(bytes).setUint32(0, value)
  return bytes
}

function malformed(name: string): SkepError {
  return new SkepError('MALFORMED', `It is not a whole ${name}.`)
}
