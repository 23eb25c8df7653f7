/** The records of journals and packs, which docs/formats/store.md describes. */
import { crc32 } from 'node:zlib'
import { checkLimit } from '@skep/errors/internal'
import { CRC32 } from '@skep/internal/crc'
import type { Change, Entry, PackedChange } from '../backend.js'
import { isOneBit, mendFlippedBit } from './flipped-bit.node.js'

/** Every record is `length[4] ‖ CRC-32[4] ‖ body`, and a body begins with its kind and version. */
const BODY = 8
export const FRAME: Buffer = /* @__PURE__ */ Buffer.from('SKJ\x01')
export const VALUE: Buffer = /* @__PURE__ */ Buffer.from('SKP\x01')
const FRAME_HEADER = 30
const VALUE_HEADER = 14
/** The JOURNAL of 0.1.0 has no kind and no extent. */
const OLD_FRAME_HEADER = 14
const DELETED = 0xffffffff
const LARGEST_WRITE = 1 << 30
const LARGEST_SCRATCH = 4 << 20

/** Reused, because V8 answers a stream of large new buffers with full collections. */
let scratch: Buffer = /* @__PURE__ */ Buffer.alloc(0)

/** Some bytes of a numbered file. */
export interface Extent {
  file: number
  offset: number
  size: number
}

export const NO_EXTENT: Extent = { file: 0, offset: 0, size: 0 }

/** One write, with the part of a pack that it added. */
export interface Frame {
  number: number
  packed: Extent
  changes: readonly Change[]
}

/** The record at `offset`, if it is whole and matches its checksum. */
export function recordAt(file: Buffer, offset: number, kind?: Buffer): Buffer | undefined {
  if (offset + VALUE_HEADER > file.length) return undefined
  const length = file.readUInt32LE(offset)
  if (length < VALUE_HEADER || offset + length > file.length) return undefined
  if (kind && file.readUInt32LE(offset + BODY) !== kind.readUInt32LE(0)) return undefined
  const record = file.subarray(offset, offset + length)
  return crc32(record.subarray(BODY)) === record.readUInt32LE(4) ? record : undefined
}

/** The sound records of a file from `offset` on. After damage, the next one is found by its kind. */
export function* scanRecords(file: Buffer, kind: Buffer, offset = 0): Generator<{ offset: number; record: Buffer }> {
  for (let at = offset; at >= 0 && at < file.length; ) {
    const record = recordAt(file, at, kind)
    if (record) yield { offset: at, record }
    at = record ? at + record.length : file.indexOf(kind, at + BODY + 1) - BODY
  }
}

/** Whether a record that begins at `offset` would go on past the end, as one does that a crash has cut short. */
export function endsEarly(file: Buffer, offset: number): boolean {
  if (offset + BODY > file.length) return true
  return offset + file.readUInt32LE(offset) > file.length && mendRecord(file.subarray(offset)) === undefined
}

/** What a record of known length was, if one flipped bit is all that is wrong with it. */
export function mendRecord(record: Buffer): Buffer | undefined {
  if (record.length < VALUE_HEADER) return undefined
  const found = record.subarray(BODY)
  const difference = crc32(found) ^ record.readUInt32LE(4)
  const body = difference === 0 || isOneBit(difference) ? found : mendFlippedBit(found, difference, CRC32)
  return body && seal(Buffer.concat([record.subarray(0, BODY), body]))
}

export function frameSize(changes: readonly Change[]): number {
  return changes.reduce((size, { key, value }) => size + 8 + key.length + (value?.length ?? 0), FRAME_HEADER)
}

export function encodeFrame({ number, packed, changes }: Frame): Buffer {
  const record = allocate(frameSize(changes))
  record.set(FRAME, BODY)
  record.writeUIntLE(number, 12, 6)
  writeExtent(record, 18, packed)
  let at = FRAME_HEADER
  for (const { key, value } of changes) {
    record.writeUInt32LE(key.length, at)
    record.writeUInt32LE(value?.length ?? DELETED, at + 4)
    record.set(key, at + 8)
    if (value) record.set(value, at + 8 + key.length)
    at += 8 + key.length + (value?.length ?? 0)
  }
  return seal(record)
}

/** The changes are views of `record`. */
export function decodeFrame(record: Buffer): Frame | undefined {
  const changes = changesIn(record, FRAME_HEADER)
  return changes && { number: record.readUIntLE(12, 6), packed: readExtent(record, 18), changes }
}

export function decodeOldFrame(record: Buffer): Frame | undefined {
  const changes = changesIn(record, OLD_FRAME_HEADER)
  return changes && { number: record.readUIntLE(BODY, 6), packed: NO_EXTENT, changes }
}

/** The size of a change's record in a pack. A deletion has none. */
export function valueSize({ key, value, tail }: PackedChange): number {
  return value ? VALUE_HEADER + key.length + value.length + (tail?.length ?? 0) : 0
}

/** A record for each value, one after another. The result is good until the next call. */
export function encodeValues(changes: readonly PackedChange[]): Buffer {
  const size = changes.reduce((sum, change) => sum + valueSize(change), 0)
  const records = size <= scratch.length ? scratch : allocate(size)
  if (size <= LARGEST_SCRATCH) scratch = records
  let at = 0
  for (const change of changes) {
    const { key, value, tail } = change
    if (value === undefined) continue
    const [start, end] = [at + VALUE_HEADER + key.length, at + valueSize(change)]
    records.set(VALUE, at + BODY)
    records.writeUInt16LE(key.length, at + 12)
    records.set(key, at + VALUE_HEADER)
    records.set(value, start)
    if (tail) records.set(tail, start + value.length)
    seal(records, at, end)
    at = end
  }
  return records.subarray(0, size)
}

/** Views of `record`. It does not look at the checksum. */
export function decodeValue(record: Buffer): Entry | undefined {
  const start = record.length < VALUE_HEADER ? Infinity : VALUE_HEADER + record.readUInt16LE(12)
  return start > record.length ? undefined : [view(record, VALUE_HEADER, start), view(record, start, record.length)]
}

export const EXTENT_SIZE = 12

export function readExtent(bytes: Buffer, at: number): Extent {
  return { file: bytes.readUInt32LE(at), offset: bytes.readUInt32LE(at + 4), size: bytes.readUInt32LE(at + 8) }
}

export function writeExtent(bytes: Buffer, at: number, { file, offset, size }: Extent): void {
  bytes.writeUInt32LE(file, at)
  bytes.writeUInt32LE(offset, at + 4)
  bytes.writeUInt32LE(size, at + 8)
}

function allocate(size: number): Buffer {
  checkLimit('size of one write to a folder', size, LARGEST_WRITE)
  return Buffer.allocUnsafe(size)
}

/** Fills in the length and the checksum of the record from `start` up to `end`. */
function seal(bytes: Buffer, start = 0, end = bytes.length): Buffer {
  bytes.writeUInt32LE(end - start, start)
  bytes.writeUInt32LE(crc32(view(bytes, start + BODY, end)), start + 4)
  return bytes
}

function view(record: Buffer, start: number, end: number): Uint8Array {
  return new Uint8Array(record.buffer, record.byteOffset + start, end - start)
}

function changesIn(record: Buffer, start: number): Change[] | undefined {
  const changes: Change[] = []
  let at = start
  while (at + 8 <= record.length) {
    const [keyEnd, length] = [at + 8 + record.readUInt32LE(at), record.readUInt32LE(at + 4)]
    const end = keyEnd + (length === DELETED ? 0 : length)
    if (end > record.length) return undefined
    changes.push({
      key: view(record, at + 8, keyEnd),
      value: length === DELETED ? undefined : view(record, keyEnd, end),
    })
    at = end
  }
  return at === record.length ? changes : undefined
}
