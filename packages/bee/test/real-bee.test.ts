/** Against a real Bee: see `real-bee.ts`. */
import { BeeRemote, checkPublished, publish } from '@skep/bee'
import { getBlob, hashBlob, listBlobChunks, putBlob, splitBlob } from '@skep/blobs'
import { erasureCoding } from '@skep/blobs/erasure'
import { ChannelManager } from '@skep/channels'
import { createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { DocReader, DocSynchronizer } from '@skep/doc-sync'
import { createFeedManifest, FeedReader, FeedWriter, feedTopic } from '@skep/feeds'
import { equalBytes, randomBytes, toHex } from '@skep/hex'
import { buildManifest, openManifest } from '@skep/manifest'
import { createPresignedStamper, createStamper, StampIssuer } from '@skep/postage'
import { createSigner } from '@skep/secp256k1'
import { Sites } from '@skep/sites'
import { openStore } from '@skep/store'
import { closing, collect } from '@skep/testing'
import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { TimelineReader, TimelineWriter } from '@skep/timeline'
import { beforeAll, describe, expect, test } from 'vitest'
import {
  BEE_KEY,
  batch,
  buy,
  emptyStore,
  getFromBee,
  newFeed,
  otherUrl,
  PATIENT,
  postToBee,
  prepare,
  text,
  url,
  writingStore,
} from './real-bee.js'
import { collidingChunks } from './stand-in.js'

describe.skipIf(!url)('a real Bee', { timeout: 300_000 }, () => {
  beforeAll(prepare, 300_000)

  test('takes what one store writes, and an empty store reads it all back', async () => {
    const [{ store, link }, { signer, feed }] = [await writingStore(), newFeed()]
    const content = randomBytes(20_000)
    const reference = await putBlob(store, content)
    const timeline = new TimelineWriter({ store, feed, signer })
    for (const content of ['one', 'two', 'three']) await timeline.addChapter({ content })
    const doc = closing(await DocSynchronizer.init({ store, signer, feed, doc: { todos: [] } }))
    doc.change((draft) => draft.todos.push('milk'))
    await doc.push()
    const channels = new ChannelManager({ store, signer })
    await channels.createChannel('chat')
    for (const text of ['hi', 'bye']) await channels.postToChannel('chat', { type: 'note', text })
    await link.flushed(PATIENT)

    const reader = await emptyStore()
    expect(await getBlob(reader, reference)).toEqual(content)
    expect((await getFromBee(`/bytes/${reference}`)).bytes).toEqual(content)
    const chapters = await collect(new TimelineReader({ store: reader, feed }).createIterator())
    expect(chapters.map(({ content }) => content)).toEqual(['three', 'two', 'one'])
    expect(closing(await DocReader.load({ store: reader, feed: doc.metaFeed })).value).toEqual({ todos: ['milk'] })
    const query = { channelId: 'chat', owner: signer.address, count: 50 }
    const posts = await new ChannelManager({ store: reader }).getObjects(query)
    expect(posts.map(({ data }) => data.text)).toEqual(['hi', 'bye'])
  })

  test('serves a site that we publish, and an empty store reads each version', async () => {
    const store = closing(await openStore())
    const sites = new Sites({ store, signer: createSigner() })
    const site = await sites.createSite({ title: 'Test' })
    const path = site.replace('bzz:/', '/bzz')
    await sites.publish(site, [
      { path: 'index.html', content: '<h1>Old</h1>' },
      { path: 'css/ä b.css', content: 'h1 { color: teal }' },
    ])
    await sites.writeFile(`${site}index.html`, '<h1>New</h1>')
    await publish({ store, remote: new BeeRemote({ url, batch }), holds: ['site'] })

    expect(text((await getFromBee(path)).bytes)).toBe('<h1>New</h1>')
    const { headers, bytes } = await getFromBee(`${path}css/${encodeURIComponent('ä b.css')}`)
    expect([headers.get('content-type'), text(bytes)]).toEqual([
      expect.stringMatching(/^text\/css/),
      'h1 { color: teal }',
    ])
    const visitor = new Sites({ store: await emptyStore() })
    expect(await visitor.readFile(`${site}index.html`)).toBe('<h1>New</h1>')
    expect(await visitor.readFile(`${site}index.html`, { version: 1 })).toBe('<h1>Old</h1>')
  })

  test('resolves our feeds, of payloads and of references, and serves a folder through one', async () => {
    const [{ store, link }, words, pages] = [await writingStore(), newFeed(), newFeed()]
    const long = 'swarm '.repeat(1000)
    await new FeedWriter({ store, ...words }).appendMany(['first', long])
    const folder = await buildManifest(store, {}, async (manifest) => {
      await manifest.addFiles([{ path: 'index.html', content: `<h1>${pages.feed.user}</h1>` }])
      await manifest.setDocuments({ index: 'index.html' })
    })
    await new FeedWriter({ store, ...pages }).appendReference(folder)
    const address = await createFeedManifest(store, pages.feed)
    await link.flushed(PATIENT)

    const { headers, bytes } = await getFromBee(`/feeds/${words.feed.user.slice(2)}/${feedTopic(words.feed)}`)
    expect([headers.get('swarm-feed-index'), text(bytes)]).toEqual(['0000000000000001', long])
    expect(text((await getFromBee(`/bzz/${address}/`)).bytes)).toBe(`<h1>${pages.feed.user}</h1>`)
  })

  test('says that an absent chunk is absent, and a watch then sees it arrive', async () => {
    const [{ store, link }, { signer, feed }, reader] = [await writingStore(), newFeed(), await emptyStore()]
    expect(await reader.get(toHex(randomBytes(32)))).toBeUndefined()
    expect(await new FeedReader({ store: reader, feed }).length()).toBe(0)
    const chunk = await createSingleOwnerChunk({
      id: randomBytes(32),
      wrapped: createContentChunk(randomBytes(9)).data,
      signer,
    })
    const watching = reader.watch(chunk.address)
    expect(await reader.get(chunk.address)).toBeUndefined()
    await store.put(chunk)
    await link.flushed(PATIENT)
    expect(await watching).toEqual(chunk)
  })

  test.each(['false', 'true'])('made a folder that we read (encrypted: %s)', async (encrypt) => {
    const files = { 'index.html': '<h1>Bee</h1>', 'notes/ä b.txt': toHex(randomBytes(3000)) }
    // No `filename`, of which Bee would keep only the last part.
    const parts = Object.entries(files).map(
      ([path, content]) => `--cut\r\nContent-Disposition: form-data; name="${path}"\r\n\r\n${content}\r\n`,
    )
    const reference = await postToBee('/bzz', `${parts.join('')}--cut--`, {
      'content-type': 'multipart/form-data; boundary=cut',
      'swarm-collection': 'true',
      'swarm-encrypt': encrypt,
    })

    const store = await emptyStore()
    const found = {}
    for await (const entry of (await openManifest(store, reference)).walk())
      if (entry.reference) found[entry.path] = text(await getBlob(store, entry.reference))
    expect(found).toEqual(files)
  })

  test.each([0, 2])('encrypted a file at level %i that we read, also when parts of it are lost', async (level) => {
    const content = randomBytes(3 * 4096 + 5)
    const reference = await postToBee('/bytes', content, {
      'swarm-encrypt': 'true',
      'swarm-redundancy-level': String(level),
    })
    const store = await emptyStore()
    expect(equalBytes(await getBlob(store, reference), content)).toBe(true)

    const lost = level ? (await collect(listBlobChunks(store, reference))).slice(0, 4) : []
    const getMany = async (addresses) =>
      (await store.getMany(addresses)).map((chunk) => (lost.includes(chunk?.address) ? undefined : chunk))
    expect(equalBytes(await getBlob({ getMany }, reference), content)).toBe(true)
  })

  test.each([1, 2, 3, 4])('gives the reference that we give at redundancy level %i', async (level) => {
    // At level 4 this is a full group and a lone leaf.
    const content = randomBytes((level === 4 ? 39 : 2) * 4096 + 1)
    expect(await postToBee('/bytes', content, { 'swarm-redundancy-level': String(level) })).toBe(
      await hashBlob(content, { redundancy: erasureCoding(level) }),
    )
  })

  test.each([false, true])('rebuilds a file from our parities and replicas (encrypted: %s)', async (encrypt) => {
    const content = randomBytes(4 * 4096)
    const { reference, chunks } = splitBlob(content, { encrypt, redundancy: erasureCoding(1) })
    await new BeeRemote({ url, batch }).putMany(chunks.slice(2, -1))
    const headers = { 'swarm-redundancy-level': '1', 'swarm-redundancy-fallback-mode': 'true' }
    expect(equalBytes((await getFromBee(`/bytes/${reference}`, headers)).bytes, content)).toBe(true)
  })

  test('has a batch that overflows, which we foresee; diluted and topped up, it takes the rest', async () => {
    const store = closing(await openStore())
    const remote = new BeeRemote({ url, batch: await buy(17) })
    const options = { store, remote, holds: ['default'] }
    const [first, second, third] = collidingChunks()
    await store.putMany([first, second])
    await publish(options)
    await store.put(third)
    await expect(publish(options)).rejects.toMatchObject({ code: 'BUCKET_FULL', details: { depthNeeded: 18 } })
    const headers = { 'swarm-postage-batch-id': remote.batchId }
    expect((await fetch(`${url}/chunks`, { method: 'POST', body: third.data, headers })).status).toBe(402)

    await expect(remote.stamps.dilute(remote.batchId, 20)).rejects.toMatchObject({ code: 'INSUFFICIENT_VALIDITY' })
    const diluted = await remote.stamps.dilute(remote.batchId, 18)
    expect((await remote.stamps.topUp(remote.batchId, diluted.amount)).ttl).toBeGreaterThan(diluted.ttl)
    expect((await publish(options)).pending.chunks).toBe(1)
    expect((await checkPublished({ ...options, remote: new BeeRemote({ url: otherUrl }) })).missing).toEqual([])
    await expect(new BeeRemote({ url, batch: 'ab'.repeat(32) }).putMany([first])).rejects.toMatchObject({
      code: 'BATCH_NOT_FOUND',
    })
  })

  test.skipIf(!url || !hasChromium())('is written to and read from a browser, if it allows every origin', async () => {
    const source = `
      import { BeeRemote } from '@skep/bee'
      import { createSigner } from '@skep/secp256k1'
      import { openStore } from '@skep/store'
      import { TimelineReader, TimelineWriter } from '@skep/timeline'
      globalThis.roundTrip = async ({ url, otherUrl, batch }) => {
        const [store, reader, signer] = [await openStore({ name: 'app' }), await openStore(), createSigner()]
        const feed = { user: signer.address, name: 'test' }
        await new TimelineWriter({ store, feed, signer }).addChapter({ content: 'from a page' })
        await store.connect(new BeeRemote({ url, batch })).flushed()
        reader.connect(new BeeRemote({ url: otherUrl }), { push: 'none' })
        for await (const { content } of new TimelineReader({ store: reader, feed }).createIterator()) return content
      }`
    const page = await closing(await launchChromium()).newPage()
    await page.goto(closing(await servePage(await bundle(source, import.meta.dirname))).url)
    expect(await page.evaluate((given) => globalThis.roundTrip(given), { url, otherUrl, batch })).toBe('from a page')
  })

  test.skipIf(!BEE_KEY)('accepts stamps that we signed, and refuses those of another key', async () => {
    const [store, id, { signer, feed }] = [closing(await openStore()), await buy(17), newFeed()]
    const remote = new BeeRemote({ url, batch: id, signer: createSigner(BEE_KEY), store })
    const content = toHex(randomBytes(3000))
    await new TimelineWriter({ store, feed, signer }).addChapter({ content })
    await store.connect(remote).flushed(PATIENT)
    expect(await collect(new TimelineReader({ store: await emptyStore(), feed }).createIterator())).toMatchObject([
      { content },
    ])
    expect((await remote.stamps.get(id)).utilization).toBe(0)

    const batch = { ...(await remote.stamps.find(id)), owner: signer.address }
    const chunk = createContentChunk(randomBytes(9))
    const [stamp] = await createStamper({ issuer: new StampIssuer({ store, batch }), signer }).stamp([chunk])
    const stamper = createPresignedStamper({ batch, stamps: [[chunk.address, stamp]] })
    await expect(new BeeRemote({ url, stamper }).putMany([chunk])).rejects.toThrow('stamp signature is invalid')
  })
})
