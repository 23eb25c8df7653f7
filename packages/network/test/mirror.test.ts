import { getBlob, putBlob } from '@skep/blobs'
import { connect } from '@skep/network'
import { createSigner } from '@skep/secp256k1'
import { collect, pattern, seededRandom } from '@skep/testing'
import { TimelineWriter } from '@skep/timeline'
import { expect, test } from 'vitest'
import { NOBODY_HAS, newNode, newStore, withoutId } from './setup.js'

const countOf = async ({ store }) => (await store.stats()).chunks
const signer = createSigner()
const feed = { user: signer.address, name: 'news' }

test('what an app gives one node reaches a chain of mirrors, each pointer after its data', async () => {
  const first = await newNode()
  const middle = await newNode({ peers: [first.tcp] })
  const last = await newNode({ peers: [middle.ws] })
  const app = await newStore()
  const [written, arrived] = [[], []]
  app.additions.subscribe((address) => written.push(address))
  last.store.additions.subscribe((address) => arrived.push(address))
  connect(app, first.tcp)

  const writer = new TimelineWriter({ store: app, feed, signer })
  for (let i = 0; i < 20; i++) await writer.addChapter({ content: `${i} `.repeat(20_000) })

  await expect.poll(() => arrived.length).toBe(written.length)
  expect(arrived).toEqual(written)
})

test('sends a large upload once, counts it in its tag, and is quiet after a reconnect', async () => {
  const a = await newNode()
  const b = await newNode({ peers: [a.tcp] })
  await expect.poll(() => a.node.hive.size).toBe(1)
  const { uid } = await a.store.tags.create()

  await putBlob(a.store, seededRandom(1).bytes(8 << 20), { tag: uid })
  await a.node.flushed()

  expect(await a.store.tags.get(uid)).toMatchObject({ synced: await countOf(b) })
  expect(b.node.status().received).toBeLessThan(1.25 * (8 << 20))
  // Each then tells the other what it has got, and when that is over nothing is being served but the open range.
  await expect.poll(() => [a, b].map(({ node }) => node.contacts()[0].remote.stats().serving)).toEqual([1, 1])
  await b.node.close()

  const { node } = await newNode({ store: b.store, peers: [a.tcp] })
  await expect.poll(() => [node, a.node].map((one) => one.status().peers[0]?.pulling)).toEqual(['live', 'live'])
  await Promise.all([node.flushed(), a.node.flushed()])
  expect(node.status().sent + node.status().received).toBeLessThan(2000)
})

test('a mirror that is behind asks the others before it says "not found"', async () => {
  const source = await newNode()
  const reference = await putBlob(source.store, pattern(10_000))
  const full = await newNode({ peers: [source.tcp], capacity: 0 })
  await expect.poll(() => full.node.status().peers[0]?.error).toContain('storage cap')
  const app = await newStore()
  await connect(app, full.tcp).ready()

  expect(await getBlob(app, reference)).toEqual(pattern(10_000))
  expect(await app.get(NOBODY_HAS)).toBeUndefined()
  expect(await countOf(full)).toBe(0)
})

test('two nodes that name each other keep one session, and report a key that wrote on both', async () => {
  const [a, b] = [await newNode(), await newNode()]
  for (const [i, { store, node }] of [a, b].entries()) {
    await node.close()
    await new TimelineWriter({ store, feed, signer }).addChapter({ content: i })
  }

  const again = ({ store, tcp }, other) => newNode({ store, listen: [withoutId(tcp)], peers: [other.tcp] })
  const nodes = await Promise.all([again(a, b), again(b, a)])

  for (const { store, node } of nodes) {
    await expect.poll(() => collect(store.forks.list())).toHaveLength(1)
    await expect.poll(() => node.status()).toMatchObject({ peers: [{ pulling: 'live' }], unreachable: [] })
  }
})

test('a light node reads and writes through its peer, and copies nothing', async () => {
  const full = await newNode()
  const [read, unread] = [await putBlob(full.store, pattern(1)), await putBlob(full.store, pattern(2))]
  const light = await newNode({ light: true, peers: [full.tcp] })

  expect(await getBlob(light.store, read)).toEqual(pattern(1))
  const written = await putBlob(light.store, pattern(3))
  await light.node.flushed()

  expect([await full.store.has(written), await light.store.has(unread)]).toEqual([true, false])
  expect([light.node.addresses, full.node.hive.size]).toEqual([[], 0])
})

test('says so when a named peer is in the other mode', async () => {
  const { tcp } = await newNode({ mode: 'overlay' })
  const { node } = await newNode({ peers: [tcp] })

  await expect.poll(() => node.status().unreachable[0]?.error).toContain('not in mirror mode')
})

test('carries a protocol of your own between peers', async () => {
  const a = await newNode()
  const b = await newNode({ peers: [a.tcp] })
  const callers = []
  await a.node.handle('/echo/1', ({ readable, writable }, from) => {
    callers.push(from.id)
    return readable.pipeTo(writable)
  })
  await expect.poll(() => b.node.hive.size).toBe(1)
  const [contact] = b.node.hive.closest(a.node.overlay, 1)

  const { readable, writable } = await b.node.openStream(contact, '/echo/1')
  const [echo] = await Promise.all([new Response(readable).text(), new Blob(['hello']).stream().pipeTo(writable)])

  expect([echo, callers]).toEqual(['hello', [b.node.id]])
  await expect(b.node.openStream(contact, '/other/1')).rejects.toMatchObject({ code: 'REMOTE_FAILED' })
})
