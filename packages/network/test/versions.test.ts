import { createRequire } from 'node:module'
import { join } from 'node:path'
import * as blobs from '@skep/blobs'
import * as feeds from '@skep/feeds'
import { connect } from '@skep/network'
import { startNode } from '@skep/network/node'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, seededRandom } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { lacks, writeSome } from './setup.js'

const signer = createSigner()
const feed = { user: signer.address, name: 'news' }
const CHECKOUT = process.env.SKEP_CHECKOUT_0_1_0

const today = (version) => ({
  ...blobs,
  ...feeds,
  openStore,
  connect: (store, address, options?) => connect(store, address, { ...options, version }),
  startNode: (options) => startNode({ ...options, version, quota: Infinity }),
})

function release() {
  const entries = ['blobs/dist', 'feeds/dist', 'store/dist', 'network/dist', 'network/dist/node']
  const require = createRequire(import.meta.url)
  return Object.assign({}, ...entries.map((entry) => require(join(CHECKOUT, 'packages', entry, 'index.js'))))
}

const storeOf = async (skep) => closing(await skep.openStore())

async function nodeOf(skep, options = {}) {
  const store = await storeOf(skep)
  const node = closing(await skep.startNode({ store, ...options }))
  const [tcp, ws] = [false, true].map((isWs) => node.addresses.find((address) => address.includes('/ws') === isWs))
  return { store, node, tcp, ws }
}

describe.each([
  // A side of version 1 ends the session on any message that 0.1.0 does not know.
  ["today's code, kept to version 1", () => today(1), false],
  ['a built checkout of 0.1.0', release, CHECKOUT === undefined],
])('beside %s', (_, old, isMissing) => {
  test.skipIf(isMissing).each([
    ['an old app works with a new node', () => [old(), today(2)]],
    ['a new app works with an old node', () => [today(2), old()]],
  ])('%s, and the node with a mirror of the other version', async (_, sides) => {
    const [app, server] = sides()
    const relay = await nodeOf(server)
    const mirror = await nodeOf(app, { peers: [relay.tcp] })
    const [writing, reading] = [await storeOf(app), await storeOf(app)]
    const connection = app.connect(writing, relay.ws)
    const pulling = app.connect(reading, relay.tcp, { pull: ['notes'] })
    const bytes = seededRandom(1).bytes(300_000)
    const reference = await app.putBlob(writing, bytes)
    const writer = new app.FeedWriter({ store: writing, feed, signer })
    await writer.appendMany(Array.from({ length: 20 }, String))
    await Promise.all([connection.flushed(), pulling.ready()])
    reading.messages?.subscribe('room').subscribe()
    writing.messages?.publish('room', 'for nobody')

    const reader = new app.FeedReader({ store: reading, feed })
    expect(await reader.length()).toBe(20)
    const next = reader.follow({ from: 20 }).next()
    await writer.append('live')
    expect((await next).value.index).toBe(20)
    expect(Buffer.compare(await app.getBlob(reading, reference), bytes)).toBe(0)
    const [notes, mirrored] = [await writeSome(relay.store, 20, { hold: 'notes' }), await writeSome(mirror.store, 20)]
    await mirror.node.flushed()

    const missing = () => [
      lacks(reading, notes),
      lacks(relay.store, mirrored),
      lacks(mirror.store, [reference, ...notes]),
    ]
    await expect.poll(() => Promise.all(missing())).toEqual([0, 0, 0])
    expect(relay.node.contacts().map(({ remote }) => remote.version ?? 1)).toEqual([1, 1, 1])
    expect([relay, mirror].map(({ node }) => node.status().violations)).toEqual([0, 0])
  })

  test.skipIf(isMissing)('a new app sends again what an old node has let go of', async () => {
    const [relay, store] = [await nodeOf(old()), await storeOf(today(2))]
    const connection = connect(store, relay.ws)
    const written = await writeSome(store, 30)
    await connection.flushed()

    await relay.store.holds.drop('received')
    await relay.store.collect()
    await connection.flushed()

    expect(await lacks(relay.store, written)).toBe(0)
  })
})
