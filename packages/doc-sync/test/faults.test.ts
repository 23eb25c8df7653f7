import { DocReader } from '@skep/doc-sync'
import { createMemoryBackend } from '@skep/shed'
import { openStore } from '@skep/store'
import { closing, fillableDisk, record } from '@skep/testing'
import { expect, test } from 'vitest'
import { add, device, newStore, synchronizer, writer } from './devices.js'

test('a snapshot of edits that crossed many times is read, and can be merged', async () => {
  const store = await newStore()
  const params = await Promise.all([0, 1, 2].map(async () => ({ ...(await device()), store })))
  const [ann, bob, eve] = await Promise.all(params.map((one) => writer(one)))
  for (let round = 0; round < 6; round++) {
    await add(ann, `a${round}`)
    await add(bob, `b${round}`, `c${round}`)
    ann.merge(bob.value)
    if (round % 2 === 1) bob.merge(ann.value)
  }
  await ann.snapshot()

  const reader = await DocReader.load({ store, feed: ann.metaFeed })
  expect(record(reader.problems)).toEqual([])
  expect(reader.value.todos).toHaveLength(18)
  eve.merge(ann.value)
  expect(eve.value).toEqual(reader.value)
})

test('a synchronizer goes on following once a full disk has room again', async () => {
  const source = await device()
  const disk = fillableDisk(createMemoryBackend())
  const store = closing(await openStore({ backend: disk }))
  const ann = await writer(source)
  const bob = await synchronizer({ ...(await device()), store }, [source.feed])
  const problems = record(bob.problems)
  await add(ann, 'milk')

  disk.isFull = true
  store.connect(source.store, { push: 'none' })
  await expect.poll(() => problems).toMatchObject([{ code: 'STORAGE_FULL' }])
  disk.isFull = false
  await add(ann, 'eggs')
  await expect.poll(() => bob.value.todos).toEqual(['milk', 'eggs'])
})
