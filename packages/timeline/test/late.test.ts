import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, record } from '@skep/testing'
import { TimelineReader, TimelineWriter } from '@skep/timeline'
import { expect, test } from 'vitest'

test('following from a time gives the chapters after it that nobody had when it began, and no earlier one', async () => {
  const signer = createSigner()
  const feed = { user: signer.address, name: 'news' }
  const [home, store] = [closing(await openStore()), closing(await openStore())]
  const writer = new TimelineWriter({ store: home, signer, feed })
  const chapters = []
  for (const timestamp of [10, 20, 30]) chapters.push(await writer.addChapter({ content: timestamp, timestamp }))
  const ids = chapters.map(({ id }) => id)
  for await (const { addresses } of home.holds.entries())
    await store.putMany(await home.getMany(addresses.filter((address) => !ids.includes(address))))
  const reader = closing(new TimelineReader({ store, feed }))
  const problems = record(reader.problems)
  const heard = []
  reader.live({ timestamp: 15 }).subscribe((group) => heard.push(...group.map(({ content }) => content)))
  await expect
    .poll(() => problems)
    .toContainEqual(expect.objectContaining({ details: expect.objectContaining({ index: 2 }) }))

  await store.putMany(await home.getMany(ids))

  await expect.poll(() => heard.toSorted()).toEqual([20, 30])
})
