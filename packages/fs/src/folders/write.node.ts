import { randomUUID } from 'node:crypto'
import { chmod, lstat, lutimes, mkdir, open, rename, rm, symlink } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { type ChunkSource, getBlob, readBlob } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import type { Entry, FileEntry, FolderEntry, Manifest, WalkOptions } from '@skep/manifest'
import { permissionsOf } from '../modes.js'
import { isName, LONGEST_LINK, parentOf } from '../view.js'
import { mapAhead, onDisk } from './disk.node.js'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** Writing an entry of a manifest would reach outside the target folder. */
    UNSAFE_PATH: true
  }
}

/** What part of a manifest {@link writeFolder} writes, and how to follow it. */
export interface WriteFolderOptions extends WalkOptions {
  /** The folder in the manifest whose content to write. All of it by default. */
  path?: string
  /** Called with the number of content bytes that are done. */
  onProgress?(bytes: number): void
  /** Called for each entry that has no name, such as Swarm 0.5's default entry. Those are left out. */
  onSkip?(entry: FileEntry): void
}

const FILES_AHEAD = 8
/** Separators, streams and devices. */
const UNSAFE_ON_WINDOWS = /[\\:]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i

/**
 * Writes the files of a manifest into `target`, which is made if need be, and resolves to how many there were. It replaces
 * files of the same names, each only once the new one is whole, and never writes outside `target` or through a link.
 * @throws {@link SkepError} `NOT_FOUND` for `path`; `UNSAFE_PATH`, before anything is written if the manifest's own paths
 * are at fault.
 */
export async function writeFolder(
  manifest: Manifest,
  target: string,
  options: WriteFolderOptions = {},
): Promise<number> {
  const snapshot = manifest.clone()
  const prefix = await findPrefix(snapshot, options)
  const entries = async function* (onSkip?: WriteFolderOptions['onSkip']): AsyncGenerator<Entry> {
    for await (const entry of snapshot.walk(prefix, options)) {
      const path = entry.path.slice(prefix.length)
      if (entry.type !== 'directory' && /(^|\/)$/.test(path)) onSkip?.(entry)
      else if (path !== '.') yield { ...entry, path: checkPath(entry.type === 'directory' ? parentOf(path) : path) }
    }
  }
  // Links and folders' attributes come last: no file can then go through a link, or be refused by a read-only folder.
  const [links, folders]: [FileEntry[], FolderEntry[]] = [[], []]
  for await (const entry of entries(options.onSkip)) {
    if (entry.type === 'directory') folders.push(entry)
    else if (entry.type === 'symlink') links.push(entry)
  }

  await onDisk('write', target, () => mkdir(target, { recursive: true }))
  const output = new Output(manifest.store, target, options)
  let count = links.length
  const write = async (entry: Entry): Promise<void> => {
    await output.makeFolder(entry.type === 'directory' ? entry.path : parentOf(entry.path))
    if (entry.type !== 'file') return
    await output.writeFile(entry)
    count++
  }
  for await (const _ of mapAhead(entries(), FILES_AHEAD, write));
  for (const link of links) await output.writeLink(link)
  for (const folder of folders.sort((a, b) => b.path.length - a.path.length)) await output.finishFolder(folder)
  return count
}

/** Writes one file into `folder` under the last part of its path, as safely as {@link writeFolder}, and resolves to where. */
export async function writeEntry(
  store: ChunkSource,
  entry: FileEntry,
  folder: string,
  options: Omit<WriteFolderOptions, 'path' | 'onSkip'> = {},
): Promise<string> {
  const path = checkPath(entry.path.slice(entry.path.lastIndexOf('/') + 1))
  await onDisk('write', folder, () => mkdir(folder, { recursive: true }))
  await new Output(store, folder, options).writeFile({ ...entry, path })
  return join(folder, path)
}

/** What the paths in the folder `options.path` begin with. As in a file system, a leading slash means the root. */
async function findPrefix(manifest: Manifest, options: WriteFolderOptions): Promise<string> {
  const path = options.path?.replace(/^\/|\/$/g, '')
  if (!path) return ''
  if (await manifest.hasPrefix(`${path}/`, options)) return `${path}/`
  throw new SkepError('NOT_FOUND', `The manifest has no folder ${JSON.stringify(path)}.`, { details: { path } })
}

/** Returns `path` if each part of it is a plain name. */
function checkPath(path: string): string {
  const isSafe = (name: string): boolean =>
    isName(name) && !(process.platform === 'win32' && UNSAFE_ON_WINDOWS.test(name))
  if (path.split('/').every(isSafe)) return path
  throw new SkepError('UNSAFE_PATH', `The manifest has the path ${JSON.stringify(path)}, which is not safe to write.`, {
    fix: 'Download the files that you want one by one, or remove that entry.',
    details: { path },
  })
}

class Output {
  readonly #store: ChunkSource
  readonly #target: string
  readonly #options: WalkOptions
  readonly #onProgress: WriteFolderOptions['onProgress']
  readonly #folders = new Map<string, Promise<void>>([['', Promise.resolve()]])
  #done = 0

  constructor(store: ChunkSource, target: string, { onProgress, ...options }: WriteFolderOptions) {
    this.#store = store
    this.#target = target
    this.#options = options
    this.#onProgress = onProgress
  }

  /** Resolves once the folder, and each above it, is known to be a real one. */
  makeFolder(path: string): Promise<void> {
    const made = this.#folders.get(path) ?? this.makeFolder(parentOf(path)).then(() => this.#mkdir(path))
    this.#folders.set(path, made)
    return made
  }

  writeFile(entry: FileEntry): Promise<void> {
    return this.#replace(entry, async (temporary, run) => {
      // Whatever a manifest says, nothing is made set-user-ID.
      const file = await run(() => open(temporary, 'wx', permissionsOf(entry) & 0o777))
      try {
        for await (const piece of readBlob(this.#store, entry.reference, this.#options)) {
          await run(() => file.writeFile(piece))
          this.#done += piece.length
          this.#onProgress?.(this.#done)
        }
        if (entry.mode !== undefined) await run(() => file.chmod(permissionsOf(entry) & 0o777))
      } finally {
        await run(() => file.close())
      }
    })
  }

  async writeLink(entry: FileEntry): Promise<void> {
    const target = await getBlob(this.#store, entry.reference, { ...this.#options, maxSize: LONGEST_LINK })
    if (target.includes(0))
      throw new SkepError('MALFORMED', `The link ${JSON.stringify(entry.path)} has no valid target.`)
    await this.#replace(entry, (temporary, run) => run(() => symlink(Buffer.from(target), temporary)))
  }

  finishFolder({ path, mode, mtime }: FolderEntry): Promise<void> {
    const place = join(this.#target, path)
    return onDisk('write', place, async () => {
      if (mtime !== undefined) await lutimes(place, new Date(), new Date(mtime))
      if (mode !== undefined) await chmod(place, mode & 0o1777)
    })
  }

  #mkdir(path: string): Promise<void> {
    const place = join(this.#target, path)
    return onDisk('write', place, async () => {
      await mkdir(place).catch(async (error: NodeJS.ErrnoException) => {
        const existing = error.code === 'EEXIST' ? await lstat(place) : undefined
        if (existing?.isDirectory()) return
        if (!existing?.isSymbolicLink()) throw error
        throw new SkepError('UNSAFE_PATH', `${place} is a symbolic link, and a download does not write through one.`, {
          fix: 'Remove it, or choose another folder.',
          details: { path },
        })
      })
    })
  }

  /** A rename replaces a link that is in the way, where opening would follow it. It never replaces a folder. */
  async #replace(
    { path, mtime }: FileEntry,
    make: (temporary: string, run: <T>(task: () => Promise<T>) => Promise<T>) => Promise<void>,
  ): Promise<void> {
    const place = join(this.#target, path)
    const temporary = join(dirname(place), `.skep-${randomUUID()}.part`)
    const run = <T>(task: () => Promise<T>): Promise<T> => onDisk('write', place, task)
    try {
      await make(temporary, run)
      if (mtime !== undefined) await run(() => lutimes(temporary, new Date(), new Date(mtime)))
      await run(() => rename(temporary, place))
    } catch (error) {
      await run(() => rm(temporary, { force: true })).catch(() => {})
      throw error
    }
  }
}
