import { createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { connect } from '@skep/network'
import { createSigner } from '@skep/secp256k1'
import { listDebts } from '@skep/store'
import { closing } from '@skep/testing'
import { startProxy } from '@skep/testing/proxy'
import { expect, test } from 'vitest'
import { lacks, newNode, newRelay, newStore, writeSome } from './setup.js'

const signer = createSigner()
const sign = (text) =>
  createSingleOwnerChunk({ id: new Uint8Array(32), signer, wrapped: createContentChunk(Buffer.from(text)).data })

test.each([
  ['restore', 2],
  ['wipe', 2],
  ['empty', 2],
  ['restore', 1],
  ['empty', 1],
])('an app sends again what a relay lost by %s, with version %i', async (loss, version) => {
  const [relay, app, other] = [await newRelay({ version }), await newStore(), await newStore()]
  const connection = connect(app, relay.address)
  const written = await writeSome(app, 20)
  await connection.flushed()
  await relay.backUp()
  written.push(...(await writeSome(app, 20)))
  await connection.flushed()

  connection.setOnline(false)
  await relay[loss]()
  // More than was lost, so that no count gives the loss away.
  await writeSome(other, 100)
  await connect(other, relay.address).flushed()
  written.push(...(await writeSome(app, 20)))
  connection.setOnline(true)
  await connection.flushed()

  expect(await lacks(relay.store, written)).toBe(0)
  expect(await listDebts(app)).toMatchObject([{ place: relay.address, chunks: 0 }])
})

test('an app that is connected stops being synced when the relay is emptied, until it has sent all again', async () => {
  const [relay, app] = [await newNode(), await newStore()]
  const connection = connect(app, relay.tcp)
  const written = await writeSome(app, 30)
  await connection.flushed()
  await expect.poll(() => connection.current.synced).toBe(true)
  const states = []
  connection.status.subscribe(({ synced }) => states.push(synced))

  await relay.store.holds.drop('received')

  await expect.poll(() => states).toEqual([true, false, true])
  await relay.store.collect()
  expect(await lacks(relay.store, written)).toBe(0)
})

test('a reconnect to a restarted relay with nothing new moves little', async () => {
  const [relay, app] = [await newRelay(), await newStore()]
  const proxy = closing(await startProxy(relay.address))
  const connection = connect(app, proxy.address, { pull: 'all' })
  await writeSome(app, 1000)
  await Promise.all([connection.flushed(), connection.pulled()])
  connection.setOnline(false)
  await relay.backUp()
  // The echo of its own writes may have been cut short.
  await connect(app, relay.address, { pull: 'all', push: 'none' }).pulled()
  const before = proxy.carried.up + proxy.carried.down

  connection.setOnline(true)
  await Promise.all([connection.flushed(), connection.pulled()])

  expect(proxy.carried.up + proxy.carried.down - before).toBeLessThan(5000)
})

test.each(['mirror', 'overlay'])(
  'in %s mode, a restored or emptied node and its peer fill each other',
  async (mode) => {
    const relay = await newRelay({ mode })
    await relay.backUp()
    const peer = await newNode({ mode, peers: [relay.address] })
    const early = await writeSome(relay.store, 40, { send: false })
    await expect.poll(() => lacks(peer.store, early)).toBe(0)

    await peer.node.close()
    await relay.restore()
    // These take the positions that the peer has already pulled.
    const late = await writeSome(relay.store, 60, { send: false })
    await newNode({ mode, store: peer.store, peers: [relay.address] })
    await expect.poll(() => Promise.all([lacks(peer.store, late), lacks(relay.store, early)])).toEqual([0, 0])

    await relay.empty()
    await expect.poll(async () => (await relay.store.holds.get('received'))?.chunks).toBe(early.length)
  },
)

test("a mirror keeps its peer's data when it drops its own copy, and still frees what only it wrote", async () => {
  const [a, b, app] = [await newNode(), await newStore(), await newStore()]
  const [ofPeer, ofApp] = [await writeSome(a.store, 20), await writeSome(app, 20)]
  await connect(app, a.tcp).flushed()
  await b.putMany(await a.store.getMany([...ofPeer, ...ofApp]), { hold: 'own' })
  const own = await writeSome(b, 20, { hold: 'own' })
  const { node } = await newNode({ store: b, peers: [a.tcp] })
  await Promise.all([node.flushed(), a.node.flushed()])
  const [last] = await writeSome(a.store, 1, { send: false })
  await expect.poll(() => b.has(last)).toBe(true)

  await b.holds.drop('own')
  await b.collect()

  expect(await Promise.all([ofPeer, ofApp, own].map((some) => lacks(b, some)))).toEqual([0, 0, 20])
})

test('a fork whose sides reached different mirrors comes to both, to their apps, and to a later mirror', async () => {
  const [a, b] = [await newNode(), await newNode()]
  const apps = [await newStore(), await newStore()]
  const { address } = await sign('')
  for (const [i, { tcp }] of [a, b].entries()) {
    await apps[i].put(await sign(`side ${i}`))
    await connect(apps[i], tcp).flushed()
  }

  const between = await newNode({ peers: [a.tcp, b.tcp] })

  for (const store of [a.store, b.store, between.store, ...apps]) {
    await expect.poll(async () => (await store.forks.get(address))?.rivals).toHaveLength(1)
  }
  const [later, reader] = [await newNode({ peers: [b.tcp] }), await newStore()]
  await expect.poll(() => later.store.forks.get(address)).toBeDefined()
  connect(reader, later.tcp)
  await reader.get(address)
  expect(await reader.forks.get(address)).toBeDefined()
})
