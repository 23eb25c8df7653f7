import { setImmediate } from 'node:timers/promises'
import type { FileProblem } from '../backend.js'
import { checkTables } from '../leveldb/survey.node.js'
import { listTorn } from './examine.node.js'
import { fileName, listNumbered } from './files.node.js'
import type { Folder } from './folder.node.js'
import { JOURNAL, readJournal } from './journal.node.js'

/** What is wrong with the files of an open folder. The values in packs are left to those who know what they should be. */
export async function checkFolder(folder: Folder, signal?: AbortSignal): Promise<FileProblem[]> {
  const problems = listTorn(folder.path)
  for (const table of folder.level.tables()) {
    problems.push(...checkTables(folder.path, [table]))
    await setImmediate(undefined, { signal })
  }
  if (!folder.isOld) problems.push(...(await checkJournal(folder.path, (await folder.info()).first, signal)))
  for (const pack of folder.packs.used.keys()) {
    if (!folder.packFiles.sizes.has(pack)) problems.push({ file: folder.packFiles.name(pack), problem: 'missing' })
  }
  return problems
}

/** @param first - The oldest file that the journal should have. */
export async function checkJournal(path: string, first: number, signal?: AbortSignal): Promise<FileProblem[]> {
  const problems = new Map<string, FileProblem>()
  const note = (problem: FileProblem): void => void problems.set(problem.file, problem)
  const [oldest = first] = listNumbered(path, JOURNAL)
  if (oldest > first) note({ file: fileName(first, JOURNAL), problem: 'missing' })
  let file = 0
  for (const step of readJournal(path)) {
    if ('problem' in step) {
      // Earlier files are left from a crash while they were being deleted.
      if (Number.parseInt(step.file, 10) >= first) note(step)
    } else if (step.end.file !== file) {
      // The oldest file has been emptied.
      if (file === 0 && step.end.file > first && oldest <= first)
        note({ file: fileName(first, JOURNAL), problem: 'damaged' })
      file = step.end.file
      await setImmediate(undefined, { signal })
    }
  }
  return [...problems.values()]
}
