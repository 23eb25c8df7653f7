/** Builds a new index from whatever is intact in the old one and in the journal. */
import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { equalBytes } from '@skep/hex'
import type { Change } from '../backend.js'
import { uint } from '../codecs.js'
import type { Level } from '../leveldb/level.node.js'
import { LevelReader } from '../leveldb/reader.node.js'
import { surveyFolder } from '../leveldb/survey.node.js'
import { checkJournal } from './check.node.js'
import { fileName } from './files.node.js'
import { JOURNAL, OLD_JOURNAL, readJournal, readOldJournal } from './journal.node.js'
import {
  APPLIED,
  appliedRow,
  decodeApplied,
  decodeInfo,
  JOURNAL_INFO,
  OLD_APPLIED,
  type Position,
  START,
} from './keys.node.js'

const BYTES_PER_WRITE = 1 << 20

/** Fills `level` from the files in `source`. Resolves to whether some writes may be in neither of them. */
export async function rebuildIndex(source: string, level: Level): Promise<boolean> {
  const survey = surveyFolder(source)
  let hasGaps = survey?.hasGaps ?? true
  const index =
    survey && new LevelReader({ ...survey, logged: [...survey.logged, ...survey.stranded] }, () => (hasGaps = true))
  const [applied, oldApplied] = [index?.get(APPLIED), index?.get(OLD_APPLIED)]
  const position = applied && decodeApplied(applied)
  const isOld = position === undefined && (oldApplied !== undefined || existsSync(join(source, OLD_JOURNAL)))
  const judged = await judgeJournal(source, position)
  const journal = isOld && judged !== 'whole' ? 'old' : judged
  // With both damaged, nothing is left that says how far they went.
  hasGaps ||= journal === 'damaged' && survey?.problems.length !== 0

  function* changes(): Generator<Change> {
    if (journal === 'whole') return yield* replay(source)
    // Reading the index through shows whether it has lost anything. An older value from the journal is better than none.
    for (const _ of index?.scan() ?? []);
    if (hasGaps && journal === 'damaged') yield* replay(source)
    for (const { key, value } of index?.scan() ?? []) yield { key: Buffer.from(key, 'latin1'), value }
    if (journal === 'old') {
      const old = readOldJournal(source, oldApplied ? uint.decode(oldApplied) : 0)
      hasGaps ||= old.hasGaps
      for (const frame of old.frames) yield* frame.changes
      return
    }
    for (const step of readJournal(source, journal === 'unfinished' ? undefined : position)) {
      if ('frame' in step) yield* step.frame.changes
      // These writes were never flushed, and a later one makes no sense without those before it.
      else if (!hasGaps) return
    }
  }

  let [batch, size]: [Change[], number] = [[], 0]
  for (const change of changes()) {
    batch.push(change)
    size += change.key.length + (change.value?.length ?? 0)
    if (size < BYTES_PER_WRITE) continue
    await level.write(batch)
    ;[batch, size] = [[], 0]
  }
  const forgotten = [JOURNAL_INFO, OLD_APPLIED].map((key) => ({ key, value: undefined }))
  await level.write([...batch, ...forgotten, appliedRow(START)])
  await level.settle()
  return journal !== 'whole' && hasGaps
}

/** Whether the journal has every row, or is sound but from an upgrade that had not finished, or neither. */
async function judgeJournal(source: string, applied?: Position): Promise<'whole' | 'unfinished' | 'damaged'> {
  let info: Uint8Array | undefined
  let end = START
  for (const step of readJournal(source)) {
    if ('problem' in step) continue
    info = step.frame.changes.findLast(({ key }) => equalBytes(key, JOURNAL_INFO))?.value ?? info
    end = step.end
  }
  if (end.number === 0) return applied?.number === 0 ? 'unfinished' : 'damaged'
  const { first, resumeAt } = decodeInfo(info)
  const endsEarly =
    end.number < (applied?.number ?? 0) || statSync(join(source, fileName(end.file, JOURNAL))).size > end.offset
  if (endsEarly || (await checkJournal(source, first)).length > 0) return 'damaged'
  return resumeAt === undefined ? 'whole' : 'unfinished'
}

function* replay(source: string): Generator<Change> {
  for (const step of readJournal(source)) if ('frame' in step) yield* step.frame.changes
}
