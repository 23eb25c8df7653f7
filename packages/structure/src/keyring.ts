/** What stands in for a `secret` where keys change and writers are removed. `@skep/spaces` implements it. */
import type { Chunk } from '@skep/chunk'
import type { HexInput } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import type { Observable } from 'rxjs'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** Something is encrypted under a key that this device has not been given, or not yet. */
    KEY_MISSING: true
  }
}

/** What still counts of the log of a writer that was removed. */
export interface Cut {
  /** Equal for equal cuts. */
  readonly id: string
  /** No update counts below this index, or from `end` on. */
  readonly start: number
  readonly end: number
  /**
   * What the update that counts at an index wraps, or `undefined` if none does.
   * @param found - What the store's update there wraps, which its writer may have replaced.
   */
  read(index: number, found: Uint8Array | undefined, options: ReadOptions): Promise<Uint8Array | undefined>
}

/** Gives the cut that is in force, if there is one. It is asked for each batch of reads, so it must be quick. */
export type CutSource = (options: ReadOptions) => Cut | undefined | Promise<Cut | undefined>

/** Encrypts the updates of one log. */
export interface LogKey {
  /** @param chunks - Are stored with the update. The result has those, and any that sealing adds. */
  seal(payload: Uint8Array, chunks: readonly Chunk[]): { content: Uint8Array; chunks: readonly Chunk[] }
  /** @throws {@link SkepError} `MALFORMED`; or `KEY_MISSING`, after which a follower waits for the key. */
  open(content: Uint8Array, options: ReadOptions): Uint8Array | Promise<Uint8Array>
  /** Is awaited before each write is built, and rejects if it may not be made. */
  prepare?(options: ReadOptions): Promise<void>
  cut?: CutSource
  /** Emits when a key has come or a cut has changed, and fails when there will be no more of either. */
  changes?: Observable<unknown>
}

/** Keys that change. A log that has one as its `secret` also heeds its cuts, and refuses writes that would not count. */
export interface Keyring {
  /** 32 bytes that never change. Derive names and topics from them, and encrypt no content with them. */
  readonly locator: Uint8Array
  /** The 32 bytes to encrypt blobs with. Read them inside a write's `build`, or just after the space's `authorize`. */
  readonly current: Uint8Array
  /** @param topic - The feed's topic as it was named, before the locator hides it. */
  keyOf(user: string, topic: Uint8Array): LogKey
}

/** Tells a keyring from 32 plain bytes. */
export function isKeyring(secret: unknown): secret is Keyring {
  return typeof (secret as Keyring | undefined)?.keyOf === 'function'
}

/** The part of a secret that never changes, from which names and topics are derived. */
export function locatorOf(secret: HexInput | Keyring): HexInput {
  return isKeyring(secret) ? secret.locator : secret
}
