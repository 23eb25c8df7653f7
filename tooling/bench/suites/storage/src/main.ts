import { inTurns, report, seconds, withFolder } from '@skep/bench'
import { getBlob, hashBlob, putBlob } from '@skep/blobs'
import { FeedWriter } from '@skep/feeds'
import { randomBytes } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { openStore, type Store } from '@skep/store'
import Hypercore from 'hypercore'

const ROUNDS = 5
const content = randomBytes(128 << 20)
const entries = Array.from({ length: 5000 }, () => Buffer.from(randomBytes(100)))
const signer = createSigner()

const megabytesPerSecond = async (work: () => unknown): Promise<number> => content.length / 1e6 / (await seconds(work))
const entriesPerSecond = async (work: () => unknown): Promise<number> => entries.length / (await seconds(work))

function onDisk(measure: (store: Store) => Promise<number>): Promise<number> {
  return withFolder(async (name) => {
    const store = await openStore({ name })
    return measure(store).finally(() => store.close())
  })
}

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

const blobs = await inTurns(ROUNDS, {
  hash: () => megabytesPerSecond(() => hashBlob(content)),
  put: () => onDisk((store) => megabytesPerSecond(() => putBlob(store, content))),
  get: () =>
    onDisk(async (store) => {
      const reference = await putBlob(store, content)
      return megabytesPerSecond(() => getBlob(store, reference))
    }),
})
report('hashBlob, 128 MiB', blobs.hash, 'MB/s')
report('putBlob to disk', blobs.put, 'MB/s')
report('getBlob from disk', blobs.get, 'MB/s')
report('putBlob ÷ hashBlob', blobs.put / blobs.hash, '×', { atLeast: 0.5 })

for (const size of [1, 1000]) {
  const appends = await inTurns(ROUNDS, { skep: () => skepAppends(size), hypercore: () => hypercoreAppends(size) })
  const how = size === 1 ? 'one by one' : `${size} to a batch`
  report(`Feed appends of 100 bytes to disk, ${how}`, appends.skep, '/s')
  report(`Hypercore, ${how}`, appends.hypercore, '/s')
  report(`Skep ÷ Hypercore, ${how}`, appends.skep / appends.hypercore, '×', size === 1 ? { atLeast: 1.5 } : undefined)
}
