import { FeedWriter } from '@skep/feeds'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, collect, record, seededRandom, spyRemote } from '@skep/testing'
import type { Entry } from '@skep/tree'
import { SignedMapReader, SignedMapWriter, type Snapshot } from '@skep/tree/signed'
import { expect, test } from 'vitest'
import { applyTo, changesOf, expectAgreement, randomChanges, show } from './model.js'

const signer = createSigner()
const feed = { user: signer.address, name: 'map' }
const put = (key: string, value = key) => ({ key: encodeUtf8(key), value: encodeUtf8(value) })
const keysOf = async (map: SignedMapReader) =>
  (await collect((await map.snapshot()).entries())).map(({ key }) => decodeUtf8(key))

test.each([undefined, '09'.repeat(32)])('every version agrees with a sorted array, elsewhere too', async (secret) => {
  const [random, store, other] = [seededRandom(secret ? 1 : 2), closing(await openStore()), closing(await openStore())]
  other.connect(store)
  const [writer, reader] = [
    new SignedMapWriter({ store, feed, signer, secret }),
    new SignedMapReader({ store: other, feed, secret }),
  ]
  const updates = record(reader.live())
  const models: Entry[][] = [[]]
  for (let version = 1; version <= 70; version++) {
    const changes = randomChanges(random, version % 50 === 2 ? 150 : 1 + random.int(3))
    models.push(applyTo(models.at(-1)!, changes))
    const snapshot = await writer.batch(changes)
    if (version % 4 === 0)
      await expectAgreement(version % 8 ? snapshot : await reader.snapshot(), models[version]!, random)
  }
  for (let i = 0; i < 8; i++) {
    const [from, to, reverse] = [random.int(71), random.int(71), i % 2 === 0]
    const [before, after] = [await reader.snapshot({ version: from }), await writer.snapshot({ version: to })]
    await expectAgreement(before, models[from]!, random)
    const found = (await collect(before.diff(after, { reverse }))).map(({ key, after }) => ({ key, value: after }))
    expect(show(reverse ? found.reverse() : found)).toBe(show(changesOf(models[from]!, models[to]!)))
  }
  await expect.poll(() => updates.length, { timeout: 20_000 }).toBe(70)
  expect(show(updates.reduce((model, { changes }) => applyTo(model, changes), [] as Entry[]))).toBe(show(models[70]!))
  await expect(reader.snapshot({ version: 71 })).rejects.toMatchObject({ code: 'NOT_FOUND' })
})

test('opens by a bounded tail, and loses no write of two writers at once', async () => {
  const [store, other] = [closing(await openStore()), closing(await openStore())]
  const writers = [0, 1].map(() => new SignedMapWriter({ store, feed, signer }))
  const next = async (latest: Snapshot) => [put(String(await latest.count()))]
  await Promise.all(Array.from({ length: 191 }, (_, i) => writers[i % 2]!.batch(next)))

  const remote = spyRemote(store)
  other.connect(remote)
  expect(await (await new SignedMapReader({ store: other, feed }).snapshot()).count()).toBe(191)
  expect(remote.asked.length).toBeLessThan(60)
})

test('reports and skips a malformed update, and goes on after it', async () => {
  const store = closing(await openStore())
  const [writer, reader] = [new SignedMapWriter({ store, feed, signer }), new SignedMapReader({ store, feed })]
  const problems = record(reader.problems)
  await writer.batch([put('a')])
  await new FeedWriter({ store, feed, signer }).append(Uint8Array.of(1, 0, 5))
  expect(await keysOf(reader)).toEqual(['a'])
  expect(problems).toMatchObject([{ code: 'MALFORMED', details: { user: signer.address, index: 1 } }])
  await writer.batch([put('b')])
  expect(await keysOf(new SignedMapReader({ store, feed }))).toEqual(['a', 'b'])
})

test('does not write over an update in a newer format', async () => {
  const store = closing(await openStore())
  await new FeedWriter({ store, feed, signer }).append(Uint8Array.of(2, 0, 0))
  await expect(new SignedMapWriter({ store, feed, signer }).batch([put('a')])).rejects.toThrow(/has version 2, not 1/)
})

test('with release, keeps only the latest tree, and drop lets go of all', async () => {
  const store = closing(await openStore())
  const writer = new SignedMapWriter({ store, feed, signer })
  for (let round = 0; round < 10; round++) {
    const changes = Array.from({ length: 100 }, (_, i) => put(`key ${i}`, `${round % 3}`.repeat(100)))
    await writer.batch(changes, { release: true })
  }
  await store.collect()
  expect((await store.stats()).bytes).toBeLessThan(15_000)
  expect(await keysOf(new SignedMapReader({ store, feed }))).toHaveLength(100)
  await writer.drop()
  await store.collect()
  expect([(await store.stats()).chunks, await keysOf(writer)]).toEqual([0, []])
})

test.each([
  [3, 40],
  [40, 3],
])('joins %i and %i writes that one key made on two devices', async (...counts) => {
  const stores = [closing(await openStore()), closing(await openStore())] as const
  const writers = stores.map((store) => new SignedMapWriter({ store, feed, signer }))
  for (const [side, writer] of writers.entries())
    for (let i = 0; i < counts[side]!; i++) await writer.batch([put(`${side}/${i}`)])
  const link = stores[0].connect(stores[1])
  await expect.poll(async () => (await writers[0]!.forks()).length, { timeout: 20_000 }).toBe(3)

  expect(await writers[0]!.resolveForks()).toBe(3)
  await link.flushed()
  for (const writer of writers) expect(await keysOf(writer)).toHaveLength(43)
})

test('joining a fork does not bring back what its own device deleted afterwards', async () => {
  const stores = [closing(await openStore()), closing(await openStore())] as const
  const [ours, theirs] = stores.map((store) => new SignedMapWriter({ store, feed, signer }))
  await theirs!.batch([put('theirs')])
  await ours!.batch([put('gone'), put('ours')])
  await ours!.batch([{ key: encodeUtf8('gone') }])
  stores[0].connect(stores[1])
  await expect.poll(async () => (await ours!.forks()).length).toBe(1)

  await ours!.resolveForks()
  expect(await keysOf(ours!)).toEqual(['ours', 'theirs'])
})
