import { record } from '@skep/testing'
import { expect, onTestFinished, test, vi } from 'vitest'
import { failure, world } from './world.js'

function statesAt(presence) {
  const seen = record(presence.others)
  return () => seen.at(-1).map(({ state }) => state)
}

test('members see each other, readers and latecomers too, and a relay reads none of it', async () => {
  const { team, relay } = await world()
  const { ann, rae } = await team({ rae: 'reader' })
  const passed = vi.spyOn(relay.messages, 'pass')
  const { chunks } = await relay.stats()
  rae.space.presence.set({ cursor: 'in the attic' })
  const others = record(ann.space.presence.others)
  await expect
    .poll(() => others.at(-1))
    .toMatchObject([{ member: rae.id, device: rae.account.device, state: { cursor: 'in the attic' } }])

  const editor = statesAt(ann.space.presenceOf('editor'))
  for (let cursor = 0; cursor <= 1000; cursor++) rae.space.presenceOf('editor').set(cursor)
  await expect.poll(editor).toEqual([1000])
  expect(others).toHaveLength(2)
  expect(passed.mock.calls.filter(([{ payload }]) => Buffer.from(payload).includes('attic'))).toEqual([])
  expect((await relay.stats()).chunks).toBe(chunks)

  const [old] = passed.mock.calls.map(([message]) => message)
  await rae.space.close()
  await expect.poll(() => [others.at(-1), editor()]).toEqual([[], []])
  // A message that is played again brings nobody back. The one after it shows that it has been handled.
  relay.messages.publish(old.topic, old.payload)
  await rae.openSpace(ann.space.id)
  rae.space.presence.set('anew')
  await expect.poll(() => others.at(-1).map(({ state }) => state)).toEqual(['anew'])
})

test('a device that has gone is dropped within seconds, and one that stays is not', async () => {
  const { team } = await world()
  const { ann, bob, cat } = await team({ bob: 'writer', cat: 'writer' })
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] })
  onTestFinished(() => vi.useRealTimers())
  const others = statesAt(ann.space.presence)
  bob.space.presence.set('bob')
  cat.space.presence.set('cat')
  await vi.waitFor(() => expect(others().sort()).toEqual(['bob', 'cat']), { timeout: 60_000 })
  await bob.offline()
  for (let second = 1; second <= 9; second++) {
    cat.space.presence.set(second)
    await vi.advanceTimersByTimeAsync(1000)
    await vi.waitFor(() => expect(others()).toContain(second), { timeout: 60_000 })
  }
  expect(others()).toEqual([9])
})

test('a removed member is dropped at once, and sees nobody from then on', async () => {
  const { team, settle } = await world()
  const { ann, bob, cat } = await team({ bob: 'writer', cat: 'writer' })
  const [anns, bobs, cats] = [ann, bob, cat].map(({ space }) => statesAt(space.presence))
  bob.space.presence.set('bob')
  await expect.poll(anns).toEqual(['bob'])
  await ann.space.removeMember(bob.id)
  expect(anns()).toEqual([])
  await settle()
  ann.space.presence.set('secret')
  await expect.poll(cats).toEqual(['secret'])
  expect(bobs()).toEqual([])
})

test('a state that is not small JSON is refused', async () => {
  const { presence } = (await (await world()).team()).ann.space
  presence.set(1)
  expect(() => presence.set('x'.repeat(13_000))).toThrow(expect.objectContaining(failure('LIMIT_EXCEEDED')))
  expect(() => presence.set({ at: () => 1 })).toThrow(expect.objectContaining(failure('INVALID_ARGUMENT')))
  expect(presence.state).toBe(1)
})
