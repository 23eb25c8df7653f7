import { ChannelManager } from '@skep/channels'
import { createSigner } from '@skep/secp256k1'
import { createMemoryBackend } from '@skep/shed'
import { openStore } from '@skep/store'
import { closing, fillableDisk, record } from '@skep/testing'
import { expect, test } from 'vitest'

test('a live reader learns who writes even if its disk is too full to keep the roster', async () => {
  const [signer, disk] = [createSigner(), fillableDisk(createMemoryBackend())]
  const [home, away] = [closing(await openStore()), closing(await openStore({ backend: disk }))]
  const channelInfo = { channelId: 'chat', owner: signer.address, writers: [], heads: {} }
  const updates = record(new ChannelManager({ store: away }).live({ channelInfo }))
  disk.isFull = true
  away.connect(home, { push: 'none' })

  const owner = new ChannelManager({ store: home, signer })
  await owner.createChannel('chat')
  await owner.postToChannel('chat', 'hello')
  await expect.poll(() => updates.flatMap(({ added }) => added.map(({ data }) => data))).toEqual(['hello'])
})
