import { FeedReader, FeedWriter } from '@skep/feeds'
import { decodeUtf8 } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, collect, record } from '@skep/testing'
import { expect, test } from 'vitest'

async function device(signer, options = {}) {
  const store = closing(await openStore(options))
  const writer = new FeedWriter({ store, signer, feed: { user: signer.address, name: 'notes' } })
  const texts = async () => (await collect(writer.iterate({ local: false }))).map(({ payload }) => decodeUtf8(payload))
  return { store, writer, texts }
}

/** Gives one device another's update at an index, and nothing else. */
async function deliver(from, to, index) {
  await to.store.putMany([await from.store.get(from.writer.address(index))], { ifTaken: 'fork' })
}

test('a copy that arrives before its ruling is not taken for a second write', async () => {
  const signer = createSigner()
  const [laptop, phone, tablet] = [await device(signer), await device(signer), await device(signer)]
  await tablet.writer.append('T')
  await laptop.writer.append('L')
  await deliver(laptop, phone, 0)
  await phone.writer.append('P')
  for (const one of [laptop, phone]) await deliver(tablet, one, 0)
  for (const { writer } of [laptop, phone]) await writer.resolveForks()
  await deliver(laptop, phone, 1)
  await phone.writer.resolveForks()

  const relay = closing(await openStore())
  for (const { store } of [laptop, phone]) await store.connect(relay).flushed()
  await phone.writer.keepOffline()
  await expect
    .poll(() =>
      phone.writer
        .resolveForks()
        .then(phone.texts)
        .then((all) => all.sort()),
    )
    .toEqual(['L', 'P', 'T'])
})

test('a writer whose cache has let go of a ruling still knows its length, and goes on', async () => {
  const signer = createSigner()
  const [laptop, phone] = [await device(signer), await device(signer, { cacheCapacity: 0 })]
  await laptop.writer.append('L')
  await phone.writer.append('P')
  await deliver(phone, laptop, 0)
  await laptop.writer.resolveForks()
  await phone.store.connect(laptop.store).flushed()
  const reader = new FeedReader({ store: phone.store, feed: { user: signer.address, name: 'notes' } })
  expect(await reader.length()).toBe(2)
  await phone.store.collect()

  expect(await phone.writer.length({ local: true })).toBe(2)
  await phone.writer.append('after')
  expect((await phone.texts()).sort()).toEqual(['L', 'P', 'after'])
})

test('a fork that is evicted and fetched again is told of once, so that a follower with no cache comes to rest', async () => {
  const signer = createSigner()
  const [laptop, phone, reader] = [
    await device(signer),
    await device(signer),
    await device(signer, { cacheCapacity: 0 }),
  ]
  await Promise.all([laptop.writer.append('L'), phone.writer.append('P')])
  await deliver(phone, laptop, 0)
  const told = record(reader.store.forks.detected)
  reader.store.connect(laptop.store)

  for (let i = 0; i < 3; i++) await reader.store.get(laptop.writer.address(0))

  expect(told).toEqual([laptop.writer.address(0)])
})
