/** Lists and timelines with `format: 'swarm-0.5'`, both ways against the Erebos packages. */
import { ChunkListReader, ChunkListWriter, DataListReader, DataListWriter } from '@skep/feed-list'
import { FeedReader } from '@skep/feeds'
import { keccak256 } from '@skep/keccak'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, collect } from '@skep/testing'
import { createChapter, TimelineReader, TimelineWriter } from '@skep/timeline'
import { describe, expect, test } from 'vitest'
import { erebos, newStore, readingFrom, require } from './erebos-setup.js'

const lists = require('@erebos/feed-list')
const { FeedID } = require('@erebos/bzz-feed')
const { Timeline } = require('@erebos/timeline')
const { Bzz } = require('@erebos/api-bzz-node')

const format = 'swarm-0.5'
const contents = (chapters) => chapters.map(({ content }) => content)
const hex = (bytes) => `0x${Buffer.from(bytes).toString('hex')}`

describe('a list', () => {
  test('is read and continued in turns by Erebos and Skep', async () => {
    const { store, signer, user, feeds: bzz } = await erebos()
    const feed = { user, name: 'readings' }
    const first = new lists.DataListWriter({ bzz, feed })
    for (const n of [0, 1, 2]) await first.push({ n })

    const list = await DataListWriter.open({ store, signer, feed, format })
    expect(list.length).toBe(3)
    // Swarm 0.5's tree differs from Bee's at this size.
    const large = 'x'.repeat(129 * 4096 - 2)
    expect(await list.pushMany([{ n: 3 }, large])).toEqual([3, 4])
    const written = [{ n: 0 }, { n: 1 }, { n: 2 }, { n: 3 }, large]
    expect(await collect(new lists.DataListReader({ bzz, feed: list.getID() }).createForwardsIterator())).toEqual(
      written,
    )

    await new lists.DataListWriter({ bzz, feed: { ...feed, time: 4 } }).push('Erebos again')
    expect(await list.append('Skep again')).toBe(6)
    const reader = new DataListReader({ store, feed: first.getID().params, format })
    expect(await collect(reader.createBackwardsIterator())).toEqual(
      [...written, 'Erebos again', 'Skep again'].reverse(),
    )
    expect(await reader.get(7)).toBeUndefined()
  })

  test('of bytes has them in its updates, and refuses what Erebos could not hold', async () => {
    const { store, signer, user, feeds: bzz } = await erebos()
    const feed = { user, name: 'bytes', topic: `0x${'5a'.repeat(32)}` }
    await new lists.ChunkListWriter({ bzz, feed }).push('0x0102')
    const list = new ChunkListWriter({ store, signer, feed, format })
    await list.append(new Uint8Array(3963).fill(7))
    await expect(list.pushMany(['fits', new Uint8Array(3964)])).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' })
    await expect(list.append('')).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })

    const theirs = await collect(new lists.ChunkListReader({ bzz, feed }).createForwardsIterator())
    expect(theirs.map(({ value }) => value)).toEqual(['0x0102', `0x${'07'.repeat(3963)}`])
    const ours = await collect(new ChunkListReader({ store, feed, format }).createForwardsIterator())
    expect(ours.map(hex)).toEqual(theirs.map(({ value }) => value))
  })

  test('that Erebos began at index 1 is not taken for empty', async () => {
    const { store, signer, user, feeds: bzz } = await erebos()
    const feed = { user, name: 'by id' }
    const theirs = new lists.DataListWriter({ bzz, feed: new FeedID(feed) })
    for (const value of ['a', 'b']) await theirs.push(value)
    const list = new DataListWriter({ store, signer, feed, format })
    expect(await list.append('c')).toBe(3)
    expect(await collect(list.createForwardsIterator())).toEqual(['a', 'b', 'c'])
  })

  test.each([0, 1, 2, 3, 64, 65, 129, 300])('of %i entries has that length', async (length) => {
    const [store, signer] = [await newStore(), createSigner()]
    const config = { store, feed: { user: signer.address }, format }
    await new ChunkListWriter({ ...config, signer }).pushMany(Array.from({ length }, (_, i) => String(i)))
    expect(await new ChunkListReader(config).getLength()).toBe(length)
  })

  test('goes past an entry that is not JSON, and reports it', async () => {
    const { store, user, feeds: bzz } = await erebos()
    const feed = { user, name: 'mixed' }
    await new lists.ChunkListWriter({ bzz, feed }).push('0x01')
    await new lists.DataListWriter({ bzz, feed: { ...feed, time: 0 } }).push('sound')
    const [list, problems] = [new DataListReader({ store, feed, format }), []]
    list.problems.subscribe((problem) => problems.push(problem))
    expect(await collect(list.iterate())).toEqual([{ index: 1, value: 'sound' }])
    expect(problems).toMatchObject([{ code: 'MALFORMED', details: { index: 0 } }])
  })

  test('moves off a gateway, is followed, and goes on without it', async () => {
    const { url, signer, user, feeds: bzz } = await erebos()
    const feed = { user, name: 'moving' }
    const theirs = new lists.DataListWriter({ bzz, feed })
    await theirs.push('one')
    const { store, link } = await readingFrom(url)
    const following = closing(new DataListReader({ store, feed, format })).follow()
    expect((await following.next()).value).toEqual({ index: 0, value: 'one' })
    await theirs.push('two')
    expect((await following.next()).value).toEqual({ index: 1, value: 'two' })

    const list = closing(new DataListWriter({ store, signer, feed, format }))
    await list.keepOffline()
    await link.close()
    await store.collect()
    await list.append('three')
    expect(await collect(list.createForwardsIterator())).toEqual(['one', 'two', 'three'])
  })

  test('signs no index twice after it was dropped', async () => {
    const [store, signer] = [await newStore(), createSigner()]
    const list = new DataListWriter({ store, signer, feed: { user: signer.address }, format })
    await list.append('gone')
    await list.drop()
    await store.collect()
    await expect(list.append('in its place')).rejects.toMatchObject({ code: 'CHUNK_MISSING' })
  })
})

describe('a timeline', () => {
  async function both(name = 'diary') {
    const setup = await erebos()
    const { store, signer, user, url, signBytes } = setup
    const feed = { user, name }
    const theirs = new Timeline({ bzz: new Bzz({ url, signBytes }), feed })
    return { ...setup, feed, theirs, ours: closing(new TimelineWriter({ store, signer, feed, format })) }
  }

  test('is read and continued in turns by Erebos and Skep', async () => {
    const { theirs, ours, user, store, feeds, feed } = await both()
    expect(await ours.latest()).toBeUndefined()
    for (const n of [1, 2]) await theirs.addChapter({ author: user, content: n, timestamp: n * 1000 })
    for (const n of [3, 4]) await ours.append(n, { timestamp: n * 1000 })
    await theirs.addChapter({ author: user, content: 5, timestamp: 5000 })
    await ours.append(6, { timestamp: 6000, sign: true })

    expect(contents(await collect(theirs.createIterator()))).toEqual([6, 5, 4, 3, 2, 1])
    const reader = new TimelineReader({ store, feed: await feeds.createManifest(feed), format })
    expect(await collect(reader.createIterator())).toEqual(await collect(theirs.createIterator()))
    expect(contents(await collect(reader.iterate()))).toEqual([1, 2, 3, 4, 5, 6])
    expect(contents(await collect(reader.iterate({ from: 2000, to: 5000 })))).toEqual([2, 3, 4])
    expect(await reader.getChapterAt(3500)).toMatchObject({ content: 3 })
  })

  test('is followed through a gateway, and kept', async () => {
    const { theirs, user, url, feed } = await both()
    await theirs.addChapter({ author: user, content: 'old' })
    const { store, link } = await readingFrom(url)
    const reader = closing(new TimelineReader({ store, feed, format }))
    const following = reader.follow()
    expect((await following.next()).value).toMatchObject({ content: 'old' })
    await theirs.addChapter({ author: user, content: 'new' })
    expect((await following.next()).value).toMatchObject({ content: 'new' })

    await reader.keepOffline()
    await link.close()
    await store.collect()
    expect(contents(await collect(new TimelineReader({ store, feed, format }).iterate()))).toEqual(['old', 'new'])
  })

  test('shows a chapter as unsigned if it cannot verify the signature', async () => {
    const { theirs, ours, user, signBytes, store, feed } = await both()
    const ways = {
      digest: async (json) => hex(await signBytes([...keccak256(json)])),
      // This signs only the first 32 bytes, and so proves nothing.
      unhashed: async (json) => hex(await signBytes([...json])),
      short: async (json) => hex((await signBytes([...keccak256(json)])).slice(0, 64)),
    }
    const signatures = []
    for (const [content, sign] of Object.entries(ways)) {
      const chapter = createChapter({ author: user, content, previous: await theirs.getLatestChapterID() })
      signatures.push(await sign(Buffer.from(JSON.stringify(chapter))))
      await theirs.setLatestChapter({ ...chapter, signature: signatures.at(-1) })
    }
    await ours.append('after')
    const chapters = await collect(ours.iterate())
    expect(
      chapters.map(({ content, signature, unverifiedSignature }) => [content, signature, unverifiedSignature]),
    ).toEqual([
      ['digest', signatures[0], undefined],
      ['unhashed', undefined, signatures[1]],
      ['short', undefined, signatures[2]],
      ['after', undefined, undefined],
    ])
    expect(await ours.get(chapters[1].id)).toEqual(chapters[1])
    await expect(new TimelineReader({ store, feed }).get(chapters[1].id)).rejects.toMatchObject({
      code: 'INVALID_SIGNATURE',
    })
  })
})

test('what the format cannot do is refused by name', async () => {
  const [store, signer] = [await newStore(), createSigner()]
  const config = { store, signer, feed: { user: signer.address, name: 'x' }, format }
  const wallet = { address: signer.address, sign: (message) => signer.sign(message) }
  for (const Writer of [DataListWriter, TimelineWriter]) {
    expect(() => new Writer({ ...config, secret: new Uint8Array(32) })).toThrow(/secret/)
    expect(() => new Writer({ ...config, signer: wallet })).toThrow(/signDigest/)
    expect(() => new Writer({ ...config, format: 'erebos' })).toThrow(/format/)
    expect(() => new Writer({ ...config, feed: { ...config.feed, name: 'x'.repeat(33) } })).toThrow(/32 bytes/)
    const plain = closing(await openStore())
    expect(() => new Writer({ ...config, store: plain })).toThrow(/epochValidator/)
  }
  expect(() => new FeedReader(config)).toThrow(/@skep\/feeds\/epoch/)
})
