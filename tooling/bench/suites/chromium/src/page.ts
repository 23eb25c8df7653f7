/** One round of the suite, in a page. */
import { getBlob, putBlob } from '@skep/blobs'
import { ChannelManager } from '@skep/channels'
import { randomBytes } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'

const POSTS = 200
const BLOB_SIZE = 16 << 20

/** In milliseconds: how long some work took, and the longest that it kept the page from doing anything else. */
export interface Timing {
  time: number
  held: number
}

export type Round = Record<'put' | 'post' | 'putBlob' | 'getBlob' | 'sync', Timing>

async function measure(work: () => Promise<unknown>, count = 1): Promise<Timing> {
  const start = performance.now()
  let [last, held] = [start, 0]
  const tick = (): void => {
    held = Math.max(held, performance.now() - last)
    last = performance.now()
  }
  const timer = setInterval(tick, 4)
  for (let i = 0; i < count; i++) await work()
  clearInterval(timer)
  tick()
  return { time: (last - start) / count, held }
}

/** One value in a transaction of its own, as durable as a write to a store. */
async function barePuts(): Promise<Timing> {
  const request = indexedDB.open(crypto.randomUUID())
  request.onupgradeneeded = () => request.result.createObjectStore('values', { autoIncrement: true })
  await new Promise((resolve) => request.addEventListener('success', resolve))
  return measure(() => {
    const transaction = request.result.transaction('values', 'readwrite', { durability: 'relaxed' })
    transaction.objectStore('values').put(randomBytes(100))
    return new Promise((resolve) => transaction.addEventListener('complete', resolve))
  }, POSTS)
}

async function round(): Promise<Round> {
  const [store, other] = [
    await openStore({ name: crypto.randomUUID() }),
    await openStore({ name: crypto.randomUUID() }),
  ]
  const channels = new ChannelManager({ store, signer: createSigner() })
  await channels.createChannel('bench')
  const post = (): Promise<unknown> => channels.postToChannel('bench', { text: 'x'.repeat(90) })
  await measure(post, 50)
  const content = randomBytes(BLOB_SIZE)
  let reference = ''
  const results = {
    put: await barePuts(),
    post: await measure(post, POSTS),
    putBlob: await measure(async () => (reference = await putBlob(store, content))),
    getBlob: await measure(() => getBlob(store, reference)),
    sync: await measure(() => store.connect(other).flushed()),
  }
  await Promise.all([store.close(), other.close()])
  return results
}

Object.assign(globalThis, { round })
