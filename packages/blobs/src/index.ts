export type { Format } from '@skep/chunk'
export {
  type BlobInput,
  getBlob,
  getBlobSize,
  getBlobs,
  getRecord,
  keepBlob,
  listBlobChunks,
  readBlob,
} from './get.js'
export type { GetBlobOptions, ReadBlobOptions } from './join.js'
export { type HashOptions, hashBlob, type PutBlobOptions, putBlob, removeBlob, splitBlob } from './put.js'
export { blobHold, parseReference } from './reference.js'
export { deriveKey } from './secret.js'
export type { Redundancy, SplitOptions } from './splitter.js'
export type { ChunkSource, TreeOptions } from './tree.js'
