// Single values from the other implementations, which need no SKEP_VECTORS folder.
import { readSingleOwnerChunk } from '@skep/chunk'
import { FeedReader, FeedWriter } from '@skep/feeds'
import { createEpochFeedManifest, EpochFeedWriter, epochValidator } from '@skep/feeds/epoch'
import { toHex } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect, test } from 'vitest'

test('a feed has the addresses and the payload that bee-js gives it', async () => {
  const [store, signer] = [
    closing(await openStore()),
    createSigner('0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef'),
  ]
  const feed = { user: signer.address, name: 'skep test feed' }
  const reference = '2387e8e7d8a48c2a9339c97c1dc3461a9a7aa07e994c5cb8b38fd7c1b3e6ea48'

  await new FeedWriter({ store, feed, signer }).appendReference(reference, { timestamp: 1_700_000_000_000 })

  const first = await store.get('47e0a5f77b87e0160922b017737ab75aa1c6e41bcf07c6ca25408b8592768623')
  expect(toHex(readSingleOwnerChunk(first).wrapped)).toBe(`2800000000000000000000006553f100${reference}`)
  expect(new FeedReader({ store, feed }).address(1)).toBe(
    'e699ae421303f86d099ff8cfcde840eb70aa4093051d9a23e3d1fd7664b2d5dc',
  )
})

test("an epoch feed has Swarm 0.5's chunk, manifest and series of addresses", async () => {
  const [store, signer] = [closing(await openStore({ validators: [epochValidator] })), createSigner('de'.repeat(32))]
  const feed = { user: signer.address, topic: '00'.repeat(32) }
  const series = new EpochFeedWriter({ store, signer, feed: { user: signer.address, name: 'spread' } })

  await new EpochFeedWriter({ store, signer, feed }).update('hello', { epoch: { time: 1538650124, level: 31 } })
  await series.update('update 0', { time: 1_500_000_000 })

  const { data } = await store.get('758bda4d3322ade06044a1c05cd2c2873d0cdf336403f9ea0de995ff7ff68a00')
  expect(Buffer.from(data).toString('base64')).toBe(
    'AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAIxYEYpkNwl713YGO0GICZWjh1m3DPC1WwAAAB9oZWxsb9nH6aFZZfLKwpe+AhFEZ3FJ4wc2H/z0nqX/IaodIQ7TPHPr7gxMCvCGfI/SLmgE/5LeACrlSDWZ2tAcNqoovMAA',
  )
  expect(await createEpochFeedManifest(store, feed)).toBe(
    '75e333d0485a818520e6e7dddd0b6ef50be46344e18dd6b080601311716d24c0',
  )
  expect((await series.update('update 1', { time: 1_500_000_001 })).address).toBe(
    'f956a373ad7f899c57bfebe5dd44251d4948d5e8786f5ae10af1e99334710ae8',
  )
})
