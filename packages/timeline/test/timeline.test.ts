import { getBlob, putBlob } from '@skep/blobs'
import { createFeedManifest, FeedWriter } from '@skep/feeds'
import { decodeUtf8, encodeUtf8, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import { createSigner } from '@skep/secp256k1'
import { exportArchive, importArchive, openStore } from '@skep/store'
import { closing, collect, record, spyRemote } from '@skep/testing'
import { createChapter, signChapter, TimelineReader, TimelineWriter, validateChapter } from '@skep/timeline'
import { firstValueFrom, lastValueFrom, toArray } from 'rxjs'
import { expect, test } from 'vitest'

const signer = createSigner('11'.repeat(32))
const feed = { user: signer.address, name: 'news' }
const upTo = (count) => Array.from({ length: count }, (_, i) => i)
const contents = (chapters) => chapters.map(({ content }) => content)
const read = async (chapters) => contents(await collect(chapters))

async function device({ count = 0, ...config } = {}) {
  const store = closing(await openStore())
  const writer = new TimelineWriter({ store, feed, signer, ...config })
  const chapters = await Promise.all(upTo(count).map((i) => writer.addChapter({ content: i, timestamp: i * 10 })))
  return { store, writer, chapters, reader: new TimelineReader({ store, feed, ...config }) }
}

test("stores chapters in Erebos's JSON form", async () => {
  const { store, writer, reader } = await device()
  expect([await reader.getLatestChapterID(), await reader.getLatestChapter()]).toEqual([null, null])
  const first = await writer.addChapter({ content: { hello: 'world' }, timestamp: 5 })
  const second = await writer.createAddChapter({ type: 'text/plain' })({ content: 'two' })

  expect(JSON.parse(decodeUtf8(await getBlob(store, first.id)))).toEqual({
    protocol: 'timeline',
    version: '1.0.0',
    type: 'application/json',
    timestamp: 5,
    author: signer.address,
    content: { hello: 'world' },
    previous: null,
  })
  expect(await reader.getLatestChapter()).toEqual(second)
  expect(second).toMatchObject({ type: 'text/plain', previous: first.id })
  expect(() => validateChapter({ protocol: 'timeline', version: '2.0.0' })).toThrow('has version "2.0.0"')
  expect(() => validateChapter(null)).toThrow('not a chapter')
})

test("100 calls at once from two writers make one chain, and leave the caller's objects alone", async () => {
  const { store, writer, reader } = await device()
  const writers = [writer, new TimelineWriter({ store, feed, signer })]
  const reused = { content: { n: 0 } }
  const added = upTo(100).map((n) => writers[n % 2].addChapter(Object.assign(reused.content, { n }) && reused))
  await Promise.all(added)

  expect(reused).toEqual({ content: { n: 99 } })
  expect((await read(reader.createIterator())).map(({ n }) => n)).toEqual(upTo(100).reverse())
})

test('chapters that are posted and then made the latest together read in both directions', async () => {
  const { writer, reader, chapters } = await device({ count: 1 })
  const posted = await writer.postChapter(createChapter({ content: 1, previous: chapters[0].id, timestamp: 10 }))
  await writer.setLatestChapterID(await writer.postChapter({ content: 2, previous: posted, timestamp: 20 }))
  await writer.setLatestChapter({ content: 3, previous: await reader.getLatestChapterID(), timestamp: 30 })

  expect([await read(reader.createIterator()), await read(reader.createForwardIterator())]).toEqual([
    [3, 2, 1, 0],
    [0, 1, 2, 3],
  ])
  expect([(await reader.getChapterAt(15)).content, await read(reader.createForwardIterator({ from: 15 }))]).toEqual([
    1,
    [2, 3],
  ])
  await expect(writer.setLatestChapterID('ab'.repeat(32))).rejects.toMatchObject({ code: 'CHUNK_MISSING' })
})

test('finds a time in logarithmic reads', async () => {
  const [source, { store, reader }] = [await device({ count: 1000 }), await device()]
  const remote = spyRemote(source.store)
  store.connect(remote)
  expect(await read(reader.createForwardIterator({ from: 6995, to: 7020 }))).toEqual([700, 701])
  expect(remote.asked.length).toBeLessThan(70)
  const found = await Promise.all([-1, 0, 9, 10, 1e9].map((time) => reader.getChapterAt(time)))
  expect(found.map((chapter) => chapter?.content)).toEqual([undefined, 0, 0, 1, 999])
})

test('a loader stops at its oldest id, at the first chapter, or when its subscriber leaves', async () => {
  const [{ store: source, chapters }, { store, reader }] = [await device({ count: 20 }), await device()]
  const remote = spyRemote(source)
  store.connect(remote)
  expect((await firstValueFrom(reader.createLoader(chapters[19].id, chapters[0].id))).content).toBe(19)

  expect(contents(await reader.getChapters(chapters[5].id, `0x${chapters[2].id.toUpperCase()}`))).toEqual([5, 4, 3])
  expect(remote.asked).toEqual([19, 5, 4, 3].map((i) => chapters[i].id))
  expect(contents(await lastValueFrom(reader.createLoader(chapters[2].id, 'ab'.repeat(32)).pipe(toArray())))).toEqual([
    2, 1, 0,
  ])
  expect(await reader.getChapters(chapters[2].id, chapters[2].id)).toEqual([])
})

test('live gives each new chapter once and in order, however many arrive together', async () => {
  const [author, relay, follower] = [await device({ count: 3 }), await device(), await device()]
  const link = author.store.connect(relay.store)
  await link.flushed()
  await link.close()
  follower.store.connect(relay.store)
  const streams = [
    record(author.reader.live()),
    record(follower.reader.live()),
    record(follower.reader.live({ interval: 5 })),
    record(follower.reader.live({ previous: author.chapters[1].id })),
    record(follower.reader.live({ timestamp: 0 })),
  ]
  const [watched, polled] = [
    record(follower.reader.pollLatestChapter()),
    record(follower.reader.pollLatestChapter({ interval: 5 })),
  ]

  await Promise.all([3, 4, 5, 6].map((content) => author.writer.addChapter({ content })))
  author.store.connect(relay.store)
  await expect
    .poll(() => streams.map((stream) => contents(stream.flat()).join('')))
    .toEqual(['3456', '3456', '3456', '23456', '123456'])
  await expect.poll(() => [watched.at(-1)?.content, polled.at(-1)?.content, polled.at(-2)?.content]).toEqual([6, 6, 6])
})

test('a signature is checked where a chapter has one', async () => {
  const { store, writer, reader } = await device()
  const guest = createSigner()
  const unsigned = createChapter({ author: guest.address, content: 'by a guest' })
  const likeErebos = {
    ...unsigned,
    signature: `0x${toHex(await guest.signDigest(keccak256(encodeUtf8(JSON.stringify(unsigned)))))}`,
  }
  for (const chapter of [likeErebos, await signChapter(unsigned, guest)]) {
    expect(await reader.getChapter(await writer.postChapter(chapter))).toMatchObject(chapter)
  }
  const own = await writer.addChapter({ content: 'mine' }, { sign: true })
  expect(await reader.getLatestChapter()).toEqual({ ...own, signature: expect.stringMatching(/^0x[0-9a-f]{130}$/) })

  const forged = { ...likeErebos, content: 'not by the guest' }
  await expect(writer.postChapter(forged)).rejects.toMatchObject({ code: 'INVALID_SIGNATURE' })
  await expect(reader.getChapter(await putBlob(store, JSON.stringify(forged)))).rejects.toMatchObject({
    code: 'INVALID_SIGNATURE',
  })
})

test('bad chapters are reported and skipped in both directions', async () => {
  const { store, writer, reader } = await device({ count: 2 })
  const raw = new FeedWriter({ store, feed, signer })
  await raw.appendReference(await putBlob(store, 'not JSON'))
  await raw.append('not a reference')
  await writer.addChapter({ content: 2 })

  const problems = record(reader.problems)
  expect(await read(reader.createIterator())).toEqual([2, 1, 0])
  expect(problems).toMatchObject([
    { code: 'MALFORMED', message: expect.stringContaining('not JSON') },
    { code: 'MALFORMED', details: { index: 3 } },
  ])
  expect(await read(reader.createForwardIterator())).toEqual([0, 1, 2])
  await expect(writer.addChapter({ content: 1n })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
})

test('a feed manifest names a timeline', async () => {
  const { store } = await device({ count: 1 })
  const manifest = await createFeedManifest(store, feed)
  await new TimelineWriter({ store, feed: manifest, signer }).addChapter({ content: 1 })
  expect(await read(new TimelineReader({ store, feed: manifest }).createIterator())).toEqual([1, 0])
})

test('a private timeline shows a relay nothing', async () => {
  const secret = '42'.repeat(32)
  const [author, relay, friend] = [await device({ secret }), await device(), await device({ secret })]
  await author.writer.addChapter({ content: 'meet at noon' })
  await author.store.connect(relay.store).flushed()
  friend.store.connect(relay.store)

  expect([await read(friend.reader.createIterator()), await read(relay.reader.createIterator())]).toEqual([
    ['meet at noon'],
    [],
  ])
  expect(Buffer.concat(await collect(exportArchive(relay.store))).includes('meet at')).toBe(false)
})

test.each([
  [['a1', 'a2'], ['b1'], ['b1', 'a2', 'a1', 0]],
  [['a1'], ['b1', 'b2'], ['a1', 'b2', 'b1', 0]],
])('after a fork of %j and %j, resolving leaves one chain with every chapter', async (first, second, expected) => {
  const [laptop, phone, relay] = [await device({ count: 1 }), await device(), await device()]
  await importArchive(phone.store, exportArchive(laptop.store))
  for (const content of first) await laptop.writer.addChapter({ content })
  for (const content of second) await phone.writer.addChapter({ content })
  await laptop.store.connect(relay.store).flushed()
  const link = phone.store.connect(relay.store)
  await link.flushed()

  expect(await phone.writer.forks()).toMatchObject([{ index: 1 }])
  await phone.writer.resolveForks()
  await link.flushed()
  for (const { reader } of [laptop, phone, relay]) expect(await read(reader.createIterator())).toEqual(expected)
})

test('a dropped timeline starts a new chain, which survives collection', async () => {
  const { store, writer, reader } = await device({ count: 3 })
  await writer.drop()
  await writer.addChapter({ content: 'new' })
  await store.collect()
  expect(await read(reader.createIterator())).toEqual(['new'])
})
