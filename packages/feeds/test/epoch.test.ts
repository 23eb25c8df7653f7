import { readFeedManifest } from '@skep/feeds'
import {
  acceptEpochUpdate,
  createEpochFeedManifest,
  decodeEpochUpdate,
  EpochFeedReader,
  EpochFeedWriter,
  epochAddress,
  epochDigest,
  epochTopic,
  epochValidator,
  nextEpoch,
} from '@skep/feeds/epoch'
import { decodeUtf8, toHex } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, hasVectors, readVectors, seededRandom, spyRemote } from '@skep/testing'
import { describe, expect, test } from 'vitest'

const signer = createSigner('de'.repeat(32))
const feed = { user: signer.address, name: 'test' }
const START = 1_500_000_000
const open = async () => closing(await openStore({ validators: [epochValidator] }))
const textOf = (update) => (update ? decodeUtf8(update.data) : null)
const sign = (draft, key = signer) => ({ ...draft, signature: key.signDigest(epochDigest(draft)) })

describe.skipIf(!hasVectors())('as Swarm 0.5 does', () => {
  const vectors = () => readVectors('swarm-0.5/feeds.json')
  const base64 = (text) => new Uint8Array(Buffer.from(text, 'base64'))

  test('makes topics', () => {
    // Where a query has `topic`, the HTTP route has rules of its own, and the clients' answer is the one to match.
    for (const { query, topic, cliTopic } of vectors().topics.filter(({ status }) => status === 200))
      expect(`0x${epochTopic({ name: query.name, topic: query.topic ?? query.relatedcontent })}`).toBe(
        cliTopic ?? topic,
      )
  })

  test('encodes, signs and addresses updates and their manifests', async () => {
    const store = await open()
    for (const { topic, epoch, data, digest, signature, address, chunk, feedManifest } of vectors().updates) {
      const draft = { feed: { user: signer.address, topic }, epoch, data: base64(data) }
      expect(toHex(epochDigest(draft))).toBe(digest)
      const update = await new EpochFeedWriter({ store, signer, feed: draft.feed }).update(draft.data, { epoch })
      expect([update.address, toHex(update.signature)]).toEqual([address, signature])
      expect(toHex((await store.get(address)).data)).toBe(toHex(base64(chunk)))
      expect(decodeEpochUpdate(base64(chunk))).toEqual(update)
      expect(await createEpochFeedManifest(store, draft.feed)).toBe(feedManifest)
    }
  })

  test('chooses the next epoch', () => {
    for (const { last, now, next } of vectors().nextEpoch)
      expect(nextEpoch(last.time === 0 ? undefined : last, now)).toEqual(next)
  })

  test('writes series of updates, and looks them up', async () => {
    const store = await open()
    for (const { topic, updates, lookups, nextEpochFromNode } of vectors().series) {
      const config = { store, signer, feed: { user: signer.address, topic } }
      const writer = new EpochFeedWriter(config)
      for (const { epoch, text, address } of updates)
        expect(await writer.update(text, { time: epoch.time })).toMatchObject({ epoch, address })
      for (const { time, text } of lookups)
        expect(textOf(await new EpochFeedReader(config).lookup({ time }))).toBe(text)
      expect(await writer.nextEpoch({ time: nextEpochFromNode.time })).toEqual(nextEpochFromNode)
    }
  })
})

test('a lookup gives the last update by its time, whatever the hint', async () => {
  const [store, random] = [await open(), seededRandom(5)]
  const writer = new EpochFeedWriter({ store, feed, signer })
  const updates = []
  for (let i = 0, time = START; i < 80; i++) {
    time += random.int(random.pick([1, 2, 5, 300, 1e8])) + (updates.at(-1)?.epoch.level === 0 ? 1 : 0)
    updates.push(await writer.update(`${i}`, { time }))
  }
  for (let i = 0; i < 150; i++) {
    const time = random.pick(updates).epoch.time + random.int(5) - 2
    const hint = random.pick([undefined, random.pick(updates).epoch, { time: START - 5, level: random.int(32) }])
    const reader = random.pick([writer, new EpochFeedReader({ store, feed })])
    expect(await reader.lookup({ time, hint })).toEqual(updates.findLast(({ epoch }) => epoch.time <= time))
  }
})

test('updates sync through a relay, and a hint shortens the search', async () => {
  const [store, relay, cold, hinted] = await Promise.all([open(), open(), open(), open()])
  const link = store.connect(relay)
  const writer = new EpochFeedWriter({ store, feed, signer })
  const updates = []
  for (let i = 0; i < 40; i++) updates.push(await writer.update(`${i}`, { time: START + i }))
  await link.flushed()

  const readsOf = async (store, hint) => {
    const remote = spyRemote(relay)
    store.connect(remote)
    expect(textOf(await new EpochFeedReader({ store, feed }).lookup({ time: START + 39, hint }))).toBe('39')
    return remote.asked.length
  }
  expect(await readsOf(cold)).toBeLessThanOrEqual(40)
  expect(await readsOf(hinted, updates[38].epoch)).toBeLessThanOrEqual(3)
})

test('a failing remote is an error, and never an empty or older feed', async () => {
  const [relay, store] = [await open(), await open()]
  await new EpochFeedWriter({ store: relay, feed, signer }).update('first', { time: START })
  const remote = spyRemote(relay)
  store.connect(remote, { push: 'none' })
  const writer = new EpochFeedWriter({ store, feed, signer })
  const reader = new EpochFeedReader({ store, feed })

  remote.mode = 'failing'
  await expect(reader.lookup()).rejects.toMatchObject({ code: 'REMOTE_FAILED' })
  await expect(writer.update('second')).rejects.toMatchObject({ code: 'REMOTE_FAILED' })
  remote.mode = 'working'
  expect((await writer.update('second', { time: START })).epoch.level).toBe(30)

  remote.mode = 'silent'
  await expect(reader.lookup({ timeout: 20 })).rejects.toMatchObject({ code: 'TIMEOUT' })
  await writer.update('third')
  expect(textOf(await writer.lookup())).toBe('third')
})

test('writers that share a key each get an epoch, also beyond the room in one second', async () => {
  const store = await open()
  const writers = [0, 1].map(() => new EpochFeedWriter({ store, feed, signer }))
  const updates = await Promise.all(Array.from({ length: 34 }, (_, i) => writers[i % 2].update(`${i}`)))
  expect(new Set(updates.map(({ address }) => address)).size).toBe(34)
  expect(textOf(await new EpochFeedReader({ store, feed }).lookup())).toBe('33')
})

test('an update follows the last one even if the clock is behind it', async () => {
  const store = await open()
  const time = Math.floor(Date.now() / 1000) + 86_400
  await new EpochFeedWriter({ store, feed, signer }).update('tomorrow', { time })
  const writer = new EpochFeedWriter({ store, feed, signer })
  await expect(writer.update('past', { time: time - 1 })).rejects.toThrow(`from ${time} on`)
  await writer.update('next')
  expect(textOf(await writer.lookup())).toBe('next')
})

test('accepts what the user signed elsewhere, and nothing else', async () => {
  const store = await open()
  const draft = { feed, epoch: { time: START, level: 31 }, data: 'hello' }
  const update = sign(draft)
  const prefixed = update.signature.with(64, update.signature[64] + 27)
  for (const bad of [
    sign(draft, createSigner()),
    { ...update, data: 'other' },
    { ...update, signature: prefixed },
    { ...update, signature: '0x12' },
    { ...update, signature: undefined },
  ])
    await expect(acceptEpochUpdate(store, bad)).rejects.toMatchObject({ code: 'INVALID_SIGNATURE' })

  await acceptEpochUpdate(store, update)
  await acceptEpochUpdate(store, { ...update, signature: `0x${toHex(update.signature)}` })
  await expect(acceptEpochUpdate(store, sign({ ...draft, data: 'b' }))).rejects.toMatchObject({ code: 'SLOT_TAKEN' })
  expect(textOf(await new EpochFeedReader({ store, feed }).get(draft.epoch))).toBe('hello')
  await expect(acceptEpochUpdate(closing(await openStore()), update)).rejects.toThrow('epochValidator')
})

test('the validator refuses a chunk with any byte changed, or at another address', async () => {
  const store = await open()
  const chunk = await store.get((await new EpochFeedWriter({ store, feed, signer }).update('x')).address)
  expect(epochValidator.validate(chunk)).toBe(true)
  for (const [i, byte] of chunk.data.entries())
    expect(epochValidator.validate({ ...chunk, data: Uint8Array.from(chunk.data).with(i, byte ^ 1) })).toBe(false)
  expect(epochValidator.validate({ ...chunk, address: epochAddress(feed, { time: 0, level: 3 }) })).toBe(false)
  expect(epochValidator.validate({ ...chunk, data: new Uint8Array(3) })).toBe(false)
})

test('one key on two devices is a fork that the store keeps', async () => {
  const [a, b] = [await open(), await open()]
  const { address } = await new EpochFeedWriter({ store: a, feed, signer }).update('a', { time: START })
  await new EpochFeedWriter({ store: b, feed, signer }).update('b', { time: START })
  await a.connect(b).flushed()
  expect((await b.forks.get(address)).rivals.map(({ data }) => textOf(decodeEpochUpdate(data)))).toEqual(['a'])
})

test('a manifest names its feed', async () => {
  const store = await open()
  const reference = await createEpochFeedManifest(store, feed)
  expect(await readFeedManifest(store, reference)).toEqual({ user: signer.address, topic: '74657374'.padEnd(64, '0') })
})

test('refuses bad arguments by name', async () => {
  const store = await open()
  const writer = new EpochFeedWriter({ store, feed, signer })
  expect(() => epochTopic({ name: 'ä'.repeat(17) })).toThrow('at most 32 bytes, but is 34 bytes')
  expect(() => new EpochFeedWriter({ store, feed, signer: createSigner() })).toThrow('cannot update a feed of')
  await expect(writer.update('')).rejects.toThrow('not empty')
  await expect(writer.update(new Uint8Array(3964))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' })
  await expect(writer.update('x', { epoch: { time: 1, level: 32 } })).rejects.toThrow('level must be')
  await expect(writer.lookup({ time: Date.now() })).rejects.toThrow('Unix seconds')
})
