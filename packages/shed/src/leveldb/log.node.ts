/** LevelDB's log format, which its MANIFEST has too: records cut into checked fragments, in blocks of 32 KiB. */
import { crc32c, Fields, mask, mend, type Version } from './coding.node.js'

const BLOCK_SIZE = 32768
const HEADER_SIZE = 7
const [FULL, FIRST, LAST] = [1, 2, 4]

export interface Log {
  records: { offset: number; bytes: Buffer }[]
  /** Where the first record with damage begins. A last one that only ends early, as after a crash, does not count. */
  damagedAt?: number
  /** Whether `records` lacks any because of damage. One flipped bit in a fragment is put right. */
  hasGaps: boolean
}

export function readLog(file: Buffer): Log {
  const log: Log = { records: [], hasGaps: false }
  let parts: Buffer[] | undefined
  let offset = 0
  for (let at = 0; at + HEADER_SIZE <= file.length; ) {
    const room = BLOCK_SIZE - (at % BLOCK_SIZE)
    if (room < HEADER_SIZE) {
      at += room
      continue
    }
    if (parts === undefined) offset = at
    const sound = fragmentAt(file, at)
    const fragment = sound ?? mendFragment(file, at)
    if (fragment === undefined) {
      const end = at + HEADER_SIZE + file.readUInt16LE(at + 4)
      do at++
      while (at < file.length && fragmentAt(file, at) === undefined)
      if (at === file.length && end > file.length) break
      log.damagedAt ??= offset
      log.hasGaps = true
      parts = undefined
      continue
    }
    if (sound === undefined) log.damagedAt ??= offset
    const type = fragment[0]
    if (type === FULL || type === FIRST) [parts, offset] = [[], at]
    parts?.push(fragment.subarray(1))
    if (parts !== undefined && (type === FULL || type === LAST)) {
      log.records.push({ offset, bytes: Buffer.concat(parts) })
      parts = undefined
    }
    at += HEADER_SIZE - 1 + fragment.length
  }
  return log
}

/** The changes in one record of a log. */
export function readBatch(record: Buffer): Version[] {
  const first = record.readUIntLE(0, 6)
  const versions: Version[] = []
  for (const fields = new Fields(record.subarray(12)); !fields.done; ) {
    const [isPut, key] = [fields.varint() === 1, fields.bytes().toString('latin1')]
    versions.push({ key, sequence: first + versions.length, value: isPut ? fields.bytes() : undefined })
  }
  return versions
}

/** A fragment's `type ‖ data`, if they match their checksum. */
function fragmentAt(file: Buffer, at: number, length?: number): Buffer | undefined {
  const type = file[at + 6] ?? 0
  if (type < FULL || type > LAST) return undefined
  const size = HEADER_SIZE + (length ?? file.readUInt16LE(at + 4))
  if (at + size > file.length || (at % BLOCK_SIZE) + size > BLOCK_SIZE) return undefined
  const fragment = file.subarray(at + 6, at + size)
  return mask(crc32c(fragment)) === file.readUInt32LE(at) ? fragment : undefined
}

function mendFragment(file: Buffer, at: number): Buffer | undefined {
  const length = file.readUInt16LE(at + 4)
  for (let bit = 0; bit < 16; bit++) {
    const fragment = fragmentAt(file, at, length ^ (1 << bit))
    if (fragment !== undefined) return fragment
  }
  const end = at + HEADER_SIZE + length
  return end > file.length ? undefined : mend(file.subarray(at + 6, end), file.readUInt32LE(at))
}
