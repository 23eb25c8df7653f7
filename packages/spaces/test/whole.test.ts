import { getBlob, putBlob } from '@skep/blobs'
import { ChannelManager } from '@skep/channels'
import { DocSynchronizer } from '@skep/doc-sync'
import { exportArchive, importArchive, openStore } from '@skep/store'
import { closing, collect, pattern } from '@skep/testing'
import { expect, test } from 'vitest'
import { failure, world } from './world.js'

const FILE = pattern(100_000)
const notes = async ({ space }) => closing(await DocSynchronizer.init({ space, name: 'notes', doc: { items: [] } }))

/** A space with several structures, by a writer who has been removed since. Rae has opened none of them. */
async function filled() {
  const places = await world()
  const { ann, bob, rae } = await places.team({ bob: 'writer', rae: 'reader' })
  const doc = await notes(bob)
  doc.change(({ items }) => items.push('honey'))
  await doc.close()
  const posts = Array.from({ length: 100 }, (_, i) => `${i} ${'.'.repeat(100)}`)
  await closing(new ChannelManager({ space: bob.space })).postManyToChannel('chat', posts)
  const file = await putBlob(bob.space, FILE)
  await bob.write('by bob')
  await ann.space.removeMember(bob.id)
  await ann.write('by ann')
  await places.settle()
  const expectAll = async (device, lines = ['by ann', 'by bob']) => {
    expect(await device.read()).toEqual(lines)
    expect((await notes(device)).value.items).toEqual(['honey'])
    const channels = closing(new ChannelManager({ space: device.space }))
    expect(await channels.getObjects({ channelId: 'chat', count: 100 })).toHaveLength(100)
    expect(Buffer.from(await getBlob(device.store, file)).equals(FILE)).toBe(true)
  }
  return { ...places, ann, rae, expectAll }
}

test('a space is kept offline as one thing, with what is added later', async () => {
  const { ann, rae, expectAll } = await filled()
  await rae.space.keepOffline()
  await ann.write('later', 'new structure')
  const address = ann.lines('new structure').logOf(ann.space.signer.address).address(0)
  await expect.poll(() => rae.store.holds.of(address)).not.toEqual([])
  await rae.offline()
  await rae.store.collect()
  await expectAll(await rae.restart())
  expect(await rae.read('new structure')).toEqual(['later'])
})

test('a space is exported and published as one thing, and the phrase opens either copy', async () => {
  const { rae, blank, expectAll } = await filled()
  const { space, account, store } = rae
  await space.keepOffline()
  const [restored, published] = [closing(await openStore()), closing(await openStore())]
  const link = closing(store.connect(published, { push: 'none' }))
  for (const hold of [space.hold, account.hold]) {
    await importArchive(restored, exportArchive(store, { hold }))
    await link.push(hold)
  }
  for (const copy of [restored, published]) {
    const device = await (await blank(copy)).open({ recoveryPhrase: account.recoveryPhrase })
    await expectAll(await device.openSpace(space.id))
  }
})

test('offline, a read that must be sure gives what is known, and does not take unknown for empty', async () => {
  const { team, settle } = await world()
  const { ann, rae } = await team({ rae: 'reader' })
  const read = () => collect(rae.lines().iterate(() => 0, { sure: true }))
  await rae.offline()
  await ann.write('news')
  for (const attempt of [read, () => rae.space.listMembers({ sure: true })])
    await expect(attempt()).rejects.toMatchObject(failure('UNREACHABLE'))
  rae.online()
  await settle()
  expect(await read()).toHaveLength(1)
  await rae.offline()
  expect(await read()).toHaveLength(1)
})

test('a space is dropped as one thing, and a later write forks nothing', async () => {
  const { ann, rae, expectAll, relay } = await filled()
  const { space, store } = ann
  await space.keepOffline()
  await space.drop()
  expect((await store.holds.list(space.hold)).map(({ name }) => name)).toEqual([`${space.hold}/control`])
  await expect(space.listMembers()).rejects.toMatchObject(failure('CLOSED'))
  await store.collect()

  await ann.offline()
  await (await ann.openSpace(space.id)).write('after the drop')
  ann.online()
  await ann.send()
  for await (const fork of relay.forks.list()) expect.unreachable(fork.address)
  for (const device of [ann, rae]) await expectAll(device, ['after the drop', 'by ann', 'by bob'])
})
