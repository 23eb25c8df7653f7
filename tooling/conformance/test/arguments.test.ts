/** Arguments as the libraries that Skep follows write them. Each has its effect, or is refused by name. */
import { ChannelManager } from '@skep/channels'
import { DataListWriter } from '@skep/feed-list'
import { FeedWriter } from '@skep/feeds'
import { Graph } from '@skep/graph'
import { createSigner } from '@skep/secp256k1'
import { Sites } from '@skep/sites'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { TimelineReader, TimelineWriter } from '@skep/timeline'
import { VersionMapWriter } from '@skep/version-map'
import { expect, test } from 'vitest'

async function own() {
  const signer = createSigner()
  return { store: closing(await openStore()), signer, feed: { user: signer.address } }
}

const refusing = (name: string) => ({ code: 'INVALID_ARGUMENT', message: expect.stringContaining(name) })

test.each(['encryptStorage', 'secretForStorageKey', 'password', 'wipeStorage', 'instanceIdHash'])(
  'openStore refuses %s',
  async (name) => {
    await expect(openStore({ [name]: 'yes' })).rejects.toMatchObject(refusing(name))
  },
)

test.each([FeedWriter, TimelineWriter, DataListWriter, ChannelManager, VersionMapWriter, Graph, Sites])(
  '$name refuses every way to ask for privacy but a secret',
  async (Structure) => {
    const config = await own()
    for (const name of ['encrypt', 'encrypted', 'encryptionKey', 'password', 'private'])
      await expect(async () => Structure.open({ ...config, [name]: 'yes' })).rejects.toMatchObject(refusing(name))
  },
)

test('a secret inside the feed is refused', async () => {
  const config = await own()
  const feed = { ...config.feed, secret: new Uint8Array(32) }
  expect(() => new FeedWriter({ ...config, feed })).toThrow('secret')
})

test("a timeline refuses Erebos's hooks, before anything is stored in the clear", async () => {
  class Encrypting extends TimelineWriter {
    async write() {
      return 'ciphertext'
    }
  }
  class Decrypting extends TimelineReader {
    async read() {}
  }
  const config = await own()

  await expect(async () => new Encrypting(config).append('private')).rejects.toMatchObject(refusing('write'))
  await expect(async () => new Decrypting(config).latest()).rejects.toMatchObject(refusing('read'))
  for (const name of ['encode', 'decode', 'signParams'])
    expect(() => new TimelineWriter({ ...config, [name]: () => {} })).toThrow(name)
  expect(await config.store.stats()).toMatchObject({ chunks: 0 })
})

test("postToChannel takes ONE's owner, timestamp and author", async () => {
  const { store, signer } = await own()
  const channels = new ChannelManager({ store, signer })
  await channels.createChannel('chat')

  expect(await channels.postToChannel('chat', 'a', undefined, 1000)).toMatchObject({ timestamp: 1000 })
  expect(await channels.postToChannel('chat', 'b', signer.address, 2000, signer.address)).toMatchObject({
    timestamp: 2000,
  })
  await expect(channels.postToChannel('chat', 'c', undefined, 0, createSigner().address)).rejects.toMatchObject(
    refusing('author'),
  )
})
