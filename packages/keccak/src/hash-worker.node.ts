import { parentPort, workerData } from 'node:worker_threads'
import { hashChunks } from './chunk-hash.js'
import type { Job } from './threads.node.js'

parentPort?.on('message', ({ bytes, lengths }: Job) => {
  let end = 0
  const chunks = lengths.map((length) => {
    end += length
    return bytes.subarray(end - length, end)
  })
  // The bytes go back too: this thread allocates so little that it would seldom collect them.
  parentPort?.postMessage(hashChunks(chunks), [bytes.buffer])
})
Atomics.store(workerData as Int32Array, 0, 1)
