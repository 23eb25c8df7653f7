import { startModule } from '@skep/testing'
import { expect, test } from 'vitest'

test('worker threads give the addresses that this thread does, and let the process end', async () => {
  const source = `
    import assert from 'node:assert'
    import { hashChunks, hashChunksInParallel } from '@skep/keccak/swarm'
    process.env.SKEP_THREADS = '3'
    let answers = 0
    process.on('worker', (worker) => worker.on('message', () => answers++))
    const chunks = Array.from({ length: 200 }, (_, i) => crypto.getRandomValues(new Uint8Array(8 + i * 20)))
    const expected = hashChunks(chunks)
    // Nothing here lets the event loop turn until a worker has a job, as when hashing what is in memory.
    while (answers < 9) assert.deepEqual(await hashChunksInParallel(chunks), expected)
    console.log('same')`
  expect(await startModule(source, import.meta.dirname).ended).toEqual({ code: 0, stdout: 'same\n', stderr: '' })
})
