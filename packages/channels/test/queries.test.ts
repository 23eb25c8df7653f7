import {
  ChannelManager,
  differencesIteratorMostCurrent,
  mergeIteratorMostCurrent,
  singleChannelObjectIterator,
} from '@skep/channels'
import { openStore } from '@skep/store'
import { closing, collect, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { dataOf, device } from './helpers.js'

async function filled() {
  const me = await device()
  await me.channels.createChannel('a')
  await me.channels.createChannel('b')
  const objects = [{ type: 'note', n: 1 }, { $type$: 'photo', n: 3 }, 'five']
  const posted = await me.channels.postManyToChannel('a', objects, { timestamps: [1, 3, new Date(5)] })
  await me.channels.postToChannel('b', { type: 'note', n: 4 }, { timestamp: 4 })
  await me.channels.postToChannel('b', null, { timestamp: -2 })
  const times = async (query) => (await me.channels.getObjects(query)).map(({ timestamp }) => timestamp)
  return { ...me, posted, times }
}

test('selects by channel, owner, time, id, type, count and order', async () => {
  const { channels, address, posted, times } = await filled()
  expect(await times({})).toEqual([-2, 1, 3, 4, 5])
  expect(await channels.getObjects({ channelId: 'a', owner: address })).toEqual(posted)
  expect(await times({ channelIds: ['b', 'none'], owners: [address.toUpperCase(), null] })).toEqual([-2, 4])
  expect(await times({ from: 1, to: new Date(4) })).toEqual([1, 3, 4])
  expect(await times({ count: 2 })).toEqual([4, 5])
  expect(await times({ count: 2, orderBy: 'descending' })).toEqual([5, 4])
  expect(await times({ types: ['photo', 'note'], count: 2 })).toEqual([3, 4])
  expect(await times({ ids: [posted[2].id, posted[0].id] })).toEqual([1, 5])
  expect(await times({ after: posted[0].id, before: posted[2].id })).toEqual([3, 4])
  for (const query of [{ count: 0 }, { from: 4, to: 1 }, { ids: [] }, { owner: null }, { channelIds: [] }])
    expect(await times(query)).toEqual([])

  expect(dataOf(await channels.getObjectsWithType('photo'))).toEqual([{ $type$: 'photo', n: 3 }])
  expect(dataOf(await collect(channels.objectIterator({ count: 1 })))).toEqual(['five'])
  const oldest = channels.objectIteratorWithType('note', { orderBy: 'ascending', count: 1 })
  expect(await collect(oldest)).toEqual([posted[0]])
  expect(await channels.getObjectWithTypeById(posted[0].id, 'note')).toEqual(posted[0])
  await expect(channels.getObjectWithTypeById(posted[0].id, 'photo')).rejects.toMatchObject({ code: 'NOT_FOUND' })
  await expect(channels.getObjectById('0'.repeat(104))).rejects.toMatchObject({ code: 'NOT_FOUND' })
})

test('reads an earlier version, also from its JSON', async () => {
  const { channels, address, times } = await filled()
  const infos = await channels.getMatchingChannelInfos({ channelIds: ['a', 'none'] })
  expect(infos).toEqual([{ channelId: 'a', owner: address, writers: [address], heads: { [address]: 1 } }])
  await channels.postManyToChannel('a', Array(500).fill('later'), { timestamp: 2 })
  const channelInfo = JSON.parse(JSON.stringify(infos[0]))
  expect(await times({ channelInfo })).toEqual([1, 3, 5])
  expect(await channels.getMatchingChannelInfos({ channelInfo })).toEqual(infos)
})

test('keeps channels, their settings and their entries across a restart, until one is dropped', async () => {
  const [name, { signer }] = [tempFolder(), await device()]
  const store = await openStore({ name })
  const first = new ChannelManager({ store, signer })
  await first.createChannel('chat')
  await first.setChannelSettings('chat', { appendSenderProfile: true })
  const { id } = await first.postToChannel('chat', 'one')
  await store.close()

  const reopened = closing(await openStore({ name }))
  const channels = new ChannelManager({ store: reopened, signer, profile: 'Ann' })
  await channels.createChannel('chat')
  expect(await channels.channels()).toEqual([{ channelId: 'chat', owner: signer.address }])
  expect((await channels.getObjectById(id)).data).toBe('one')
  expect(await channels.postToChannel('chat', 'two')).toMatchObject({ senderProfile: 'Ann' })

  await channels.dropChannel('chat')
  await reopened.collect()
  expect([await channels.channels(), (await reopened.stats()).chunks]).toEqual([[], 0])
})

test('posts from two managers at once each land once, in the order of their calls', async () => {
  const { store, signer, channels } = await device()
  const managers = [channels, new ChannelManager({ store, signer })]
  await Promise.all(managers.map((manager) => manager.createChannel('chat')))
  const numbers = Array.from({ length: 100 }, (_, n) => n)
  await Promise.all(numbers.map((n) => managers[n % 2].postToChannel('chat', n, { timestamp: 7 })))
  const read = dataOf(await channels.getObjects())
  for (const side of [0, 1]) expect(read.filter((n) => n % 2 === side)).toEqual(numbers.filter((n) => n % 2 === side))

  const once = await Promise.all(
    [{ a: 1, b: 2 }, { b: 2, a: 1 }, 42].map((data, i) => managers[i % 2].postToChannelIfNotExist('chat', data)),
  )
  expect(once.filter(Boolean)).toHaveLength(1)
  expect(await channels.getObjects()).toHaveLength(101)
})

test('refuses bad input by name, and posts none of it', async () => {
  const { store, channels, address, times } = await filled()
  const cycle = { cycle: {} }
  cycle.cycle = cycle
  const cases: [() => Promise<unknown>, RegExp][] = [
    [() => channels.postToChannel('typo', 1), /no channel "typo".*createChannel/],
    [() => channels.postToChannel('', 1), /channel id must be/],
    [() => channels.postToChannel('a', undefined), /data must be JSON/],
    [() => channels.postManyToChannel('a', [1, { bytes: new Uint8Array(2) }]), /data.bytes must be JSON.*Uint8Array/],
    [() => channels.postToChannel('a', cycle), /nesting of a channel entry/],
    [() => channels.postToChannel('a', 'x'.repeat(1 << 20)), /size of a channel entry/],
    [() => channels.postToChannel('a', 1, { timestamp: new Date('never') }), /timestamp must be/],
    [() => channels.postToChannel('a', 1, address, 5, `0x${'1'.repeat(40)}`), /author must be/],
    [() => channels.postManyToChannel('a', [1, 2], { timestamps: [1] }), /number of timestamps/],
    [() => channels.setChannelSettings('a', { maxSize: 0 }), /maxSize must be/],
    [() => channels.getObjects({ before: 'abc' }), /before must be the id/],
    [() => channels.getObjects({ orderBy: 'up' as never }), /orderBy must be/],
    [() => new ChannelManager({ store }).postToChannel('a', 1, { owner: address }), /can only read/],
  ]
  for (const [call, message] of cases) await expect(call()).rejects.toThrow(message)
  expect(await times({})).toHaveLength(5)
})

test('the iterators read one version, merge several, and give the differences between two', async () => {
  const { store, channels } = await device()
  await channels.createChannel('chat')
  const post = async (...times) => {
    await channels.postManyToChannel('chat', times, { timestamps: times })
    return (await channels.getMatchingChannelInfos())[0]
  }
  const [current, next] = [await post(1, 2, 4, 6), await post(3, 7)]
  const single = (info, options?) => singleChannelObjectIterator({ store }, info, options)
  expect(dataOf(await collect(single(next, { from: 2, to: 6 })))).toEqual([6, 4, 3, 2])

  const merge = (options) => collect(mergeIteratorMostCurrent([single(current), single(next)], options))
  const all = await merge({})
  expect(dataOf(all)).toEqual([7, 6, 4, 3, 2, 1])
  expect(all.map(({ iterIndex }) => iterIndex)).toEqual([1, 0, 0, 1, 0, 0])
  expect(all.map(({ activeIteratorCount }) => activeIteratorCount)).toEqual([2, 2, 2, 2, 1, 1])
  expect(dataOf(await merge({ terminateOnSingleIterator: true }))).toEqual([7, 6, 4, 3, 2])
  expect(dataOf(await merge({ terminateOnSingleIterator: true, yieldCommonHistoryElement: false }))).toEqual([
    7, 6, 4, 3,
  ])
  expect(dataOf(await merge({ onlyDifferentElements: true }))).toEqual([7, 3])
  const mixed = mergeIteratorMostCurrent([single(current), channels.objectIterator({ from: 4 })])
  expect(dataOf(await collect(mixed))).toEqual([7, 6, 4, 2, 1])

  await channels.setChannelSettings('chat', { maxSize: 5 })
  const differences = await collect(differencesIteratorMostCurrent({ store }, await post(8), current))
  expect(differences.map(({ data, isNew }) => (isNew ? data : -data))).toEqual([8, 7, 3, -2, -1])
})

test.each([true, false])(
  'a channel that is continued after a drop survives collection (created: %s)',
  async (create) => {
    const { store, signer, channels } = await device()
    await channels.createChannel('chat')
    for (let i = 0; i < 40; i++) await channels.postToChannel('chat', i)
    await channels.dropChannel('chat')
    if (create) await channels.createChannel('chat')
    await channels.postToChannel('chat', 40)
    await store.collect()

    const other = await device()
    await store.connect(other.store).flushed()
    for (const { channels } of [other, { channels: new ChannelManager({ store }) }])
      expect(await channels.getObjects({ channelId: 'chat', owner: signer.address })).toHaveLength(41)
  },
)
