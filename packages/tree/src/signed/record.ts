/** One update of a signed map's feed. docs/formats/tree.md describes the bytes. */
import { unsupportedVersion } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { fromHex } from '@skep/hex'
import { allocateBytes } from '@skep/internal/bytes'
import { bytesSize, FieldReader, FieldWriter, uintSize } from '@skep/internal/fields'
import { byKey, type Change, checkSizes } from '../entry.js'
import { toReference } from '../node.js'

export interface LogRecord {
  /** The tree of the last checkpoint. */
  root: string | undefined
  /** How many updates, ending with this one, are not in that tree. 0 makes this a checkpoint. */
  pending: number
  /** What this update changed, by key. A checkpoint leaves that out if it is large. */
  changes: readonly Change[]
}

const VERSION = 1
/** The most updates between two checkpoints: what opening a map may have to read. */
export const LONGEST_TAIL = 31
/** With the header and a private feed's seal, this many bytes of changes still fit one chunk. */
export const LARGEST_CHANGES = 3968
const LARGEST_RECORD = 4096

export function changesSize(changes: readonly Change[]): number {
  let size = 0
  for (const { key, value } of changes)
    size += bytesSize(key.length) + (value ? uintSize(value.length + 1) + value.length : 1)
  return size
}

/** The result may be a view of a shared buffer, and is only for signing. */
export function encodeRecord({ root = '', pending, changes }: LogRecord): Uint8Array {
  const bytes = allocateBytes(2 + bytesSize(root.length / 2) + changesSize(changes))
  const writer = new FieldWriter(bytes)
  writer.uint(VERSION)
  writer.uint(pending)
  writer.bytes(fromHex(root))
  for (const { key, value } of changes) {
    writer.bytes(key)
    writer.uint(value ? value.length + 1 : 0)
    if (value) writer.raw(value)
  }
  return bytes
}

export function decodeRecord(payload: Uint8Array, index: number): LogRecord {
  const reader = new FieldReader(payload)
  const version = reader.uint()
  if (version !== VERSION) throw unsupportedVersion('signed map update', version, VERSION)
  checkLimit('size of a signed map update', payload.length, LARGEST_RECORD)
  const pending = reader.uint()
  checkLimit("length of a signed map's tail", pending, LONGEST_TAIL)
  if (pending > index + 1) throw reader.malformed('counts updates from before the first')
  const reference = reader.bytes()
  const root = reference.length === 0 ? undefined : toReference(reference, reader)
  const changes: Change[] = []
  while (!reader.done) {
    const [key, size, previous] = [reader.bytes(), reader.uint(), changes.at(-1)]
    const change = { key, value: size === 0 ? undefined : reader.raw(size - 1) }
    if (previous && byKey(previous, change) >= 0) throw reader.malformed(`has key ${changes.length} out of order`)
    checkSizes(change)
    changes.push(change)
  }
  return { root, pending, changes }
}
