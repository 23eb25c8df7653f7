import { once } from 'node:events'
import { PssClient } from '@skep/client/pss'
import { createSigner } from '@skep/secp256k1'
import { closing, record } from '@skep/testing'
import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { expect, onTestFinished, test } from 'vitest'
import { WebSocketServer } from 'ws'
import { rpcNode, TOPIC } from './rpc-setup.js'

const SECRET = '5a'.repeat(32)
const clientOf = (url, config = {}) => closing(new PssClient({ url, ...config }))
const texts = (messages) => messages.map(({ payload }) => new TextDecoder().decode(payload))
const portOf = (url) => Number(new URL(url).port)

/** A server that passes each request to `answer`, and keeps its sockets. */
async function fakeNode(answer) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 })
  const sockets = []
  server.on('connection', (socket) => sockets.push(socket.on('message', (data) => answer(JSON.parse(data), socket))))
  onTestFinished(() => server.close())
  await once(server, 'listening')
  return { url: `ws://127.0.0.1:${server.address().port}`, sockets }
}

test('two clients of one node hear each other, and not themselves', async () => {
  const { url } = await rpcNode()
  const clients = [clientOf(url), clientOf(url)]
  const heard = clients.map((client) => record(client.subscribe(TOPIC, { raw: true })))
  await Promise.all(clients.map((client) => client.ready()))
  const [alice, bob] = clients

  await alice.sendSym(await alice.setSymmetricKey(SECRET, TOPIC), TOPIC, 'from Alice')
  await bob.sendRaw('0x', TOPIC, 'from Bob')

  await expect.poll(() => heard.map(texts)).toEqual([['from Bob'], ['from Alice']])
})

test('two clients in one process exchange every kind of message', async () => {
  const first = await rpcNode()
  const [alice, bob] = [clientOf(first.url), clientOf((await rpcNode({ peer: first })).url)]
  const topic = await alice.stringToTopic('chat')
  const [hers, his, address] = await Promise.all([alice.getPublicKey(), bob.getPublicKey(), bob.baseAddr()])
  const got = record(bob.subscribe(topic, { raw: true }))
  const keyId = await bob.setSymmetricKey(SECRET, topic)
  await Promise.all([
    alice.setPeerPublicKey(his, topic, address),
    bob.setPeerPublicKey(hers, topic),
    bob.addHandshake(topic),
  ])

  await alice.sendAsym(his, topic, '0x6869')
  await alice.sendSym(await alice.setSymmetricKey(SECRET, topic), topic, 'größe')
  await alice.sendRaw(address.slice(0, 2), topic, Uint8Array.of(65))
  const [agreed] = await alice.handshake(his, topic)
  await alice.sendSym(agreed, topic, 'fresh')

  await expect.poll(() => texts(got)).toEqual(['0x6869', 'größe', 'A', 'fresh'])
  expect(got).toMatchObject([{ kind: 'asymmetric', from: hers }, { keyId }, { kind: 'raw' }, { kind: 'symmetric' }])
  expect(await bob.getHandshakePublicKey(got[3].keyId)).toBe(hers)
  expect(await bob.getHandshakeKeys(hers, topic, 'incoming')).toContain(got[3].keyId)
  expect(await alice.getHandshakeKeyCapacity(agreed)).toBe(255)
  expect(await alice.releaseHandshakeKey(his, topic, agreed)).toBe(true)
  await expect(alice.sendSym(agreed, topic, 'x')).rejects.toMatchObject({ code: 'NOT_FOUND' })
})

test('after the node restarts, its subscriptions and keys are back', async () => {
  const [signer, other] = [createSigner(), await rpcNode()]
  const before = await rpcNode({ signer, peer: other })
  const client = clientOf(before.url)
  const [got, states, replies] = [client.subscribe(TOPIC), client.status, other.pss.subscribe(TOPIC)].map(record)
  const keyId = await client.setSymmetricKey(SECRET, TOPIC)
  await client.setPeerPublicKey(other.pss.publicKey, TOPIC)

  await Promise.all([before.gateway.close(), before.node.close()])
  await expect.poll(() => [states.at(-1).state, other.node.contacts().length]).toEqual(['connecting', 0])
  const waiting = client.sendAsym(other.pss.publicKey, TOPIC, 'waited', { timeout: 60_000 })
  await rpcNode({ signer, peer: other, port: portOf(before.url) })
  await waiting
  await other.pss.send({ secret: SECRET }, TOPIC, 'again')

  await expect.poll(() => [texts(got), texts(replies)]).toEqual([['again'], ['waited']])
  expect([got[0].keyId, states.at(-1)]).toEqual([keyId, { state: 'connected' }])
})

test('takes a URL in any usual form, and says what is wrong with a URL, a token or a node', async () => {
  const token = 'a-token+of/some=length'
  const { url, pss, gateway } = await rpcNode({ token })
  for (const form of [url, `${url}/`, `${url}/rpc`, `${url.replace('http', 'ws')}/rpc/`, new URL(url)]) {
    expect(await clientOf(form, { token }).baseAddr()).toBe(pss.baseAddr)
  }
  expect(() => new PssClient({ url: 'localhost:8500' })).toThrow('like http://127.0.0.1:8500')
  await expect(clientOf(url).baseAddr()).rejects.toMatchObject({ code: 'NOT_AUTHORIZED' })

  await gateway.close()
  const client = clientOf(url, { token })
  const states = record(client.status)
  record(client.subscribe(TOPIC))
  await expect.poll(() => states.at(-1).error).toBeDefined()
  const error = await client.baseAddr({ timeout: 1 }).catch((thrown) => thrown)
  expect(error).toMatchObject({ code: 'TIMEOUT', message: expect.stringContaining('ECONNREFUSED') })
  expect(error.message).not.toContain('token')
})

test('a node that falls silent makes calls time out, and is dialled again', async () => {
  const { url, sockets } = await fakeNode(() => {})
  const client = clientOf(url, { timeout: 200, heartbeat: 10 })
  await expect(client.baseAddr()).rejects.toMatchObject({ code: 'TIMEOUT' })
  await expect(client.baseAddr({ signal: AbortSignal.abort('enough') })).rejects.toBe('enough')
  await expect.poll(() => sockets.length).toBeGreaterThan(1)
})

test('a send that is cut off fails and is not repeated; leaving a subscription tells the node', async () => {
  const methods = []
  const { url } = await fakeNode(({ id, method }, socket) => {
    methods.push(method)
    if (method === 'pss_sendRaw') return socket.terminate()
    socket.send(JSON.stringify({ id, result: '0x01' }))
  })
  const client = clientOf(url, { heartbeat: 600_000 })
  await expect(client.sendRaw('', TOPIC, 'x')).rejects.toMatchObject({ code: 'DISCONNECTED' })
  const subscription = client.subscribe(TOPIC).subscribe()
  await client.ready()
  subscription.unsubscribe()
  await expect.poll(() => methods).toEqual(['pss_sendRaw', 'pss_subscribe', 'pss_unsubscribe'])

  client.close()
  await expect(client.baseAddr()).rejects.toMatchObject({ code: 'CLOSED' })
})

test.skipIf(!hasChromium())('works in a browser, bundled with default settings', async () => {
  const source = `import { PssClient } from '@skep/client/pss'; globalThis.PssClient = PssClient`
  const site = closing(await servePage(await bundle(source, import.meta.dirname)))
  const { url, pss } = await rpcNode({ origins: [site.url] })
  const page = await closing(await launchChromium()).newPage()
  await page.goto(site.url)
  await page.evaluate(`{
    const client = new PssClient({ url: '${url}' })
    client.subscribe('${TOPIC}').subscribe(({ payload }) => { document.title = new TextDecoder().decode(payload) })
    client.ready()
  }`)
  await pss.send({ publicKey: pss.publicKey }, TOPIC, 'hello', { echo: true })
  await expect.poll(() => page.title()).toBe('hello')
})
