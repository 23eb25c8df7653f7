/** What the methods of a manifest take and give. */
import type { Redundancy, Secret } from '@skep/blobs'
import type { ByteSource } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import type { Entry, FileAttributes, FileEntry, FolderEntry } from './entry.js'

/** How the edits of a manifest are stored. */
export interface ManifestOptions {
  /** Encrypts with keys derived from these 32 bytes, so that equal content gives an equal root. Readers need only the root. */
  secret?: Secret
  /** Erasure-codes every node and file: `erasureCoding(level)` from `@skep/blobs/erasure`. Mantaray only. */
  redundancy?: Redundancy
  /** The hold that keeps what is written. `manifest/edits` by default. */
  hold?: string
  /** The uid of an upload tag that counts what is written. */
  tag?: number
}

/** A file with its content, or a folder. With no `contentType` a file gets one by its extension; with `''` it has none. */
export type NewFile = (FileAttributes & { path: string; content: ByteSource }) | FolderEntry

/** For following or stopping {@link Manifest.addFiles}. */
export interface AddFilesOptions extends ReadOptions {
  /** Called with the number of content bytes that are done. */
  onProgress?(bytes: number): void
}

/** The files that a web server gives for a folder, and for a path that is not there. */
export interface Documents {
  index?: string | undefined
  error?: string | undefined
}

/** What is directly in one folder of a manifest. */
export interface Listing {
  /** What the deeper paths begin with, up to and including their next slash. */
  prefixes: string[]
  entries: FileEntry[]
}

/** `before` is missing where a path was added, and `after` where it was removed. */
export interface Difference {
  path: string
  before?: Entry
  after?: Entry
}

/** The only entry of an access manifest, with the fields that Swarm 0.5 gives it. */
export interface AccessEntry {
  /** The hidden reference, wrapped. */
  hash: string
  access: Record<string, unknown>
}
