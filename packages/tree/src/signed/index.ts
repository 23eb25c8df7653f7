export { type MapUpdate, SignedMapReader, type SnapshotOptions } from './reader.js'
export type { Snapshot } from './snapshot.js'
export { type Batch, type BatchOptions, SignedMapWriter } from './writer.js'
