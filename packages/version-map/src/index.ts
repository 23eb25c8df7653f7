export type { VersionMapEntry } from './history.js'
export {
  type AnyObject,
  calculateHash,
  calculateIdHash,
  type IdProperties,
  type ObjectInput,
  type OneObject,
  type TypedObject,
} from './objects.js'
export {
  type HistoryOptions,
  type ObjectId,
  type SpaceVersionMapConfig,
  type Version,
  VersionMapReader,
  type VersionMapReaderConfig,
} from './reader.js'
export type { Referrer } from './records.js'
export { type PutOptions, type PutResult, VersionMapWriter, type VersionMapWriterConfig } from './writer.js'
