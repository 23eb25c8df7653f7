import { parseReference } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'

/** What a manifest can record of a file or a folder. Each is left out where it was not recorded. */
export interface Attributes {
  /** Permission bits, such as `0o755`. */
  mode?: number
  /** When it was last changed, in milliseconds since 1970. */
  mtime?: number
}

/** What a manifest can record of a file, beside its content. */
export interface FileAttributes extends Attributes {
  /** The content of a `symlink` is the path that it leads to. */
  type?: 'file' | 'symlink'
  contentType?: string
  /** Only Swarm 0.5's format records it. `getBlobSize` finds it for either. */
  size?: number
  /** The HTTP status to serve it with. Swarm 0.5's format only. */
  status?: number
  /** Further keys, such as a `Filename` that is not the last part of the path. Mantaray only. */
  metadata?: Readonly<Record<string, string>>
}

/** A file or a link in a manifest. Give its `reference` to `getBlob` to read the content. */
export interface FileEntry extends FileAttributes {
  type: 'file' | 'symlink'
  /** Without a leading slash. Swarm 0.5's default entry has the empty path. */
  path: string
  reference: string
}

/**
 * A folder is implied by the paths in it, and needs an entry only to be empty or to have attributes.
 * The path of that entry is the folder's, followed by `/.`: no file has that name, and no URL asks for it.
 */
export interface FolderEntry extends Attributes {
  type: 'directory'
  path: string
}

/** What a manifest has at one path. */
export type Entry = FileEntry | FolderEntry
/** An entry to add: a file whose content is stored already, or a folder. */
export type EntryInput = (FileAttributes & { reference: HexInput }) | Omit<FolderEntry, 'path'>

const TYPE_BITS = { file: 0, directory: 0o040000, symlink: 0o120000 } as const
const PERMISSIONS = 0o7777
/** The years 1 to 9999, which RFC 3339 can write. */
const TIMES = { min: -62_135_596_800_000, max: 253_402_300_799_999 }

export function isFolderPath(path: string): boolean {
  return path.endsWith('/.')
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}

export function checkEntry(path: string, input: EntryInput): Entry {
  if (typeof input !== 'object' || input === null) throw invalidArgument('The entry', '{ reference, … }', input)
  if (input.mode !== undefined) checkInteger('mode', input.mode, { max: PERMISSIONS })
  if (input.mtime !== undefined) checkInteger('mtime', input.mtime, TIMES)
  if (isFolderPath(path) !== (input.type === 'directory'))
    throw invalidArgument('The path', 'one that ends in "/." for a folder, and only for a folder', path)
  if (input.type === 'directory') return { ...input, path }

  const { type = 'file', contentType = '', size = 0, status = 0, metadata = {} } = input
  if (type !== 'file' && type !== 'symlink') throw invalidArgument('type', '"file", "symlink" or "directory"', type)
  if (typeof contentType !== 'string' || /\p{Cc}/u.test(contentType))
    throw invalidArgument('contentType', 'one line of text', contentType)
  checkInteger('size', size)
  checkInteger('status', status, { max: 599 })
  for (const [key, value] of Object.entries(metadata))
    if (typeof value !== 'string') throw invalidArgument(`The metadata "${key}"`, 'text', value)
  // A spread that is followed by new keys is several times slower, which shows when adding many files.
  return Object.assign({}, input, { type, path, reference: parseReference(input.reference) })
}

/** Both formats keep a link's type in its mode, as POSIX does. */
export function packMode({ type, mode }: Entry): number | undefined {
  return type === 'symlink' ? TYPE_BITS.symlink | 0o777 : mode === undefined ? undefined : TYPE_BITS[type] | mode
}

export function unpackMode(packed: number | undefined): { type: 'file' | 'symlink'; mode?: number } {
  if (packed === undefined) return { type: 'file' }
  return (packed & 0o170000) === TYPE_BITS.symlink ? { type: 'symlink' } : { type: 'file', mode: packed & PERMISSIONS }
}

export function withoutUndefined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T
}

export function damaged(problem: string, cause?: unknown): SkepError {
  return new SkepError('MALFORMED', `The manifest is damaged: ${problem}.`, { cause })
}
