import { ChannelManager } from '@skep/channels'
import { feedTopic } from '@skep/feeds'
import { encodeUtf8, toHex } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { exportArchive, openStore } from '@skep/store'
import { closing, collect, record, seededRandom } from '@skep/testing'
import { SignedMapWriter } from '@skep/tree/signed'
import { expect, test } from 'vitest'
import { dataOf, device, pair, SLOW } from './helpers.js'

const idsOf = (objects) => objects.map(({ id }) => id)

test.each([1, 2, 3])('replicas list the same entries in the same order (seed %i)', async (seed) => {
  const random = seededRandom(seed)
  const relay = closing(await openStore())
  const secret = seed === 3 ? random.bytes(32) : undefined
  const owner = await device(relay, { secret, signer: createSigner(random.bytes(32)) })
  const join = () => device(relay, { secret, signer: createSigner(random.bytes(32)), defaultOwner: owner.address })
  const devices = [owner, await join(), await join()]
  await owner.channels.createChannel('chat', { writers: devices.map(({ address }) => address) })
  await owner.link.flushed()
  const { channels: follower } = await join()
  const updates = record(follower.live({ channelInfos: await follower.getMatchingChannelInfos({ channelId: 'chat' }) }))

  let model = []
  for (let step = 0; step < 120; step++) {
    const { channels, address } = random.pick(devices)
    const timestamps = Array.from({ length: random.int(12) ? 1 : 90 }, () => random.int(40) - 5)
    const objects = timestamps.map((_, i) => `${step}/${i} `.padEnd(60, '.'))
    await channels.postManyToChannel('chat', objects, { timestamps })
    model.push(...objects.map((data, i) => ({ data, timestamp: timestamps[i], address })))
  }
  model.sort((a, b) => a.timestamp - b.timestamp || (a.address < b.address ? -1 : Number(a.address > b.address)))

  for (const maxSize of [undefined, 1 + random.int(model.length), 1 + random.int(20)]) {
    await owner.channels.setChannelSettings('chat', { maxSize })
    await Promise.all(devices.map(({ link }) => link.flushed()))
    model = model.slice(-(maxSize ?? Infinity))
    const all = await owner.channels.getObjects()
    expect(dataOf(all)).toEqual(dataOf(model))
    for (const { channels } of [...devices, await join()]) {
      const paged = []
      for (let page; page?.length !== 0; paged.unshift(...page))
        page = await channels.getObjects({ channelId: 'chat', count: 1 + random.int(150), before: paged[0]?.id })
      expect(idsOf(paged)).toEqual(idsOf(all))
      const at = random.int(all.length)
      const rest = channels.objectIterator({ channelId: 'chat', after: all[at].id, orderBy: 'ascending' })
      expect(idsOf(await collect(rest))).toEqual(idsOf(all.slice(at + 1)))
    }
    const replay = () => {
      const removed = new Set(idsOf(updates.flatMap(({ removed }) => removed)))
      return idsOf(updates.flatMap(({ added }) => added))
        .filter((id) => !removed.has(id))
        .sort()
    }
    await expect.poll(replay, SLOW).toEqual(idsOf(all))
  }
})

test('maxSize keeps exactly the latest entries of all writers, at every size', async () => {
  const [random, store] = [seededRandom(4), closing(await openStore())]
  const signers = Array.from({ length: 4 }, () => createSigner(random.bytes(32)))
  const managers = signers.map((signer) => new ChannelManager({ store, signer, defaultOwner: null }))
  for (const [i, manager] of managers.entries()) {
    const timestamps = Array.from({ length: 1 + 12 * i }, () => 5 * i + random.int(30))
    await manager.postManyToChannel('wall', timestamps, { timestamps })
  }
  const [info] = await managers[0].getMatchingChannelInfos({ writers: signers.map(({ address }) => address) })
  const all = idsOf(await managers[0].getObjects({ channelInfo: info }))
  expect(all).toHaveLength(76)
  for (let maxSize = 1; maxSize <= 77; maxSize++)
    expect(idsOf(await managers[0].getObjects({ channelInfo: { ...info, maxSize } }))).toEqual(all.slice(-maxSize))
})

test('only those whom the owner admits can post, and removal keeps what they wrote before', async () => {
  const { relay, ann, bob, sync, chat } = await pair()
  const eve = await device(relay, { defaultOwner: ann.address })
  await expect(eve.channels.postToChannel('chat', 'hi')).rejects.toMatchObject({ code: 'NOT_AUTHORIZED' })
  await expect(bob.channels.addWriter('chat', eve.address)).rejects.toMatchObject({ code: 'NOT_AUTHORIZED' })
  await bob.channels.postToChannel('chat', 'before', { timestamp: 5 })
  await sync()
  const updates = record(eve.channels.live({ channelInfos: await eve.channels.getMatchingChannelInfos(chat) }))

  await ann.channels.removeWriter('chat', bob.address)
  await ann.channels.addWriter('chat', eve.address)
  await sync()
  await expect.poll(() => updates.at(-1)?.info.writers, SLOW).toEqual([ann.address, eve.address].sort())
  // Bob's device has not heard yet.
  await bob.channels.postToChannel('chat', 'backdated', { timestamp: 1 })
  await sync()
  await eve.channels.postToChannel('chat', 'hi')
  await eve.link.flushed()
  for (const { channels } of [ann, bob, eve]) expect(dataOf(await channels.getObjects(chat))).toEqual(['before', 'hi'])
  expect(await bob.channels.getWriters('chat')).toEqual([ann.address, eve.address].sort())
  await expect(bob.channels.postToChannel('chat', 'again')).rejects.toMatchObject({ code: 'NOT_AUTHORIZED' })

  await ann.channels.removeWriter('chat', bob.address, { purge: true })
  expect(dataOf(await ann.channels.getObjects(chat))).toEqual(['hi'])
  await expect.poll(() => dataOf(updates.flatMap(({ removed }) => removed)), SLOW).toEqual(['before'])
  expect(dataOf(updates.flatMap(({ added }) => added))).toEqual(['hi'])
})

test('a writer posts offline, and a failing remote never reads as a shorter channel', async () => {
  const { ann, bob, chat } = await pair()
  await bob.channels.postToChannel('chat', 'online')
  await bob.store.collect()
  bob.remote.mode = 'failing'
  await bob.channels.postToChannel('chat', 'offline')
  expect(await bob.store.outbox.isSent(bob.channels.getHold('chat'))).toBe(false)
  await expect(bob.channels.getObjects(chat)).rejects.toMatchObject({ code: 'REMOTE_FAILED' })
  expect(dataOf(await bob.channels.getObjects({ ...chat, local: true }))).toEqual(['online', 'offline'])

  bob.remote.mode = 'working'
  await expect.poll(() => bob.store.outbox.isSent(bob.channels.getHold('chat')), SLOW).toBe(true)
  expect(await ann.channels.postToChannelIfNotExist('chat', 'offline')).toBeUndefined()
})

test('what is read into a hold can be read offline, and a follower may come before the channel', async () => {
  const { relay, ann, bob, sync } = await pair()
  const news = { channelId: 'news', owner: ann.address }
  const updates = record(bob.channels.live(news))
  // The roster's next update, and its next ruling.
  await expect.poll(() => bob.remote.watching, SLOW).toBe(2)
  await ann.channels.createChannel('news')
  await ann.channels.postManyToChannel('news', Array(300).fill('x'.repeat(50)))
  await ann.channels.postToChannel('news', 'last')
  await sync()
  await expect.poll(() => updates.flatMap(({ added }) => added).length, SLOW).toBe(301)

  const { store, link, channels } = await device(relay)
  await channels.getObjects(news)
  await channels.getObjects({ ...news, hold: 'offline' })
  await link.close()
  await store.collect()
  expect(await new ChannelManager({ store }).getObjects(news)).toHaveLength(301)
})

test('a channel without an owner is read with a list of writers', async () => {
  const { relay, ann, bob, sync } = await pair()
  const open = { owner: null }
  await bob.channels.postToChannel('wall', 'b', { ...open, timestamp: 2 })
  await ann.channels.postToChannel('wall', 'a', { ...open, timestamp: 1 })
  await sync()
  const reader = new ChannelManager({ store: relay })
  const wall = { channelId: 'wall', ...open }
  expect(dataOf(await reader.getObjects({ ...wall, writers: [ann.address, bob.address] }))).toEqual(['a', 'b'])
  expect(dataOf(await ann.channels.getObjects(wall))).toEqual(['a'])

  const updates = record(ann.channels.live({ channelInfos: await ann.channels.getMatchingChannelInfos(wall) }))
  await ann.channels.addWriter('wall', bob.address, open)
  await expect.poll(() => dataOf(updates.flatMap(({ added }) => added)), SLOW).toEqual(['b'])
})

test('onUpdated gives each new entry once, of later channels too, and completes with the store', async () => {
  const { ann, bob, sync } = await pair()
  await ann.channels.postToChannel('chat', 'old')
  await bob.channels.postToChannel('chat', 'old too', { timestamp: 9 })
  await sync()
  const added = []
  const done = ann.channels.onUpdated.forEach((update) => void added.push(...dataOf(update.added)))
  await Promise.all([
    ann.channels.postToChannel('chat', 'mine', { timestamp: 1 }),
    bob.channels.postToChannel('chat', 'his'),
  ])
  await ann.channels.createChannel('later')
  await ann.channels.postToChannel('later', 'elsewhere', { timestamp: 1 })
  await expect.poll(() => added.toSorted(), SLOW).toEqual(['elsewhere', 'his', 'mine'])
  await ann.store.close()
  await done
  await expect.poll(() => ann.remote.watching, SLOW).toBe(0)
})

test('a private channel shows nothing to a relay or to a reader without its secret', async () => {
  const secret = ({ channelId }) => (channelId === 'chat' ? '05'.repeat(32) : undefined)
  const { relay, ann, bob, sync, chat } = await pair({ secret })
  await bob.channels.postManyToChannel('chat', Array(200).fill('a private word'))
  await bob.channels.postToChannel('chat', 'a private word')
  await sync()
  expect(await ann.channels.getObjects(chat)).toHaveLength(201)
  for (const other of [undefined, '06'.repeat(32)]) {
    const stranger = new ChannelManager({ store: bob.store, secret: other })
    expect([await stranger.getObjects(chat), await stranger.channels()]).toEqual([[], []])
  }
  const stored = (await collect(exportArchive(relay))).map(toHex).join('')
  expect(stored).not.toContain(toHex(encodeUtf8('private word')))
})

test('maxSize deletes the excess, and profiles go with entries only where asked', async () => {
  const { ann, bob, sync, chat } = await pair({ profile: { name: 'Bob' } })
  await ann.channels.setChannelSettings('chat', { maxSize: 100, registerSenderProfile: true })
  for (let round = 0; round < 20; round++) await ann.channels.postManyToChannel('chat', Array(100).fill('x'.repeat(99)))
  await sync()
  await ann.store.collect()
  expect((await ann.store.stats()).bytes).toBeLessThan(20_000)

  await bob.channels.setChannelSettings('chat', { appendSenderProfile: true })
  expect(await bob.channels.getChannelSettings('chat')).toEqual({
    maxSize: 100,
    appendSenderProfile: true,
    registerSenderProfile: false,
  })
  await bob.channels.postToChannel('chat', 'hi', { timestamp: Date.now() + 1000 })
  await sync()
  const objects = await ann.channels.getObjects(chat)
  expect([objects.length, objects[0].senderProfile]).toEqual([100, undefined])
  expect(await ann.channels.getSenderProfile(bob.address)).toEqual({ name: 'Bob' })
})

test("one writer's malformed entries are reported, and stop nobody", async () => {
  const { ann, bob, sync, chat } = await pair()
  await ann.channels.postToChannel('chat', 'good', { timestamp: 1 })
  const feed = { user: bob.address, topic: feedTopic({ name: `skep/channel/${ann.address}/chat` }), name: 'entries' }
  const key = (last) => Uint8Array.of(128, ...Array(18).fill(0), last)
  await new SignedMapWriter({ store: bob.store, signer: bob.signer, feed }).batch([
    { key: Uint8Array.of(1), value: encodeUtf8('[1,"short key"]') },
    { key: key(1), value: encodeUtf8('not JSON') },
    { key: key(2), value: encodeUtf8('[2,"from the future"]') },
    { key: key(3), value: encodeUtf8('[1,"fine"]') },
  ])
  await sync()
  const problems = record(ann.channels.problems)
  expect(dataOf(await ann.channels.getObjects(chat))).toEqual(['fine', 'good'])
  expect(problems.map(({ code }) => code).sort()).toEqual(['MALFORMED', 'MALFORMED', 'UNSUPPORTED_VERSION'])
  expect(problems[0].details).toMatchObject({ user: bob.address, ...chat })
})

test('keeps the entries of both devices after one key has posted on two', async () => {
  const { relay, ann, sync, chat } = await pair()
  const twin = await device(relay, { signer: ann.signer })
  await twin.channels.getObjects(chat)
  await twin.link.close()
  await twin.channels.postToChannel('chat', 'there', { timestamp: 1 })
  await ann.channels.postToChannel('chat', 'here', { timestamp: 1 })
  await sync()
  const link = twin.store.connect(relay)
  await expect.poll(() => twin.channels.forks('chat'), SLOW).toHaveLength(1)
  expect(await twin.channels.resolveForks('chat')).toBe(1)
  await link.flushed()
  const reader = new ChannelManager({ store: relay })
  expect(dataOf(await reader.getObjects(chat)).sort()).toEqual(['here', 'there'])
})
