import { once } from 'node:events'
import { putBlob } from '@skep/blobs'
import { createContentChunk } from '@skep/chunk'
import { connect } from '@skep/network'
import { overlayAddress, startNode } from '@skep/network/node'
import { seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'
import { WebSocket } from 'ws'
import { newNode, newStore, withoutId } from './setup.js'

test.each([
  [{ listen: ['/ip4/0.0.0.0/tcp/0'] }, 'peers to allow'],
  [{ open: true }, 'storage cap'],
  [{ allow: ['nobody'] }, 'peer id'],
])('refuses to start with %j', async (options, fix) => {
  await expect(startNode({ store: await newStore(), ...options })).rejects.toThrow(fix)
})

test('names a port that is taken', async () => {
  const { tcp } = await newNode()
  const starting = startNode({ store: await newStore(), listen: [withoutId(tcp)] })

  await expect(starting).rejects.toMatchObject({
    code: 'LISTEN_FAILED',
    message: expect.stringContaining('EADDRINUSE'),
  })
})

test('lets in only the allowed peers, and tells the others their id', async () => {
  const [friend, stranger] = [await newStore(), await newStore()]
  const id = await connect(friend, 'ws://127.0.0.1:1', { online: false }).peerId()
  const { node, tcp } = await newNode({ allow: [id] })

  await connect(friend, tcp).ready()
  const refused = connect(stranger, tcp)

  await expect.poll(() => refused.current.error?.message).toContain(`allows ${await refused.peerId()}`)
  await expect.poll(() => node.contacts()).toMatchObject([{ id }])
  expect(node.contacts()[0].overlay).toBe(overlayAddress(node.contacts()[0].publicKey))
})

test('an open node serves a stranger up to its cap, and does not copy its store', async () => {
  const open = await newNode({ open: true, capacity: 50_000 })
  const store = await newStore()
  const unsent = createContentChunk(Uint8Array.of(1))
  await store.put(unsent, { send: false })
  const { node } = await newNode({ store, peers: [open.tcp] })

  const small = await putBlob(store, 'fits')
  await node.flushed()
  await putBlob(store, seededRandom(1).bytes(100_000))

  await expect(node.flushed()).rejects.toThrow('storage cap of 50000 bytes')
  expect(await open.store.hasMany([small, unsent.address])).toEqual([true, false])
  expect(open.node.contacts()).toMatchObject([{ role: 'client' }])
})

test('opens a WebSocket only for pages on loopback or of a listed origin', async () => {
  const { ws } = await newNode({ origins: ['https://app.example/'] })
  const opens = async (origin) => {
    const socket = new WebSocket(`ws://127.0.0.1:${ws.split('/')[4]}`, { origin })
    const isOpen = await once(socket, 'open').then(
      () => true,
      () => false,
    )
    socket.terminate()
    return isOpen
  }

  for (const origin of ['http://localhost:5173', 'https://app.example']) expect(await opens(origin)).toBe(true)
  for (const origin of ['https://other.example', 'http://localhost.example', 'null'])
    expect(await opens(origin)).toBe(false)
})

test('hangs up on a peer that sends an invalid chunk, and goes on serving others', async () => {
  const a = await newNode()
  const b = await newNode({ peers: [a.tcp] })
  await expect.poll(() => b.node.hive.size).toBe(1)
  const [contact] = b.node.contacts()

  await expect(contact.remote.putMany([{ address: 'ab'.repeat(32), data: new Uint8Array(20) }])).rejects.toThrow()

  await expect.poll(() => a.node.status().violations).toBe(1)
  expect([contact.signal.aborted, (await a.store.stats()).chunks]).toEqual([true, 0])
  await connect(await newStore(), a.tcp).ready()
})
