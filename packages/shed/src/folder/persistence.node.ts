import { existsSync, realpathSync } from 'node:fs'
import { rm, rmdir } from 'node:fs/promises'
import { join } from 'node:path'
import { makePrivateFolder } from '@skep/errors/internal/node'
import type { FileRepair, Persistence } from '../backend.js'
import { tryLock } from '../leveldb/level.node.js'
import { FolderBackend } from './backend.node.js'
import { storageDamaged, storageLocked, translate } from './errors.node.js'
import { ASIDE, listFiles, REPAIRING, SUBFOLDER } from './files.node.js'
import { Folder } from './folder.node.js'

/** The folders that this process has open. If LevelDB were asked about one, it would refuse but give up the lock. */
const claimed = new Set<string>()

/** Runs `work` with the folder claimed. If it succeeds, the claim lasts until it calls `release`. */
async function claim<T>(name: string, work: (release: () => void) => Promise<T>): Promise<T> {
  let release = (): void => {}
  try {
    makePrivateFolder(join(name, SUBFOLDER))
    const path = realpathSync(join(name, SUBFOLDER))
    if (claimed.has(path)) throw storageLocked(name)
    claimed.add(path)
    release = () => void claimed.delete(path)
    return await work(release)
  } catch (error) {
    release()
    throw translate(name, error)
  }
}

export const persistence: Persistence = {
  open: (name) =>
    claim(name, async (release) => {
      if (existsSync(join(name, SUBFOLDER, REPAIRING))) throw storageDamaged(name, 'a repair has not finished')
      return new FolderBackend(await Folder.open(name), release)
    }),

  exists: async (name) =>
    listFiles(join(name, SUBFOLDER)).some((file) => /^(CURRENT|REPAIRING|\d+\.(ldb|log|journal|pack))$/.test(file)),

  async delete(name) {
    if (!(await persistence.exists(name))) return
    await claim(name, async (release) => {
      await tryLock(join(name, SUBFOLDER))
      await rm(join(name, SUBFOLDER), { recursive: true, force: true })
      release()
    })
    // What a repair has set aside is the store's data too.
    for (const kept of listFiles(join(name, ASIDE)).filter((each) => /^\d{4}-[\dT-]+Z$/.test(each)))
      await rm(join(name, ASIDE, kept), { recursive: true })
    // Each stays if anything else is in it.
    for (const folder of [join(name, ASIDE), name]) await rmdir(folder).catch(() => {})
  },
}

export async function repairFiles(name: string): Promise<FileRepair | undefined> {
  const { repairFolder } = await import('./repair.node.js')
  return claim(name, (release) => repairFolder(name, release))
}
