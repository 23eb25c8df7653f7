import { on, once } from 'node:events'
import { Bee, Identifier, MantarayNode, PrivateKey, Topic } from '@ethersphere/bee-js'
import { hashBlob, listBlobChunks, splitBlob } from '@skep/blobs'
import { erasureCoding } from '@skep/blobs/erasure'
import { createContentChunk } from '@skep/chunk'
import { concatBytes, toHex } from '@skep/hex'
import { createStamper, encodeStamp, LocalLedger, StampIssuer } from '@skep/postage'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, seededRandom } from '@skep/testing'
import { describe, expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'
import { collidingChunks } from '../../bee/test/stand-in.js'
import { send, start } from './http.js'

const AMOUNT = 1_000_000_000n
const ABSENT = 'ab'.repeat(32)

/** A gateway with a ledger whose clock stands still, and a batch of the node's. */
async function setup({ depth = 20, ...options } = {}) {
  const store = closing(await openStore())
  const chain = new LocalLedger({ store, now: () => 0 })
  const { url } = await start({ store, bee: { chain, ...options } })
  const call = async (method, path, headers = {}, body = undefined) => {
    const answer = await send(url + path, { method, headers, body })
    return { ...answer, json: answer.headers['content-type']?.includes('json') && JSON.parse(answer.text || '{}') }
  }
  const batch = (await call('POST', `/stamps/${AMOUNT}/${depth}`)).json.batchID
  const paid = { 'Swarm-Postage-Batch-Id': batch }
  const post = (path, body, headers = {}) => call('POST', path, { ...paid, ...headers }, body)
  return { url, store, chain, batch, paid, call, post, bee: new Bee(url) }
}

/** A stamper for a batch that is not the node's. */
async function ownStamper({ chain }) {
  const signer = createSigner()
  const batch = await chain.buy({ owner: signer.address, amount: AMOUNT, depth: 20 })
  const stamper = createStamper({ issuer: new StampIssuer({ store: closing(await openStore()), batch }), signer })
  return { id: batch.id, stamp: async (chunk) => encodeStamp((await stamper.stamp([chunk]))[0]) }
}

async function connect(url, headers = {}) {
  const socket = new WebSocket(url.replace('http', 'ws'), { headers })
  onTestFinished(() => socket.terminate())
  const messages = on(socket, 'message')
  await once(socket, 'open')
  return { socket, next: async () => (await messages.next()).value[0] }
}

const chunkOf = (text) => createContentChunk(new TextEncoder().encode(text))

describe('uploads', () => {
  test('give the reference of the library, at the level that is asked for or else the default', async () => {
    const { post } = await setup({ redundancy: 1 })
    const content = seededRandom(1).bytes(20_000)
    for (const level of [0, 2, undefined]) {
      const { status, json } = await post(
        '/bytes',
        content,
        level === undefined ? {} : { 'Swarm-Redundancy-Level': level },
      )
      expect([status, json.reference]).toEqual([
        201,
        await hashBlob(content, { redundancy: erasureCoding(level ?? 1) }),
      ])
    }
  })

  test('are read back from parities and replicas when data and root are lost', async () => {
    const { store, post, call } = await setup()
    const content = seededRandom(2).bytes(40_000)
    const { reference } = (await post('/bytes', content, { 'Swarm-Redundancy-Level': 2 })).json
    const addresses = []
    for await (const address of listBlobChunks(store, reference)) addresses.push(address)
    await store.holds.release(`blob/${reference}`, addresses.slice(0, 4))
    expect(await store.collect()).toMatchObject({ chunks: 4 })

    expect((await call('GET', `/stewardship/${reference}`)).json).toEqual({ isRetrievable: false })
    expect(toHex((await call('GET', `/bytes/${reference}`)).bytes)).toBe(toHex(content))
    expect((await call('HEAD', `/bytes/${reference}`)).headers['content-length']).toBe('40000')
    const range = await call('GET', `/bytes/${reference}`, { Range: 'bytes=4090-4099' })
    expect([range.status, toHex(range.bytes)]).toEqual([206, toHex(content.subarray(4090, 4100))])
  })

  test('are refused in JSON with the status that Bee gives, and leave nothing', async () => {
    const { store, post, call } = await setup()
    const tar = { 'Swarm-Collection': 'true', 'Content-Type': 'application/x-tar' }
    for (const [status, answer] of [
      [400, await call('POST', '/bytes', {}, 'x')],
      [400, await post('/bytes', 'x', { 'Swarm-Postage-Batch-Id': 'nope' })],
      [404, await post('/bytes', 'x', { 'Swarm-Postage-Batch-Id': ABSENT })],
      [404, await post('/bytes', 'x', { 'Swarm-Tag': '7' })],
      [400, await post('/bytes', 'x', { 'Swarm-Redundancy-Level': '5' })],
      [400, await post('/bytes', 'x', { 'Swarm-Encrypt': 'yes' })],
      [400, await post('/bytes', 'private', { 'Swarm-Act-History-Address': ABSENT })],
      [400, await post('/bzz?name=../x', 'x')],
      [400, await post('/bzz', Buffer.alloc(1024), tar)],
      [400, await post('/chunks', 'short')],
      [413, await post('/chunks', Buffer.alloc(4202))],
      [401, await post(`/soc/${'11'.repeat(20)}/${ABSENT}?sig=${'11'.repeat(64)}1b`, Buffer.alloc(9))],
      [404, await call('GET', `/bytes/${ABSENT}`)],
      [404, await call('GET', `/chunks/${ABSENT}`)],
      [404, await call('GET', `/feeds/${'11'.repeat(20)}/${ABSENT}`)],
      [404, await call('POST', `/pins/${ABSENT}`)],
      [501, await call('POST', '/chequebook/deposit?amount=1')],
    ]) {
      expect([answer.status, answer.json]).toEqual([status, { code: status, message: expect.any(String) }])
    }
    expect(await store.stats()).toMatchObject({ chunks: 0 })
    expect(await store.tags.list()).toEqual([])
  })

  test('stop with 402 at a full bucket, and go on after diluting', async () => {
    const { batch, post, call } = await setup({ depth: 17 })
    const chunks = collidingChunks(3)
    const statuses = []
    for (const { data } of [chunks[0], ...chunks]) statuses.push((await post('/chunks', data)).status)
    expect(statuses).toEqual([201, 201, 201, 402])
    expect((await call('GET', `/stamps/${batch}`)).json).toMatchObject({ utilization: 2, utilizationRatio: 1 })
    expect((await call('PATCH', `/stamps/dilute/${batch}/18`)).status).toBe(202)
    expect((await post('/chunks', chunks[2].data)).status).toBe(201)
  })

  test('with an expired batch are refused, while what it paid for stays', async () => {
    const { store, chain, post, call } = await setup()
    const { reference } = (await post('/bytes', 'kept')).json
    await chain.mine(100_000)
    await store.collect()
    expect((await post('/bytes', 'more')).json).toMatchObject({
      code: 404,
      message: expect.stringContaining('expired'),
    })
    expect((await call('GET', `/bytes/${reference}`)).text).toBe('kept')
  })
})

describe('/bzz', () => {
  test('serves a collection by its index and error documents', async () => {
    const { bee, batch, call } = await setup()
    const files = ['index.html', '404.html', 'docs/index.html', 'ä 100%#?.txt'].map((name) => new File([name], name))
    const options = { indexDocument: 'index.html', errorDocument: '404.html', encrypt: true, redundancyLevel: 1 }
    const root = `/bzz/${(await bee.uploadFiles(batch, files, options)).reference}`
    expect((await call('GET', `${root}?a=1`)).headers.location).toBe(`${root}/?a=1`)
    expect(await call('GET', `${root}/docs`)).toMatchObject({ status: 308, headers: { location: `${root}/docs/` } })
    for (const [path, text] of [
      ['', 'index.html'],
      ['docs/', 'docs/index.html'],
      ['nothing', '404.html'],
      [encodeURIComponent('ä 100%#?.txt'), 'ä 100%#?.txt'],
    ]) {
      expect(await call('GET', `${root}/${path}`)).toMatchObject({ status: 200, text })
    }
  })

  test('names a nameless file by its reference, and guesses its type', async () => {
    const { bee, post, call } = await setup()
    const { reference } = (await post('/bzz', '<html>hi')).json
    const node = await MantarayNode.unmarshal(bee, reference)
    expect(node.getDocsMetadata().indexDocument).toBe(await hashBlob('<html>hi'))
    expect((await call('GET', `/bzz/${reference}/`)).headers['content-type']).toMatch(/^text\/html/)
  })
})

describe('stamps signed by the client', () => {
  test('are taken for their own chunk only, and the node cannot spend their batch', async () => {
    const node = await setup()
    const { id, stamp } = await ownStamper(node)
    const [chunk, other] = [chunkOf('mine'), chunkOf('other')]
    const headers = { 'Swarm-Postage-Stamp': toHex(await stamp(chunk)) }
    expect((await node.post('/chunks', other.data, headers)).status).toBe(400)
    expect((await node.call('POST', '/chunks', headers, chunk.data)).json).toEqual({ reference: chunk.address })
    expect((await node.post('/chunks', other.data, { 'Swarm-Postage-Batch-Id': id })).status).toBe(404)
    expect(await node.store.hasMany([chunk.address, other.address])).toEqual([true, false])
  })
})

describe('/chunks/stream', () => {
  test('confirms each chunk and counts it in the tag', async () => {
    const { url, paid, call } = await setup()
    const content = seededRandom(3).bytes(50_000)
    const { reference, chunks } = splitBlob(content)
    const { uid } = (await call('POST', '/tags')).json
    const { socket, next } = await connect(`${url}/chunks/stream?swarm-tag=${uid}`, paid)
    for (const { data } of chunks) socket.send(data)
    for (const _ of chunks) expect(await next()).toHaveLength(0)
    expect(toHex((await call('GET', `/bytes/${reference}`)).bytes)).toBe(toHex(content))
    expect((await call('GET', `/tags/${uid}`)).json).toMatchObject({ split: chunks.length, synced: chunks.length })

    socket.send('text')
    expect((await once(socket, 'close'))[0]).toBe(1003)
  })

  test('takes a stamp before each chunk, and closes at the first bad one', async () => {
    const node = await setup()
    const { stamp } = await ownStamper(node)
    const [good, bad, late] = ['good', 'bad', 'late'].map(chunkOf)
    const messages = [
      [await stamp(good), good.data],
      [await stamp(good), bad.data],
      [await stamp(late), late.data],
    ]
    const { socket } = await connect(`${node.url}/chunks/stream`)
    for (const parts of messages) socket.send(concatBytes(parts))
    expect((await once(socket, 'close'))[0]).toBe(1011)
    expect(await node.store.hasMany([good, bad, late].map(({ address }) => address))).toEqual([true, false, false])
  })
})

describe('signed chunks', () => {
  const key = new PrivateKey('11'.repeat(32))
  const owner = key.publicKey().address()

  test('replace each other, and each reaches a GSOC subscriber once', async () => {
    const { url, bee, batch, call } = await setup()
    const id = new Identifier('00'.repeat(32))
    const { next } = await connect(`${url}/gsoc/subscribe/${bee.calculateSingleOwnerChunkAddress(id, owner)}`)
    const texts = ['one', 'one', 'two', 'three']
    for (const text of texts) await bee.gsocSend(batch, key, id, text)
    for (const text of texts) expect(String(await next())).toBe(text)
    expect((await call('GET', `/soc/${owner}/${id}`)).text).toBe('three')
  })

  test('make a feed of either generation, which can go on after a gap', async () => {
    const { bee, batch, call } = await setup()
    const topic = Topic.fromString('news')
    const writer = bee.makeFeedWriter(topic, key)
    const latest = async (query = '') => {
      const { text, headers } = await call('GET', `/feeds/${owner}/${topic}${query}`)
      return [text, Number(headers['swarm-feed-index']), headers['swarm-feed-resolved-version']]
    }
    await writer.uploadReference(batch, (await bee.uploadData(batch, 'first')).reference)
    expect(await latest()).toEqual(['first', 0, 'v1'])
    await writer.uploadPayload(batch, 'long'.repeat(2000))
    expect(await latest()).toEqual(['long'.repeat(2000), 1, 'v2'])
    await writer.uploadPayload(batch, 'x'.repeat(40))
    expect(await latest()).toEqual(['x'.repeat(40), 2, 'v2'])
    await writer.uploadPayload(batch, 'beyond', { index: 5 })
    expect(await latest('?after=5')).toEqual(['beyond', 5, 'v2'])
    expect((await call('GET', `/feeds/${owner}/${topic}?after=4`)).status).toBe(404)
  })
})

test('the ledger charges for batches, and refuses what cannot be paid', async () => {
  const { batch, call } = await setup()
  expect((await call('GET', '/wallet')).json.bzzBalance).toBe(String(10n ** 22n - (AMOUNT << 20n)))
  expect((await call('POST', '/stamps/1/20')).json).toMatchObject({
    code: 400,
    message: expect.stringContaining('validity'),
  })
  expect((await call('POST', `/stamps/${10n ** 20n}/20`)).json.message).toMatch(/^out of funds/)
  expect((await call('PATCH', `/stamps/topup/${batch}/${10n ** 20n}`)).status).toBe(402)
  expect((await call('PATCH', `/stamps/dilute/${batch}/19`)).status).toBe(400)
  expect((await call('PATCH', `/stamps/${batch}`, {}, '{"label":" "}')).status).toBe(400)
})

test('a gateway with a token tells nobody else its batches, pins, tags or peers', async () => {
  const { url } = await start({ token: 'a-token-of-this-test' })
  for (const path of ['/stamps', `/stamps/${ABSENT}`, '/pins', '/tags', '/wallet', '/peers'])
    expect([path, (await send(url + path)).status]).toEqual([path, 401])
  expect((await send(`${url}/health`)).status).toBe(200)
})
