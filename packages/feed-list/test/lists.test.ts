import { ChunkListReader, ChunkListWriter, DataListReader, DataListWriter } from '@skep/feed-list'
import { FeedWriter } from '@skep/feeds'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, collect, pattern, record, spyRemote, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'

const signer = createSigner()
const feed = { user: signer.address, name: 'list' }
const open = async (name?) => ({ store: closing(await openStore({ name })), signer, feed })

test('bytes of any size, and text, read back as written', async () => {
  const config = await open()
  const writer = new ChunkListWriter(config)
  const entries = [0, 40, 72, 4096, 10_000].map((size) => pattern(size))
  expect(await writer.pushMany(entries)).toEqual([0, 1, 2, 3, 4])
  expect(await writer.push('hi')).toBe(5)
  const reader = new ChunkListReader({ store: config.store, feed: writer.getID() })
  expect(await collect(reader.createForwardsIterator())).toEqual([...entries, Uint8Array.of(104, 105)])
  expect((await ChunkListWriter.open(config)).length).toBe(6)
  expect(await new DataListReader(config).getLength()).toBe(0)
})

test('a reopened writer continues at the end, also on a new device', async () => {
  const name = tempFolder()
  const first = await open(name)
  await new DataListWriter(first).pushMany(['a', 'b'])
  await first.store.close()
  const again = await open(name)
  const writer = new DataListWriter(again)
  expect([await writer.push('c'), writer.length]).toEqual([2, 3])
  const fresh = await open()
  fresh.store.connect(again.store)
  expect((await DataListWriter.open(fresh)).length).toBe(3)
})

test('null is a value, and bounds of 0 or reversed ones end', async () => {
  const list = new DataListWriter(await open())
  expect(await collect(list.createBackwardsIterator(list.length - 1))).toEqual([])
  await list.pushMany([null, 0, null, false])
  expect([await list.load(0), await list.load(4)]).toEqual([null, undefined])
  const forwards = list.createForwardsIterator()
  expect([await collect(forwards), forwards.length]).toEqual([[null, 0, null, false], 4])
  expect(await collect(list.createForwardsIterator(0, 0))).toEqual([null])
  expect(await collect(list.createForwardsIterator(2, 99))).toEqual([null, false])
  expect(await collect(list.createForwardsIterator(3, 1))).toEqual([])
  expect(await collect(list.createBackwardsIterator())).toEqual([false, null, 0, null])
  expect(await collect(list.createBackwardsIterator(0))).toEqual([null])
  expect(await collect(list.createBackwardsIterator(1, 3))).toEqual([])
  expect(() => list.createForwardsIterator(-1)).toThrow(/minIndex/)
})

test('a batch with a value that is not JSON stores nothing', async () => {
  const list = new DataListWriter(await open())
  for (const wrong of [undefined, 1n])
    await expect(list.pushMany([1, wrong])).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
  expect(await list.getLength()).toBe(0)
})

test('pushes at once, from two writers, each get an index', async () => {
  const config = await open()
  const writers = [new DataListWriter(config), new DataListWriter(config)]
  const all = [...Array(40).keys()]
  expect(await Promise.all(all.map((i) => writers[i % 2].push(i)))).toEqual(all)
})

test('a private list is read ahead in few requests, then followed live', async () => {
  const secret = '09'.repeat(32)
  const [here, there] = [await open(), await open()]
  const writer = new DataListWriter({ ...here, secret })
  await writer.pushMany([...Array(200).keys()])
  const remote = spyRemote(here.store)
  let requests = 0
  there.store.connect({ ...remote, getMany: (...args) => ++requests && remote.getMany(...args) })
  const reader = new DataListReader({ ...there, secret })
  expect(await collect(reader.createForwardsIterator())).toHaveLength(200)
  expect(requests).toBeLessThan(20)
  const seen = record(reader.live({ from: 199 }))
  await writer.pushMany([null, 'x'])
  await expect.poll(() => seen).toEqual([199, null, 'x'].map((value, i) => ({ index: 199 + i, value })))
  expect(await new DataListReader(there).getLength()).toBe(0)
})

test('an entry that does not decode is reported with its writer and index, and skipped', async () => {
  const config = await open()
  const list = new DataListWriter(config)
  const raw = new FeedWriter({ ...config, feed: { ...list.getID(), name: 'skep/data-list' } })
  await raw.appendMany(['\x01{', '\x02{}'])
  await list.push('sound')
  const problems = record(list.problems)
  expect(await collect(list.createForwardsIterator())).toEqual(['sound'])
  expect(problems).toMatchObject(
    ['MALFORMED', 'UNSUPPORTED_VERSION'].map((code, index) => ({ code, details: { user: feed.user, index } })),
  )
  await expect(list.load(0)).rejects.toMatchObject({ code: 'MALFORMED' })
})
