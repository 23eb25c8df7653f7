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
