/** The hashing behind @skep/chunk, which is the interface to use in an app. */
export { hashChunks } from './chunk-hash.js'
export { keyStream } from './key-stream.js'
export { hashChunksInParallel } from './parallel.js'
