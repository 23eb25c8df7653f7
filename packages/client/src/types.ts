import type { WaitOptions } from '@skep/errors'

/** What every upload takes. */
export interface BzzWriteOptions extends WaitOptions {
  /** The reference then includes the key. A manifest that is added to stays as it is. */
  encrypt?: boolean | undefined
  pin?: boolean | undefined
  /** A name for the tag that counts the upload. */
  tag?: string
  /** The reference or name of a manifest to add to. The result is a new manifest. */
  manifest?: string
  /** Where in the manifest the file, or the folder, goes. */
  path?: string
}

/** How one file is stored. */
export interface UploadOptions extends BzzWriteOptions {
  /** With one, the content gets a manifest. Without, it is stored raw. */
  contentType?: string | undefined
  /** Needed to store a stream raw. */
  size?: number | undefined
}

/** How a set of files is stored. */
export interface DirectoryOptions extends BzzWriteOptions {
  /** The file to serve for the empty path, such as `index.html`. */
  defaultPath?: string | undefined
}

/** Which part of a manifest to read. */
export interface BzzReadOptions extends WaitOptions {
  /** Within the manifest. An address may also go on with it, as in `<reference>/index.html`. */
  path?: string
  /** Opens protected content. */
  password?: string
}

/** Which bytes to download. */
export interface DownloadOptions extends BzzReadOptions {
  /** The bytes at the reference itself, with no manifest in between. */
  raw?: boolean
  /** The first byte to read, and how many. */
  range?: { offset: number; length?: number }
}

/** A file in a manifest. */
export interface ListEntry {
  /** Whole, from the root. The default entry has `/`. */
  path: string
  reference: string
  contentType: string | undefined
  size: number
  mode: number | undefined
  /** In milliseconds since 1970. */
  mtime: number | undefined
}

/** One level of a manifest. */
export interface Listing {
  /** What the deeper paths begin with, up to and including their next slash. */
  prefixes: string[]
  entries: ListEntry[]
}

/** Pinned content: whether it was pinned as raw bytes, its size in bytes, and how many pins it has. */
export interface PinInfo {
  reference: string
  raw: boolean
  size: number
  count: number
}

/** How many of an upload's chunks have reached each stage. */
export interface TagInfo {
  uid: number
  name: string
  reference: string
  total: number
  split: number
  seen: number
  stored: number
  sent: number
  synced: number
  /** In milliseconds since 1970. */
  startedAt: number
}
