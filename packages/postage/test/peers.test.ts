import { createContentChunk } from '@skep/chunk'
import { createStamper, encodeStamp, LocalLedger, Reserve, StampIssuer, stampHooks } from '@skep/postage'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect, test } from 'vitest'

async function setup() {
  const store = closing(await openStore())
  const chain = new LocalLedger({ store, now: () => 0 })
  const reserve = new Reserve({ store, batches: chain.batches, alsoRelease: 'received' })
  const signer = createSigner()
  const buy = async (amount) => {
    const batch = await chain.buy({ owner: signer.address, amount, depth: 20 })
    const stamper = createStamper({ issuer: new StampIssuer({ store, batch }), signer })
    return async (chunk) => encodeStamp((await stamper.stamp([chunk]))[0])
  }
  const hooks = stampHooks({ chain, reserve })
  const deliver = (...pairs) =>
    hooks.admit({
      chunks: pairs.map(([chunk]) => chunk),
      attachments: new Map(pairs.flatMap(([{ address }, stamp]) => (stamp ? [[address, stamp]] : []))),
    })
  return { store, chain, reserve, hooks, buy, deliver }
}

const [a, b, c, d] = [1, 2, 3, 4].map((byte) => createContentChunk(Uint8Array.of(byte)))

test('a delivery keeps its validly stamped chunks, whatever the others carry, and they go on with their stamps', async () => {
  const { store, hooks, buy, deliver } = await setup()
  const stamp = await (await buy(10n ** 9n))(b)
  expect(await deliver([a, stamp], [b, stamp], [c, Uint8Array.of(1)], [d])).toEqual([false, true, false, false])
  expect(await store.hasMany([a, b, c, d].map(({ address }) => address))).toEqual([false, true, false, false])
  expect(await hooks.attach([a, b])).toEqual(
    new Map([
      [a.address, null],
      [b.address, stamp],
    ]),
  )
})

test('a received chunk is released with its last stamp, and not before', async () => {
  const { store, chain, reserve, buy, deliver } = await setup()
  const [short, long] = [await buy(10n ** 9n), await buy(10n ** 12n)]
  await deliver([a, await short(a)], [b, await short(b)])
  await deliver([b, await long(b)])
  await store.putMany([a, b], { hold: 'received', send: false })

  await chain.mine(100_000)
  await reserve.releaseExpired()
  await store.collect()
  expect(await store.hasMany([a.address, b.address])).toEqual([false, true])
  expect(await store.holds.get('received')).toMatchObject({ chunks: 1 })
})
