import { getBlob, putBlob } from '@skep/blobs'
import { connect } from '@skep/network'
import { createSigner } from '@skep/secp256k1'
import { SLOW_TESTS, seededRandom } from '@skep/testing'
import { TimelineReader, TimelineWriter } from '@skep/timeline'
import { expect, test } from 'vitest'
import { NOBODY_HAS, newNode, newStore } from './setup.js'

/** Nodes that are told of the first one only, once each has found all the peers that its hive wants. */
async function overlayOf(count) {
  const random = seededRandom(count)
  const nodes = []
  for (let i = 0; i < count; i++) {
    const options = { mode: 'overlay', signer: createSigner(random.bytes(32)), listen: ['/ip4/127.0.0.1/tcp/0'] }
    nodes.push(await newNode({ ...options, peers: i === 0 ? [] : [nodes[0].tcp] }))
    await settled(nodes)
  }
  return nodes
}

function settled(nodes) {
  const all = nodes.map(({ node }) => node)
  return expect
    .poll(() => all.flatMap(({ hive }) => hive.suggest(all)).length, { interval: 50, timeout: 120_000 })
    .toBe(0)
}

test.skipIf(!SLOW_TESTS)(
  'among 16 nodes, content is read from every node after its uploader and two more have left',
  async () => {
    const [uploader, ...others] = await overlayOf(16)
    const bytes = seededRandom(1).bytes(400_000)
    const { uid } = await uploader.store.tags.create()
    const reference = await putBlob(uploader.store, bytes, { tag: uid })

    await uploader.node.flushed()

    expect(await uploader.store.tags.get(uid)).toMatchObject({ stored: 99, synced: 99 })
    const counts = await Promise.all(others.map(async ({ store }) => (await store.stats()).chunks))
    expect(Math.max(...counts)).toBeLessThan(99)
    // The worst two to lose are those that have the root.
    const hasRoot = await Promise.all(others.map(({ store }) => store.has(reference)))
    const leavers = [uploader, ...others.filter((_, i) => hasRoot[i]).slice(0, 2)]
    await Promise.all(leavers.map(({ node }) => node.close()))
    const remaining = others.filter((one) => !leavers.includes(one))
    expect(remaining).toHaveLength(13)
    for (const { store } of remaining) {
      expect(Buffer.compare(await getBlob(store, reference), bytes)).toBe(0)
      expect(await store.get(NOBODY_HAS)).toBeUndefined()
    }
  },
  600_000,
)

test('apps at two nodes share a timeline live; a newcomer copies its neighbourhood, and later needs no named peer', async () => {
  const nodes = await overlayOf(6)
  const signer = createSigner()
  const feed = { user: signer.address, name: 'news' }
  const [a, b] = [await newStore(), await newStore()]
  const connection = connect(a, nodes[1].tcp)
  connect(b, nodes[2].tcp)
  let latest: unknown
  new TimelineReader({ store: b, feed }).pollLatestChapter().subscribe(({ content }) => (latest = content))
  const written = []
  a.additions.subscribe((address) => written.push(address))
  const writer = new TimelineWriter({ store: a, feed, signer })
  for (let i = 0; i < 5; i++) {
    await writer.addChapter({ content: i })
    await expect.poll(() => latest).toBe(i)
  }
  await putBlob(a, seededRandom(2).bytes(300_000))
  await connection.flushed()

  const newcomer = await newNode({ mode: 'overlay', peers: [nodes[0].tcp] })
  await settled([...nodes, newcomer])

  const { hive } = newcomer.node
  const its = written.filter((address) => hive.binOf(address) >= hive.depth)
  expect(its.length).toBeGreaterThan(0)
  await expect.poll(() => newcomer.store.hasMany(its)).not.toContain(false)

  await Promise.all([newcomer.node.close(), nodes[0].node.close()])
  const restarted = await newNode({ store: newcomer.store, mode: 'overlay' })
  await expect.poll(() => restarted.node.hive.size).toBeGreaterThanOrEqual(3)
}, 300_000)
