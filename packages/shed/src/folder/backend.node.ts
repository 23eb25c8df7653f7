import { isSkepError, SkepError } from '@skep/errors'
import { TaskQueue } from '@skep/internal/async'
import {
  type Change,
  type Entry,
  type FileProblem,
  type KeyRange,
  type OwnBackend,
  type PackedChange,
  storageFull,
} from '../backend.js'
import { isLevelFile } from '../leveldb/survey.node.js'
import { checkFolder } from './check.node.js'
import { filesDamaged, fromFolder, translate } from './errors.node.js'
import { Folder } from './folder.node.js'
import { FORMAT } from './keys.node.js'
import { frameSize } from './records.node.js'
import { emptyPacks, type InTurn, rewriteJournal } from './tidy.node.js'
import { finishUpgrade, leaveOldFormat } from './upgrade.node.js'

/** Space is given back unasked once at least this much is unused. */
const WORTH_TIDYING = 32 << 20
/** Writes wait once the index is this many checkpoints behind. */
const LONGEST_BACKLOG = 4
/** Opening LevelDB writes its log out again. */
const ROOM_TO_REOPEN = 1 << 20

/** A database in a folder. It decides what runs when, and `Folder` has the files. */
export class FolderBackend implements OwnBackend {
  readonly format: number = FORMAT
  readonly #writes = new TaskQueue()
  /** Work that deletes files, or must not see that happen. */
  readonly #chores = new TaskQueue()
  readonly #onClose: () => void
  #folder: Folder
  /** The schema in the current format, until it has been written. */
  #schema: readonly Change[] = []
  #reopening: Promise<void> | undefined
  #users = 0
  #onIdle: (() => void) | undefined
  #isCheckpointing = false
  #isTidying = false
  #isClosing = false
  /** The sizes above which the packs' unused bytes and the journal are next looked at. */
  #tidyAbove = { unused: WORTH_TIDYING, journal: WORTH_TIDYING }

  constructor(folder: Folder, onClose: () => void) {
    this.#folder = folder
    this.#onClose = onClose
  }

  get isShortOfRoom(): boolean {
    return this.#folder.room.spare < WORTH_TIDYING / 8
  }

  getMany(keys: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]> {
    return this.#use(({ rows }) => rows.getMany(keys))
  }

  getPacked(keys: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]> {
    return this.#use(({ packs }) => packs.getMany(keys))
  }

  range(range: KeyRange & { limit: number; reverse: boolean }): Promise<Entry[]> {
    return this.#use(({ rows }) => rows.range(range))
  }

  write(
    changes: readonly Change[],
    { packed = [], frees = false }: { packed?: PackedChange[]; frees?: boolean } = {},
  ): Promise<void> {
    return this.#writes.run(async () => {
      try {
        if (!this.#folder.level.isWritable || this.#folder.isOld || this.#schema.length > 0) await this.#makeWritable()
        const folder = this.#folder
        const grows = !frees && (packed.length > 0 || changes.some(({ value }) => value))
        if (grows && !folder.room.take(frameSize(changes) + frameSize(packed)))
          throw storageFull(folder.name, undefined)
        if (folder.rows.backlog >= LONGEST_BACKLOG) await folder.checkpoint()
        if (packed.length > 0) await folder.packs.write(packed, changes)
        else folder.rows.write(changes)
        this.#startChores(folder)
      } catch (error) {
        throw translate(this.#folder.name, error)
      }
    })
  }

  flush(): Promise<void> {
    return this.#use(async (folder) => {
      if (folder.refusal?.code === 'STORAGE_READ_ONLY') return
      try {
        if (folder.level.isWritable) return await folder.checkpoint()
      } catch (error) {
        // The index is only a second copy, and catches up when it is next opened.
        if (folder.level.isWritable) throw error
      }
      await folder.sync()
    })
  }

  compact(range: KeyRange): Promise<void> {
    return this.chore(async (folder, inTurn) => {
      await emptyPacks(folder, inTurn, wastefulPacks(folder, 0))
      await rewriteJournal(folder, inTurn)
      await folder.level.compact({ gte: range.gte, lt: range.lt[0] === 255 ? Uint8Array.of(255, 255) : range.lt })
    })
  }

  /** Where there is no room, or no way to write, the folder is used as it is. */
  async upgrade(schema: readonly Change[], packed: number | undefined): Promise<void> {
    this.#schema = schema
    if (this.#folder.refusal !== undefined) return
    await this.chore((folder) => finishUpgrade(folder, packed)).catch((error) => {
      if (!isSkepError(error, 'STORAGE_FULL')) throw error
    })
  }

  checkFiles(signal?: AbortSignal): Promise<FileProblem[]> {
    return this.#chores
      .run(() =>
        this.#use(async (folder) => {
          const problems = await checkFolder(folder, signal)
          if (problems.some(({ file }) => isLevelFile(file))) throw filesDamaged(folder.name, problems)
          return problems.map(fromFolder)
        }),
      )
      .catch((error) => Promise.reject(signal?.aborted ? signal.reason : error))
  }

  /** Runs work of many steps that writes to the folder. */
  chore<T>(work: (folder: Folder, inTurn: InTurn) => Promise<T>): Promise<T> {
    return this.#chores.run(async () => {
      try {
        const folder = await this.#writes.run(() => this.#makeWritable().then(() => this.#folder))
        const inTurn: InTurn = (step) =>
          this.#writes.run(async () => {
            if (this.#isClosing) throw new SkepError('CLOSED', 'The store is closed.')
            if (folder.rows.backlog >= 1) await folder.checkpoint()
            // LevelDB has failed meanwhile, and this folder has been or will be opened anew.
            if (!folder.level.isWritable) throw storageFull(folder.name, undefined)
            return step()
          })
        return await work(folder, inTurn)
      } catch (error) {
        throw translate(this.#folder.name, error)
      }
    })
  }

  async close(): Promise<void> {
    this.#isClosing = true
    await this.#chores.idle()
    await this.#writes.run(() => this.#closeFolder()).finally(this.#onClose)
  }

  async #use<T>(task: (folder: Folder) => Promise<T>): Promise<T> {
    while (this.#reopening) await this.#reopening
    this.#users++
    try {
      return await task(this.#folder)
    } catch (error) {
      throw translate(this.#folder.name, error)
    } finally {
      if (--this.#users === 0) this.#onIdle?.()
    }
  }

  async #closeFolder(): Promise<void> {
    if (this.#users > 0) await new Promise<void>((resolve) => (this.#onIdle = resolve))
    await this.#folder.close()
  }

  async #makeWritable(): Promise<void> {
    const { level, refusal, room, name } = this.#folder
    if (!level.isWritable) {
      if (refusal?.code === 'STORAGE_READ_ONLY') throw refusal
      if (room.free < ROOM_TO_REOPEN) throw refusal ?? storageFull(name, undefined)
      const reopened = this.#reopen()
      this.#reopening = reopened.catch(() => {})
      await reopened.finally(() => (this.#reopening = undefined))
    }
    if (this.#folder.isOld || this.#schema.length > 0) await leaveOldFormat(this.#folder, this.#schema)
    this.#schema = []
  }

  async #reopen(): Promise<void> {
    const { name, rows } = this.#folder
    await this.#closeFolder()
    this.#folder = await Folder.open(name)
    if (this.#folder.refusal !== undefined) throw this.#folder.refusal
    if (this.#folder.rows.count <= rows.count) return
    throw new SkepError('STORAGE_FAILED', `Another process wrote to ${name} while its disk was full.`, {
      fix: 'Close the store and open it again.',
    })
  }

  /** A chore that fails here is tried again later, and whoever waits for one hears why. */
  #startChores(folder: Folder): void {
    if (folder.rows.backlog >= 1 && !this.#isCheckpointing) {
      this.#isCheckpointing = true
      void folder
        .checkpoint()
        .catch(() => {})
        .finally(() => (this.#isCheckpointing = false))
    }
    const { packs, packFiles, journal } = folder
    const isWasteful = packs.unused > Math.max(this.#tidyAbove.unused, packFiles.total / 3)
    if (this.#isTidying || !(isWasteful || journal.total > this.#tidyAbove.journal)) return
    this.#isTidying = true
    void this.chore(tidyUnasked)
      .catch(() => {})
      .finally(() => {
        this.#tidyAbove = { unused: packs.unused + WORTH_TIDYING, journal: journal.total + WORTH_TIDYING / 2 }
        this.#isTidying = false
      })
  }
}

/** Copies at most two bytes for each that it frees. */
async function tidyUnasked(folder: Folder, inTurn: InTurn): Promise<void> {
  if (folder.packs.unused > WORTH_TIDYING) await emptyPacks(folder, inTurn, wastefulPacks(folder, 1 / 3))
  const indexSize = folder.level.tables().reduce((sum, { size }) => sum + size, 0)
  const needed = Math.max(2 * (await folder.info()).size, 4 * indexSize)
  if (folder.journal.total > needed + WORTH_TIDYING / 2) await rewriteJournal(folder, inTurn)
}

/** The packs of which more than `share` is unused. */
function wastefulPacks({ packFiles, packs }: Folder, share: number): number[] {
  return [...packFiles.sizes].flatMap(([pack, size]) => (size - (packs.used.get(pack) ?? 0) > size * share ? pack : []))
}
