/** Looks over LevelDB's files before LevelDB does, since it skips some damage in silence and deletes what it skipped. */
import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import type { FileProblem } from '../backend.js'
import { fileName, listFiles, listNumbered } from '../folder/files.node.js'
import type { Version } from './coding.node.js'
import { readBatch, readLog } from './log.node.js'
import { type Manifest, readManifest } from './manifest.node.js'
import { isSoundTable } from './table.node.js'

export interface TableFile {
  file: string
  size: number
  modified: number
  smallest?: string
  largest?: string
}

export interface Survey {
  folder: string
  /** Newest first. Without a manifest, these are all that the folder has. */
  tables: TableFile[]
  /** The writes in the logs, up to the first break. */
  logged: Version[]
  /** Where the logs break, as the length that is sound of that log and each later one. */
  cuts: { file: string; length: number }[]
  /** The writes that can be read after the break. */
  stranded: Version[]
  /** What is wrong, apart from breaks in the logs and damage inside tables. */
  problems: FileProblem[]
  /** Whether some writes are known to be in none of the above. */
  hasGaps: boolean
}

export function isLevelFile(file: string): boolean {
  return /^(CURRENT|MANIFEST-\d+|\d+\.(ldb|log))$/.test(file)
}

/** `undefined` if the folder has no database yet. */
export function surveyFolder(folder: string): Survey | undefined {
  const files = listFiles(folder)
  if (!files.some((file) => isLevelFile(file) && !file.startsWith('MANIFEST'))) return undefined
  const survey: Survey = { folder, tables: [], logged: [], cuts: [], stranded: [], problems: [], hasGaps: false }
  const manifest = findManifest(survey, files)
  // A table that it lists and that is gone shows a manifest that has lost its end, or a table that is lost.
  const absent = [...(manifest?.tables.keys() ?? [])].map((number) => fileName(number, 'ldb'))
  if (manifest !== undefined && manifest.log > 0) absent.push(fileName(manifest.log, 'log'))
  for (const file of absent.filter((each) => !files.includes(each))) {
    survey.problems.push({ file, problem: 'missing' })
    survey.hasGaps = true
  }

  const trusted = survey.problems.length === 0 ? manifest : undefined
  for (const number of trusted?.tables.keys() ?? listNumbered(folder, 'ldb')) {
    const file = fileName(number, 'ldb')
    const [{ size, mtimeMs }, listed] = [statSync(join(folder, file)), trusted?.tables.get(number)]
    if (listed !== undefined && listed.size !== size) survey.problems.push({ file, problem: 'damaged' })
    survey.tables.push({ ...listed, file, size, modified: mtimeMs })
  }
  survey.tables.sort((a, b) => b.modified - a.modified)
  readLogs(survey, trusted)
  return survey
}

/** The damaged ones among the first `budget` bytes of `tables`. One that LevelDB has deleted meanwhile is passed over. */
export function checkTables(
  folder: string,
  tables: readonly { file: string; size: number }[],
  budget: number = Infinity,
): FileProblem[] {
  const problems: FileProblem[] = []
  let checked = 0
  for (const { file, size } of tables) {
    if (checked > budget) break
    checked += size
    try {
      if (!isSoundTable(readFileSync(join(folder, file)))) problems.push({ file, problem: 'damaged' })
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error
    }
  }
  return problems
}

function findManifest({ folder, problems }: Survey, files: string[]): Manifest | undefined {
  const fail = (file: string): undefined =>
    void problems.push({ file, problem: files.includes(file) ? 'damaged' : 'missing' })
  if (!files.includes('CURRENT')) return fail('CURRENT')
  const file = /^(MANIFEST-\d+)\n$/.exec(readFileSync(join(folder, 'CURRENT'), 'latin1'))?.[1]
  if (file === undefined) return fail('CURRENT')
  return (files.includes(file) && readManifest(readFileSync(join(folder, file)))) || fail(file)
}

function readLogs(survey: Survey, manifest: Manifest | undefined): void {
  let expected = (manifest?.lastSequence ?? Infinity) + 1
  for (const number of listNumbered(survey.folder, 'log').filter((each) => each >= (manifest?.log ?? 0))) {
    const file = fileName(number, 'log')
    const { records, damagedAt = Infinity, hasGaps } = readLog(readFileSync(join(survey.folder, file)))
    let sound = survey.cuts.length > 0 ? 0 : damagedAt
    for (const { offset, bytes } of records) {
      const versions = readBatch(bytes)
      const first = versions[0]?.sequence
      if (first === undefined) continue
      if (first > expected) [sound, survey.hasGaps] = [Math.min(sound, offset), true]
      expected = first + versions.length
      for (const version of versions) (offset < sound ? survey.logged : survey.stranded).push(version)
    }
    if (sound < Infinity) survey.cuts.push({ file, length: sound })
    survey.hasGaps ||= hasGaps
  }
}
