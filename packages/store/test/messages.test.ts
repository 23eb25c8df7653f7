import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect, test } from 'vitest'

const newStores = (count) => Promise.all(Array.from({ length: count }, async () => closing(await openStore())))

function listen(store, topic) {
  const heard = []
  const subscription = store.messages.subscribe(topic).subscribe((bytes) => heard.push(new TextDecoder().decode(bytes)))
  return { heard, subscription }
}

test('a message reaches the subscribers of its topic on linked stores, once, and is not stored', async () => {
  const stores = await newStores(4)
  const [tab, worker, relay, friend] = stores
  for (const [from, to] of [
    [tab, worker],
    [worker, relay],
    [relay, worker],
    [friend, relay],
    [friend, worker],
  ])
    from.connect(to)
  const rooms = stores.map((store) => listen(store, 'room'))
  const elsewhere = listen(relay, 'other room')

  tab.messages.publish('room', 'from the tab')
  friend.messages.publish('room', 'from a friend')

  for (const { heard } of rooms) await expect.poll(() => heard.toSorted()).toEqual(['from a friend', 'from the tab'])
  expect(elsewhere.heard).toEqual([])
  for (const store of stores) expect((await store.stats()).chunks).toBe(0)
})

test('a subscription takes in a link that is made later, and leaves nothing at the remote', async () => {
  const [store, relay] = await newStores(2)
  const { heard, subscription } = listen(store, 'room')
  const inner = relay.asRemote()
  let open = 0
  const subscribe = (topic, hops) => ({
    subscribe(observer) {
      open++
      const upstream = inner.subscribe(topic, hops).subscribe(observer)
      upstream.add(() => open--)
      return upstream
    },
  })
  relay.messages.publish('room', 'too early')
  store.connect({ ...inner, subscribe })

  relay.messages.publish('room', 'in time')

  await expect.poll(() => heard).toEqual(['in time'])
  subscription.unsubscribe()
  expect(open).toBe(0)
})

test('refuses what is too large, too often or not a message, and ends with the store', async () => {
  const [store] = await newStores(1)
  const { subscription } = listen(store, 'room')

  expect(() => store.messages.publish('room', new Uint8Array(16_385))).toThrow('above the limit of 16384')
  expect(() => store.messages.publish('room', { cursor: 1 })).toThrow('text or bytes')
  expect(() => store.messages.subscribe('')).toThrow('topic')
  expect(() => {
    for (;;) store.messages.publish('room', 'again')
  }).toThrow('100 messages a second')

  await store.close()
  expect(subscription.closed).toBe(true)
  expect(() => store.messages.publish('room', 'late')).toThrow('closed')
})
