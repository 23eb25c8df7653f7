import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createConnection, createServer } from 'node:net'
import { join } from 'node:path'
import { pipeline } from 'node:stream'
import { getBlob, putBlob } from '@skep/blobs'
import { connect } from '@skep/network'
import { createSigner } from '@skep/secp256k1'
import { available, closing, pattern, seededRandom, startModule, startProgram, tempFolder } from '@skep/testing'
import { startProxy } from '@skep/testing/proxy'
import { TimelineReader, TimelineWriter } from '@skep/timeline'
import { expect, test } from 'vitest'
import { NOBODY_HAS, newNode, newStore, withoutId } from './setup.js'

const signer = createSigner()
const feed = { user: signer.address, name: 'news' }
const DENO = process.env.DENO_PATH ?? join(import.meta.dirname, '../../../.tools/node_modules/.bin/deno')

test.each(['tcp', 'ws'])('carries a large blob to a node and back over %s', async (transport) => {
  const relay = await newNode()
  const [a, b] = [await newStore(), await newStore()]
  const bytes = seededRandom(1).bytes(6 << 20)
  const reference = await putBlob(a, bytes)

  await connect(a, relay[transport]).flushed()
  await connect(b, relay[transport]).ready()

  expect(Buffer.compare(await getBlob(b, reference), bytes)).toBe(0)
})

test('a read that follows connect at once reaches the node, also by a ws: URL', async () => {
  const { store, ws } = await newNode()
  const reference = await putBlob(store, pattern(100))
  const app = await newStore()

  connect(app, `ws://127.0.0.1:${ws.split('/')[4]}`)

  expect(await getBlob(app, reference)).toEqual(pattern(100))
})

test('a URL with a path reaches a node behind a web server', async () => {
  const port = Number((await newNode()).ws.split('/')[4])
  const requests = []
  const server = createServer((near) => {
    near.once('data', (head) => requests.push(String(head).split('\r\n')[0]))
    pipeline(near, createConnection(port, '127.0.0.1'), near, () => {})
  })
  await once(closing(server).listen(0, '127.0.0.1'), 'listening')

  await connect(await newStore(), `ws://127.0.0.1:${server.address().port}/apps/skep`).ready()

  expect(requests).toEqual(['GET /apps/skep HTTP/1.1'])
})

test('a live reader hears a writer through a relay, across a restart of the relay', async () => {
  const relay = await newNode()
  const [a, b] = [await newStore(), await newStore()]
  const connection = connect(a, relay.tcp)
  connect(b, relay.ws)
  const writer = new TimelineWriter({ store: a, feed, signer })
  const heard = []
  new TimelineReader({ store: b, feed }).pollLatestChapter().subscribe(({ content }) => heard.push(content))
  await writer.addChapter({ content: 'one' })
  await expect.poll(() => heard).toEqual(['one'])

  await relay.node.close()
  await expect.poll(() => connection.current.state).toBe('retrying')
  await writer.addChapter({ content: 'two' })
  await newNode({ store: relay.store, listen: [relay.tcp, relay.ws].map(withoutId) })

  await expect.poll(() => heard).toEqual(['one', 'two'])
  await expect.poll(() => connection.current).toEqual({ state: 'connected', synced: true })
})

test('works offline while the node is down, and says why it is not connected', async () => {
  const { node, tcp } = await newNode()
  await node.close()
  const store = await newStore()
  const connection = connect(store, tcp)

  await new TimelineWriter({ store, feed, signer }).addChapter({ content: 'first' })

  expect(await store.get(NOBODY_HAS)).toBeUndefined()
  await expect.poll(() => connection.current.error?.message).toContain(`Could not connect to ${tcp}`)
  await expect(connection.flushed({ timeout: 1 })).rejects.toThrow('ECONNREFUSED')
})

test('works offline when the node accepts and never answers', async () => {
  const server = closing(createServer((socket) => socket.resume().on('error', () => {})))
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const store = await newStore()
  connect(store, `/ip4/127.0.0.1/tcp/${server.address().port}`)

  expect(await store.get(NOBODY_HAS)).toBeUndefined()
})

test('sends nothing while it is switched off, and catches up when it is switched on', async () => {
  const relay = await newNode()
  const store = await newStore()
  const connection = connect(store, relay.tcp)
  const states = []
  connection.status.subscribe(({ state }) => states.at(-1) !== state && states.push(state))
  await connection.ready()

  connection.setOnline(false)
  const reference = await putBlob(store, 'written offline')
  await expect.poll(() => relay.node.contacts()).toHaveLength(0)
  expect([store.connected, await relay.store.has(reference)]).toEqual([false, false])
  connection.setOnline(true)
  await connection.flushed()

  expect(await relay.store.has(reference)).toBe(true)
  expect(states).toEqual(['connecting', 'connected', 'offline', 'connecting', 'connected'])
})

test.each(['tcp', 'ws'])('can be switched off at any moment of dialling over %s', async (transport) => {
  const relay = await newNode()
  await relay.node.close()
  const connection = connect(await newStore(), relay[transport])

  for (let turns = 0; turns < 30; turns++) {
    connection.setOnline(true)
    for (let i = 0; i < turns; i++) await new Promise(setImmediate)
    connection.setOnline(false)
  }

  await expect(connection.close()).resolves.toBeUndefined()
})

test('copies ahead of need what it is told to pull', async () => {
  const relay = await newNode()
  const [wanted, other] = [await putBlob(relay.store, 'a', { hold: 'notes' }), await putBlob(relay.store, 'b')]
  const store = await newStore()

  connect(store, relay.tcp, { pull: ['notes'] })

  await expect.poll(() => store.hasMany([wanted, other])).toEqual([true, false])
})

test('does not talk to a node other than the one in the address', async () => {
  const [real, other] = [await newNode(), await newNode()]
  const connection = connect(await newStore(), `${withoutId(real.tcp)}/p2p/${other.node.id}`)

  await expect.poll(() => connection.current.state).toBe('retrying')
  expect(real.node.contacts()).toEqual([])
})

test.each(['', 'localhost:30399', 'http://127.0.0.1:8500', '/ip4/127.0.0.1', undefined])(
  'refuses the address %j',
  async (bad) => {
    const store = await newStore()
    expect(() => connect(store, bad)).toThrow('ws://127.0.0.1:30400')
  },
)

test('hears "not found" for what nobody has, and the process can then exit; importing changes no global', async () => {
  const { tcp } = await newNode()
  const program = `
    const before = Promise.withResolvers
    const [{ connect }, { openStore }] = [await import('@skep/network'), await import('@skep/store')]
    await import('@skep/network/node')
    const untouched = before === Promise.withResolvers
    const store = await openStore()
    await connect(store, '${tcp}').ready()
    console.log(untouched, await store.get('${NOBODY_HAS}'))
    await store.close()`

  expect(await startModule(program, import.meta.dirname).ended).toEqual({
    code: 0,
    stdout: 'true undefined\n',
    stderr: '',
  })
})

test.each(['tcp', 'ws'])('a program can exit while its node is silent, connected or dialling over %s', async (way) => {
  const proxy = closing(await startProxy((await newNode())[way]))
  const program = `
    import { once } from 'node:events'
    import { connect } from '@skep/network'
    import { openStore } from '@skep/store'
    const store = await openStore()
    await connect(store, '${proxy.address}').ready()
    console.log('connected')
    await once(process.stdin, 'data')
    connect(store, '${proxy.address}')
    await once(process.stdin, 'end')
    await store.close()`
  const { child, lines, ended } = startModule(program, import.meta.dirname)
  await expect.poll(() => lines).toEqual(['connected'])

  proxy.silence({ lasting: true })
  child.stdin.write('dial again')
  await expect.poll(() => proxy.connections).toBeGreaterThan(1)
  child.stdin.end()

  expect(await ended).toMatchObject({ code: 0, stderr: '' })
})

test.skipIf(!available('Deno', existsSync(DENO)))('under Deno, a program exits once its store is closed', async () => {
  const { tcp, ws } = await newNode()
  const program = `
    import { connect } from '@skep/network'
    import { openStore } from '@skep/store'
    const store = await openStore()
    await Promise.all(['${tcp}', '${ws}'].map((address) => connect(store, address).ready()))
    await store.close()`

  const { ended } = startProgram(DENO, ['eval', '--cached-only', '--node-modules-dir=manual', program], {
    cwd: import.meta.dirname,
    env: { DENO_NO_UPDATE_CHECK: '1', DENO_DIR: tempFolder() },
  })

  expect(await ended).toMatchObject({ code: 0, stderr: '' })
})

test('memory levels off, in an app and its node, while 5,000 feeds are followed and left', async () => {
  const program = `
    import { FeedReader } from '@skep/feeds'
    import { connect } from '@skep/network'
    import { startNode } from '@skep/network/node'
    import { openStore } from '@skep/store'
    const [relay, store] = [await openStore(), await openStore()]
    const node = await startNode({ store: relay })
    await connect(store, node.addresses[0]).ready()
    const until = async (watches) => {
      while (node.contacts()[0]?.remote.stats().serving !== watches) await new Promise((go) => setTimeout(go, 5))
    }
    const heaps = []
    for (let round = 0; round < 20; round++) {
      const feeds = Array.from({ length: 250 }, (_, i) => ({ user: '${signer.address}', name: round + '/' + i }))
      const subscriptions = feeds.map((feed) => new FeedReader({ store, feed }).live({ from: 0 }).subscribe())
      // Each watches for its next update, and for the next ruling on a fork.
      await until(2 * 250)
      for (const subscription of subscriptions) subscription.unsubscribe()
      await until(0)
      // What the last answers left is let go in the next turn of the event loop.
      await new Promise((go) => setTimeout(go, 5))
      if (round === 4 || round === 19) heaps.push((gc(), process.memoryUsage().heapUsed))
    }
    console.log(heaps[1] - heaps[0])
    await Promise.all([store.close(), relay.close()])`

  const { code, stdout, stderr } = await startModule(program, import.meta.dirname).ended

  expect({ code, stderr }).toEqual({ code: 0, stderr: '' })
  // Each of the last 3,750 would have to leave less than 300 bytes behind.
  expect(Number(stdout)).toBeLessThan(3750 * 300)
})
