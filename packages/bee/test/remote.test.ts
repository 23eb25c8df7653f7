import { BeeRemote } from '@skep/bee'
import { getBlob, putBlob } from '@skep/blobs'
import { createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { createPresignedStamper, createStamper, StampIssuer } from '@skep/postage'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, collect, seededRandom, tempFolder } from '@skep/testing'
import { TimelineReader, TimelineWriter } from '@skep/timeline'
import { describe, expect, test } from 'vitest'
import { AMOUNT, collidingChunks, fails, startStandIn } from './stand-in.js'

const random = seededRandom(3)
const signer = createSigner()
const feed = { user: signer.address, name: 'news' }
const someChunks = (count) => Array.from({ length: count }, () => createContentChunk(random.bytes(20)))
const signed = (id, text) =>
  createSingleOwnerChunk({
    id: new Uint8Array(32).fill(id),
    wrapped: createContentChunk(Buffer.from(text)).data,
    signer,
  })
const isUpload = (line) => line.startsWith('POST')

async function setup(options = {}, terms = {}) {
  const node = await startStandIn()
  const batch = await node.buy(terms)
  const store = closing(await openStore())
  return {
    node,
    batch,
    store,
    remote: new BeeRemote({ url: node.url, batch, poll: { first: 5, longest: 20 }, ...options }),
  }
}

test('what one store writes, an empty one reads and follows through Bee', async () => {
  const { node, store, remote } = await setup()
  const link = store.connect(remote)
  const content = random.bytes(30_000)
  const reference = await putBlob(store, content)
  const writer = new TimelineWriter({ store, feed, signer })
  await writer.addChapter({ content: 'one' })
  await link.flushed()

  const reader = closing(await openStore())
  reader.connect(new BeeRemote({ url: `${node.url}/`, poll: { first: 5, longest: 20 } }), { push: 'none' })
  expect(await getBlob(reader, reference)).toEqual(content)
  expect(await collect(new TimelineReader({ store: reader, feed }).createIterator())).toMatchObject([
    { content: 'one' },
  ])

  const chunk = await signed(1, 'later')
  const watching = reader.watch(chunk.address)
  await expect.poll(() => node.requests.filter((line) => line.endsWith(chunk.address)).length).toBeGreaterThan(2)
  await store.put(chunk)
  expect(await watching).toEqual(chunk)
})

test('content goes in parallel, and each signed chunk only once all before it is stored', async () => {
  const { node, remote } = await setup({ concurrency: 4 })
  const [content, pointers] = [someChunks(12), [await signed(1, 'a'), await signed(2, 'b')]]
  const [waiting, storedBefore] = [[], []]
  node.fault = async (line) => {
    if (line.startsWith('POST /soc')) storedBefore.push(node.stored.length)
    // Nothing is answered until four are under way.
    if (line === 'POST /chunks')
      await new Promise((resume) => waiting.push(resume) === 4 && waiting.splice(0).map((each) => each()))
  }
  await remote.putMany([...content.slice(0, 6), pointers[0], ...content.slice(6), pointers[1]])
  expect([storedBefore, node.stored.slice(12)]).toEqual([[12, 13], pointers.map(({ address }) => address)])
})

test('a failed upload holds back the pointer, keeps the local copy, and resumes where it stopped', async () => {
  const { node, batch } = await setup()
  const name = tempFolder()
  const store = closing(await openStore({ name, cacheCapacity: 0 }))
  const chunks = [...someChunks(6), await signed(1, 'pointer')]
  const connect = (store) => store.connect(new BeeRemote({ url: node.url, batch, concurrency: 1, retries: 0 }))
  node.fault = (line) => isUpload(line) && node.stored.length >= 3 && fails(500)
  const link = connect(store)
  await store.putMany(chunks, { hold: 'notes' })
  await expect.poll(() => node.requests.filter(isUpload).length).toBeGreaterThan(5)
  await store.holds.drop('notes')
  await store.collect()
  expect([(await store.stats()).chunks, node.stored.length]).toEqual([7, 3])

  node.fault = undefined
  await link.flushed()
  await store.close()
  await connect(closing(await openStore({ name }))).flushed()
  expect(node.stored).toEqual(chunks.map(({ address }) => address))
})

test('an update that the node already has from another device is kept as a fork, and not replaced', async () => {
  const { node, store, remote } = await setup()
  const [theirs, ours] = [await signed(1, 'laptop'), await signed(1, 'phone')]
  await remote.putMany([theirs])
  await store.put(ours)
  await store.connect(remote).flushed()
  expect(await store.forks.get(ours.address)).toMatchObject({ current: ours, rivals: [theirs] })
  expect(node.stored).toHaveLength(1)
})

describe('paying', () => {
  test.each([true, false])('an overflow is said before anything is sent (immutable: %s)', async (immutable) => {
    const { node, store, remote } = await setup({}, { depth: 17, immutable })
    const link = store.connect(remote)
    await store.put(collidingChunks()[0])
    await link.flushed()
    await store.putMany([...someChunks(3), ...collidingChunks().slice(1)])
    await expect(link.flushed()).rejects.toMatchObject({ code: 'BUCKET_FULL', details: { depth: 17, depthNeeded: 18 } })
    expect(node.requests.filter(isUpload)).toHaveLength(1)

    await link.close()
    await store.connect(new BeeRemote({ url: node.url, batch: await node.buy() })).flushed()
    expect(node.stored).toHaveLength(6)
  })

  test('a full mutable batch evicts only when told to', async () => {
    const { node, remote } = await setup({ overwrite: true, concurrency: 1 }, { depth: 17, immutable: false })
    await remote.putMany(collidingChunks())
    expect(node.stored).toHaveLength(3)
  })

  test("stamps with the user's own key, and notices a dilution", async () => {
    const { node, store, batch } = await setup({}, { owner: signer.address, depth: 17 })
    const remote = new BeeRemote({ url: node.url, batch, signer, store })
    await expect(remote.putMany(collidingChunks())).rejects.toMatchObject({ code: 'BUCKET_FULL' })
    await node.ledger.dilute(batch, 18)
    await remote.putMany([...collidingChunks(), await signed(1, 'a')])
    expect(await remote.plan(collidingChunks())).toMatchObject({ chunks: 0, fits: true })
    expect(node.stored).toHaveLength(4)
    await expect(
      new BeeRemote({ url: node.url, batch, signer: createSigner(), store }).putMany(someChunks(1)),
    ).rejects.toThrow('belongs to')
  })

  test('does not stamp with a batch that the node stamps with too', async () => {
    const { node, store, batch } = await setup({}, { owner: signer.address })
    await new StampIssuer({ store: node.store, batch: await node.ledger.batches.get(batch) }).issue(someChunks(1))
    await expect(new BeeRemote({ url: node.url, batch, signer, store }).putMany(someChunks(1))).rejects.toThrow(
      'Two issuers',
    )
  })

  test('sends with presigned stamps, and without a batch says that it only reads', async () => {
    const { node, store, batch: id } = await setup({}, { owner: signer.address })
    const [batch, [chunk]] = [await node.ledger.batches.get(id), someChunks(1)]
    const [stamp] = await createStamper({ issuer: new StampIssuer({ store, batch }), signer }).stamp([chunk])
    await store.put(chunk)
    await expect(store.connect(new BeeRemote({ url: node.url })).flushed()).rejects.toMatchObject({
      code: 'STAMP_MISSING',
    })
    const stamper = createPresignedStamper({ batch, stamps: [[chunk.address, stamp]] })
    await new BeeRemote({ url: node.url, stamper }).putMany([chunk])
    expect(node.stored).toEqual([chunk.address])
  })

  test('a purchase is never repeated after a failure', async () => {
    const { node, remote } = await setup()
    node.fault = () => 'reset'
    await expect(remote.stamps.buy({ amount: AMOUNT, depth: 20 })).rejects.toThrow('may have paid')
    expect(node.requests).toHaveLength(1)
  })
})

describe('faults', () => {
  const html = [404, Buffer.from('<h1>Not here</h1>')]

  test.each([
    ['402', fails(402), 1, { code: 'BUCKET_FULL', details: { permanent: true } }],
    ['403', fails(403), 1, { code: 'NOT_AUTHORIZED' }],
    ['404', fails(404, 'batch with id not found'), 1, { code: 'BATCH_NOT_FOUND', details: { permanent: true } }],
    ['422', fails(422), 1, { code: 'REMOTE_FAILED', details: { reason: 'unusable' } }],
    ['429', [...fails(429), { 'retry-after': '0' }], 2, { code: 'REMOTE_FAILED', details: { reason: 'busy' } }],
    ['503', fails(503), 2, { code: 'REMOTE_FAILED', details: { reason: 'failed', status: 503 } }],
    ['a reset', 'reset', 2, { code: 'REMOTE_FAILED', details: { reason: 'unreachable' } }],
    ['another address', [201, { reference: '00'.repeat(32) }], 1, { details: { reason: 'refused' } }],
  ])('an upload that meets %s has its own outcome', async (_, answer, attempts, outcome) => {
    const { node, remote } = await setup({ retries: 1 })
    node.fault = (line) => isUpload(line) && answer
    await expect(remote.putMany(someChunks(1))).rejects.toMatchObject(outcome)
    expect(node.requests.filter(isUpload)).toHaveLength(attempts)
  })

  test('passing faults are waited out, for as long as a busy node asks', async () => {
    const { node, remote } = await setup()
    const [answers, times] = [['reset', fails(502), [...fails(429), { 'retry-after': '1' }]], []]
    node.fault = (line) => isUpload(line) && times.push(Date.now()) && answers.shift()
    await remote.putMany(someChunks(1))
    expect([node.stored.length, times[3] - times[2] >= 1000]).toEqual([1, true])
  })

  test('a silent node times out, and an abort ends the wait with its reason', async () => {
    const { node, remote } = await setup({ timeout: 50 })
    node.fault = () => 'silent'
    const addresses = someChunks(40).map(({ address }) => address)
    await expect(remote.getMany(addresses)).rejects.toMatchObject({ code: 'TIMEOUT' })
    const waiting = new BeeRemote({ url: node.url }).getMany(addresses, { signal: AbortSignal.timeout(20) })
    await expect(waiting).rejects.toMatchObject({ name: 'TimeoutError' })
  })

  test.each([
    ['a 500', () => fails(500)],
    ['a reset', () => 'reset'],
    ["a web server's 404", () => html],
    ['the 404 of a wrong path', () => fails(404, 'Not Found')],
  ])('%s never reads as a shorter feed', async (_, fault) => {
    const { node, store, remote } = await setup({ retries: 0 })
    await new TimelineWriter({ store: node.store, feed, signer }).addChapter({ content: 'one' })
    node.fault = fault
    store.connect(remote, { push: 'none' })
    await expect(collect(new TimelineReader({ store, feed }).createIterator())).rejects.toMatchObject({
      code: 'REMOTE_FAILED',
    })
  })

  test("Bee's 500 for running out of peers is absence only when every other sign agrees", async () => {
    const { node, remote } = await setup({ retries: 0 })
    const read = (start, answer) => {
      node.fault = (line) =>
        line.startsWith('GET /chunks') ? fails(500, 'read chunk failed') : line.startsWith(start) && answer
      return remote.getMany(['ab'.repeat(32)]).catch((error) => error.details.reason)
    }
    expect(await read('nothing')).toEqual([undefined])
    expect(await read('GET /peers', [200, { peers: [] }])).toBe('isolated')
    expect(await read('GET /peers', html)).toBe('failed')
    expect(await read('GET /stewardship', fails(500))).toBe('failed')
    expect(await read('GET /stewardship', [200, { isRetrievable: true }])).toBe('failed')
    expect(await read('HEAD', fails(400))).toBe('failed')
    expect(await read('HEAD', [200, {}])).toBe('failed')
  })

  test.each([20, 1 << 20])('%i wrong bytes are refused', async (size) => {
    const { node, remote } = await setup()
    node.fault = () => [200, random.bytes(size)]
    await expect(remote.getMany(['ab'.repeat(32)])).rejects.toMatchObject({ code: 'CHUNK_INVALID' })
  })

  test('bad options are refused at once, and a password is not quoted', () => {
    expect(() => new BeeRemote({ url: 'localhost:1633' })).toThrow('like http://localhost:1633')
    expect(() => new BeeRemote({ url: 'http://me:hunter2@localhost' })).toThrow(/^(?!.*hunter2).*password/)
    expect(() => new BeeRemote({ url: 'http://localhost', batch: 'abcd' })).toThrow('batch id')
    expect(() => new BeeRemote({ url: 'http://localhost', batch: 'ab'.repeat(32), signer })).toThrow('and a store')
  })
})
