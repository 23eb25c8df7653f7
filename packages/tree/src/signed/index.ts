export { SignedMapReader } from './reader.js'
export type { Snapshot } from './snapshot.js'
export type { Batch, BatchOptions, MapUpdate, SnapshotOptions } from './types.js'
export { SignedMapWriter } from './writer.js'
