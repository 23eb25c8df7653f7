import { FeedReader, FeedWriter } from '@skep/feeds'
import { createSigner } from '@skep/secp256k1'
import { createMemoryBackend } from '@skep/shed'
import { openStore } from '@skep/store'
import { closing, collect, fillableDisk } from '@skep/testing'
import { expect, test } from 'vitest'

test('a feed does not shrink for a reader whose disk was too full to note its length', async () => {
  const [signer, disk] = [createSigner(), fillableDisk(createMemoryBackend())]
  const [home, store] = [closing(await openStore()), closing(await openStore({ backend: disk }))]
  const feed = { user: signer.address, name: 'news' }
  await new FeedWriter({ store: home, signer, feed }).appendMany(['one', 'two'])
  const [reader, link] = [new FeedReader({ store, feed }), store.connect(home, { push: 'none' })]
  disk.isFull = true
  expect(await reader.length()).toBe(2)

  await link.close()
  expect(await reader.length()).toBe(2)
  await expect(collect(reader.iterate({ to: 2 }))).rejects.toMatchObject({ code: 'CHUNK_MISSING' })
})
