/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

export { keyStream } from '@skep/keccak/swarm'
export { cipherInPlace, decryptSpan } from './encryption.js'
export { classifyChunks, classifyChunksInParallel } from './validators.js'
