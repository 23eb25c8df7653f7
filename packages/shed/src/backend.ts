import { messageOf, SkepError } from '@skep/errors'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** Another process, or another open store in this one, has the folder. */
    STORAGE_LOCKED: true
    /** The disk or the browser's quota is full. The write was not applied. */
    STORAGE_FULL: true
    /** A file of the database is missing or damaged. Nothing has been deleted. */
    STORAGE_DAMAGED: true
    /** The database below failed for another reason, given in `cause`. */
    STORAGE_FAILED: true
  }
}

export type Entry = readonly [key: Uint8Array, value: Uint8Array]

/** Sets a key, or deletes it when `value` is `undefined`. */
export interface Change {
  key: Uint8Array
  value: Uint8Array | undefined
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

export interface Sharing {
  /** Runs a task that reads and then writes, so that no other writer comes between. It may run more than once. */
  isolate<T>(task: () => Promise<T>): Promise<T>
  /** Sends a message to the others. */
  post(message: unknown): void
  listen(listener: (message: unknown) => void): void
}

/** The databases that have a name: folders in Node, IndexedDB databases in browsers. */
export interface Persistence {
  open(name: string): Promise<Backend>
  exists(name: string): Promise<boolean>
  delete(name: string): Promise<void>
}

export function storageFull(name: string, cause: unknown): SkepError {
  return new SkepError('STORAGE_FULL', `There is no room left to write to ${name}; the disk or its quota is full.`, {
    fix: 'Free some space and try again. What was stored before is intact.',
    cause,
  })
}

export function storageDamaged(name: string, problem: string): SkepError {
  return new SkepError('STORAGE_DAMAGED', `The database ${name} is damaged: ${problem}.`, {
    fix: 'Nothing has been deleted. Keep a copy of the folder, and restore the file to recover.',
  })
}

export function storageFailed(name: string, cause: unknown): SkepError {
  return new SkepError('STORAGE_FAILED', `The database ${name} failed: ${messageOf(cause)}.`, { cause })
}
