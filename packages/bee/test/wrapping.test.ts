import { BeeRemote } from '@skep/bee'
import { createContentChunk } from '@skep/chunk'
import { expect, test } from 'vitest'
import { collidingChunks, startStandIn } from './stand-in.js'

const [chunk, neighbour] = collidingChunks()
const bucketOf = ({ address }) => Number.parseInt(address.slice(0, 4), 16)
const elsewhere = createContentChunk(Uint8Array.of(1))

/** A node that counts a mutable batch's buckets as Bee does. `stamp` is another of its clients. */
async function setup(depth) {
  const node = await startStandIn()
  const batch = {
    batchID: await node.buy({ depth: 24 }),
    depth,
    bucketDepth: 16,
    blockNumber: 1,
    batchTTL: 1,
    utilization: 0,
  }
  const counts = new Map()
  const stamp = (bucket, times = 1) => {
    for (let i = 0; i < times; i++) {
      counts.set(bucket, ((counts.get(bucket) ?? 0) % 2 ** (batch.depth - 16)) + 1)
      batch.utilization = Math.max(batch.utilization, counts.get(bucket))
    }
  }
  let counted = 0
  node.fault = (line) => {
    for (const address of node.stored.slice(counted)) stamp(bucketOf({ address }))
    counted = node.stored.length
    if (line.endsWith('/buckets'))
      return [200, { buckets: [...counts].map(([bucketID, collisions]) => ({ bucketID, collisions })) }]
    return line.startsWith('GET /stamps') && [200, batch]
  }
  return { node, batch, stamp, remote: (options) => new BeeRemote({ url: node.url, batch: batch.batchID, ...options }) }
}

const WRAPPED = { code: 'BUCKET_FULL', details: { wrapped: true } }

test.each([0, 4])(
  'a bucket that has wrapped round is full, and an empty one is not (%i in another bucket)',
  async (others) => {
    const { node, stamp, remote } = await setup(18)
    stamp(bucketOf(chunk), 5)
    stamp(0, others)
    await expect(remote().putMany([chunk])).rejects.toMatchObject(WRAPPED)
    expect(await remote().plan([chunk])).toMatchObject({ fits: false, wrapped: true })
    await remote().putMany([elsewhere])
    await remote({ overwrite: true }).putMany([chunk])
    expect(node.stored).toEqual([elsewhere.address, chunk.address])
  },
)

test('diluting does not hide that it has wrapped', async () => {
  const { batch, stamp, remote } = await setup(18)
  stamp(bucketOf(chunk), 5)
  batch.depth = 20
  await expect(remote().putMany([chunk])).rejects.toMatchObject(WRAPPED)
})

test('a remote that has seen the counts goes on when one bucket is full, until somebody else stamps', async () => {
  const { node, stamp, remote } = await setup(17)
  const own = remote()
  stamp(bucketOf(elsewhere))
  await own.putMany([chunk, elsewhere])
  await own.putMany([neighbour])
  expect(node.stored).toHaveLength(3)
  stamp(bucketOf(elsewhere))
  await expect(own.putMany([elsewhere])).rejects.toMatchObject(WRAPPED)
})
