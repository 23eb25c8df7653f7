import { randomUUID } from 'node:crypto'
import { type FileHandle, open, unlink } from 'node:fs/promises'
import { join } from 'node:path'
import type { FileSystem } from '@skep/fs'
import { TaskQueue } from '@skep/internal/async'

const PIECE_SIZE = 1 << 20

/**
 * A file that programs have open. A blob cannot be changed in place, so the first write copies it to a scratch file,
 * which is stored as a new blob whenever a program closes or syncs it.
 */
export class OpenFile {
  /** How many handles it has. */
  users = 0
  #path: string
  readonly #files: FileSystem
  readonly #folder: string
  readonly #turns = new TaskQueue()
  #scratch: FileHandle | undefined
  #size = 0
  /** When it was changed, if that is not stored yet. */
  #changed: number | undefined

  /** The scratch file is in `folder`, and has no name there. */
  constructor(files: FileSystem, path: string, folder: string) {
    this.#files = files
    this.#path = path
    this.#folder = folder
  }

  get path(): string {
    return this.#path
  }

  /** What differs from the stored file. */
  get pending(): { size: number; mtime: number } | undefined {
    return this.#changed === undefined ? undefined : { size: this.#size, mtime: this.#changed }
  }

  moveTo(path: string): void {
    this.#path = path
  }

  read(buffer: Uint8Array, position: number): Promise<number> {
    return this.#turns.run(async () => {
      if (this.#scratch) return (await this.#scratch.read(buffer, 0, buffer.length, position)).bytesRead
      const { content } = await this.#files.readFileInChunks(this.#path, buffer.length, position)
      buffer.set(content)
      return content.length
    })
  }

  write(buffer: Uint8Array, position: number): Promise<number> {
    return this.#turns.run(async () => {
      const { bytesWritten } = await (await this.#copy()).write(buffer, 0, buffer.length, position)
      this.#size = Math.max(this.#size, position + bytesWritten)
      this.#changed = Date.now()
      return bytesWritten
    })
  }

  truncate(size: number): Promise<void> {
    return this.#turns.run(async () => {
      await (await this.#copy(size)).truncate(size)
      this.#size = size
      this.#changed = Date.now()
    })
  }

  flush(): Promise<void> {
    return this.#turns.run(async () => {
      if (this.#scratch === undefined || this.#changed === undefined) return
      await this.#files.writeFile(this.#path, pieces(this.#scratch, this.#size), { mtime: this.#changed })
      this.#changed = undefined
    })
  }

  close(): Promise<void> {
    return this.#turns.run(() => this.#scratch?.close())
  }

  async #copy(length?: number): Promise<FileHandle> {
    if (this.#scratch) return this.#scratch
    const name = join(this.#folder, `.skep-${randomUUID()}`)
    const scratch = await open(name, 'wx+', 0o600)
    try {
      await unlink(name)
      this.#size = 0
      for await (const piece of this.#files.streamFile(this.#path, { length })) {
        await scratch.writeFile(piece)
        this.#size += piece.length
      }
    } catch (error) {
      await scratch.close()
      throw error
    }
    this.#scratch = scratch
    return scratch
  }
}

async function* pieces(file: FileHandle, size: number): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(Math.min(size, PIECE_SIZE))
  for (let at = 0; at < size; ) {
    const { bytesRead } = await file.read(buffer, 0, buffer.length, at)
    if (bytesRead === 0) return
    yield buffer.subarray(0, bytesRead)
    at += bytesRead
  }
}
