import { close, constants, fstat, open, read, type Stats } from 'node:fs'
import { readdir, readlink, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import type { Format } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { decodeUtf8 } from '@skep/hex'
import { type Attributes, type BuildOptions, buildManifest, type Documents, type NewFile } from '@skep/manifest'
import type { Store } from '@skep/store'
import { modeToRecord } from '../modes.js'
import { mapAhead, onDisk } from './disk.node.js'
import { SMALL_FILE, SmallFileReader } from './small-files.node.js'

/** What to record of the files in a folder on disk. */
export interface ReadFolderOptions {
  /** For `swarm-0.5`, every file has its mode, and its time to the second, as Swarm records them. */
  format?: Format
  /** Records when files were changed. The reference then depends on that, and not on content alone. */
  times?: boolean
  /** Leaves out the files and folders for which it is true. The path is relative, with `/` between names. */
  exclude?(path: string): boolean
  /** Called for each socket, pipe and device, which are left out. */
  onSkip?(path: string): void
}

/** How {@link addFolder} reads a folder, and builds its manifest. */
export interface AddFolderOptions extends ReadFolderOptions, BuildOptions, Documents {
  /** Called with the number of content bytes that are done. */
  onProgress?(bytes: number): void
}

interface Listed {
  path: string
  type: 'file' | 'symlink' | 'directory'
  isEmpty?: boolean
}

const FILES_PER_BATCH = 32
const BATCHES_AHEAD = 3
const PIECE_SIZE = 1 << 20
/** Plain descriptors cost half of what a `FileHandle` does, which shows with thousands of small files. */
const files = { open: promisify(open), stat: promisify(fstat), read: promisify(read), close: promisify(close) }

/**
 * Stores a folder of any size in little memory, and resolves to its manifest's root. If that fails, nothing stays held.
 * Links are stored as links. Equal folders give equal roots, on any machine.
 */
export function addFolder(store: Store, folder: string, options: AddFolderOptions = {}): Promise<string> {
  const { index, error } = options
  return buildManifest(store, options, async (manifest) => {
    const reading = { ...options, hold: undefined, format: manifest.format }
    await manifest.addFiles(readFolder(folder, reading), reading)
    if (index !== undefined) await manifest.setDocuments({ index })
    if (error !== undefined) await manifest.setDocuments({ error })
  })
}

/** What is in a folder, in order of path, as `addFiles` and `publish` take it. */
export async function* readFolder(folder: string, options: ReadFolderOptions = {}): AsyncGenerator<NewFile> {
  const reader = new SmallFileReader()
  const loadBatch = async (items: Listed[]): Promise<PromiseSettledResult<NewFile | undefined>[]> => {
    const small = await reader.read(items.flatMap(({ type, path }) => (type === 'file' ? join(folder, path) : [])))
    let next = 0
    return Promise.allSettled(
      items.map((item) => {
        const found = item.type === 'file' && small[next++]
        if (!found) return load(folder, item, options)
        const { mode, mtime } = attributesOf(found.stats, options)
        return { path: item.path, content: found.content, mode, mtime }
      }),
    )
  }
  try {
    for await (const batch of mapAhead(inBatches(list(folder, '', options)), BATCHES_AHEAD, loadBatch)) {
      for (const result of batch) {
        if (result.status === 'rejected') throw result.reason
        if (result.value !== undefined) yield result.value
      }
    }
  } finally {
    reader.close()
  }
}

/** What a manifest records of a file on disk. */
export function attributesOf(
  stats: Pick<Stats, 'mode' | 'mtimeMs'>,
  { format, times }: Pick<ReadFolderOptions, 'format' | 'times'>,
): Attributes {
  const type = (stats.mode & constants.S_IFMT) === constants.S_IFDIR ? 'directory' : 'file'
  // Windows makes up its modes.
  const mode = process.platform === 'win32' ? undefined : modeToRecord(type, stats.mode)
  if (format !== 'swarm-0.5' || type === 'directory')
    return { mode, mtime: times ? Math.floor(stats.mtimeMs) : undefined }
  return { mode: mode ?? 0o644, mtime: Math.floor(stats.mtimeMs / 1000) * 1000 }
}

async function* inBatches(runs: AsyncIterable<Listed[]>): AsyncGenerator<Listed[]> {
  let batch: Listed[] = []
  for await (const run of runs) {
    for (const item of run) {
      if (batch.push(item) < FILES_PER_BATCH) continue
      yield batch
      batch = []
    }
  }
  yield batch
}

/** In runs, since an item would take a turn of the generator at each level above it. */
async function* list(root: string, folder: string, options: ReadFolderOptions): AsyncGenerator<Listed[]> {
  const place = join(root, folder)
  // As bytes, which sort as a manifest does, and which show a name that is not UTF-8.
  const found = await onDisk('read', place, () => readdir(place, { withFileTypes: true, encoding: 'buffer' }))
  const keyed = found.map((item) => ({ item, key: item.name.toString('latin1') + (item.isDirectory() ? '/' : '') }))
  const items: Listed[] = []
  for (const { item } of keyed.sort((a, b) => (a.key < b.key ? -1 : 1))) {
    const path = (folder && `${folder}/`) + decodeName(item.name, place)
    const type = item.isDirectory() ? 'directory' : item.isFile() ? 'file' : item.isSymbolicLink() && 'symlink'
    if (options.exclude?.(path)) continue
    if (type) items.push({ path, type })
    else options.onSkip?.(path)
  }
  const run: Listed[] = folder === '' ? [] : [{ path: folder, type: 'directory', isEmpty: items.length === 0 }]
  for (const item of items) {
    if (item.type !== 'directory') run.push(item)
    else {
      yield run.splice(0)
      yield* list(root, item.path, options)
    }
  }
  yield run
}

function decodeName(name: Buffer, folder: string): string {
  try {
    return decodeUtf8(name)
  } catch (cause) {
    const problem = `Cannot read ${join(folder, name.toString())}: its name is not UTF-8.`
    throw new SkepError('FILE_FAILED', problem, { fix: 'Rename it.', cause })
  }
}

function load(root: string, { path, type, isEmpty }: Listed, options: ReadFolderOptions): Promise<NewFile | undefined> {
  const place = join(root, path)
  return onDisk('read', place, async (): Promise<NewFile | undefined> => {
    if (type === 'symlink') return { type, path, content: await readlink(place, 'buffer') }
    if (type === 'directory') {
      const { mode, mtime } = attributesOf(await stat(place), options)
      return isEmpty || (mode ?? mtime) !== undefined ? { type, path: `${path}/.`, mode, mtime } : undefined
    }
    const file = await files.open(place, 'r')
    try {
      const stats = await files.stat(file)
      const whole = stats.size <= SMALL_FILE ? await readWhole(file, stats.size) : undefined
      return { path, content: whole ?? stream(place), ...attributesOf(stats, options) }
    } finally {
      await files.close(file)
    }
  })
}

/** `undefined` if the file does not have the size that it was said to have. */
async function readWhole(file: number, size: number): Promise<Uint8Array | undefined> {
  const { buffer, bytesRead } = await files.read(file, Buffer.allocUnsafe(size + 1), 0, size + 1, 0)
  return bytesRead === size ? buffer.subarray(0, size) : undefined
}

async function* stream(place: string): AsyncGenerator<Uint8Array> {
  const file = await onDisk('read', place, () => files.open(place, 'r'))
  try {
    for (const buffer = new Uint8Array(PIECE_SIZE); ; ) {
      const { bytesRead } = await onDisk('read', place, () => files.read(file, buffer, 0, PIECE_SIZE, null))
      if (bytesRead === 0) return
      yield buffer.subarray(0, bytesRead)
    }
  } finally {
    await files.close(file)
  }
}
