/**
 * An ordered map of bytes to bytes, stored as a Merkle tree of chunks. A change gives a new tree.
 *
 * @example
 * ```ts
 * const tree = await new Tree({ store }).put(encodeUtf8('fig'), encodeUtf8('ripe'))
 * const value = await new Tree({ store, root: tree.root }).get(encodeUtf8('fig'))
 * ```
 * @module
 */
export type { Difference, DiffOptions } from './diff.js'
export type { Change, Entry } from './entry.js'
export type { OrderedMap, ScanOptions } from './ordered-map.js'
export { verifyProof } from './proof.js'
export type { KeyRange } from './range.js'
export {
  type MergeOptions,
  type SpaceTreeConfig,
  Tree,
  type TreeConfig,
  type TreeUpdate,
  type WriteOptions,
} from './tree.js'
