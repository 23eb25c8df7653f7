import { closeSync, ftruncateSync, openSync, read, readSync, rmSync, statSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { fileName, listNumbered, syncFile, syncFolder } from './files.node.js'
import type { Extent } from './records.node.js'

const SMALLEST_FILE = 1 << 20
const MOST_OPEN_FILES = 16
/** Up to here, reading on this thread is quicker than the trip to the thread pool and back. */
const LARGEST_DIRECT_READ = 64 << 10

/** Numbered files that only ever grow, the last of them at its end, and are deleted whole. */
export class Series {
  /** The size of each file, oldest first. */
  readonly sizes: Map<number, number> = new Map()
  total = 0
  readonly #folder: string
  readonly #suffix: string
  readonly #largest: number
  readonly #readers = new Map<number, number>()
  readonly #unsynced = new Set<number>()
  #isListed = false
  #last = 0
  #writer: number | undefined
  #failure: unknown

  /** Files are an eighth of the whole, up to `largest` bytes, so that rewriting one needs little room. */
  constructor(folder: string, suffix: string, largest: number) {
    this.#folder = folder
    this.#suffix = suffix
    this.#largest = largest
    for (const file of listNumbered(folder, suffix)) {
      this.#resize(file, statSync(this.path(file)).size)
      this.#last = file
    }
  }

  name(file: number): string {
    return fileName(file, this.#suffix)
  }

  path(file: number): string {
    return join(this.#folder, this.name(file))
  }

  /** If it throws, the file is as it was. */
  append(bytes: Buffer): Extent {
    const limit = Math.min(this.#largest, Math.max(SMALLEST_FILE, this.total / 8))
    if ((this.sizes.get(this.#last) ?? 0) >= limit || this.#last === 0) this.endAfter(this.#last)
    const [file, offset] = [this.#last, this.sizes.get(this.#last) ?? 0]
    this.#isListed &&= this.sizes.has(file)
    this.#writer ??= openSync(this.path(file), this.sizes.has(file) ? 'r+' : 'wx', 0o600)
    this.#resize(file, offset)
    try {
      for (let done = 0; done < bytes.length; )
        done += writeSync(this.#writer, bytes, done, bytes.length - done, offset + done)
    } catch (error) {
      ftruncateSync(this.#writer, offset)
      throw error
    }
    this.#resize(file, offset + bytes.length)
    this.#unsynced.add(file)
    return { file, offset, size: bytes.length }
  }

  /** Takes back the latest `append`. */
  undo({ file, offset }: Extent): void {
    ftruncateSync(this.#writer as number, offset)
    this.#resize(file, offset)
  }

  /** Makes sure that nothing more is appended to `file` or any before it. */
  endAfter(file: number): void {
    if (file < this.#last) return
    this.#closeWriter()
    this.#last = file + 1
  }

  /** Has the next `sync` cover a file that another process wrote to. */
  noteUnsynced(file: number): void {
    this.#unsynced.add(file)
  }

  /** After a failure the system may have dropped the data and would then report success, so every later call fails. */
  async sync(): Promise<void> {
    const syncs = [...this.#unsynced].filter((file) => this.sizes.has(file)).map((file) => syncFile(this.path(file)))
    const files = [...this.#unsynced]
    if (!this.#isListed && syncs.length > 0) {
      syncs.push(syncFolder(this.#folder))
      this.#isListed = true
    }
    this.#unsynced.clear()
    await Promise.all(syncs).catch((error: NodeJS.ErrnoException) => {
      if (error.syscall !== 'open') this.#failure ??= error
      for (const file of files) this.#unsynced.add(file)
      this.#isListed = false
      throw error
    })
    if (this.#failure !== undefined) throw this.#failure
  }

  /** Fewer bytes, or none, if the file is cut short, missing, or on a part of the disk that cannot be read. */
  read({ file, offset, size }: Extent): Buffer | Promise<Buffer> {
    const length = Math.max(0, Math.min(size, (this.sizes.get(file) ?? 0) - offset))
    // Not from the pool, whose other contents would be handed out with it.
    const bytes = Buffer.allocUnsafeSlow(length)
    const failed = (error: unknown): Buffer => {
      if (!['ENOENT', 'EIO'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error
      return bytes.subarray(0, 0)
    }
    try {
      if (length === 0) return bytes
      if (length <= LARGEST_DIRECT_READ)
        return bytes.subarray(0, readSync(this.#reader(file), bytes, 0, length, offset))
      // Opened for this read alone, so that nothing closes it meanwhile.
      const own = openSync(this.path(file), 'r')
      return new Promise<Buffer>((resolve, reject) =>
        read(own, bytes, 0, length, offset, (error, count) => {
          closeSync(own)
          return error ? reject(error) : resolve(bytes.subarray(0, count))
        }),
      ).catch(failed)
    } catch (error) {
      return failed(error)
    }
  }

  remove(file: number): void {
    this.endAfter(file)
    this.#closeReader(file)
    rmSync(this.path(file), { force: true })
    this.#resize(file, 0)
    this.sizes.delete(file)
  }

  close(): void {
    this.#closeWriter()
    for (const file of this.#readers.keys()) this.#closeReader(file)
  }

  #resize(file: number, size: number): void {
    this.total += size - (this.sizes.get(file) ?? 0)
    this.sizes.set(file, size)
  }

  #reader(file: number): number {
    const known = this.#readers.get(file)
    if (known !== undefined) return known
    if (this.#readers.size >= MOST_OPEN_FILES) this.#closeReader(this.#readers.keys().next().value as number)
    const reader = openSync(this.path(file), 'r')
    this.#readers.set(file, reader)
    return reader
  }

  #closeReader(file: number): void {
    const reader = this.#readers.get(file)
    if (this.#readers.delete(file)) closeSync(reader as number)
  }

  #closeWriter(): void {
    if (this.#writer !== undefined) closeSync(this.#writer)
    this.#writer = undefined
  }
}
