import { messageOf, SkepError } from '@skep/errors'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** Another process, or another open store in this one, has the folder. */
    STORAGE_LOCKED: true
    /** The disk or the browser's quota is full. The write was not applied. */
    STORAGE_FULL: true
    /** The folder is on a read-only disk, or its permissions allow no writing. It can still be read. */
    STORAGE_READ_ONLY: true
    /** A file of the database is missing or damaged. Nothing has been deleted, and `repairStore` recovers the rest. */
    STORAGE_DAMAGED: true
    /** The database below failed for another reason, given in `cause`. */
    STORAGE_FAILED: true
  }
}

/** A key and its value. */
export type Entry = readonly [key: Uint8Array, value: Uint8Array]

/** Sets a key, or deletes it when `value` is `undefined`. */
export interface Change {
  key: Uint8Array
  value: Uint8Array | undefined
}

/** A change whose value goes on in `tail`. That saves copying a large value only to put a checksum after it. */
export interface PackedChange extends Change {
  tail?: Uint8Array
}

/** The keys from `gte` up to, but without, `lt`. */
export interface KeyRange {
  gte: Uint8Array
  lt: Uint8Array
}

/** An ordered key-value store. Keys sort as unsigned bytes. */
export interface Backend {
  getMany(keys: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]>
  /** The first `limit` entries of the range, or the last ones, last first, with `reverse`. */
  range(range: KeyRange & { limit: number; reverse: boolean }): Promise<Entry[]>
  /** Applies all changes in order, or none. Once resolved, they survive the end of the process. */
  write(changes: readonly Change[]): Promise<void>
  /** Once resolved, every earlier write survives a loss of power. */
  flush(): Promise<void>
  /** Gives back the space of deleted keys, where that does not happen by itself. */
  compact?(range: KeyRange): Promise<void>
  close(): Promise<void>
  /** Present where others, such as browser tabs, can have the same database open. */
  readonly sharing?: Sharing
}

/** How a {@link Backend} takes turns with the others who have its database open, and talks to them. */
export interface Sharing {
  /** Runs a task that reads and then writes, so that no other writer comes between. It may run more than once. */
  isolate<T>(task: () => Promise<T>): Promise<T>
  /** Sends a message to the others. */
  post(message: unknown): void
  listen(listener: (message: unknown) => void): void
}

/** What Skep's own back ends can do beyond {@link Backend}. */
export interface OwnBackend extends Backend {
  /** The version that its schema has. Releases that do not know it refuse the database. */
  readonly format?: number
  /** Whether writes are refused for want of room, or soon will be. */
  readonly isShortOfRoom?: boolean
  /**
   * @param extras - `packed` are changes to large values that are read only by `getPacked`, and never by range; they are
   * given apart only where that exists. A write that `frees` space may use room that is kept from others.
   */
  write(changes: readonly Change[], extras?: { packed?: PackedChange[]; frees?: boolean }): Promise<void>
  getPacked?(keys: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]>
  /** Called on opening, with the change that gives the schema `format` if it lacks that, and the packed collection. */
  upgrade?(schema: readonly Change[], packed: number | undefined): Promise<void>
  checkFiles?(signal?: AbortSignal): Promise<FileProblem[]>
}

/** Something that is wrong with one of a store's files. */
export interface FileProblem {
  /** Its path from the store's folder. */
  file: string
  /** `torn` is a file of writes that were never flushed, and were left out after a crash because one was not whole. */
  problem: 'missing' | 'damaged' | 'torn'
}

/** A database whose index has been rebuilt if it needed that. It does not open in the ordinary way until `finish`. */
export interface FileRepair {
  backend: Backend
  /** Whether writes may be lost, so that rows may be missing or out of date. */
  hasGaps: boolean
  /** Replaces the damaged files of large values. Call it once the back end has been opened as a shed. */
  mendValues(): Promise<void>
  finish(): Promise<{ files: FileProblem[]; keptIn?: string }>
}

/** The databases that have a name: folders in Node, IndexedDB databases in browsers. */
export interface Persistence {
  open(name: string): Promise<Backend>
  exists(name: string): Promise<boolean>
  delete(name: string): Promise<void>
}

export function storageFull(name: string, cause: unknown): SkepError {
  return new SkepError('STORAGE_FULL', `There is no room left to write to ${name}; the disk or its quota is full.`, {
    fix: 'Free some space, or drop a hold and collect, and try again. What was stored before is intact.',
    cause,
  })
}

export function storageFailed(name: string, cause: unknown): SkepError {
  return new SkepError('STORAGE_FAILED', `The database ${name} failed: ${messageOf(cause)}.`, { cause })
}
