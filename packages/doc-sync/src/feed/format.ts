/** The bytes of records, parcels and snapshots, as docs/formats/documents.md describes them. */
import { unsupportedVersion } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { concatBytes, fromHex, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { deflateSync } from 'fflate'
import type { Seal } from '../crdt/authorship.js'
import type { Bundle, Snapshot } from '../crdt/vet.js'
import { afterActor, Change, HASH_SIZE } from '../encoding/change.js'
import { inflate } from '../encoding/inflate.js'
import { checkChangeSize, checkExpandedSize, MOST_OPERATIONS } from '../encoding/limits.js'
import { field, list, Reader } from '../encoding/reader.js'

/** Changes, and the references of the parcels that have those they build on. */
export interface Parcel extends Bundle {
  links: string[]
}

/** Where a snapshot is, and how large. */
export interface SnapshotNote {
  reference: string
  changes: number
  bytes: number
}

/** One update of a document's feed. */
export interface DocRecord extends Parcel {
  version: 1 | 2
  /** The version that the feed has reached with this record. It may name some of those changes' ancestors too. */
  heads: string[]
  /** How many of the records just before this one it needs. */
  needs: number
  /** In format 2, only a record that needs no others has one. In format 1, each names the latest. */
  snapshot: SnapshotNote | undefined
}

export const LARGEST_PARCEL: number = 8 << 20

const VERSION = 2
const WORTH_DEFLATING = 1024
const SIGNATURE_SIZE = 65
const FLAG = { isOwn: 1, isSealed: 2 }

/** @param author - How the actor ids of the feed's own key and document end, in hex. */
export function encodeRecord(record: Omit<DocRecord, 'version'>, author: string): Uint8Array {
  const { needs, snapshot } = record
  const note = snapshot ? [fromHex(snapshot.reference), snapshot.changes, snapshot.bytes] : [new Uint8Array(0)]
  const inside = new Set(record.changes.map(({ hash }) => hash))
  const heads = record.heads.filter((hash) => !inside.has(hash))
  const start = [VERSION, needs, ...(needs === 0 ? note : [])].map(field)
  return concatBytes([...start, encodeHashes(heads), encodeContent(record, author)])
}

export function decodeRecord(bytes: Uint8Array, index: number, author: string): DocRecord {
  const reader = new Reader(bytes, 'The document record')
  if (readVersion(reader, 'document record') === 1) return decodeRecord1(reader, index)
  const needs = reader.uint()
  if (needs > index) throw reader.malformed('needs records before the first')
  const reference = needs === 0 ? readReference(reader, reader.bytes(), [0, 32, 64]) : ''
  const snapshot = reference ? { reference, changes: reader.uint(), bytes: reader.uint() } : undefined
  const heads = readHashes(reader)
  const content = readContent(reader, author)
  return { ...content, version: VERSION, needs, snapshot, heads: heads.concat(content.changes.map(({ hash }) => hash)) }
}

export function encodeParcel(parcel: Parcel): Uint8Array {
  const content = encodeContent(parcel, '')
  const isDeflated = content.length >= WORTH_DEFLATING && content.length <= LARGEST_PARCEL
  return concatBytes([Uint8Array.of(VERSION, Number(isDeflated)), isDeflated ? deflateSync(content) : content])
}

export function decodeParcel(bytes: Uint8Array): Parcel {
  const reader = new Reader(bytes, 'The parcel')
  const version = reader.raw(1)[0]
  if (version !== VERSION) throw unsupportedVersion('document parcel', version, VERSION)
  const packing = reader.uint()
  if (packing === 0) return readContent(reader, '')
  if (packing !== 1) throw reader.malformed('is compressed in an unknown way')
  let size = 0
  const content = inflate(reader.rest(), (bytes) => {
    size += bytes
    checkLimit('expanded size of a document parcel', size, LARGEST_PARCEL)
  })
  return readContent(new Reader(content, 'The parcel'), '')
}

/** Whether changes are too much for a record or a parcel. They go out as a snapshot, which is many times smaller. */
export function isBulky(changes: readonly Change[]): boolean {
  const sum = (measure: (change: Change) => number): number =>
    changes.reduce((total, change) => total + measure(change), 0)
  return (
    changes.length > 8192 ||
    sum(({ expandedBytes }) => expandedBytes) > LARGEST_PARCEL / 2 ||
    sum(({ size }) => size) > MOST_OPERATIONS
  )
}

export function encodeSnapshot({ doc, seals, shared = [] }: Snapshot): Uint8Array {
  return concatBytes([field(VERSION), encodeSeals(seals), encodeHashes(shared), doc])
}

export function decodeSnapshot(bytes: Uint8Array): Snapshot {
  const reader = new Reader(bytes, 'The document snapshot')
  if (readVersion(reader, 'document snapshot') === 1)
    return { seals: readAll(readField1(reader), readSeal), doc: readField1(reader), shared: undefined }
  return { seals: reader.list(() => readSeal(reader)), shared: readHashes(reader), doc: reader.rest() }
}

export function encodeCheckpoint(notes: Uint8Array, snapshot: Snapshot): Uint8Array {
  return concatBytes([field(VERSION), field(notes), encodeSnapshot(snapshot)])
}

/** It gives no notes for format 1, whose readers passed over sound records and noted them as read. */
export function decodeCheckpoint(bytes: Uint8Array): { notes: Uint8Array | undefined; snapshot: Snapshot } {
  const reader = new Reader(bytes, 'The document checkpoint')
  if (readVersion(reader, 'document checkpoint') === VERSION)
    return { notes: reader.bytes(), snapshot: decodeSnapshot(reader.rest()) }
  readField1(reader)
  return { notes: undefined, snapshot: decodeSnapshot(readField1(reader)) }
}

/** A keystroke is one change, so what a reader can work out is left out: a change's frame, and most of its actor id. */
function encodeContent({ links, changes, seals }: Parcel, author: string): Uint8Array {
  const loose = new Map(seals.map((seal) => [seal.hash, seal]))
  const places = new Map(changes.map(({ hash }, i) => [hash, i]))
  const encoded = changes.map((change, i) => {
    const seal = loose.get(change.hash)
    loose.delete(change.hash)
    const isOwn = author !== '' && change.actor.endsWith(author)
    const parents = change.parents.map((hash) => {
      const distance = Math.max(i - (places.get(hash) ?? i), 0)
      return concatBytes([field(distance), fromHex(distance > 0 ? '' : hash)])
    })
    const actor = fromHex(isOwn ? change.actor.slice(0, -author.length) : change.actor)
    const flags = field((isOwn ? FLAG.isOwn : 0) + (seal ? FLAG.isSealed : 0))
    return concatBytes([
      flags,
      list(parents),
      field(actor),
      field(afterActor(change)),
      ...(seal ? [seal.signature] : []),
    ])
  })
  return concatBytes([list(links.map((link) => field(fromHex(link)))), encodeSeals([...loose.values()]), list(encoded)])
}

function readContent(reader: Reader, author: string): Parcel {
  const links = reader.list(() => readReference(reader, reader.bytes(), [32, 64]))
  const seals = reader.list(() => readSeal(reader))
  const changes: Change[] = []
  const readParent = (): Uint8Array => {
    const distance = reader.uint()
    if (distance > changes.length) throw reader.malformed('names a change before its first')
    return distance === 0 ? reader.raw(HASH_SIZE) : fromHex((changes.at(-distance) as Change).hash)
  }
  const admit = admitter()
  reader.list(() => {
    const flags = reader.uint()
    const parents = list(reader.list(readParent))
    const actor = concatBytes([reader.bytes(), fromHex(flags & FLAG.isOwn ? author : '')])
    const change = admit(Change.fromBody(concatBytes([parents, field(actor), reader.bytes()])))
    if (flags & FLAG.isSealed) seals.push({ hash: change.hash, signature: reader.raw(SIGNATURE_SIZE).slice() })
    changes.push(change)
  })
  reader.finish()
  return { links, seals, changes }
}

/** A later snapshot of format 1 may lack what an earlier record has, so such a record needs all those before it. */
function decodeRecord1(reader: Reader, index: number): DocRecord {
  if (readField1(reader).length !== 8) throw reader.malformed('has no counts')
  const reference = readReference(reader, readField1(reader), [0, 32, 64])
  const heads = readAll(readField1(reader), (hashes) => toHex(hashes.raw(HASH_SIZE)))
  const seals = readAll(readField1(reader), readSeal)
  const [changes, admit] = [[] as Change[], admitter()]
  while (!reader.done) changes.push(admit(new Change(readField1(reader))))
  const snapshot = reference ? { reference, changes: 0, bytes: 0 } : undefined
  return { version: 1, needs: index, snapshot, heads, seals, changes, links: [] }
}

/** Keeps all the changes of one record, together, within the limits of a single change. */
function admitter(): (change: Change) => Change {
  let [operations, bytes] = [0, 0]
  return (change) => {
    operations += change.size
    bytes += change.expandedBytes
    checkChangeSize(operations)
    checkExpandedSize(bytes)
    return change
  }
}

function readVersion(reader: Reader, format: string): number {
  const version = reader.raw(1)[0]
  if (version === 1 || version === VERSION) return version
  throw unsupportedVersion(format, version, `1 or ${VERSION}`)
}

/** In format 1, a field's length has four bytes. */
function readField1(reader: Reader): Uint8Array {
  return reader.raw(viewOf(reader.raw(4)).getUint32(0))
}

function readAll<T>(bytes: Uint8Array, read: (reader: Reader) => T): T[] {
  const [reader, items] = [new Reader(bytes, 'A list of hashes or seals'), [] as T[]]
  while (!reader.done) items.push(read(reader))
  return items
}

function readReference(reader: Reader, bytes: Uint8Array, sizes: readonly number[]): string {
  if (!sizes.includes(bytes.length)) throw reader.malformed(`has a reference of ${bytes.length} bytes`)
  return toHex(bytes)
}

function encodeHashes(hashes: readonly string[]): Uint8Array {
  return list(hashes.map((hash) => fromHex(hash)))
}

function readHashes(reader: Reader): string[] {
  return reader.list(() => toHex(reader.raw(HASH_SIZE)))
}

function encodeSeals(seals: readonly Seal[]): Uint8Array {
  return list(seals.map(({ hash, signature }) => concatBytes([fromHex(hash), signature])))
}

function readSeal(reader: Reader): Seal {
  return { hash: toHex(reader.raw(HASH_SIZE)), signature: reader.raw(SIGNATURE_SIZE).slice() }
}
