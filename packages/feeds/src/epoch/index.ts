export { decodeEpochUpdate, type EpochDraft, type EpochUpdate, epochDigest } from './chunk.js'
export { type EpochFeedParams, epochAddress, epochTopic } from './feed.js'
export { type Epoch, nextEpoch } from './grid.js'
export { createEpochFeedManifest } from './manifest.js'
export { EpochFeedReader, type EpochFeedReaderConfig, type LookupOptions } from './reader.js'
export { epochValidator } from './validator.js'
export {
  acceptEpochUpdate,
  type DigestSigner,
  EpochFeedWriter,
  type EpochFeedWriterConfig,
  type UpdateOptions,
} from './writer.js'
