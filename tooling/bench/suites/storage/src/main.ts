import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { inTurns, median, report, seconds, withFolder } from '@skep/bench'
import { FeedWriter } from '@skep/feeds'
import { randomBytes } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import Hypercore from 'hypercore'
import { onDisk } from './on-disk.js'

await import('./processor-time.js')

const ROUNDS = 5
const entries = Array.from({ length: 5000 }, () => Buffer.from(randomBytes(100)))
const signer = createSigner()

const entriesPerSecond = async (work: () => unknown): Promise<number> => entries.length / (await seconds(work))

/** Appends every entry, `size` to a call, awaiting each call. */
async function appendAll(size: number, append: (batch: Buffer[]) => Promise<unknown>): Promise<number> {
  return entriesPerSecond(async () => {
    for (let at = 0; at < entries.length; at += size) await append(entries.slice(at, at + size))
  })
}

function skepAppends(size: number): Promise<number> {
  return onDisk((store) => {
    const writer = new FeedWriter({ store, signer, feed: { user: signer.address, name: 'bench' } })
    return appendAll(size, (batch) => writer.appendMany(batch))
  })
}

function hypercoreAppends(size: number): Promise<number> {
  return withFolder(async (folder) => {
    const core = new Hypercore(folder)
    await core.ready()
    return appendAll(size, (batch) => core.append(batch)).finally(() => core.close())
  })
}

type BlobSpeeds = Record<'hash' | 'put' | 'get' | 'verify', number>

function blobRound(threads: number): BlobSpeeds {
  const args = [...process.execArgv, fileURLToPath(new URL('./blobs.ts', import.meta.url))]
  return JSON.parse(
    String(execFileSync(process.execPath, args, { env: { ...process.env, SKEP_THREADS: String(threads) } })),
  )
}

const rounds = Array.from({ length: 3 }, () => [blobRound(1), blobRound(2)])
const speed = (threads: number, work: keyof BlobSpeeds): number =>
  median(rounds.map((round) => round[threads - 1]?.[work] ?? 0))
for (const threads of [1, 2]) {
  const how = threads === 1 ? 'hashing on one thread' : 'hashing on two threads'
  report(`hashBlob, 128 MiB, ${how}`, speed(threads, 'hash'), 'MB/s')
  report('  putBlob to disk', speed(threads, 'put'), 'MB/s')
  report('  getBlob from disk', speed(threads, 'get'), 'MB/s')
  report('  verifyStore', speed(threads, 'verify'), 'MB/s')
  report('  putBlob ÷ hashBlob', speed(threads, 'put') / speed(threads, 'hash'), '×', { atLeast: 0.5 })
}
report('hashBlob, two threads ÷ one', speed(2, 'hash') / speed(1, 'hash'), '×', { atLeast: 1.6 })
report('verifyStore, two threads ÷ one', speed(2, 'verify') / speed(1, 'verify'), '×', { atLeast: 1.6 })

for (const size of [1, 1000]) {
  const appends = await inTurns(ROUNDS, { skep: () => skepAppends(size), hypercore: () => hypercoreAppends(size) })
  const how = size === 1 ? 'one by one' : `${size} to a batch`
  report(`Feed appends of 100 bytes to disk, ${how}`, appends.skep, '/s')
  report(`Hypercore, ${how}`, appends.hypercore, '/s')
  report(`Skep ÷ Hypercore, ${how}`, appends.skep / appends.hypercore, '×', size === 1 ? { atLeast: 1.5 } : undefined)
}
