import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect, test } from 'vitest'
import { dataOf, device, pair } from './helpers.js'

/** A store in which Bob's key has signed other posts for the same slots. */
async function rewritten({ ann, bob }, posts, secret?) {
  const relay = closing(await openStore())
  const owner = await device(relay, { signer: ann.signer, secret })
  await owner.channels.createChannel('chat', { writers: [bob.address] })
  await owner.link.flushed()
  const twin = await device(relay, { signer: bob.signer, defaultOwner: ann.address, secret })
  for (const post of posts) await twin.channels.append('chat', post)
  const store = closing(await openStore())
  for await (const { addresses } of twin.store.holds.entries(`${twin.channels.getHold('chat')}/entries`))
    await store.putMany(await twin.store.getMany(addresses), { hold: 'rewritten' })
  return store
}

test.each([undefined, 'ab'.repeat(32)])(
  'a removed writer cannot show other posts below its cut to a new reader (secret: %s)',
  async (secret) => {
    const people = await pair({ secret })
    const { relay, ann, bob, sync, chat } = people
    for (const post of ['one', 'two']) await bob.channels.append('chat', post)
    await sync()
    await ann.channels.removeWriter('chat', bob.address)
    await sync()
    const [channelInfo] = await ann.channels.getMatchingChannelInfos(chat)

    for (const query of [chat, { channelInfo }]) {
      const store = await rewritten(people, ['lie', 'another', 'and more'], secret)
      store.connect(relay, { push: 'none' })
      const { channels } = await device(undefined, { store, secret })
      expect(dataOf(await channels.getObjects(query))).toEqual(['one', 'two'])
    }
  },
)

test('an owner who is offline without the posts removes the writer, and pins them when it removes it again', async () => {
  const people = await pair()
  const { relay, ann, bob, sync, chat } = people
  for (const post of ['one', 'two', 'three']) await bob.channels.append('chat', post)
  await sync()
  const fresh = async () => dataOf(await (await device(relay)).channels.getObjects(chat))
  await ann.channels.getObjects(chat)
  await ann.store.collect()

  await ann.channels.removeWriter('chat', bob.address, { local: true })
  await sync()
  expect(await ann.channels.getWriters('chat')).toEqual([ann.address])
  expect(await fresh()).toEqual(['one', 'two', 'three'])

  await ann.channels.removeWriter('chat', bob.address)
  await sync()
  const store = await rewritten(people, ['lie', 'another', 'and more'])
  store.connect(relay, { push: 'none' })
  expect(dataOf(await (await device(undefined, { store })).channels.getObjects(chat))).toEqual(['one', 'two', 'three'])
})

test('a writer that is admitted again posts on', async () => {
  const { ann, bob, sync, chat } = await pair()
  await bob.channels.append('chat', 'one')
  await sync()
  await ann.channels.removeWriter('chat', bob.address)
  await sync()
  expect(dataOf(await bob.channels.getObjects(chat))).toEqual(['one'])
  await ann.channels.addWriter('chat', bob.address)
  await sync()
  await bob.channels.append('chat', 'two')
  await sync()
  expect(dataOf(await ann.channels.getObjects(chat))).toEqual(['one', 'two'])
})
