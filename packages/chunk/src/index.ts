export { compareDistance, distance, parseAddress, proximity } from './address.js'
export { type Chunk, MAX_CHUNK_SIZE, PAYLOAD_SIZE, SPAN_SIZE } from './chunk.js'
export { contentAddress, createContentChunk, toContentChunks, toContentChunksInParallel } from './content.js'
export { decryptChunk, encryptChunk, type Format } from './encryption.js'
export { createInclusionProof, type InclusionProof, verifyInclusionProof } from './proof.js'
export {
  assembleSingleOwnerChunk,
  createSingleOwnerChunk,
  readSingleOwnerChunk,
  recoverOwner,
  type SingleOwnerParts,
  singleOwnerAddress,
} from './single-owner.js'
export { type ChunkValidator, contentValidator, singleOwnerValidator } from './validators.js'
