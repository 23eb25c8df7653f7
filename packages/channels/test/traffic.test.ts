import { differencesIteratorMostCurrent } from '@skep/channels'
import { collect } from '@skep/testing'
import { expect, test } from 'vitest'
import { dataOf, device, pair } from './helpers.js'

test('among 100,000 entries, traffic follows what is read and what has changed', { timeout: 120_000 }, async () => {
  const { relay, ann, bob, sync, chat } = await pair()
  const post = ({ channels }, times) =>
    channels.postManyToChannel(
      'chat',
      times.map((time) => String(time).padEnd(98)),
      { timestamps: times },
    )
  let middle
  for (let from = 0; from < 100_000; from += 1000) {
    const posted = await post(
      from % 2000 ? ann : bob,
      Array.from({ length: 1000 }, (_, i) => from + i),
    )
    if (from === 43_000) middle = posted[210]
  }
  // Ann's log is as long as it gets, so her next post makes a checkpoint.
  for (let i = 0; i < 31; i++) await post(ann, [100_000 + i])
  await sync()

  const [first, second] = [await device(relay), await device(relay)]
  expect(await first.channels.getObjectById(middle.id, chat)).toEqual(middle)
  expect((await second.channels.getObjects({ ...chat, count: 50 })).at(0).timestamp).toBe(99_981)
  for (const { store, remote } of [first, second]) {
    expect((await store.stats()).chunks).toBeLessThan(72)
    expect(remote.asked.length).toBeLessThan(120)
  }

  const [before] = await bob.channels.getMatchingChannelInfos(chat)
  for (const { channels } of [ann, bob]) expect(await channels.getObjects(chat)).toHaveLength(100_031)
  for (const { remote } of [ann, bob]) [remote.asked.length, remote.received.length] = [0, 0]
  for (const writer of [ann, bob]) for (let i = 0; i < 10; i++) await post(writer, [i % 2 ? 200_000 + i : 9000 * i])
  await sync()
  const lists = [await ann.channels.getObjects(chat), await bob.channels.getObjects(chat)]
  expect(lists[0]).toHaveLength(100_051)
  expect(dataOf(lists[0]).join() === dataOf(lists[1]).join()).toBe(true)
  for (const { remote } of [ann, bob]) expect(remote.asked.length + remote.received.length).toBeLessThan(60)

  const third = await device(relay)
  const [after] = await ann.channels.getMatchingChannelInfos(chat)
  expect(await collect(differencesIteratorMostCurrent(third, after, before))).toHaveLength(20)
  expect(third.remote.asked.length).toBeLessThan(180)
})
