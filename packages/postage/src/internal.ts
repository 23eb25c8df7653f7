/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

export { BUCKET_DEPTH, bucketCapacity, parseBatchId } from './batch.js'
export { bucketFull, bucketOf, identifyChunks } from './buckets.js'
export { catchUp } from './chain.js'
export { batchNotFound } from './errors.js'
export { parseAmount } from './fields.js'
