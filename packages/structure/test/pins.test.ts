import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { Log } from '@skep/structure'
import { pinLog, pinnedCut } from '@skep/structure/internal/pins'
import { closing, collect } from '@skep/testing'
import { expect, test } from 'vitest'

const signer = createSigner('11'.repeat(32))
const feed = { user: signer.address, name: 'notes' }
const format = { decode: ({ payload }) => new TextDecoder().decode(payload) }

async function written(texts) {
  const store = closing(await openStore())
  const log = new Log({ store, feed, signer }, format)
  await log.append(() => texts.map((payload) => ({ payload })))
  return { store, log }
}

async function read(store, pins) {
  const cut = pinnedCut(store, pins)
  return (await collect(new Log({ store, feed, cut: () => cut }, format).iterate())).map(({ value }) => value)
}

test('what is appended after a pin does not count', async () => {
  const { store, log } = await written(['a', 'b'])
  const pin = await pinLog(log, { hold: 'pins' })
  await log.append(() => [{ payload: 'late' }])
  expect(await read(store, [pin])).toEqual(['a', 'b'])
})

test('a new reader gets what was pinned, although it meets other content in the slots', async () => {
  const honest = await written(['a', 'b'])
  const pin = await pinLog(honest.log, { hold: 'pins' })
  const forged = await written(['x', 'y', 'z'])
  forged.store.connect(honest.store, { push: 'none' })
  expect(await read(forged.store, [pin])).toEqual(['a', 'b'])
})

test('two pins keep only what they have in common', async () => {
  const [one, other] = [await written(['a', 'b', 'c', 'd']), await written(['a', 'x', 'c'])]
  const pins = [await pinLog(one.log, { hold: 'pins' }), await pinLog(other.log, { hold: 'pins' })]
  one.store.connect(other.store, { push: 'none' })
  expect(await read(one.store, pins)).toEqual(['a', 'c'])
})

test('one record of a long pinned log takes a few chunks to read', async () => {
  const { store, log } = await written(Array.from({ length: 300 }, (_, i) => `n${i}`))
  const pin = await pinLog(log, { hold: 'pins' })
  const fresh = closing(await openStore())
  fresh.connect(store)
  const cut = pinnedCut(fresh, [pin])
  expect(await new Log({ store: fresh, feed, cut: () => cut }, format).get(299)).toBe('n299')
  expect((await fresh.stats()).chunks).toBe(3)
})
