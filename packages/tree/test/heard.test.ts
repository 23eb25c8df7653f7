import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, collect } from '@skep/testing'
import { SignedMapReader, SignedMapWriter } from '@skep/tree/signed'
import { expect, test } from 'vitest'

test("a writer that follows its key's other device over a slow link, with no cache, leaves out none of its writes", async () => {
  const signer = createSigner()
  const feed = { user: signer.address, name: 'map' }
  const [laptop, phone] = [closing(await openStore()), closing(await openStore({ cacheCapacity: 0 }))]
  const [there, here] = [laptop, phone].map((store) => new SignedMapWriter({ store, signer, feed }))
  const put = (writer, key, size = 1) => writer.batch([{ key: encodeUtf8(key), value: new Uint8Array(size) }])
  const remote = laptop.asRemote()
  let isStalled = false
  // The search for the feed's end stays unanswered, while its updates are heard one by one.
  const getMany = (addresses, options) => {
    if (!isStalled) return remote.getMany(addresses, options)
    isStalled = false
    return new Promise(() => {})
  }
  await put(here, 'first')
  const link = phone.connect({ ...remote, findEnd: undefined, getMany })
  await link.flushed()
  const heard = []
  isStalled = true
  here.live().subscribe(({ changes }) => heard.push(...changes))
  await expect.poll(() => isStalled).toBe(false)

  await put(there, 'a')
  await put(there, 'b')
  await put(there, 'c')
  await expect.poll(() => heard.length).toBe(4)
  await put(here, 'checkpoint', 4000)
  await link.flushed()

  const entries = await collect(new SignedMapReader({ store: laptop, feed }).iterate())
  expect(entries.map(({ key }) => decodeUtf8(key))).toEqual(['a', 'b', 'c', 'checkpoint', 'first'])
})
