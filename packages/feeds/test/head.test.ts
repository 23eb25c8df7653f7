import { createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { concatBytes, decodeUtf8, encodeUtf8, fromHex } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import { keccak256 } from '@skep/keccak'
import { createMemoryBackend } from '@skep/shed'
import { exportArchive, importArchive } from '@skep/store'
import { collect, record, spyRemote, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { device, numbers, signer, textOf, texts } from './setup.js'

/** A remote with a long feed, which signs each update only when it is asked for. */
function longFeed(reader, length) {
  const indexes = new Map(Array.from({ length }, (_, index) => [reader.address(index), index]))
  const sign = (index) => {
    const id = keccak256(concatBytes([fromHex(reader.topic), fromHex(index.toString(16).padStart(16, '0'))]))
    return createSingleOwnerChunk({ id, signer, wrapped: createContentChunk(encodeUtf8(String(index))).data })
  }
  const remote = {
    reads: 0,
    getMany(addresses) {
      remote.reads += addresses.length
      return Promise.all(addresses.map((address) => (indexes.has(address) ? sign(indexes.get(address)) : undefined)))
    },
    putMany: async () => {},
    watch: () => new Promise(() => {}),
  }
  return remote
}

test('finds the head of 100,000 updates in few reads, and in one for it and one for its rulings once it is known, also after a restart', async () => {
  const name = tempFolder()
  const first = await device({ name })
  const remote = longFeed(first.reader, 100_000)
  first.store.connect(remote)
  expect(textOf(await first.reader.latest())).toBe('99999')
  expect(remote.reads).toBeLessThan(55)
  await first.store.close()

  const second = await device({ name })
  remote.reads = 0
  second.store.connect(remote)
  expect([textOf(await second.reader.latest()), remote.reads]).toEqual(['99999', 2])
})

test('finds every length', async () => {
  for (const length of [0, 1, 2, 3, 4, 5, 6, 7, 127, 128, 129, 130, 255, 256, 257, 258, 777]) {
    const { store, reader } = await device()
    store.connect(longFeed(reader, length))
    expect(await reader.length()).toBe(length)
  }
})

test('a writer that has written never waits for a remote', async () => {
  const { store, writer } = await device()
  await writer.append('first')
  const remote = spyRemote((await device()).store)
  remote.mode = 'silent'
  store.connect(remote)

  await writer.append('second')
  expect([textOf(await writer.latest()), remote.asked]).toEqual(['second', []])
})

test.each([
  ['failing', 'REMOTE_FAILED'],
  ['silent', 'TIMEOUT'],
])('a %s remote is an error, never an older head or a restart at 0', async (mode, code) => {
  const [source, stale, fresh] = [await device(), await device(), await device()]
  const remote = spyRemote(source.store)
  for (const { store } of [stale, fresh]) store.connect(remote)
  await source.writer.append('0')
  await stale.reader.latest()
  await source.writer.append('1')

  remote.mode = mode
  const options = { timeout: mode === 'silent' ? 20 : undefined }
  await expect(stale.reader.latest(options)).rejects.toMatchObject({ code })
  await expect(fresh.writer.append('2', options)).rejects.toMatchObject({ code })
  remote.mode = 'working'
  expect((await fresh.writer.append('2')).index).toBe(2)
})

test('a head that was evicted is missing, not older', async () => {
  const [source, { store, reader }] = [await device(), await device()]
  await source.writer.appendMany(numbers(3))
  const link = store.connect(source.store)
  await reader.latest()
  await link.close()
  await store.collect()
  await expect(reader.latest()).rejects.toMatchObject({ code: 'CHUNK_MISSING' })
})

test('an old backup catches up before it writes, and a restarted writer goes on while its remote is down', async () => {
  const [original, restored, offline] = [await device(), await device(), await device()]
  await original.writer.append('0')
  for (const { store } of [restored, offline]) await importArchive(store, exportArchive(original.store))
  await original.writer.appendMany(['1', '2'])

  restored.store.connect(original.store)
  offline.store.connect(Object.assign(spyRemote(original.store), { mode: 'silent' }))
  expect([(await restored.writer.append('3')).index, (await offline.writer.append('x')).index]).toEqual([3, 1])
})

test('one key on two devices: the fork is reported, both writes are kept, and the owner goes on', async () => {
  const [laptop, phone, relay, stranger] = [await device(), await device(), await device(), await device()]
  await laptop.writer.appendMany(['laptop 0', 'laptop 1', 'laptop 2'])
  await phone.writer.appendMany(['phone 0', 'phone 1'])
  const detected = record(phone.store.forks.detected)
  await laptop.store.connect(relay.store).flushed()
  const link = phone.store.connect(relay.store)
  await link.flushed()

  expect(detected).toHaveLength(2)
  expect((await phone.writer.forks()).map(({ updates }) => updates.map(textOf))).toEqual([
    ['phone 0', 'laptop 0'],
    ['phone 1', 'laptop 1'],
  ])
  expect(await phone.writer.resolveForks()).toBe(2)
  await phone.writer.append('onwards')
  await link.flushed()

  stranger.store.connect(relay.store)
  for (const { reader } of [laptop, phone, stranger]) {
    expect(await texts(reader.iterate())).toEqual(['laptop 0', 'laptop 1', 'laptop 2', 'phone 0', 'phone 1', 'onwards'])
  }
  expect(await phone.writer.forks()).toEqual([])
})

test('a dropped feed frees its chunks, and starts again at the next index', async () => {
  const { store, writer } = await device()
  await writer.appendMany(numbers(3))
  await writer.drop()
  await store.collect()
  expect([(await store.stats()).chunks, await writer.length(), (await writer.append('again')).index]).toEqual([0, 0, 3])
})

test('a dropped feed that exists nowhere else starts afresh, so collection cannot take its beginning', async () => {
  const { store, writer } = await device()
  await writer.appendMany(numbers(3))
  await writer.drop()
  await writer.append('again')
  await store.collect()
  const stranger = await device()
  stranger.store.connect(store)
  for (const reader of [writer, stranger.reader])
    expect((await collect(reader.iterate())).map(({ index, payload }) => [index, decodeUtf8(payload)])).toEqual([
      [3, 'again'],
    ])
})

test('a dropped feed that a remote has goes on from the cache while offline', async () => {
  const [{ store, writer }, relay] = [await device(), await device()]
  const link = store.connect(relay.store)
  await writer.appendMany(numbers(3))
  await link.flushed()
  await link.close()
  await writer.drop()
  expect((await writer.append('next')).index).toBe(3)
})

test('a writer continues from its remote after another tab has dropped the feed', async () => {
  const lock = new TaskQueue()
  const sharing = { isolate: (task) => lock.run(task), post() {}, listen() {} }
  const backend = { ...createMemoryBackend(), sharing, async close() {} }
  const [tab, other, relay] = [await device({ backend }), await device({ backend }), await device()]
  const link = tab.store.connect(relay.store)
  await tab.writer.appendMany(numbers(3))
  await link.flushed()
  await other.writer.drop()
  await other.store.collect()

  expect((await tab.writer.append('next')).index).toBe(3)
})
