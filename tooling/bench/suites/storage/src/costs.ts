/** One round in processor time, of all threads, printed as JSON. It measures the built checkout that it is given. */
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { withFolder } from '@skep/bench'
import { randomBytes } from '@skep/hex'

export type Costs = Record<'hash' | 'put' | 'get' | 'privatePut' | 'transfer' | 'append' | 'written', number>

const load = (name: string) => import(pathToFileURL(join(process.argv[2] ?? '', `packages/${name}/dist/index.js`)).href)
const { getBlob, hashBlob, putBlob }: typeof import('@skep/blobs') = await load('blobs')
const { openStore }: typeof import('@skep/store') = await load('store')
const { FeedWriter }: typeof import('@skep/feeds') = await load('feeds')
const { createSigner }: typeof import('@skep/secp256k1') = await load('secp256k1')

const MIB = 128
const APPENDS = 3000

/** Milliseconds of processor time. */
async function cost(work: () => Promise<unknown>): Promise<number> {
  const before = process.cpuUsage()
  await work()
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 1000
}

/** The bytes that this process has asked the system to write. Only Linux says. */
function written(): number {
  return existsSync('/proc/self/io')
    ? Number(/wchar: (\d+)/.exec(readFileSync('/proc/self/io', 'utf8'))?.[1])
    : Number.NaN
}

async function round(folder: string, mib: number): Promise<Costs> {
  const content = randomBytes(mib << 20)
  const open = (name: string) => openStore({ name: join(folder, name) })
  const hash = await cost(() => hashBlob(content))
  let [store, reference] = [await open('plain'), '']
  const before = written()
  // Closing is counted, so that no work is left for later.
  const put = await cost(async () => {
    reference = await putBlob(store, content)
    await store.close()
  })
  store = await open('plain')
  const bytes = written() - before
  const get = await cost(() => getBlob(store, reference))
  const copy = await open('copy')
  const transfer = await cost(async () => {
    // Copies, so that the other store checks each chunk as it would one from a socket.
    const remote = copy.asRemote()
    const putMany: typeof remote.putMany = (chunks, options) =>
      remote.putMany(
        chunks.map((chunk) => ({ ...chunk })),
        options,
      )
    await store.connect({ ...remote, putMany }).flushed()
    await copy.close()
  })
  await store.close()

  const hidden = await open('private')
  const privatePut = await cost(async () => {
    await putBlob(hidden, content.subarray(0, content.length / 4), { secret: randomBytes(32) })
    await hidden.close()
  })
  const [feeds, signer] = [await open('feeds'), createSigner()]
  const writer = new FeedWriter({ store: feeds, signer, feed: { user: signer.address, name: 'bench' } })
  const append = await cost(async () => {
    for (let i = 0; i < APPENDS; i++) await writer.append(content.subarray(i * 100, (i + 1) * 100))
    await feeds.close()
  })
  const perMib = { hash: hash / mib, put: put / mib, get: get / mib, transfer: transfer / mib }
  return {
    ...perMib,
    privatePut: privatePut / (mib / 4),
    append: append / APPENDS,
    written: bytes / content.length,
  }
}

// The first round lets the compiler finish its work.
await withFolder((folder) => round(folder, MIB / 4))
console.log(JSON.stringify(await withFolder((folder) => round(folder, MIB))))
