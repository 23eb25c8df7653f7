import { closeSync, fdatasync, openSync, readdirSync, statSync } from 'node:fs'
import { rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'

const IS_WINDOWS = process.platform === 'win32'

/** LevelDB's log files, which have the writes that are not yet in a table. */
export class Logs {
  readonly #folder: string
  /** The logs whose names are known to be on the disk. */
  #listed = ''

  constructor(folder: string) {
    this.#folder = folder
  }

  /**
   * LevelDB's own `sync` covers only its newest log, and misses writes in the one it has just rotated out. Every write
   * that is sent waits for this, so only the syncing itself takes a trip to the thread pool.
   */
  async sync(): Promise<void> {
    const paths = this.#paths()
    const listed = paths.join()
    if (listed !== this.#listed && !IS_WINDOWS) paths.push(this.#folder)
    await Promise.all(paths.map(syncIfPresent))
    this.#listed = listed
  }

  /** Rejects unless the disk has room to write the logs out again, as opening the database does. */
  async checkRoom(): Promise<void> {
    const size = this.#paths().reduce((sum, path) => sum + statSync(path).size, 64 << 10)
    const probe = join(this.#folder, 'room')
    await writeFile(probe, new Uint8Array(size)).finally(() => rm(probe, { force: true }))
  }

  #paths(): string[] {
    return readdirSync(this.#folder).flatMap((file) => (file.endsWith('.log') ? join(this.#folder, file) : []))
  }
}

/** A log that has gone was written to a table, which LevelDB syncs itself. */
async function syncIfPresent(path: string): Promise<void> {
  let file: number
  try {
    file = openSync(path, IS_WINDOWS ? 'r+' : 'r')
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return
    throw error
  }
  await promisify(fdatasync)(file).finally(() => closeSync(file))
}
