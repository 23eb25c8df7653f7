import { mkdir, readdir, rm, rmdir } from 'node:fs/promises'
import { join } from 'node:path'
import { messageOf, SkepError } from '@skep/errors'
import type { ClassicLevel } from 'classic-level'
import type { Backend, Change, Entry, KeyRange, Persistence } from '../backend.js'
import { storageDamaged, storageFailed, storageFull } from '../backend.js'
import { Journal, toBuffer } from './journal.node.js'
import { Logs } from './logs.node.js'
import { WriteBehind } from './write-behind.node.js'

type Database = ClassicLevel<Buffer, Buffer>

/** LevelDB gets a folder of its own, because it deletes files that it takes for its old ones. */
const SUBFOLDER = 'db'
/** Up to here, reading on this thread is quicker than the trip to the thread pool and back. */
const MOST_DIRECT_READS = 16
const WRITE_BUFFER_SIZE = 8 << 20

export const persistence: Persistence = {
  async open(name) {
    const { ClassicLevel } = await import('classic-level')
    const folder = join(name, SUBFOLDER)
    const files = await filesIn(folder)
    // LevelDB would start afresh, and delete the tables as leftovers.
    if (files.some(hasData) && !files.includes('CURRENT')) throw storageDamaged(name, 'the file db/CURRENT is missing')
    try {
      await mkdir(folder, { recursive: true, mode: 0o700 })
      const db: Database = new ClassicLevel(folder, {
        keyEncoding: 'buffer',
        valueEncoding: 'buffer',
        writeBufferSize: WRITE_BUFFER_SIZE,
        maxFileSize: 8 << 20,
      })
      await db.open()
      return await WriteBehind.open(new LevelBackend(name, db), new Journal(join(folder, 'JOURNAL')), (error) =>
        translate(name, error),
      )
    } catch (error) {
      throw translate(name, error)
    }
  },

  exists: async (name) => (await filesIn(join(name, SUBFOLDER))).some((file) => file === 'CURRENT' || hasData(file)),

  async delete(name) {
    if (!(await persistence.exists(name))) return
    const { ClassicLevel } = await import('classic-level')
    // Takes LevelDB's lock, so a database in use is refused.
    await ClassicLevel.destroy(join(name, SUBFOLDER)).catch((error) => Promise.reject(translate(name, error)))
    await rm(join(name, SUBFOLDER), { recursive: true, force: true })
    // Stays if anything else is in it.
    await rmdir(name).catch(() => {})
  },
}

function filesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => [])
}

function hasData(file: string): boolean {
  return /\.(ldb|log)$/.test(file)
}

class LevelBackend implements Backend {
  readonly #name: string
  readonly #db: Database
  readonly #logs: Logs
  /** Set while the log may end in half a record. */
  #torn = false
  #reopening: Promise<void> | undefined

  constructor(name: string, db: Database) {
    this.#name = name
    this.#db = db
    this.#logs = new Logs(db.location)
  }

  getMany(keys: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]> {
    return this.#use(async () => {
      const buffers = keys.map(toBuffer)
      const direct = buffers.length <= MOST_DIRECT_READS
      const values = direct ? buffers.map((key) => this.#db.getSync(key)) : await this.#db.getMany(buffers)
      return values.map((value) => value && toBytes(value))
    })
  }

  range({ gte, lt, limit, reverse }: KeyRange & { limit: number; reverse: boolean }): Promise<Entry[]> {
    return this.#use(async () => {
      const range = { gte: toBuffer(gte), lt: toBuffer(lt), limit, reverse, highWaterMarkBytes: 4 << 20 }
      const entries = await this.#db.iterator(range).all()
      return entries.map(([key, value]): Entry => [toBytes(key), toBytes(value)])
    })
  }

  write(changes: readonly Change[]): Promise<void> {
    return this.#use(async () => {
      if (this.#torn) await this.#startNewLog()
      // Chained, because the native side reads an array of objects several times more slowly.
      const batch = this.#db.batch()
      for (const { key, value } of changes) {
        if (value === undefined) batch.del(toBuffer(key))
        else batch.put(toBuffer(key), toBuffer(value))
      }
      try {
        await batch.write()
      } catch (error) {
        this.#torn = true
        throw error
      }
    })
  }

  flush(): Promise<void> {
    return this.#use(() => this.#logs.sync())
  }

  compact({ gte, lt }: KeyRange): Promise<void> {
    return this.#use(() => this.#db.compactRange(toBuffer(gte), toBuffer(lt)))
  }

  close(): Promise<void> {
    return this.#db.close()
  }

  /**
   * LevelDB goes on appending after half a record, and drops those later writes when it next recovers. Reopening
   * starts a clean log. It also writes, so room is checked first: while there is none, reads must keep working.
   */
  async #startNewLog(): Promise<void> {
    await this.#logs.checkRoom()
    await this.#reopen()
  }

  #reopen(): Promise<void> {
    this.#reopening ??= (async () => {
      try {
        await this.#db.close()
        await this.#db.open()
        this.#torn = false
      } finally {
        this.#reopening = undefined
      }
    })()
    return this.#reopening
  }

  async #use<T>(task: () => Promise<T>): Promise<T> {
    try {
      if (this.#torn && this.#db.status !== 'open') await this.#reopen()
      return await task()
    } catch (error) {
      throw translate(this.#name, error)
    }
  }
}

/** `Buffer#slice` does not copy, so a Buffer must not pass for a Uint8Array. */
function toBytes(buffer: Buffer): Uint8Array {
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length)
}

function translate(name: string, error: unknown): SkepError {
  const cause = error instanceof Error && error.cause !== undefined ? error.cause : error
  const message = messageOf(cause)
  if (/IO error: lock /i.test(message)) {
    return new SkepError('STORAGE_LOCKED', `The folder ${name} is already open, in this process or another.`, {
      fix: 'Close it there first, or use another folder.',
      cause,
    })
  }
  if (message.startsWith('Corruption')) {
    return new SkepError('MALFORMED', `The database ${name} is damaged: ${message}.`, { cause })
  }
  const isFull = /no space left|not enough space|quota exceeded|file too large/i.test(message)
  return isFull ? storageFull(name, cause) : storageFailed(name, cause)
}
