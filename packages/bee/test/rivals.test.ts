import { BeeRemote, checkPublished, publish } from '@skep/bee'
import { createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, record, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { startStandIn } from './stand-in.js'

const signer = createSigner()
const signed = (slot, text) =>
  createSingleOwnerChunk({
    id: new Uint8Array(32).fill(slot),
    wrapped: createContentChunk(Buffer.from(text)).data,
    signer,
  })

/** Two nodes, neither of which keeps what the other is sent. */
async function setup() {
  const network = await startStandIn()
  const [batch, nodes] = [await network.buy(), [await startStandIn({ network }), await startStandIn({ network })]]
  const through = (i) => new BeeRemote({ url: nodes[i].url, batch, recheck: { first: 5, longest: 20 } })
  return { network, nodes, through }
}

test('a connected store finds the update that another node wrote over, however old, also after a restart', async () => {
  const { through } = await setup()
  const name = tempFolder()
  const before = await openStore({ name })
  const ours = await Promise.all(Array.from({ length: 40 }, (_, slot) => signed(slot, 'laptop')))
  await before.putMany(ours)
  await before.connect(through(0)).flushed()
  await before.close()
  const theirs = await signed(0, 'phone')
  expect(await through(1).putMany([theirs])).toEqual([])

  const store = closing(await openStore({ name }))
  const detected = record(store.forks.detected)
  store.connect(through(0))
  await expect.poll(() => detected.length).toBe(1)
  expect(await store.forks.get(theirs.address)).toMatchObject({ current: ours[0], rivals: [theirs] })
})

test('a fork that was resolved is not opened again', async () => {
  const { nodes, through } = await setup()
  const [store, ours] = [closing(await openStore()), await signed(1, 'laptop')]
  await store.put(ours)
  await store.connect(through(0)).flushed()
  await through(1).putMany([await signed(1, 'phone')])
  await expect.poll(() => store.forks.get(ours.address)).toBeDefined()
  await store.forks.resolve(ours)
  const asked = nodes[0].requests.length
  await expect.poll(() => nodes[0].requests.length).toBeGreaterThan(asked + 2)
  expect(await store.forks.get(ours.address)).toBeUndefined()
})

test.each(['publishing more', 'a check'])('%s finds it, and nothing is sent over the rival', async (how) => {
  const { network, through } = await setup()
  const [store, ours, theirs] = [closing(await openStore()), await signed(1, 'laptop'), await signed(1, 'phone')]
  const options = { store, remote: through(0), holds: ['feed'] }
  await store.put(ours, { hold: 'feed' })
  await publish(options)
  await through(1).putMany([theirs])

  if (how === 'a check') expect(await checkPublished(options)).toMatchObject({ forks: [ours.address] })
  else await expect(publish(options)).rejects.toMatchObject({ code: 'SLOT_TAKEN' })
  expect((await store.forks.get(ours.address)).rivals).toEqual([theirs])
  await publish(options)
  expect(await network.store.get(ours.address)).toEqual(theirs)
})
