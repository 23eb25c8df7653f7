import { hashBlob, putBlob } from '@skep/blobs'
import { decodeMantarayNode, encodeMantarayNode } from '@skep/blobs/internal'
import { createContentChunk, createSingleOwnerChunk, readSingleOwnerChunk } from '@skep/chunk'
import { createFeedManifest, FeedReader, FeedWriter, feedTopic, getUpdateContent, readFeedManifest } from '@skep/feeds'
import { concatBytes, encodeUtf8, fromHex, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import { createSigner } from '@skep/secp256k1'
import { exportArchive } from '@skep/store'
import { collect, hasVectors, pattern, readVectors, record, spyRemote } from '@skep/testing'
import { expect, test } from 'vitest'
import { device, feed, numbers, signer, textOf, texts } from './setup.js'

test.skipIf(!hasVectors())('reads the updates that bee-js wrote, and writes the same', async () => {
  const { privateKey, owner, topicName, topic, ids, updates } = readVectors('bee/feeds.json')
  const config = { feed: { user: owner, name: topicName }, signer: createSigner(privateKey) }
  const [theirs, ours] = [await device(config), await device(config)]
  expect(theirs.reader.topic).toBe(topic)
  for (const { index, address } of ids.filter((each) => Number.isSafeInteger(+each.index)))
    expect(theirs.reader.address(+index)).toBe(address)
  await putBlob(theirs.store, pattern(8192))

  for (const {
    index,
    id,
    signature,
    wrappedChunk,
    address,
    generation,
    timestamp: seconds,
    reference,
    text,
    patternLength,
  } of updates) {
    await theirs.store.put({ address, data: fromHex(id + signature + wrappedChunk) })
    const timestamp = seconds * 1000
    const update = await theirs.reader.latest()
    const payload = text ? encodeUtf8(text) : pattern(patternLength ?? 0)
    expect(update).toMatchObject(generation === 'v1' ? { index, timestamp, reference } : { index, payload })
    if (generation === 'v2') expect(await getUpdateContent(theirs.store, update)).toEqual(payload)

    await (generation === 'v1' ? ours.writer.appendReference(reference, { timestamp }) : ours.writer.append(payload))
    expect(toHex(readSingleOwnerChunk(await ours.store.get(address)).wrapped)).toBe(wrappedChunk)
  }
})

test.skipIf(!hasVectors())("makes and reads Bee's feed manifest", async () => {
  const { store } = await device()
  const { nodes, root } = readVectors('bee/mantaray.json').beeBuilt.find(
    (each) => each.entries[0].metadata['swarm-feed-owner'],
  )
  // Bee's test has a topic of three bytes, which no feed can have.
  const node = decodeMantarayNode(fromHex(nodes[root]))
  const { metadata } = node.forks[0]
  metadata['swarm-feed-topic'] = feedTopic(feed)
  const named = { user: `0x${metadata['swarm-feed-owner']}`, topic: feedTopic(feed) }

  const reference = await createFeedManifest(store, named)
  expect(reference).toBe(await hashBlob(encodeMantarayNode(node)))
  expect(await readFeedManifest(store, reference)).toEqual(named)
})

test.each([undefined, '42'.repeat(32)])('payloads of any size read back as written, with secret %s', async (secret) => {
  const { store, writer, reader } = await device({ secret })
  const target = await putBlob(store, 'target')
  const pointer = await writer.appendReference(target)
  const payloads = [
    pointer.payload.with(7, 0),
    new Uint8Array(40),
    new Uint8Array(72),
    ...[0, 31, 40, 72, 4096, 4097, 600_000].map((size) => pattern(size)),
  ]
  await writer.appendMany(payloads)

  const [first, ...updates] = await collect(reader.iterate())
  expect(await getUpdateContent(store, first)).toEqual(encodeUtf8('target'))
  expect(updates.map(({ payload }) => toHex(payload))).toEqual(payloads.map(toHex))
  // Only a public feed can mark a payload that is also a valid pointer.
  for (const update of updates.slice(secret ? 1 : 0))
    expect(toHex(await getUpdateContent(store, update))).toBe(toHex(update.payload))
})

test('iterates any range in either direction', async () => {
  const { writer, reader } = await device()
  expect([await reader.latest(), await reader.get(0), await texts(reader.iterate())]).toEqual([
    undefined,
    undefined,
    [],
  ])
  await writer.appendMany(numbers(300))
  expect(await texts(reader.iterate())).toEqual(numbers(300))
  expect(await texts(reader.iterate({ from: 297, to: 999, reverse: true }))).toEqual(['299', '298', '297'])
  for (const range of [{ to: 0 }, { from: 5, to: 2 }, { from: 300 }])
    expect(await texts(reader.iterate(range))).toEqual([])
})

test('appends from many writers at once each get an index, in the order of the calls', async () => {
  const { store, writer, reader } = await device()
  const writers = [writer, new FeedWriter({ store, feed, signer })]
  await Promise.all(numbers(60).map((text, i) => writers[i % 2].append(text)))
  expect(await texts(reader.iterate())).toEqual(numbers(60))
})

test('a writer that loses its index builds again at the next', async () => {
  const [here, elsewhere] = [await device(), await device()]
  await elsewhere.writer.append('elsewhere')
  await here.writer.appendWith(async (index) => {
    if (index === 0) await here.store.put(await elsewhere.store.get(here.reader.address(0)))
    return [{ payload: `built for ${index}` }]
  })
  expect(await texts(here.reader.iterate())).toEqual(['elsewhere', 'built for 1'])
})

test('follows a backlog and then new updates, once each, through an outage', async () => {
  const [source, follower] = [await device(), await device()]
  await source.writer.appendMany(numbers(40))
  const remote = spyRemote(source.store)
  const link = follower.store.connect(remote)
  const seen = record(follower.reader.live({ from: 5 }))
  await expect.poll(() => seen.length).toBe(35)

  await link.close()
  await source.writer.appendMany(['40', 'x'.repeat(9000)])
  remote.mode = 'failing'
  follower.store.connect(remote)
  remote.mode = 'working'
  await expect.poll(() => seen.map(textOf)).toEqual([...numbers(41).slice(5), 'x'.repeat(9000)])
})

test('a private feed shows a relay neither its name nor its payloads', async () => {
  const secret = '42'.repeat(32)
  const [author, relay, friend] = [await device({ secret }), await device(), await device({ secret })]
  await author.writer.appendMany(['meet at noon', 'meet at noon '.repeat(999)])
  await author.store.connect(relay.store).flushed()
  friend.store.connect(relay.store)

  expect(textOf(await friend.reader.get(0))).toBe('meet at noon')
  expect(await relay.reader.length()).toBe(0)
  const bytes = Buffer.concat(await collect(exportArchive(relay.store, { private: true })))
  expect(['meet at', feed.name, feedTopic(feed)].filter((text) => bytes.includes(text))).toEqual([])
})

test('a malformed update is reported with its writer and index, and skipped', async () => {
  const { store, writer, reader } = await device()
  await writer.append('before')
  const id = keccak256(concatBytes([fromHex(reader.topic), fromHex('0000000000000001')]))
  await store.put(
    await createSingleOwnerChunk({ id, signer, wrapped: createContentChunk(pattern(32), { span: 2 ** 40 }).data }),
  )
  await writer.append('after')

  const problems = record(reader.problems)
  expect(await texts(reader.iterate())).toEqual(['before', 'after'])
  expect(problems).toMatchObject([{ code: 'LIMIT_EXCEEDED', details: { user: signer.address, index: 1 } }])
  await expect(reader.get(1)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' })
})

test('refuses the wrong key, a bad feed and a bad secret by name', async () => {
  const { store } = await device()
  expect(() => new FeedWriter({ store, feed, signer: createSigner() })).toThrow(`The feed belongs to ${feed.user}`)
  expect(() => new FeedReader({ store, feed: { ...feed, topic: 'news' } })).toThrow("The feed's topic is not hex")
  expect(() => new FeedReader({ store, feed, secret: 'abcd' })).toThrow('The secret must be 32 bytes')
  await expect(readFeedManifest(store, await putBlob(store, 'text'))).rejects.toThrow('not that of a feed manifest')
})
