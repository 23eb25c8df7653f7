import type { ClassicLevel } from 'classic-level'
import type { Change, Entry, KeyRange } from '../backend.js'
import { fileName, toBuffer, toBytes } from '../folder/files.node.js'
import { LevelReader } from './reader.node.js'

type Database = ClassicLevel<Buffer, Buffer>

/** Up to here, reading on this thread is quicker than the trip to the thread pool and back. */
const MOST_DIRECT_READS = 16
/** No key is in this range. */
const NOWHERE = /* @__PURE__ */ Uint8Array.of(255, 255)

async function create(
  folder: string,
  options: { errorIfExists?: boolean; createIfMissing?: boolean },
): Promise<Database> {
  const { ClassicLevel } = await import('classic-level')
  const db: Database = new ClassicLevel(folder, { keyEncoding: 'buffer', valueEncoding: 'buffer', ...options })
  await db.open()
  return db
}

/**
 * Rejects as opening would if another process has the database or the folder cannot be written to. LevelDB takes its
 * lock before it finds that these options rule out every database, so it reads and changes nothing.
 */
export async function tryLock(folder: string): Promise<void> {
  await create(folder, { errorIfExists: true, createIfMissing: false }).catch((error: Error) => {
    if (!/Invalid argument/.test(String(error.cause))) throw error
  })
}

/** A LevelDB, or else a reader of its files where it cannot be opened. */
export class Level {
  readonly #db: Database | undefined
  readonly #reader: LevelReader | undefined
  #isEnded = false
  #failure: unknown = new Error('it is not open for writing')

  static async open(folder: string): Promise<Level> {
    return new Level(await create(folder, {}))
  }

  constructor(source: Database | LevelReader) {
    if (source instanceof LevelReader) this.#reader = source
    else this.#db = source
  }

  /** False after a failed write too: LevelDB would append to half a record, and later drop all that follows it. */
  get isWritable(): boolean {
    return this.#db !== undefined && !this.#isEnded
  }

  getMany(keys: readonly Uint8Array[]): (Uint8Array | undefined)[] | Promise<(Uint8Array | undefined)[]> {
    if (this.#db === undefined || keys.length <= MOST_DIRECT_READS) return keys.map((key) => this.get(key))
    return this.#db.getMany(keys.map(toBuffer)).then((values) => values.map((value) => value && toBytes(value)))
  }

  get(key: Uint8Array): Uint8Array | undefined {
    if (this.#db === undefined) return this.#reader?.get(key)
    const value = this.#db.getSync(toBuffer(key))
    return value && toBytes(value)
  }

  async range(range: KeyRange & { limit: number; reverse: boolean }): Promise<Entry[]> {
    if (this.#db === undefined) return this.#reader?.range(range) ?? []
    const options = { ...range, gte: toBuffer(range.gte), lt: toBuffer(range.lt), highWaterMarkBytes: 4 << 20 }
    const entries = await this.#db.iterator(options).all()
    return entries.map(([key, value]): Entry => [toBytes(key), toBytes(value)])
  }

  async write(changes: readonly Change[]): Promise<void> {
    if (!this.isWritable) throw this.#failure
    // Chained, because the native side reads an array of objects several times more slowly.
    const batch = (this.#db as Database).batch()
    for (const { key, value } of changes) {
      if (value === undefined) batch.del(toBuffer(key))
      else batch.put(toBuffer(key), toBuffer(value))
    }
    await batch.write().catch((error) => {
      this.#isEnded = true
      this.#failure = error
      throw error
    })
  }

  /** Moves all that is in the log to a table, which is synced. */
  async settle(): Promise<void> {
    await this.#compact({ gte: NOWHERE, lt: NOWHERE })
  }

  /**
   * LevelDB decides how deep to compact before it empties its log. Deletions that then land in a deeper level would
   * never meet what they delete, so the log is emptied first.
   */
  async compact(range: KeyRange): Promise<void> {
    await this.settle()
    await this.#compact(range)
  }

  /** The tables in use. The folder can also have one that is half written. */
  tables(): { file: string; size: number }[] {
    const listed = this.#db?.getProperty('leveldb.sstables').matchAll(/^ (\d+):(\d+)\[/gm)
    if (listed === undefined) return this.#reader?.files ?? []
    return [...listed].map(([, number, size]) => ({ file: fileName(Number(number), 'ldb'), size: Number(size) }))
  }

  async close(): Promise<void> {
    this.#isEnded = true
    await this.#db?.close()
  }

  async #compact({ gte, lt }: KeyRange): Promise<void> {
    await (this.#db as Database).compactRange(toBuffer(gte), toBuffer(lt))
    // A compaction does not say that it failed, but the next write does.
    await this.write([{ key: NOWHERE, value: undefined }])
  }
}
