export type { Format } from '@skep/chunk'
export {
  type BlobInput,
  type GetBlobOptions,
  getBlob,
  getBlobSize,
  getBlobs,
  keepBlob,
  listBlobChunks,
  type ReadBlobOptions,
  readBlob,
} from './get.js'
export { type HashOptions, hashBlob, type PutBlobOptions, putBlob, removeBlob, splitBlob } from './put.js'
export { blobHold, parseReference } from './reference.js'
export { deriveKey } from './secret.js'
export type { Redundancy, SplitOptions } from './splitter.js'
export type { ChunkSource, TreeOptions } from './tree.js'
