import { getBlob } from '@skep/blobs'
import { invalidArgument } from '@skep/errors/internal'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import type { Entry, FileEntry, Manifest } from '@skep/manifest'
import type { ReadOptions } from '@skep/store'
import { fsError } from './errors.js'
import { permissionsOf } from './modes.js'
import type { Child } from './types.js'

/** A path without links or dots, as the manifest has it, and what is there. Its parent exists. */
export interface Location {
  path: string
  entry: Entry | undefined
}

export interface Found extends Location {
  entry: Entry
}

/** As in Linux. */
const MOST_LINKS = 40
const LONGEST_NAME = 255
export const LONGEST_LINK = 4095

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')))
}

/** Manifests from elsewhere can have any paths. Only those that a file system can have are shown. */
export function isName(name: string): boolean {
  return !/^\.{0,2}$|[/\0]/.test(name)
}

/** A manifest, which has only paths, seen as folders. Where a path is both a file and a folder, it is the folder. */
export class View {
  readonly manifest: Manifest
  readonly options: ReadOptions
  readonly #checksPermissions: boolean

  constructor(manifest: Manifest, checksPermissions: boolean, { signal, timeout, local, hold }: ReadOptions) {
    this.manifest = manifest
    this.#checksPermissions = checksPermissions
    this.options = { signal, timeout, local, hold }
  }

  /** Resolves dots and links. A link at the very end is followed only if `follow` says so. */
  async locate(given: string, follow: 'follow' | 'keep'): Promise<Location> {
    if (typeof given !== 'string') throw invalidArgument('A path', 'text', given)
    if (given.includes('\0')) throw fsError('FSE-EINVAL', given)
    const names = given.split('/').filter(Boolean)
    let here = await this.#at('')
    for (let links = 0, name = names.shift(); name !== undefined; name = names.shift()) {
      if (here.entry?.type !== 'directory') throw fsError(here.entry ? 'FSE-ENOTDIR' : 'FSE-ENOENT', here.path)
      if (name === '.') continue
      if (encodeUtf8(name).length > LONGEST_NAME) throw fsError('FSE-ENAMETOOLONG', given)
      const next = await this.#at(name === '..' ? parentOf(here.path) : here.path ? `${here.path}/${name}` : name)
      if (next.entry?.type !== 'symlink' || (names.length === 0 && follow === 'keep')) here = next
      else {
        if (++links > MOST_LINKS) throw fsError('FSE-ELOOP', given)
        const target = decodeUtf8(await this.readLink(next.entry), 'The target of a symbolic link')
        if (target === '') throw fsError('FSE-ENOENT', given)
        if (target.startsWith('/')) here = await this.#at('')
        names.unshift(...target.split('/').filter(Boolean))
      }
    }
    return here
  }

  async find(given: string, follow: 'follow' | 'keep'): Promise<Found> {
    const { path, entry } = await this.locate(given, follow)
    if (entry === undefined) throw fsError('FSE-ENOENT', given)
    return { path, entry }
  }

  /** The path for something new. */
  async findFree(given: string): Promise<string> {
    const { path, entry } = await this.locate(given, 'keep')
    if (entry !== undefined) throw fsError('FSE-EXISTS', given)
    await this.checkParent(path)
    return path
  }

  async findReadableFile(given: string): Promise<FileEntry> {
    const { path, entry } = await this.find(given, 'follow')
    if (entry.type === 'directory') throw fsError('FSE-EISDIR', given)
    this.check('read', { path, entry })
    return entry
  }

  readLink({ reference }: FileEntry): Promise<Uint8Array<ArrayBuffer>> {
    return getBlob(this.manifest.store, reference, { ...this.options, maxSize: LONGEST_LINK })
  }

  async children(folder: string): Promise<Child[]> {
    const prefix = folder && `${folder}/`
    const { prefixes, entries } = await this.manifest.list(prefix, this.options)
    const types = new Map<string, Entry['type']>(entries.map(({ path, type }) => [path.slice(prefix.length), type]))
    for (const path of prefixes) types.set(path.slice(prefix.length, -1), 'directory')
    const children = [...types].filter(([name]) => isName(name)).map(([name, type]) => ({ name, type }))
    return children.sort((a, b) => (a.name < b.name ? -1 : 1))
  }

  check(access: 'read' | 'write', { path, entry }: Found): void {
    if (this.#checksPermissions && (permissionsOf(entry) & (access === 'read' ? 0o400 : 0o200)) === 0)
      throw fsError(access === 'read' ? 'FSE-EACCES-R' : 'FSE-EACCES-W', path)
  }

  async checkParent(path: string): Promise<void> {
    if (path === '') throw fsError('FSE-EINVAL', path, 'is the root, which cannot be changed')
    this.check('write', (await this.#at(parentOf(path))) as Found)
  }

  /** Gives a folder an entry of its own exactly if it needs one: to have attributes, or to exist though it is empty. */
  async settle(folder: string, attributes?: { mode?: number | undefined; mtime?: number | undefined }): Promise<void> {
    if (folder === '') return
    const { manifest, options } = this
    const own = await manifest.get(`${folder}/.`, options)
    const { mode, mtime } = { ...own, ...attributes }
    const hasAttributes = (mode ?? mtime) !== undefined
    if (hasAttributes && attributes === undefined) return
    await manifest.remove(`${folder}/.`, options)
    if (hasAttributes || !(await manifest.hasPrefix(`${folder}/`, options)))
      await manifest.add(`${folder}/.`, { type: 'directory', mode, mtime }, options)
  }

  async #at(path: string): Promise<Location> {
    const { manifest, options } = this
    if (path !== '' && !(await manifest.hasPrefix(`${path}/`, options)))
      return { path, entry: await manifest.get(path, options) }
    const own = path === '' ? undefined : await manifest.get(`${path}/.`, options)
    return { path, entry: own ?? { type: 'directory', path: `${path}/.` } }
  }
}
