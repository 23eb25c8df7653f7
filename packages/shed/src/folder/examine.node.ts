/** Finds out what state a folder is in, without changing it. */
import { existsSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import type { FileProblem } from '../backend.js'
import { toText } from '../backends/memory.js'
import { uint } from '../codecs.js'
import { LevelReader } from '../leveldb/reader.node.js'
import { checkTables, type Survey, surveyFolder } from '../leveldb/survey.node.js'
import { fileName, listNumbered, readPart } from './files.node.js'
import { JOURNAL, OLD_JOURNAL, PACK, readJournal, readOldJournal } from './journal.node.js'
import { APPLIED, decodeApplied, OLD_APPLIED, type Position, START } from './keys.node.js'
import { type Extent, type Frame, recordAt, VALUE } from './records.node.js'

/** Exists while the folder is open, and so after a crash. */
export const OPEN = 'OPEN'
/** After a clean close, only this much of the newest tables is checked, so that a large store opens quickly too. */
const CHECKED_ON_OPENING = 64 << 20

export interface State {
  /** Why the folder must not be opened. If there is any, the rest may be incomplete. */
  problems: FileProblem[]
  survey: Survey | undefined
  /** Whether it is in the format of 0.1.0. */
  isOld: boolean
  /** How far the index has got, the writes after that, and where they end. */
  applied: Position
  tail: Frame[]
  end: Position
}

export function examine(folder: string, options: { thorough?: boolean } = {}): State {
  const survey = surveyFolder(folder)
  const state: State = { problems: [], survey, isOld: false, applied: START, tail: [], end: START }
  const { problems } = state
  const hasJournal = listNumbered(folder, JOURNAL).length > 0
  if (survey === undefined) {
    if (hasJournal || hasPacks(folder)) problems.push({ file: 'CURRENT', problem: 'missing' })
    return state
  }
  const isThorough = options.thorough || !hasJournal || existsSync(join(folder, OPEN))
  problems.push(...survey.problems)
  for (const found of checkTables(folder, survey.tables, isThorough ? Infinity : CHECKED_ON_OPENING)) {
    if (!problems.some(({ file }) => file === found.file)) problems.push(found)
  }
  if (problems.length > 0) return state

  const reader = new LevelReader(survey, (file) => problems.push({ file, problem: 'damaged' }))
  const [applied, oldApplied] = [reader.get(APPLIED), reader.get(OLD_APPLIED)]
  state.isOld = applied === undefined && (oldApplied !== undefined || existsSync(join(folder, OLD_JOURNAL)))
  if (state.isOld) examineOld(state, survey, oldApplied ? uint.decode(oldApplied) : 0)
  else examineTail(state, survey, applied ? decodeApplied(applied) : START)
  return state
}

/** Here LevelDB's log is the only copy of the latest writes, so any break in it is damage. */
function examineOld({ problems, tail }: State, { folder, cuts }: Survey, applied: number): void {
  const { frames, isDamaged } = readOldJournal(folder, applied)
  tail.push(...frames)
  if (cuts[0] !== undefined) problems.push({ file: cuts[0].file, problem: 'damaged' })
  else if (isDamaged) problems.push({ file: OLD_JOURNAL, problem: 'damaged' })
  // The index has gone back to before the upgrade.
  else if (hasPacks(folder)) problems.push({ file: 'CURRENT', problem: 'damaged' })
}

/**
 * Each flush gives the index all writes before it, so the writes that only the journal has were never flushed. A loss of
 * power may tear them, and they count up to the first that is not whole. The index's own log is never synced, and may
 * break anywhere; the journal then has to reach as far as anything beyond the break.
 */
function examineTail(state: State, { folder, stranded }: Survey, applied: Position): void {
  Object.assign(state, { applied, end: applied })
  const file = fileName(applied.file, JOURNAL)
  const size = statSync(join(folder, file), { throwIfNoEntry: false })?.size
  if ((size ?? 0) < applied.offset || (size === undefined && listNumbered(folder, JOURNAL).length > 0)) {
    state.problems.push({ file, problem: size === undefined ? 'missing' : 'damaged' })
    return
  }
  for (const step of readJournal(folder, applied)) {
    if ('problem' in step || !isWhole(folder, step.frame.packed)) break
    state.tail.push(step.frame)
    state.end = step.end
  }
  const latest = stranded.findLast(({ key }) => key === toText(APPLIED))?.value
  if (latest && decodeApplied(latest).number > state.end.number)
    state.problems.push({ file: fileName(state.end.file, JOURNAL), problem: 'damaged' })
}

function isWhole(folder: string, { file, offset, size }: Extent): boolean {
  if (size === 0) return true
  const path = join(folder, fileName(file, PACK))
  if (!existsSync(path)) return false
  const bytes = readPart(path, offset, size)
  let at = 0
  for (let record = recordAt(bytes, at, VALUE); record; record = recordAt(bytes, at, VALUE)) at += record.length
  return at === size
}

function hasPacks(folder: string): boolean {
  return listNumbered(folder, PACK).length > 0
}

/** The ends of the journal that were set aside on opening, because they were torn and yet had more after the tear. */
export function listTorn(folder: string): FileProblem[] {
  return readdirSync(folder).flatMap((file) => (file.endsWith('.torn') ? { file, problem: 'torn' as const } : []))
}
