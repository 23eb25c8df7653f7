import { ChannelManager } from '@skep/channels'
import { DocSynchronizer } from '@skep/doc-sync'
import { closing, record } from '@skep/testing'
import { SkepProvider } from '@skep/yjs'
import { expect, test } from 'vitest'
import * as Y from 'yjs'
import { failure, world } from './world.js'

const notes = async ({ space }) => closing(await DocSynchronizer.init({ space, name: 'notes', doc: { items: [] } }))

test('two people share a document, a channel and a page, and a removed one reads and writes no more', async () => {
  const { team, admit, settle } = await world()
  const { ann, bob } = await team({ bob: 'writer' })
  const open = async (device) => {
    const { space } = device
    const page = new Y.Doc()
    const provider = closing(new SkepProvider(page, { space, name: 'page' }))
    await provider.whenLoaded
    const [doc, channels] = [await notes(device), closing(new ChannelManager({ space }))]
    return {
      doc,
      channels,
      async add(word) {
        doc.change(({ items }) => items.push(word))
        page.getText().insert(page.getText().length, `${word} `)
        await Promise.all([doc.push(), provider.flush(), channels.postToChannel('chat', word)])
        await device.send()
      },
      async all() {
        const posts = await channels.getObjects({ channelId: 'chat' })
        const lists = [doc.value.items, posts.map(({ data }) => data), page.getText().toString().trim().split(' ')]
        return lists.map((words) => words.toSorted().join())
      },
    }
  }
  const [anns, bobs] = [await open(ann), await open(bob)]
  await anns.add('a1')
  await bobs.add('b1')
  for (const one of [anns, bobs]) await expect.poll(one.all).toEqual(Array(3).fill('a1,b1'))
  expect(anns.doc.authorOf(['items', anns.doc.value.items.indexOf('b1')])).toBe(bob.id)
  expect((await anns.channels.getObjects({ channelId: 'chat' })).map(({ author }) => author)).toEqual([ann.id, bob.id])

  const writable = record(bob.space.writable)
  await ann.space.removeMember(bob.id)
  await anns.add('a2')
  await settle()
  expect(writable).toEqual([true, false])
  await expect(bobs.channels.postToChannel('chat', 'b2')).rejects.toMatchObject(failure('NOT_AUTHORIZED'))
  expect(await bobs.all()).toEqual(Array(3).fill('a1,b1'))
  // What he had is still there when he opens it anew.
  await bob.space.drop()
  await expect.poll((await open(await bob.restart())).all).toEqual(Array(3).fill('a1,b1'))

  const cats = await open(await admit(ann, 'cat', 'reader'))
  await expect.poll(cats.all).toEqual(Array(3).fill('a1,a2,b1'))
})
