/** The works of one round, in a page. Each is called from outside, which measures it. */
import { getBlob, putBlob } from '@skep/blobs'
import { ChannelManager } from '@skep/channels'
import { randomBytes } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { openStore, type Store } from '@skep/store'

export type Work = 'put' | 'post' | 'putBlob' | 'getBlob' | 'syncBlob' | 'syncPosts'

async function repeat(count: number, work: () => Promise<unknown>): Promise<void> {
  for (let i = 0; i < count; i++) await work()
}

/** One value in a transaction of its own, as durable as a write to a store. */
async function openBare(): Promise<() => Promise<unknown>> {
  const request = indexedDB.open(crypto.randomUUID())
  request.onupgradeneeded = () => request.result.createObjectStore('values', { autoIncrement: true })
  await new Promise((resolve) => request.addEventListener('success', resolve))
  return () => {
    const transaction = request.result.transaction('values', 'readwrite', { durability: 'relaxed' })
    transaction.objectStore('values').put(randomBytes(100))
    return new Promise((resolve) => transaction.addEventListener('complete', resolve))
  }
}

async function prepare(writes: number, blobSize: number): Promise<void> {
  const open = (): Promise<Store> => openStore({ name: crypto.randomUUID() })
  const [store, posts, other] = [await open(), await open(), await open()]
  const channels = new ChannelManager({ store: posts, signer: createSigner() })
  await channels.createChannel('bench')
  const post = (): Promise<unknown> => channels.postToChannel('bench', { text: 'x'.repeat(90) })
  const put = await openBare()
  await repeat(writes / 2, () => post().then(put))
  await putBlob(await open(), randomBytes(blobSize / 8))
  const content = randomBytes(blobSize)
  let reference = ''
  const works: Record<Work, () => Promise<unknown>> = {
    put: () => repeat(writes, put),
    post: () => repeat(writes, post),
    putBlob: async () => (reference = await putBlob(store, content)),
    getBlob: () => getBlob(store, reference),
    syncBlob: () => store.connect(other).flushed(),
    syncPosts: () => posts.connect(other).flushed(),
  }
  Object.assign(globalThis, { run: (work: Work) => works[work]().then(() => {}) })
}

Object.assign(globalThis, { prepare })
