/** Chunk hashing on one core, against cafe-utility (the hasher of bee-js) and @noble/hashes. */
import { keccak_256 } from '@noble/hashes/sha3.js'
import { inTurns, report, seconds } from '@skep/bench'
import { hashBlob } from '@skep/blobs'
import { contentAddress, createContentChunk, encryptChunk, toContentChunks } from '@skep/chunk'
import { randomBytes, toHex } from '@skep/hex'
import { hashBackend, keccak256 } from '@skep/keccak'
import { Chunk as CafeChunk } from 'cafe-utility'
import { compareKernels } from './kernels.js'

// The comparison is of one core with one core.
process.env.SKEP_THREADS = '1'
// The peers are JavaScript, so they are compared with what every user gets. The addon has its own rows.
process.env.SKEP_HASHER = 'wasm'

const ROUNDS = 9
const datas = Array.from({ length: 4096 }, () => createContentChunk(randomBytes(4096)).data)
/** Fewer, so that each side runs for about as long. */
const cafeChunks = datas.slice(0, 256).map((data) => {
  const chunk = new CafeChunk(4096n)
  chunk.writer.buffer.set(data.subarray(8))
  return chunk
})
const blob = randomBytes(datas.length * 4096)
const key = randomBytes(32)

if (toHex((cafeChunks[0] as CafeChunk).hash()) !== contentAddress(datas[0] as Uint8Array)) {
  throw new Error('cafe-utility and Skep give different addresses, so their speeds cannot be compared.')
}

const megabytesPerSecond = (chunks: number, work: () => unknown) => async (): Promise<number> =>
  (chunks * 4096) / 1e6 / (await seconds(work))

const microseconds = (work: () => unknown) => async (): Promise<number> => {
  const calls = 10_000
  const time = await seconds(() => {
    for (let i = 0; i < calls; i++) work()
  })
  return (time / calls) * 1e6
}

console.log(`  back end: ${hashBackend()}`)

const speed = await inTurns(ROUNDS, {
  cafe: megabytesPerSecond(cafeChunks.length, () => cafeChunks.map((chunk) => chunk.hash())),
  blob: megabytesPerSecond(datas.length, () => hashBlob(blob)),
  bulk: megabytesPerSecond(datas.length, () => toContentChunks(datas)),
  single: megabytesPerSecond(datas.length, () => datas.map(contentAddress)),
  encrypt: megabytesPerSecond(datas.length / 2, () =>
    datas.slice(datas.length / 2).map((data) => encryptChunk(data, key)),
  ),
})
report('cafe-utility, Chunk.hash', speed.cafe, 'MB/s')
report('hashBlob, 16 MiB', speed.blob, 'MB/s')
report('toContentChunks', speed.bulk, 'MB/s')
report('contentAddress, one by one', speed.single, 'MB/s')
report('encryptChunk', speed.encrypt, 'MB/s')
report('hashBlob against cafe-utility', speed.blob / speed.cafe, 'times', { atLeast: 10 })

const message = randomBytes(64)
const shortChunk = createContentChunk(randomBytes(100)).data
const time = await inTurns(ROUNDS, {
  noble: microseconds(() => keccak_256(message)),
  keccak: microseconds(() => keccak256(message)),
  shortChunk: microseconds(() => contentAddress(shortChunk)),
})
report('@noble/hashes, Keccak-256 of 64 bytes', time.noble, 'µs')
report('keccak256 of 64 bytes', time.keccak, 'µs')
report('contentAddress of a 100-byte payload', time.shortChunk, 'µs')

await compareKernels()
