import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { serveIpc } from '@skep/gateway'
import { createSigner } from '@skep/secp256k1'
import { closing, hasVectors, readVectors, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { dial, rpcNode, TOPIC } from './rpc-setup.js'

test.skipIf(!hasVectors())('answers as Swarm 0.5 does, without its defects', async () => {
  const { nodes, topics, steps } = readVectors('swarm-0.5/pss.json')
  const A = await rpcNode({ signer: createSigner(nodes.A.privateKey) })
  const B = await rpcNode({ signer: createSigner(nodes.B.privateKey), peer: A })
  const clients = { A: await dial(A.url), B: await dial(B.url) }
  // Ids are random, and our overlay addresses follow from the keys in another way than Swarm's.
  const swaps = new Map([
    [nodes.A.baseAddr, `0x${A.pss.baseAddr}`],
    [nodes.B.baseAddr, `0x${B.pss.baseAddr}`],
    [`"${nodes.B.baseAddr.slice(0, 4)}"`, `"0x${B.pss.baseAddr.slice(0, 2)}"`],
  ])
  const ours = (value) => JSON.parse([...swaps].reduce((json, swap) => json.replaceAll(...swap), JSON.stringify(value)))
  const documented = {
    'symmetric key as hex': { result: expect.stringMatching(/^[\da-f]{64}$/) },
    'hint for unknown key': { error: { code: -32_000, data: { code: 'NOT_FOUND' } } },
  }

  for (const { name, topic } of topics) expect((await clients.A.call('pss_stringToTopic', name)).result).toBe(topic)
  for (const { name, node, request, response, varies, notifications, bug } of steps) {
    const received = B.pss.stats().received
    const answer = await clients[node].ask(ours(request))
    if (varies) {
      expect(answer.result, name).toHaveLength(response.result.length)
      swaps.set(response.result, answer.result)
    }
    expect(answer, name).toMatchObject(bug ? documented[name] : ours(response))
    if (notifications === undefined) continue
    await expect.poll(() => B.pss.stats().received).toBe(received + 1)
    const pushed = []
    for (const [node, client] of Object.entries(clients)) {
      // What was pushed is ahead of this answer.
      await client.call('pss_baseAddr')
      pushed.push(...client.notifications.splice(0).map((message) => ({ node, message })))
    }
    expect(pushed, name).toEqual(ours(notifications))
  }
})

test('answers batches, and bad requests with the codes of JSON-RPC', async () => {
  const { ask, call, socket } = await dial((await rpcNode()).url)
  const codeOf = async (asking) => (await asking).error.code
  expect(await codeOf(ask('{"id":'))).toBe(-32_700)
  for (const bad of ['null', '[]', '7', '{"id":{},"method":"pss_baseAddr"}'])
    expect(await codeOf(ask(bad))).toBe(-32_600)
  for (const name of ['constructor', 'swarmfs_listmounts']) expect(await codeOf(call(name))).toBe(-32_601)
  expect(await codeOf(ask({ id: 1, method: 'pss_stringToTopic', params: { name: 'x' } }))).toBe(-32_602)
  expect(await codeOf(call('pss_sendRaw', '0x', 'chat', '0x01'))).toBe(-32_602)
  expect(await codeOf(call('pss_baseAddr', 1))).toBe(-32_602)
  expect((await ask(Array(101).fill({}))).error.data.code).toBe('LIMIT_EXCEEDED')

  const topicOf = { method: 'pss_stringToTopic', params: ['chat'] }
  expect(await ask([topicOf, { id: 'a', ...topicOf }, 5])).toMatchObject([{ id: 'a', result: TOPIC }, { id: null }])

  socket.send('x'.repeat(4 << 20))
  await once(socket, 'close')
})

test('refuses a page from a foreign origin, and a caller without the token', async () => {
  const token = 'a-token-of-some-length'
  const { url } = await rpcNode({ token, origins: ['https://app.example'] })
  const headers = { Authorization: `Bearer ${token}` }
  await expect(dial(url)).rejects.toThrow('401')
  await expect(dial(url, { headers, origin: 'https://other.example' })).rejects.toThrow('403')
  const { call } = await dial(url, { headers, origin: 'https://app.example' })
  expect((await call('pss_stringToTopic', 'chat')).result).toBe(TOPIC)
})

test('disconnects a subscriber that stops reading', async () => {
  const { url, pss } = await rpcNode()
  const { call, socket, notifications } = await dial(url)
  await call('pss_subscribe', 'receive', TOPIC, true, false)
  socket.pause()
  for (let i = 0; i < 24; i++) await pss.sendRaw('', TOPIC, new Uint8Array(1 << 20), { echo: true })
  socket.resume()
  await once(socket, 'close')
  expect(notifications.length).toBeLessThan(24)
})

test('IPC takes requests however they are cut, and answers a caller that has closed its side', async () => {
  const { pss } = await rpcNode()
  const path = join(tempFolder(), 'ipc')
  await once(closing(createServer((socket) => serveIpc(socket, { pss }))).listen(path), 'listening')
  const exchange = async (...pieces) => {
    const socket = connect(path)
    for (const piece of pieces) await new Promise((done) => socket.write(piece, done))
    return (await text(socket.end())).trim().split('\n').map(JSON.parse)
  }
  const request = (id, name) => JSON.stringify({ id, method: 'pss_stringToTopic', params: [name] })
  const all = Buffer.from(`\ufeff${request('}"\\', 'größe')}${request(2, 'chat')}\r\n[${request(3, '')}]\n`)

  expect(await exchange(...Array.from(all, (byte) => Buffer.of(byte)))).toMatchObject([
    { id: '}"\\', result: '0xd353a267' },
    { id: 2, result: TOPIC },
    [{ id: 3, result: '0xe3b0c442' }],
  ])
  expect(await exchange('hello')).toMatchObject([{ error: { code: -32_700 } }])
  expect(await exchange('{"id":')).toMatchObject([{ error: { code: -32_700 } }])
  expect(await exchange(`["${'x'.repeat((3 << 20) - 3)}"]`)).toMatchObject([
    { error: { data: { code: 'LIMIT_EXCEEDED' } } },
  ])
  expect(await exchange(`["${'x'.repeat(3 << 20)}`)).toMatchObject([{ error: { data: { code: 'LIMIT_EXCEEDED' } } }])
})
