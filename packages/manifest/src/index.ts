export { type ContentOptions, keepContent, listChunks } from './chunks.js'
export { contentTypeOf } from './content-type.js'
export type { WalkOptions } from './cursor.js'
export type { Attributes, Entry, EntryInput, FileAttributes, FileEntry, FolderEntry } from './entry.js'
export { type Destination, type FollowOptions, followReference } from './follow.js'
export type { Lookup } from './lookup.js'
export type { Manifest } from './manifest.js'
export {
  type BuildOptions,
  buildManifest,
  type CreateOptions,
  createManifest,
  manifestHold,
  type OpenOptions,
  openIfManifest,
  openManifest,
} from './open.js'
export { getPin, listPins, type Pin, pin, unpin } from './pins.js'
export type {
  AccessEntry,
  AddFilesOptions,
  Difference,
  Documents,
  Listing,
  ManifestOptions,
  NewFile,
} from './types.js'
export { type BzzUrl, parseBzzUrl } from './url.js'
