/** Small helpers for the files of a database. */
import { closeSync, fdatasync, openSync, readdirSync, readSync } from 'node:fs'

/** The database gets a folder of its own, because LevelDB deletes files that it takes for its old ones. */
export const SUBFOLDER = 'db'
/** Where a repair keeps the files that it has replaced. */
export const ASIDE = 'damaged'
/** Exists while a repair is unfinished. */
export const REPAIRING = 'REPAIRING'

export function fileName(number: number, suffix: string): string {
  return `${String(number).padStart(6, '0')}.${suffix}`
}

/** Empty if there is no such folder. */
export function listFiles(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return []
    throw error
  }
}

/** The numbers of the files that end in `suffix`, rising. */
export function listNumbered(folder: string, suffix: string): number[] {
  return listFiles(folder)
    .flatMap((file) => (file === fileName(Number.parseInt(file, 10), suffix) ? Number.parseInt(file, 10) : []))
    .sort((a, b) => a - b)
}

/** Up to `length` bytes of a file. */
export function readPart(path: string, offset: number, length: number): Buffer {
  const [file, bytes] = [openSync(path, 'r'), Buffer.allocUnsafe(length)]
  try {
    return bytes.subarray(0, readSync(file, bytes, 0, length, offset))
  } finally {
    closeSync(file)
  }
}

/** Every write that is sent waits for this, so only the syncing itself takes a trip to the thread pool. */
export function syncFile(path: string, flags = 'r+'): Promise<void> {
  return new Promise((resolve, reject) => {
    const file = openSync(path, flags)
    fdatasync(file, (error) => {
      closeSync(file)
      return error ? reject(error) : resolve()
    })
  })
}

/** Makes the names in a folder survive a loss of power. Windows has no way to ask for that. */
export async function syncFolder(folder: string): Promise<void> {
  if (process.platform !== 'win32') await syncFile(folder, 'r')
}

export function toBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}

/** `Buffer#slice` does not copy, so a Buffer must not pass for a Uint8Array. */
export function toBytes(buffer: Buffer): Uint8Array {
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length)
}
