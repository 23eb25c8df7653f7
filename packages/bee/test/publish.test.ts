import { BeeRemote, checkPublished, planPublish, publish } from '@skep/bee'
import { putBlob } from '@skep/blobs'
import { createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'
import { AMOUNT, collidingChunks, fails, startStandIn } from './stand-in.js'

const signer = createSigner()
const signed = (text) =>
  createSingleOwnerChunk({ id: new Uint8Array(32), wrapped: createContentChunk(Buffer.from(text)).data, signer })

/** A hold of 12 chunks, whose signed one comes first, as it does in a structure that was kept by reading it. */
async function setup() {
  const [node, store] = [await startStandIn(), closing(await openStore())]
  const pointer = await signed('head')
  await store.put(pointer, { hold: 'site/feed', send: false })
  await putBlob(store, seededRandom(4).bytes(10 * 4096), { hold: 'site/files' })
  await putBlob(store, 'not for Swarm', { hold: 'diary' })
  const using = async (terms) => {
    const remote = new BeeRemote({ url: node.url, batch: await node.buy(terms), concurrency: 1, retries: 0 })
    return { store, remote, holds: ['site'] }
  }
  return { node, store, pointer, using }
}

test('an overflow anywhere in the holds is said before anything is sent, with the depth needed', async () => {
  const { node, store, using } = await setup()
  await putBlob(store, seededRandom(5).bytes(300 * 4096), { hold: 'site/video' })
  await store.putMany(collidingChunks(), { hold: 'site/last' })
  const options = await using({ depth: 17 })
  expect(await planPublish(options)).toMatchObject({ depthNeeded: 18, fits: false, pending: { chunks: 319 } })
  await expect(publish(options)).rejects.toThrow('Dilute it to depth 18')
  expect(node.requests.filter((line) => !line.startsWith('GET'))).toEqual([])
})

test('resumes on another batch after a 402, sends nothing twice, and sends the pointer last', async () => {
  const { node, pointer, using } = await setup()
  node.fault = (line) => line.startsWith('POST') && node.stored.length === 5 && fails(402)
  await expect(publish(await using())).rejects.toMatchObject({ code: 'BUCKET_FULL' })
  node.fault = undefined

  const [options, progress] = [await using(), []]
  const onProgress = (done, total) => progress.push([done.chunks, done.bytes === total.bytes])
  expect(await publish({ ...options, onProgress })).toMatchObject({ total: { chunks: 12 }, pending: { chunks: 7 } })
  expect([node.stored.length, new Set(node.stored).size, node.stored.at(-1)]).toEqual([12, 12, pointer.address])
  expect(progress.at(-1)).toEqual([7, true])
  expect((await publish(options)).pending.chunks).toBe(0)
  expect((await planPublish({ ...options, again: true })).pending.chunks).toBe(12)
})

test('what was published with a batch that has expired is sent again', async () => {
  const { node, using } = await setup()
  await publish(await using())
  const options = await using({ amount: 2n * AMOUNT })
  await node.ledger.mine(10 * 17_280)
  expect((await publish(options)).pending.chunks).toBe(12)
})

test('a check names what cannot be retrieved, and the next publishing sends just that', async () => {
  const { node, using } = await setup()
  const options = await using()
  await publish(options)
  expect((await checkPublished(options)).missing).toEqual([])
  const lost = node.stored[3]
  node.fault = (line) => line.endsWith(lost) && fails(404, 'chunk not found')
  expect((await checkPublished(options)).missing).toEqual([lost])
  await publish(options)
  expect(node.stored.slice(12)).toEqual([lost])
})

test('reports a fork, and a hold that does not exist', async () => {
  const { node, store, pointer, using } = await setup()
  const options = await using()
  await node.store.put(await signed('from another device'))
  await expect(publish(options)).rejects.toMatchObject({ code: 'SLOT_TAKEN' })
  expect((await store.forks.get(pointer.address)).rivals).toHaveLength(1)
  await expect(publish({ ...options, holds: ['sight'] })).rejects.toMatchObject({ code: 'NOT_FOUND' })
})
