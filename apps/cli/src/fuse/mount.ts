import { readdir, stat } from 'node:fs/promises'
import { dirname } from 'node:path'
import { fileError } from '@skep/errors/internal/node'
import { FileSystem } from '@skep/fs'
import { randomBytes, toHex } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import type { Manifest } from '@skep/manifest'
import type { Store } from '@skep/store'
import { attach, detach, mountFailed } from './binding.js'
import { deleteNote, type Note, writeNote } from './journal.js'
import { Volume } from './volume.js'

/** How often changes are saved, and the mount is checked to be still there. */
const TICK = 1000

/** One manifest, mounted on one folder. */
export class Mount {
  readonly #store: Store
  readonly #volume: Volume
  readonly #saves = new TaskQueue()
  #note: Note
  #timer: NodeJS.Timeout | undefined
  #letGo: (() => Promise<void>) | undefined

  constructor(manifest: Manifest, mountPoint: string) {
    const [hold, root] = [`mount/${Date.now()}-${toHex(randomBytes(4))}`, manifest.reference as string]
    const files = new FileSystem(manifest.clone({ hold }), { autosave: false, checkPermissions: false })
    this.#store = manifest.store
    this.#note = { hold, mountPoint, startRoot: root, latestRoot: root }
    this.#volume = new Volume(files, () => this.save().then(() => this.#store.flush()))
  }

  /** `onGone` is called if something else unmounts it. */
  async start(onGone: () => void): Promise<void> {
    const { mountPoint } = this.#note
    const names = await readdir(mountPoint).catch((error) => Promise.reject(fileError('read', mountPoint, error)))
    if (names.length > 0) throw mountFailed('mount', mountPoint, 'it is not empty', 'Choose an empty folder.')
    await writeNote(this.#store, this.#note)
    try {
      this.#letGo = await attach(mountPoint, this.#volume)
    } catch (error) {
      await deleteNote(this.#store, this.#note)
      throw error
    }
    const tick = async (): Promise<void> => {
      // A failure shows in the next `fsync`, or at unmounting, which save again.
      await this.save().catch(() => {})
      if (!(await isMountPoint(mountPoint))) onGone()
      else this.#timer?.refresh()
    }
    this.#timer = setTimeout(tick, TICK)
  }

  /** Gives the files that have been closed a root. */
  save(): Promise<Note> {
    return this.#saves.run(async () => {
      const note = { ...this.#note, latestRoot: await this.#volume.files.save() }
      if (note.latestRoot !== this.#note.latestRoot) await writeNote(this.#store, note)
      this.#note = note
      return note
    })
  }

  /** Stores everything first, so that it stays mounted, and nothing is lost, if that fails. */
  async unmount({ force }: { force: boolean }): Promise<void> {
    if (!force) await this.#volume.flushAll().then(() => this.save())
    if (await isMountPoint(this.#note.mountPoint)) await detach(this.#note.mountPoint, { force })
  }

  /** Call it once it is unmounted. */
  async close(): Promise<Note> {
    clearTimeout(this.#timer)
    this.#timer = undefined
    try {
      await this.#volume.close()
    } finally {
      await this.#letGo?.()
      await this.save()
    }
    return this.#note
  }
}

/** True also for a mount whose process has died. */
export async function isMountPoint(folder: string): Promise<boolean> {
  try {
    return (await stat(folder)).dev !== (await stat(dirname(folder))).dev
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ENOENT'
  }
}
