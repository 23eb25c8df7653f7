/** Reads the journal, which has every write in order, so that the index can be caught up or built anew from it. */
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { FileProblem } from '../backend.js'
import { fileName, listNumbered } from './files.node.js'
import type { Position } from './keys.node.js'
import {
  decodeFrame,
  decodeOldFrame,
  endsEarly,
  FRAME,
  type Frame,
  mendRecord,
  recordAt,
  scanRecords,
} from './records.node.js'

export const JOURNAL = 'journal'
export const PACK = 'pack'
/** The small writes of 0.1.0 that LevelDB did not have yet. */
export const OLD_JOURNAL = 'JOURNAL'

/** A write and where it ends, or else a place where one or more are damaged or missing. */
export type Step = { frame: Frame; end: Position } | FileProblem

/** Every write after `from`, or all that the folder has. A last one that a crash has cut short is no problem. */
export function* readJournal(folder: string, from?: Position): Generator<Step> {
  const files = listNumbered(folder, JOURNAL).filter((file) => file >= (from?.file ?? 0))
  let [number, previous] = [from?.number, (from?.file ?? files[0] ?? 1) - 1]
  if (files.length === 0 && from?.offset) yield { file: fileName(from.file, JOURNAL), problem: 'missing' }
  for (const file of files) {
    const name = fileName(file, JOURNAL)
    const bytes = readFileSync(join(folder, name))
    let at = file === from?.file ? from.offset : 0
    let isAfterGap = file > previous + 1
    if (isAfterGap) yield { file: fileName(previous + 1, JOURNAL), problem: 'missing' }
    for (const { offset, record } of scanRecords(bytes, FRAME, at)) {
      const frame = decodeFrame(record)
      if (frame === undefined || frame.number <= (number ?? 0)) continue
      if (offset > at) yield { file: name, problem: 'damaged' }
      else if (frame.number > (number ?? Infinity) + 1 && !isAfterGap)
        yield { file: at === 0 ? fileName(previous, JOURNAL) : name, problem: 'damaged' }
      ;[number, at, isAfterGap] = [frame.number, offset + record.length, false]
      yield { frame, end: { number, file, offset: at } }
    }
    const isCutShort = file === files.at(-1) && at < bytes.length && endsEarly(bytes, at)
    if (at !== bytes.length && !isCutShort) yield { file: name, problem: 'damaged' }
    previous = file
  }
}

/** The writes in the JOURNAL of 0.1.0 that come after number `after`, also those beyond damage. */
export function readOldJournal(
  folder: string,
  after: number,
): { frames: Frame[]; isDamaged: boolean; hasGaps: boolean } {
  const path = join(folder, OLD_JOURNAL)
  const bytes = existsSync(path) ? readFileSync(path) : Buffer.alloc(0)
  const found = { frames: [] as Frame[], isDamaged: false, hasGaps: false }
  for (let at = 0, expected = after + 1; at + 4 <= bytes.length; ) {
    const [sound, length] = [recordAt(bytes, at), bytes.readUInt32LE(at)]
    let next = at + (sound?.length ?? 1)
    while (sound === undefined && next < bytes.length && recordAt(bytes, next) === undefined) next++
    const record = sound ?? mendRecord(bytes.subarray(at, next)) ?? mendRecord(bytes.subarray(at, at + length))
    const frame = record && decodeOldFrame(record)
    if (frame === undefined && next === bytes.length && at + length > bytes.length) break
    found.hasGaps ||= frame === undefined || frame.number > expected
    found.isDamaged ||= found.hasGaps || sound === undefined
    if (frame !== undefined && frame.number >= expected) {
      found.frames.push(frame)
      expected = frame.number + 1
    }
    at = record ? at + record.length : next
  }
  return found
}
