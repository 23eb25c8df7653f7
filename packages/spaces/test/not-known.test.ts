import { ChannelManager } from '@skep/channels'
import { DocReader } from '@skep/doc-sync'
import { closing } from '@skep/testing'
import { expect, test } from 'vitest'
import { world } from './world.js'

test('with sure, what other members have written is not known until a remote has been asked', async () => {
  const { team, settle } = await world()
  const { ann, bob } = await team({ bob: 'reader' })
  // Until a member first writes, the space itself says that there is nothing.
  await ann.write('elsewhere')
  await settle()
  const { space } = bob
  const reads = [
    () => closing(new ChannelManager({ space })).getObjects({ channelId: 'chat', sure: true }),
    async () => closing(await DocReader.open({ space, name: 'notes', sure: true })).value,
  ]

  await bob.offline()
  for (const read of reads) await expect(read()).rejects.toMatchObject({ code: 'UNREACHABLE' })
  bob.online()
  expect(await Promise.all(reads.map((read) => read()))).toEqual([[], {}])
  await bob.offline()
  expect(await Promise.all(reads.map((read) => read()))).toEqual([[], {}])
})
