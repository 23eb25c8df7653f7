import type { Stats, StatsFs } from 'node:fs'
import { statfs } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import type { FileSystem } from '@skep/fs'
import { OpenFile } from './open-file.js'

type Attributes = Pick<Stats, 'mode' | 'size' | 'uid' | 'gid' | 'nlink' | 'blocks' | 'atime' | 'mtime' | 'ctime'>

/**
 * A file system with handles and writes in place, as the kernel wants it. The kernel checks permissions, and libfuse
 * renames a file that is removed while it is open, so an open file always has a path.
 */
export class Volume {
  readonly files: FileSystem
  /** Makes all that is flushed survive a loss of power. */
  readonly sync: () => Promise<void>
  readonly #scratchFolder = tmpdir()
  readonly #mounted = Date.now()
  readonly #handles = new Map<number, OpenFile>()
  #lastHandle = 0

  constructor(files: FileSystem, sync: () => Promise<void>) {
    this.files = files
    this.sync = sync
  }

  /** Where no time is recorded, it is that of mounting. */
  async stat(path: string): Promise<Attributes> {
    // Taken first: a flush that ends meanwhile must not make the file seem to shrink.
    const pending = this.#opened(path)?.pending
    const { mode, size, mtime = this.#mounted } = { ...(await this.files.lstat(path)), ...pending }
    const time = new Date(Math.max(0, mtime))
    const owner = { uid: process.getuid?.() ?? 0, gid: process.getgid?.() ?? 0 }
    return { mode, size, ...owner, nlink: 1, blocks: Math.ceil(size / 512), atime: time, mtime: time, ctime: time }
  }

  /** That of the disk with the scratch files. */
  async space(): Promise<Partial<StatsFs> & { frsize: number; namemax: number }> {
    const { bsize, blocks, bfree, bavail } = await statfs(this.#scratchFolder)
    return { bsize, frsize: bsize, blocks, bfree, bavail, namemax: 255 }
  }

  async open(path: string): Promise<number> {
    const file = this.#opened(path) ?? new OpenFile(this.files, path, this.#scratchFolder)
    file.users++
    // The binding takes 0 for no handle, and has 31 bits.
    do this.#lastHandle = (this.#lastHandle % 0x7fffffff) + 1
    while (this.#handles.has(this.#lastHandle))
    this.#handles.set(this.#lastHandle, file)
    return this.#lastHandle
  }

  async create(path: string, mode: number): Promise<number> {
    await this.files.writeFile(path, '', { mode: mode & 0o7777 })
    return this.open(path)
  }

  file(handle: number): OpenFile {
    return this.#handles.get(handle) as OpenFile
  }

  async flush(handle: number): Promise<void> {
    await this.#handles.get(handle)?.flush()
  }

  async release(handle: number): Promise<void> {
    const file = this.#handles.get(handle)
    try {
      await file?.flush()
    } finally {
      if (this.#handles.delete(handle) && file !== undefined && --file.users === 0) await file.close()
    }
  }

  async truncate(path: string, size: number): Promise<void> {
    const handle = await this.open(path)
    try {
      await this.file(handle).truncate(size)
    } finally {
      await this.release(handle)
    }
  }

  async setTime(path: string, mtime: number): Promise<void> {
    await this.#opened(path)?.flush()
    await this.files.setTime(path, mtime)
  }

  /** libfuse holds back other calls on both paths, and on all below them, until this ends. */
  async rename(from: string, to: string): Promise<void> {
    await this.files.rename(from, to)
    for (const file of new Set(this.#handles.values()))
      if (`${file.path}/`.startsWith(`${from}/`)) file.moveTo(to + file.path.slice(from.length))
  }

  /** Stores what programs have written and not closed. */
  async flushAll(): Promise<void> {
    for (const file of new Set(this.#handles.values())) await file.flush()
  }

  async close(): Promise<void> {
    for (const handle of [...this.#handles.keys()]) await this.release(handle)
  }

  #opened(path: string): OpenFile | undefined {
    for (const file of this.#handles.values()) if (file.path === path) return file
    return undefined
  }
}
