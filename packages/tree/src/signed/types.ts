import type { Chunk, ReadOptions } from '@skep/store'
import type { AppendOptions } from '@skep/structure'
import type { Change } from '../entry.js'
import type { Snapshot } from './snapshot.js'

/** Which version of a signed map to read. */
export interface SnapshotOptions extends ReadOptions {
  /** An earlier version to read, as `snapshot.version` gave it. The latest by default. */
  version?: number
}

/** One write to a signed map. */
export interface MapUpdate {
  /** What it put and deleted, by key. */
  changes: Change[]
  /** The map after it. */
  snapshot: Snapshot
}

/** Puts and deletes, alone or with other chunks to store atomically with them, such as blobs that the values name. */
export type Batch = Iterable<Change> | { changes: Iterable<Change>; chunks?: readonly Chunk[] }

/** How to write to a signed map. */
export interface BatchOptions extends AppendOptions {
  /**
   * If this write makes a checkpoint, releases the nodes that only earlier versions use. Those versions can then be
   * read only while a cache or a remote has them. By default every version is kept.
   */
  release?: boolean
}
