import { watchChannel } from '@skep/app/channel'
import { watchTimeline } from '@skep/app/timeline'
import { ChannelManager } from '@skep/channels'
import { TimelineWriter } from '@skep/timeline'
import { describe, expect, test } from 'vitest'
import { team, watching } from './people.js'

const KINDS = [
  {
    kind: 'channel',
    watch: watchChannel,
    post: (space, data, timestamp) => new ChannelManager({ space }).append('list', data, { timestamp }),
  },
  {
    kind: 'timeline',
    watch: watchTimeline,
    post: (space, data, timestamp) => new TimelineWriter({ space, name: 'list' }).append(data, { timestamp }),
  },
]

const contents = ({ data }) => data.entries.map((entry) => entry.data ?? entry.content)

describe.each(KINDS)('a $kind', ({ watch, post }) => {
  const open = ({ space }) => watching(watch({ space, name: 'list', pageSize: 3 }))

  test('shows a newcomer the last page, then older ones, with late entries in their places', async () => {
    const { ann, admit } = await team()
    const [bob, cy] = [await admit('Bob'), await admit('Cy')]
    for (let i = 1; i <= 7; i++) await post(ann.space, i, i * 1000)
    await ann.send()
    const list = await open(bob)
    expect(list.data).toMatchObject({ hasOlder: true, caughtUp: true, writable: true })
    expect(contents(list)).toEqual([5, 6, 7])
    const [five] = list.data.entries

    await post(cy.space, 2.5, 2500)
    await post(cy.space, 6.5, 6500)
    await expect.poll(() => contents(list)).toEqual([5, 6, 6.5, 7])

    const loads = [list.data.loadOlder(), list.data.loadOlder()]
    expect(list.data.loadingOlder).toBe(true)
    await Promise.all(loads)
    expect(contents(list)).toEqual([2.5, 3, 4, 5, 6, 6.5, 7])
    await list.data.loadOlder()
    await list.data.append(8)
    await expect.poll(() => contents(list)).toEqual([1, 2, 2.5, 3, 4, 5, 6, 6.5, 7, 8])
    expect(list.data).toMatchObject({ hasOlder: false, loadingOlder: false })
    expect(list.data.entries[5]).toBe(five)
    expect(list.data.entries.at(-1).author).toBe(bob.app.account.id)
  })

  test('pages through entries that all have one time', async () => {
    const { ann } = await team()
    for (let i = 1; i <= 6; i++) await post(ann.space, i, 1000)
    const list = await open(ann)
    expect(contents(list)).toHaveLength(3)
    await list.data.loadOlder()
    expect([contents(list).sort(), list.data.hasOlder]).toEqual([[1, 2, 3, 4, 5, 6], false])
  })

  test('opens offline as empty but not caught up, takes entries, and catches up', async () => {
    const { ann, admit } = await team()
    const bob = await admit('Bob')
    await bob.offline()
    await post(ann.space, 'theirs', 1000)
    const list = await open(bob)
    expect(list.data).toMatchObject({ entries: [], caughtUp: false })
    await list.data.append('mine')
    await expect.poll(() => [contents(list), list.data.sent]).toEqual([['mine'], false])

    bob.online()
    await expect
      .poll(() => [contents(list), list.data.sent, list.data.caughtUp])
      .toEqual([['theirs', 'mine'], true, true])
  })

  test('takes back what a member wrote after being removed, and stops being writable for them', async () => {
    const { ann, admit } = await team()
    const [bob, cy] = [await admit('Bob'), await admit('Cy')]
    const [bobs, cys, anns] = [await open(bob), await open(cy), await open(ann)]
    await bobs.data.append('in time')
    await expect.poll(() => contents(anns)).toEqual(['in time'])
    await ann.offline()
    await ann.space.removeMember(bob.app.account.id)
    await bobs.data.append('too late')
    await expect.poll(() => contents(cys)).toEqual(['in time', 'too late'])

    ann.online()
    await expect.poll(() => [contents(cys), bobs.data.writable]).toEqual([['in time'], false])
  })

  test('refuses a page size that is no count', async () => {
    const { space } = (await team()).ann
    expect(() => watch({ space, name: 'list', pageSize: 0 })).toThrow(/pageSize/)
  })
})
