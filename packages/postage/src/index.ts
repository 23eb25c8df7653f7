export {
  type Batch,
  type BatchJson,
  BUCKET_DEPTH,
  batchFromJson,
  batchToJson,
  batchTtl,
  bucketCapacity,
  type ChainState,
  decodeBatch,
  encodeBatch,
  parseBatchId,
} from './batch.js'
export { type BatchSnapshot, BatchStore } from './batch-store.js'
export {
  bucketFull,
  bucketOf,
  type ChunkIdentity,
  type Forecast,
  forecast,
  identifyChunks,
  type Stampable,
} from './buckets.js'
export { type Chain, catchUp, type FollowChainOptions, followChain, type PostageEvent } from './chain.js'
export { batchNotFound } from './errors.js'
export { parseAmount } from './fields.js'
export { StampIssuer, type StampIssuerOptions } from './issuer.js'
export { type BuyOptions, LocalLedger, type LocalLedgerOptions, type Purchase } from './ledger.js'
export { type StampHooks, stampHooks } from './peers.js'
export { type AdmitOptions, Reserve, type ReserveOptions, type StampedChunk } from './reserve.js'
export {
  decodeStamp,
  encodeStamp,
  type OldStamp,
  recoverStampSigner,
  type Slot,
  type Stamp,
  type StampJson,
  stampDigest,
  stampFromJson,
  stampToJson,
  validateStamp,
} from './stamp.js'
export { createPresignedStamper, createStamper, type Stamper } from './stampers.js'
