/** Repairs the files of a folder. It needs no password, since it copies values without opening them. */
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { SkepError } from '@skep/errors'
import type { Change, FileProblem, FileRepair } from '../backend.js'
import { json } from '../codecs.js'
import { Level, tryLock } from '../leveldb/level.node.js'
import { isLevelFile } from '../leveldb/survey.node.js'
import { FolderBackend } from './backend.node.js'
import { checkFolder } from './check.node.js'
import { fromFolder } from './errors.node.js'
import { examine, listTorn } from './examine.node.js'
import { ASIDE, listFiles, REPAIRING, SUBFOLDER, syncFile, syncFolder } from './files.node.js'
import { Folder } from './folder.node.js'
import { JOURNAL, OLD_JOURNAL } from './journal.node.js'
import { rebuildIndex } from './rebuild.node.js'
import { decodeValue, scanRecords, VALUE } from './records.node.js'
import { Room } from './room.node.js'
import { emptyPacks, type InTurn, listPacked, soundValue } from './tidy.node.js'

/** What a repair has done so far. It is kept in a file, so that one which is cut short goes on from there. */
interface Progress {
  step: 'moving' | 'building' | 'built'
  /** The name of the folder, below `damaged`, that has the old files. */
  aside: string
  files: FileProblem[]
  hasGaps: boolean
}

export async function repairFolder(name: string, onClose: () => void): Promise<FileRepair> {
  const path = join(name, SUBFOLDER)
  await tryLock(path)
  const progress = readProgress(path) ?? (await plan(name))
  const aside = join(name, ASIDE, progress.aside)
  if (progress.step === 'moving') {
    await saveProgress(path, progress)
    mkdirSync(aside, { recursive: true, mode: 0o700 })
    for (const file of listFiles(path).filter(isRebuilt)) renameSync(join(path, file), join(aside, file))
    await syncFolder(aside)
    await saveProgress(path, Object.assign(progress, { step: 'building' }))
  }
  if (progress.step === 'building') {
    for (const file of listFiles(path).filter(isRebuilt)) rmSync(join(path, file))
    const level = await Level.open(path)
    progress.hasGaps = await rebuildIndex(aside, level).finally(() => level.close())
    await saveProgress(path, Object.assign(progress, { step: 'built' }))
  }

  const backend = new FolderBackend(await Folder.open(name), onClose)
  const files = [...progress.files]
  return {
    backend,
    hasGaps: progress.hasGaps,
    async mendValues() {
      const keep = (file: string, move: (from: string, to: string) => void): void => {
        mkdirSync(aside, { recursive: true, mode: 0o700 })
        move(join(path, file), join(aside, file))
      }
      await backend.chore(async (folder, inTurn) => {
        if (progress.hasGaps) await adoptStrays(folder, inTurn)
        const packs = await findDamagedPacks(folder)
        for (const pack of packs) {
          const [file, exists] = [folder.packFiles.name(pack), folder.packFiles.sizes.has(pack)]
          files.push({ file, problem: exists ? 'damaged' : 'missing' })
          if (exists) keep(file, copyFileSync)
        }
        await emptyPacks(folder, inTurn, packs, true)
      })
      for (const torn of listTorn(path)) {
        keep(torn.file, renameSync)
        files.push(torn)
      }
    },
    async finish() {
      rmSync(join(path, REPAIRING), { force: true })
      return { files: files.map(fromFolder), ...(existsSync(aside) && { keptIn: aside }) }
    },
  }
}

/** The index and the journal are rebuilt together if either is damaged. */
async function plan(name: string): Promise<Progress> {
  const path = join(name, SUBFOLDER)
  let files = examine(path, { thorough: true }).problems
  if (files.length === 0) {
    const folder = await Folder.open(name)
    files = (await checkFolder(folder).finally(() => folder.close())).filter(({ file }) => isRebuilt(file))
  }
  const size = listFiles(path).reduce((sum, file) => sum + (isRebuilt(file) ? statSync(join(path, file)).size : 0), 0)
  if (files.length > 0 && new Room(path, () => 0).spare < 1.5 * size) {
    throw new SkepError('STORAGE_FULL', `Repairing ${name} needs ${Math.ceil((1.5 * size) / 1e6)} MB of free space.`, {
      fix: 'Free some space, or copy the folder to a larger disk. Nothing has been changed.',
    })
  }
  const aside = new Date().toISOString().replace(/[:.]/g, '-')
  return { step: files.length > 0 ? 'moving' : 'built', aside, files, hasGaps: false }
}

function isRebuilt(file: string): boolean {
  return isLevelFile(file) || file === OLD_JOURNAL || file.endsWith(`.${JOURNAL}`)
}

function readProgress(path: string): Progress | undefined {
  const file = join(path, REPAIRING)
  return existsSync(file) ? json<Progress>().decode(readFileSync(file)) : undefined
}

async function saveProgress(path: string, progress: Progress): Promise<void> {
  const temporary = join(path, `${REPAIRING}.new`)
  writeFileSync(temporary, JSON.stringify(progress))
  await syncFile(temporary)
  renameSync(temporary, join(path, REPAIRING))
  await syncFolder(path)
}

async function findDamagedPacks(folder: Folder): Promise<number[]> {
  const damaged = new Set<number>()
  for await (const page of listPacked(folder)) {
    const records = await folder.packs.readRecords(page.map(({ key }) => key))
    for (const [i, { key, pack }] of page.entries()) if (!soundValue(key, records[i])) damaged.add(pack)
  }
  return [...damaged]
}

/** Takes in the values whose places were in a lost write. Some that had been deleted come back with them. */
async function adoptStrays(folder: Folder, inTurn: InTurn): Promise<void> {
  for (const pack of [...folder.packFiles.sizes.keys()].reverse()) {
    const records = [...scanRecords(readFileSync(folder.packFiles.path(pack)), VALUE)]
    const found = records.flatMap(({ record }): Change[] => {
      const entry = decodeValue(record)
      return entry?.[0].length ? [{ key: entry[0], value: entry[1] }] : []
    })
    await inTurn(async () => {
      const known = await folder.packs.readRecords(found.map(({ key }) => key))
      const strays = found.filter(({ key }, i) => !soundValue(key, known[i]))
      if (strays.length > 0) await folder.packs.write(strays, [])
    })
  }
}
