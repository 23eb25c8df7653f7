import { rmSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { isSkepError, type SkepError } from '@skep/errors'
import { TaskQueue } from '@skep/internal/async'
import { Level, tryLock } from '../leveldb/level.node.js'
import { LevelReader } from '../leveldb/reader.node.js'
import { filesDamaged, translate } from './errors.node.js'
import { examine, OPEN, type State } from './examine.node.js'
import { fileName, listFiles, listNumbered, readPart, SUBFOLDER } from './files.node.js'
import { JOURNAL, OLD_JOURNAL, PACK } from './journal.node.js'
import { decodeInfo, JOURNAL_INFO, type JournalInfo } from './keys.node.js'
import { Packs } from './packs.node.js'
import { endsEarly } from './records.node.js'
import { Room } from './room.node.js'
import { Rows } from './rows.node.js'
import { Series } from './series.node.js'

const LARGEST_JOURNAL_FILE = 4 << 20
const LARGEST_PACK = 64 << 20

/** The open files of one database: the journal, the packs and the index. */
export class Folder {
  readonly name: string
  readonly path: string
  readonly level: Level
  readonly journal: Series
  readonly packFiles: Series
  readonly rows: Rows
  readonly packs: Packs
  readonly room: Room
  /** Why it could be opened only for reading, if so. */
  readonly refusal: SkepError | undefined
  /** Whether 0.1.0 would still open it. Nothing may be written until that has changed. */
  isOld: boolean
  readonly #checkpoints = new TaskQueue()

  /**
   * Checks the files before anything changes them. On a disk that is full or read-only it opens them for reading.
   * @throws {@link SkepError} `STORAGE_LOCKED` or `STORAGE_DAMAGED`
   */
  static async open(name: string): Promise<Folder> {
    const path = join(name, SUBFOLDER)
    const refused = (error: unknown): SkepError => {
      const failure = translate(name, error)
      if (isSkepError(failure, 'STORAGE_FULL', 'STORAGE_READ_ONLY')) return failure
      throw failure
    }
    let refusal = listFiles(path).length > 0 ? await tryLock(path).then(() => undefined, refused) : undefined
    const state = examine(path)
    if (state.problems.length > 0) throw filesDamaged(name, state.problems)

    let level: Level | undefined
    try {
      if (refusal === undefined) level = await openForWriting(path, state)
    } catch (error) {
      refusal = refused(error)
    }
    if (level === undefined) {
      // An attempt to open it may have changed the files.
      const { survey } = examine(path)
      if (survey === undefined) throw refusal
      level = new Level(
        new LevelReader(survey, (file) => {
          throw filesDamaged(name, [{ file, problem: 'damaged' }])
        }),
      )
    }
    try {
      const folder = new Folder(name, level, state, refusal)
      await folder.packs.load()
      folder.packs.mayBeInRows = (await folder.info()).resumeAt !== undefined
      return folder
    } catch (error) {
      await level.close()
      throw error
    }
  }

  private constructor(name: string, level: Level, state: State, refusal: SkepError | undefined) {
    this.name = name
    this.path = join(name, SUBFOLDER)
    this.level = level
    this.refusal = refusal
    this.isOld = state.isOld
    this.journal = new Series(this.path, JOURNAL, LARGEST_JOURNAL_FILE)
    this.packFiles = new Series(this.path, PACK, LARGEST_PACK)
    this.rows = new Rows(level, this.journal, state.applied.number, state.end)
    this.packs = new Packs(this.packFiles, this.rows)
    // One pack is copied at a time. Rows are written again to the journal and the index, which may still be owed some.
    this.room = new Room(this.path, () => this.packFiles.total / 8 + 1.5 * this.journal.total + this.rows.pendingBytes)
    for (const { changes, packed } of state.tail) {
      this.rows.remember(changes)
      this.packFiles.noteUnsynced(packed.file)
    }
    for (let file = state.applied.file; file <= state.end.file; file++) this.journal.noteUnsynced(file)
  }

  async info(): Promise<JournalInfo> {
    return decodeInfo((await this.rows.getMany([JOURNAL_INFO]))[0])
  }

  /** Syncs the files, and then gives the index all that they have. Each write is then in two places. */
  checkpoint(): Promise<void> {
    return this.#checkpoints.run(() => this.rows.checkpoint(() => this.sync()))
  }

  /** A checkpoint that the index cannot fall back from, as it must not once files from before it are deleted. */
  async settle(): Promise<void> {
    await this.checkpoint()
    await this.level.settle()
  }

  async sync(): Promise<void> {
    await Promise.all([this.journal.sync(), this.packFiles.sync()])
  }

  async close(): Promise<void> {
    await this.#checkpoints.idle()
    this.journal.close()
    this.packFiles.close()
    try {
      if (this.refusal === undefined) rmSync(join(this.path, OPEN), { force: true })
    } finally {
      await this.level.close()
    }
  }
}

/** Takes the lock, and cuts off what a crash has left unfinished. */
async function openForWriting(path: string, { survey, isOld, end }: State): Promise<Level> {
  for (const { file, length } of survey?.cuts.toReversed() ?? []) truncateSync(join(path, file), length)
  const level = await Level.open(path)
  try {
    writeFileSync(join(path, OPEN), '')
    if (!isOld) rmSync(join(path, OLD_JOURNAL), { force: true })
    const files = listNumbered(path, JOURNAL).filter((number) => number >= end.file)
    for (const number of files.reverse()) {
      const file = join(path, fileName(number, JOURNAL))
      const offset = number === end.file ? end.offset : 0
      const rest = readPart(file, offset, statSync(file).size - offset)
      // In an old folder it is the first write of an upgrade that was cut short.
      if (!isOld && !endsEarly(rest, 0)) writeFileSync(`${file}-${Date.now()}.torn`, rest, { mode: 0o600 })
      if (offset === 0) rmSync(file)
      else if (rest.length > 0) truncateSync(file, offset)
    }
    return level
  } catch (error) {
    await level.close()
    throw error
  }
}
