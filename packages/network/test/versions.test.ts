import { getBlob, putBlob } from '@skep/blobs'
import { FeedReader, FeedWriter } from '@skep/feeds'
import { connect } from '@skep/network'
import { createSigner } from '@skep/secp256k1'
import { seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'
import { lacks, newNode, newStore, writeSome } from './setup.js'

const signer = createSigner()
const feed = { user: signer.address, name: 'news' }

// A side of version 1 ends the session on any message that 0.1.0 does not know.
test.each([
  ['an old app works with a new node', { app: 1, node: 2 }],
  ['a new app works with an old node', { app: 2, node: 1 }],
])('%s, and the node with a mirror of the other version', async (_, versions) => {
  const relay = await newNode({ version: versions.node, quota: Infinity })
  const mirror = await newNode({ version: versions.app, peers: [relay.tcp] })
  const [writing, reading] = [await newStore(), await newStore()]
  const connection = connect(writing, relay.ws, { version: versions.app })
  const pulling = connect(reading, relay.tcp, { version: versions.app, pull: ['notes'] })
  const bytes = seededRandom(1).bytes(300_000)
  const reference = await putBlob(writing, bytes)
  const writer = new FeedWriter({ store: writing, feed, signer })
  await writer.appendMany(Array.from({ length: 20 }, String))
  await connection.flushed()
  reading.messages.subscribe('room').subscribe()
  writing.messages.publish('room', 'for nobody')

  const reader = new FeedReader({ store: reading, feed })
  expect(await reader.length()).toBe(20)
  const next = reader.follow({ from: 20 }).next()
  await writer.append('live')
  expect((await next).value.index).toBe(20)
  expect(Buffer.compare(await getBlob(reading, reference), bytes)).toBe(0)
  const [notes, mirrored] = [await writeSome(relay.store, 20, { hold: 'notes' }), await writeSome(mirror.store, 20)]
  await Promise.all([mirror.node.flushed(), pulling.pulled()])

  const missing = () => [
    lacks(reading, notes),
    lacks(relay.store, mirrored),
    lacks(mirror.store, [reference, ...notes]),
  ]
  await expect.poll(() => Promise.all(missing())).toEqual([0, 0, 0])
  expect(relay.node.contacts().map(({ remote }) => remote.version)).toEqual([1, 1, 1])
  expect([relay, mirror].map(({ node }) => node.status().violations)).toEqual([0, 0])
})
