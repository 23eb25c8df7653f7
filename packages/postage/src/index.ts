export {
  type Batch,
  type BatchJson,
  batchFromJson,
  batchToJson,
  batchTtl,
  type ChainState,
  decodeBatch,
  encodeBatch,
} from './batch.js'
export { type BatchSnapshot, BatchStore, type BatchStoreConfig } from './batch-store.js'
export { type ChunkIdentity, type Forecast, forecast, type Stampable } from './buckets.js'
export { type Chain, type FollowChainOptions, followChain } from './chain.js'
export type {} from './errors.js'
export type { PostageEvent } from './events.js'
export { StampIssuer, type StampIssuerConfig } from './issuer.js'
export { type BuyOptions, LocalLedger, type LocalLedgerConfig, type Purchase } from './ledger.js'
export { type StampHooks, stampHooks } from './peers.js'
export { type AdmitOptions, Reserve, type ReserveConfig, type StampedChunk } from './reserve.js'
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
