import { connect } from '@skep/network'
import { listUsage, setQuota, startNode } from '@skep/network/node'
import { expect, test } from 'vitest'
import { lacks, newNode, newStore, writeSome } from './setup.js'

test('a full node tells an app why, has room for a mirror, and takes the next app when one leaves', async () => {
  const { node, tcp } = await newNode({ maxClients: 1 })
  const first = connect(await newStore(), tcp)
  await first.ready()
  const second = connect(await newStore(), tcp)
  const states = new Set()
  second.status.subscribe(({ state }) => states.add(state))

  await expect.poll(() => second.current.error?.message).toContain('at most 1 clients')
  await newNode({ peers: [tcp] })
  await expect.poll(() => node.hive.size).toBe(1)

  expect([...states]).toEqual(['connecting', 'retrying'])
  expect(node.status().violations).toBe(0)
  await expect.poll(() => node.status().refusals).toBeGreaterThan(0)
  await first.close()
  await expect.poll(() => node.contacts()).toHaveLength(1)
  await connect(await newStore(), tcp).ready()
})

test('each key has a quota, its use is listed, and its data can be released alone', async () => {
  const relay = await newNode({ quota: 2500 })
  const [modest, greedy] = [await newStore(), await newStore()]
  const [toModest, toGreedy] = [modest, greedy].map((store) => connect(store, relay.tcp))
  const [few, many] = [await writeSome(modest, 10), await writeSome(greedy, 30)]

  await toModest.flushed()
  await expect(toGreedy.flushed()).rejects.toThrow('quota of 2500')
  const client = await toGreedy.peerId()
  await setQuota(relay.store, client, 3000)
  await expect.poll(() => toGreedy.current.synced).toBe(true)
  const usage = await listUsage(relay.store)
  expect(usage).toMatchObject([
    { client, bytes: 3000, quota: 3000 },
    { client: await toModest.peerId(), bytes: 1000 },
  ])

  await setQuota(relay.store, client, 0)
  await relay.store.holds.drop(usage[0].hold)
  await relay.store.collect()
  await expect.poll(() => toGreedy.current).toMatchObject({ synced: false, error: { details: { permanent: true } } })
  expect([await lacks(relay.store, few), await lacks(relay.store, many)]).toEqual([0, 30])
  expect(toModest.current.synced).toBe(true)
})

test('without listing, a client gets only what it can name, and a mirror still copies everything', async () => {
  const relay = await newNode({ listing: false })
  const written = await writeSome(relay.store, 3, { send: false })
  const app = await newStore()

  await expect(connect(app, relay.tcp, { pull: 'all' }).pulled()).rejects.toThrow('list its store')

  expect(await app.get(written[0])).toBeDefined()
  expect(await lacks(app, written)).toBe(2)
  const mirror = await newNode({ peers: [relay.tcp] })
  await expect.poll(() => lacks(mirror.store, written)).toBe(0)
})

test.each([{ quota: 1 }, { listing: false }])('an overlay refuses %j by name', async (options) => {
  const starting = startNode({ store: await newStore(), mode: 'overlay', ...options })
  await expect(starting).rejects.toThrow(`${Object.keys(options)[0]} is for mirror mode`)
})

test('a message reaches the apps of a ring of mirrors once, also after a reconnect, and no store', async () => {
  const a = await newNode()
  const b = await newNode({ peers: [a.tcp] })
  const c = await newNode({ peers: [a.tcp, b.tcp] })
  const apps = [await newStore(), await newStore(), await newStore()]
  const heard = apps.map((store) => {
    const texts = []
    store.messages.subscribe('room').subscribe((bytes) => texts.push(Buffer.from(bytes).toString()))
    return texts
  })
  const connections = [a, a, c].map(({ ws }, i) => connect(apps[i], ws))
  await connections[2].ready()
  connections[2].setOnline(false)
  connections[2].setOnline(true)
  await Promise.all(connections.map((connection) => connection.ready()))
  await expect.poll(() => [a, b, c].map(({ node }) => node.hive.size)).toEqual([2, 2, 2])
  // A read follows the subscription on its connection.
  for (const app of apps) await app.get('ab'.repeat(32))

  apps[0].messages.publish('room', 'one')
  await expect.poll(() => heard[2]).toEqual(['one'])
  apps[2].messages.publish('room', 'two')

  await expect.poll(() => heard).toEqual(apps.map(() => ['one', 'two']))
  for (const { store } of [a, b, c]) expect((await store.stats()).chunks).toBe(0)
})
