import { realpath, stat } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import { SkepError } from '@skep/errors'
import type { HexInput } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import { followReference, type Manifest, openManifest } from '@skep/manifest'
import type { Store } from '@skep/store'
import { holdWhole } from '../files/destination.js'
import { detach, loadBinding, mountFailed } from './binding.js'
import { deleteNote, type MountInfo, type Note, readNotes } from './journal.js'
import { isMountPoint, Mount } from './mount.js'

const managers = new WeakMap<Store, Mounts>()

/** The FUSE mounts that this process serves from one store. The binding is loaded only for the first. */
export class Mounts {
  readonly #store: Store
  readonly #active = new Map<string, Mount>()
  readonly #turns = new TaskQueue()
  readonly #waiting: (() => void)[] = []

  private constructor(store: Store) {
    this.#store = store
  }

  static of(store: Store): Mounts {
    const mounts = managers.get(store) ?? new Mounts(store)
    managers.set(store, mounts)
    return mounts
  }

  /**
   * Mounts a manifest, or the latest one of a feed, for reading and writing on an empty folder.
   * @throws {@link SkepError} `FUSE_MISSING`, `MOUNT_FAILED` or `NOT_A_MANIFEST`
   */
  async mount(reference: HexInput, folder: string): Promise<MountInfo> {
    loadBinding()
    const target = await followReference(this.#store, reference)
    const manifest: Manifest = target.manifest ?? (await openManifest(this.#store, target.reference))
    return this.#turns.run(async () => {
      const mountPoint = await this.#locate(folder)
      if (await isMountPoint(mountPoint))
        throw mountFailed('mount', mountPoint, 'something is mounted there', 'See "skep fs list".')
      const mount = new Mount(manifest, mountPoint)
      // Its root stays in the journal, where `unmount` and `listEnded` find it.
      await mount.start(() => void this.#turns.run(() => this.#end(mountPoint, mount)).catch(() => {}))
      this.#active.set(mountPoint, mount)
      return toInfo(await mount.save())
    })
  }

  /**
   * Resolves to the final root, also of a mount that has ended in some other way.
   * @throws {@link SkepError} `MOUNT_FAILED` while a program is using it; `NOT_FOUND`
   */
  unmount(folder: string): Promise<MountInfo> {
    return this.#turns.run(async () => {
      const mountPoint = await this.#locate(folder)
      const mount = this.#active.get(mountPoint)
      await mount?.unmount({ force: false })
      if (mount) await this.#end(mountPoint, mount)
      const note = (await readNotes(this.#store)).findLast((known) => known.mountPoint === mountPoint)
      if (note === undefined)
        throw new SkepError('NOT_FOUND', `Nothing of Skep's is mounted on ${mountPoint}.`, {
          fix: 'See "skep fs list".',
        })
      if (mount === undefined && (await isDeadMount(mountPoint))) await detach(mountPoint, { force: true })
      await this.#settle(note)
      return toInfo(note)
    })
  }

  list(): Promise<MountInfo[]> {
    return Promise.all([...this.#active.values()].map(async (mount) => toInfo(await mount.save())))
  }

  /** The mounts that ended without {@link unmount}, and whose roots nobody has been told. */
  listEnded(): Promise<MountInfo[]> {
    return this.#turns.run(async () => {
      const active = await Promise.all([...this.#active.values()].map(async (mount) => (await mount.save()).hold))
      return (await readNotes(this.#store)).filter(({ hold }) => !active.includes(hold)).map(toInfo)
    })
  }

  /** Resolves once nothing is mounted. */
  async idle(): Promise<void> {
    while (await this.#turns.run(() => this.#active.size > 0)) {
      if (this.#active.size > 0) await new Promise<void>((wake) => this.#waiting.push(wake))
    }
  }

  /** Unmounts everything, busy or not. The roots stay in the journal. */
  close(): Promise<void> {
    return this.#turns.run(async () => {
      for (const [mountPoint, mount] of this.#active) {
        await mount.unmount({ force: true }).catch(() => {})
        await this.#end(mountPoint, mount)
      }
    })
  }

  async #end(mountPoint: string, mount: Mount): Promise<void> {
    if (this.#active.get(mountPoint) !== mount) return
    this.#active.delete(mountPoint)
    for (const wake of this.#waiting.splice(0)) wake()
    await mount.close()
  }

  /**
   * Gives the final root a hold of its own, as `skep up` would, and lets go of the versions before it. Where part of the
   * manifest is only on remotes, what was written stays in the mount's hold instead.
   */
  async #settle(note: Note): Promise<void> {
    const store = this.#store
    const isUnchanged = note.latestRoot === note.startRoot
    if (isUnchanged || (await holdWhole(store, note.latestRoot))) await store.holds.drop(note.hold)
    await deleteNote(store, note)
    await store.flush()
  }

  /** Resolves links, except in the last part of a path that cannot be looked at, as that of a dead mount cannot. */
  async #locate(folder: string): Promise<string> {
    const path = resolve(folder)
    return realpath(path).catch(async () =>
      join(await realpath(dirname(path)).catch(() => dirname(path)), basename(path)),
    )
  }
}

function isDeadMount(folder: string): Promise<boolean> {
  return stat(folder).then(
    () => false,
    ({ code }) => code === 'ENOTCONN' || code === 'ENXIO',
  )
}

function toInfo({ mountPoint, startRoot, latestRoot }: MountInfo): MountInfo {
  return { mountPoint, startRoot, latestRoot }
}
