import { compareDistance, createContentChunk } from '@skep/chunk'
import { toHex } from '@skep/hex'
import { Hive, Router } from '@skep/network/internal'
import { SyncHost } from '@skep/sync'
import { seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'
import { newStore } from './setup.js'

const at = (prefix) => ({ overlay: prefix.padEnd(64, '0') })

/** Hives and routers on real stores, joined by calls. Set `failing` on one to make it reject. */
async function network(count) {
  const random = seededRandom(7)
  const nodes = []
  for (let i = 0; i < count; i++) {
    const [store, hive] = [await newStore(), new Hive(toHex(random.bytes(32)))]
    const router = new Router(hive, new SyncHost({ store }).local)
    const node = { overlay: hive.base, store, hive, router, failing: false, remote: {} }
    for (const call of ['getMany', 'putMany', 'watch']) {
      node.remote[call] = (...args) => (node.failing ? Promise.reject(new Error('down')) : router[call](...args))
    }
    nodes.push(node)
  }
  for (const { hive } of nodes) for (const peer of hive.suggest(nodes)) hive.add(peer)
  const chunk = createContentChunk(random.bytes(8))
  return { chunk, nodes: nodes.sort((a, b) => compareDistance(chunk.address, a.overlay, b.overlay)) }
}

test('the neighbourhood is the deepest bins with three peers, and never lies past an empty bin', () => {
  const hive = new Hive(at('0').overlay)
  const peers = ['8', '4', '2', '3', '1'].map(at)
  for (const peer of peers) hive.add(peer)

  expect([hive.depth, hive.neighbours()]).toEqual([2, peers.slice(2)])
  hive.remove(peers[1])
  expect(hive.depth).toBe(1)
})

test('a push ends on the four nearest nodes, and every node finds it', async () => {
  const { chunk, nodes } = await network(100)

  await nodes.at(-1).router.putMany([chunk])

  const has = await Promise.all(nodes.map(({ store }) => store.has(chunk.address)))
  expect(has).toEqual(nodes.map((_, i) => i < 4))
  for (const { router } of nodes) expect(await router.getMany([chunk.address])).toMatchObject([chunk])
})

test('a failing node is stepped around, and never makes a chunk seem absent', async () => {
  const { chunk, nodes } = await network(100)
  const { router } = nodes.at(-1)
  nodes[0].failing = true

  await expect(router.getMany([chunk.address])).rejects.toThrow('down')
  await router.putMany([chunk])

  expect(await router.getMany([chunk.address])).toMatchObject([chunk])
})

test('running out of hops is a failure, not absence', async () => {
  const { chunk, nodes } = await network(100)

  await expect(nodes.at(-1).router.getMany([chunk.address], { hops: 1 })).rejects.toThrow('limit of hops')
})

test('a watch moves when the nodes that it lies on leave', async () => {
  const { chunk, nodes } = await network(100)
  const arrival = nodes.at(-1).router.watch(chunk.address)

  for (const gone of nodes.slice(0, 2)) for (const { hive } of nodes.slice(2)) hive.remove(gone)
  await nodes.at(-2).router.putMany([chunk])

  expect(await arrival).toMatchObject(chunk)
})
