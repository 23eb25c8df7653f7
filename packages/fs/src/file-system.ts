import { getBlob, getBlobSize, type ReadBlobOptions, readBlob } from '@skep/blobs'
import { invalidArgument } from '@skep/errors/internal'
import { type ByteSource, encodeUtf8, type HexInput, randomBytes, toHex } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import { type CreateOptions, contentTypeOf, keepContent, type Manifest, type OpenOptions } from '@skep/manifest'
import { releaseExcept, startManifest } from '@skep/manifest/internal'
import type { ReadOptions, Store } from '@skep/store'
import { remove, rename, setAttributes } from './edits.js'
import { fsError } from './errors.js'
import { fullMode, parseMode } from './modes.js'
import type { Child, FileDescription, FileSystemDirectory, FileSystemFile, IFileSystem } from './types.js'
import { isName, LONGEST_LINK, parentOf, View } from './view.js'

/** How a file system saves, and whether it heeds modes. */
export interface FileSystemConfig {
  /** With `false`, changes gather in memory until `save()`, and the roots between are never stored. */
  autosave?: boolean
  /** With `false`, modes are recorded but never refuse a call. */
  checkPermissions?: boolean
}

/** What {@link openFileSystem} takes. */
export interface FileSystemOptions extends FileSystemConfig, CreateOptions, OpenOptions {
  /** Any manifest. Without it, the file system starts empty. */
  root?: HexInput
}

/** What to record of a file beside its content. */
export interface WriteFileOptions extends ReadOptions {
  /** For a new file. One that exists keeps its own. */
  mode?: number
  /** Now by default. */
  mtime?: number
  /** By default a file keeps its type, or gets one by its extension. */
  contentType?: string
}

/**
 * Opens the manifest `root` as a file system, or starts an empty one. What is written goes to `hold`, or else to a new
 * one, which {@link FileSystem.hold} names.
 *
 * @example
 * ```ts
 * const fs = await openFileSystem(store)
 * await fs.writeFile('/todo.txt', 'buy milk')
 * const copy = await openFileSystem(store, { root: fs.root })
 * ```
 */
export async function openFileSystem(store: Store, options: FileSystemOptions = {}): Promise<FileSystem> {
  const hold = options.hold ?? `fs/${toHex(randomBytes(8))}`
  const manifest = await startManifest(store, { ...options, from: options.root, hold })
  await manifest.save(options)
  return new FileSystem(manifest, options)
}

/**
 * Files, folders and symbolic links in a manifest. Changes take effect in the order of the calls, each whole or not at
 * all. Each gives a new {@link root}, and earlier roots stay readable. It holds nothing open, so there is nothing to close.
 */
export class FileSystem implements IFileSystem {
  /** The hold that keeps what is written. */
  readonly hold: string
  readonly #config: FileSystemConfig
  readonly #changes = new TaskQueue()
  #manifest: Manifest
  #root: string | undefined

  /** Works on a copy of `manifest`, and writes to its hold. */
  constructor(manifest: Manifest, config: FileSystemConfig = {}) {
    this.hold = manifest.blobOptions.hold
    this.#config = config
    this.#manifest = manifest.clone()
    this.#root = manifest.reference
  }

  /** The root that was last saved. */
  get root(): string | undefined {
    return this.#root
  }

  /** A copy of the manifest as it is now. */
  get manifest(): Manifest {
    return this.#manifest.clone()
  }

  stat(path: string, options: ReadOptions = {}): Promise<FileDescription> {
    return this.#describe(path, 'follow', options)
  }

  /** {@link stat}, but of a link itself. */
  lstat(path: string, options: ReadOptions = {}): Promise<FileDescription> {
    return this.#describe(path, 'keep', options)
  }

  /** The path without links or dots. */
  async realpath(path: string, options: ReadOptions = {}): Promise<string> {
    return `/${(await this.#view(options).find(path, 'follow')).path}`
  }

  async readDir(dirPath: string, options: ReadOptions = {}): Promise<FileSystemDirectory> {
    return { children: (await this.list(dirPath, options)).map(({ name }) => name) }
  }

  /** {@link readDir} with the type of each child. */
  async list(dirPath: string, options: ReadOptions = {}): Promise<Child[]> {
    const view = this.#view(options)
    const found = await view.find(dirPath, 'follow')
    if (found.entry.type !== 'directory') throw fsError('FSE-ENOTDIR', dirPath)
    view.check('read', found)
    return view.children(found.path)
  }

  async readFile(filePath: string, options: ReadBlobOptions = {}): Promise<FileSystemFile> {
    const { reference } = await this.#view(options).findReadableFile(filePath)
    return { content: await getBlob(this.#manifest.store, reference, options) }
  }

  readFileInChunks(
    filePath: string,
    length: number,
    position: number,
    options: ReadOptions = {},
  ): Promise<FileSystemFile> {
    return this.readFile(filePath, { ...options, offset: position, length })
  }

  /** A file of any size, or a range of it, in constant memory. */
  async *streamFile(filePath: string, options: ReadBlobOptions = {}): AsyncGenerator<Uint8Array<ArrayBuffer>> {
    const { reference } = await this.#view(options).findReadableFile(filePath)
    yield* readBlob(this.#manifest.store, reference, options)
  }

  supportsChunkedReading(_path?: string): boolean {
    return true
  }

  async readlink(filePath: string, options: ReadOptions = {}): Promise<FileSystemFile> {
    const view = this.#view(options)
    const { entry } = await view.find(filePath, 'keep')
    if (entry.type !== 'symlink') throw fsError('FSE-EINVAL', filePath, 'is not a symbolic link')
    return { content: await view.readLink(entry) }
  }

  async createDir(directoryPath: string, dirMode?: number, options: ReadOptions = {}): Promise<void> {
    await this.#change(options, async (view) => {
      const path = await view.findFree(directoryPath)
      await view.settle(path, { mode: parseMode(path, 'directory', dirMode) })
      await view.settle(parentOf(path))
    })
  }

  async createFile(
    directoryPath: string,
    fileHash: HexInput,
    fileName: string,
    fileMode?: number,
    options: ReadOptions = {},
  ): Promise<void> {
    await this.#change(options, async (view) => {
      if (typeof fileName !== 'string' || !isName(fileName))
        throw invalidArgument('fileName', 'a name without "/"', fileName)
      const { store, format } = view.manifest
      const path = await view.findFree(`${directoryPath}/${fileName}`)
      const attributes = { mode: parseMode(path, 'file', fileMode), contentType: contentTypeOf(path, format) }
      const size = await getBlobSize(store, fileHash, options)
      await view.manifest.add(path, { ...attributes, reference: fileHash, size, mtime: Date.now() }, options)
      await view.settle(parentOf(path))
      // Sent from this hold too, or a remote could get a root whose file never follows.
      await keepContent(store, [fileHash], { ...options, raw: true, hold: this.hold, send: true })
    })
  }

  /** Stores content of any size as a new file, or in place of a file's old content. */
  async writeFile(filePath: string, content: ByteSource, options: WriteFileOptions = {}): Promise<void> {
    await this.#change(options, async (view) => {
      const { path, entry } = await view.locate(filePath, 'follow')
      if (entry?.type === 'directory') throw fsError('FSE-EISDIR', filePath)
      if (entry === undefined) await view.checkParent(path)
      else view.check('write', { path, entry })
      const { mtime = Date.now(), contentType = entry?.contentType } = options
      const kept = entry ?? { mode: parseMode(path, 'file', options.mode) }
      await view.manifest.addFiles([{ ...kept, path, content, mtime, contentType }], options)
      await view.settle(parentOf(path))
    })
  }

  async symlink(src: string, dest: string, options: ReadOptions = {}): Promise<void> {
    await this.#change(options, async (view) => {
      if (typeof src !== 'string' || /^$|\0/.test(src) || encodeUtf8(src).length > LONGEST_LINK)
        throw invalidArgument('The target of a link', `a path of up to ${LONGEST_LINK} bytes`, src)
      const path = await view.findFree(dest)
      await view.manifest.addFiles([{ type: 'symlink', path, content: src }], options)
      await view.settle(parentOf(path))
    })
  }

  chmod(pathName: string, mode: number, options: ReadOptions = {}): Promise<number> {
    return this.#change(options, async (view) => {
      if (mode === undefined) throw invalidArgument('The mode', 'a number', mode)
      const found = await view.find(pathName, 'follow')
      await setAttributes(view, found, { mode: parseMode(found.path, found.entry.type, mode) })
    })
  }

  /** Sets the time of a file, a folder or a link itself, in milliseconds since 1970. */
  setTime(pathName: string, mtime: number, options: ReadOptions = {}): Promise<number> {
    return this.#change(options, async (view) => setAttributes(view, await view.find(pathName, 'keep'), { mtime }))
  }

  rename(src: string, dest: string, options: ReadOptions = {}): Promise<number> {
    return this.#change(options, (view) => rename(view, src, dest))
  }

  /** With `recursive`, all that is in the folder goes too, whatever its modes. */
  rmdir(pathName: string, options: ReadOptions & { recursive?: boolean } = {}): Promise<number> {
    return this.#change(options, async (view) => {
      const found = await view.find(pathName, 'keep')
      if (found.entry.type !== 'directory') throw fsError('FSE-ENOTDIR', pathName)
      await remove(view, found, options.recursive ?? false)
    })
  }

  unlink(pathName: string, options: ReadOptions = {}): Promise<number> {
    return this.#change(options, async (view) => {
      const found = await view.find(pathName, 'keep')
      if (found.entry.type === 'directory') throw fsError('FSE-EISDIR', pathName)
      await remove(view, found, false)
    })
  }

  /** Makes the changes of `work` to its `draft` as one, or none if it fails. Other changes wait, so make none in it. */
  transaction<T>(work: (draft: FileSystem) => Promise<T>, options: { signal?: AbortSignal } = {}): Promise<T> {
    return this.#changes.run(async () => {
      const [result, manifest] = await this.#manifest.store.holds.stage(this.hold, async (hold) => {
        const draft = new FileSystem(this.#manifest.clone({ hold }), { ...this.#config, autosave: false })
        const value = await work(draft)
        if (this.#config.autosave ?? true) await draft.save(options)
        else await draft.#changes.idle()
        return [value, draft.#manifest] as const
      })
      this.#adopt(manifest.clone({ hold: this.hold }))
      return result
    })
  }

  /** Resolves to the root, once the changes so far are stored. */
  save(options: { signal?: AbortSignal } = {}): Promise<string> {
    return this.#changes.run(() => this.#save(options))
  }

  /** Makes the hold have all of the present root, and of those in `keep`, and nothing else. Other roots may then be collected. */
  compact(options: ReadOptions & { keep?: readonly HexInput[] } = {}): Promise<void> {
    return this.#changes.run(async () => {
      const [{ store }, roots] = [this.#manifest, [await this.#save(options), ...(options.keep ?? [])]]
      await keepContent(store, roots, { ...options, hold: this.hold })
      await releaseExcept(store, roots, { ...options, hold: this.hold })
    })
  }

  /** Lets go of all that was written. */
  async drop(): Promise<void> {
    await this.#changes.run(() => this.#manifest.store.holds.drop(this.hold))
  }

  async #describe(path: string, follow: 'follow' | 'keep', options: ReadOptions): Promise<FileDescription> {
    const { entry } = await this.#view(options).find(path, follow)
    const common = { type: entry.type, mode: fullMode(entry), mtime: entry.mtime }
    if (entry.type === 'directory') return { ...common, size: 0 }
    const { reference, contentType } = entry
    return { ...common, size: await getBlobSize(this.#manifest.store, reference, options), reference, contentType }
  }

  #view(options: ReadOptions): View {
    return new View(this.#manifest.clone(), this.#config.checkPermissions ?? true, options)
  }

  #change(options: ReadOptions, edit: (view: View) => Promise<void>): Promise<number> {
    return this.#changes.run(async () => {
      options.signal?.throwIfAborted()
      const view = this.#view(options)
      await edit(view)
      if (this.#config.autosave ?? true) await view.manifest.save(options)
      this.#adopt(view.manifest)
      return 0
    })
  }

  async #save(options: { signal?: AbortSignal }): Promise<string> {
    this.#root = await this.#manifest.save(options)
    return this.#root
  }

  #adopt(manifest: Manifest): void {
    this.#manifest = manifest
    this.#root = manifest.reference ?? this.#root
  }
}
