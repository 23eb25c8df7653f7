import { closing, record } from '@skep/testing'
import { SkepProvider } from '@skep/yjs'
import { expect, test } from 'vitest'
import * as Y from 'yjs'
import { world } from './world.js'

async function editorOf(device, name = 'page') {
  const provider = closing(new SkepProvider(new Y.Doc(), { space: device.space, name, interval: 0 }))
  const { doc, awareness } = await provider.whenLoaded
  const text = doc.getText()
  return {
    provider,
    awareness,
    text,
    async type(words, index = text.length) {
      text.insert(index, words)
      await provider.flush()
      await device.send()
    },
    shows: (expected) => expect.poll(() => text.toString()).toBe(expected),
    is: (status) => expect.poll(() => provider.current).toMatchObject(status),
    sees: (names) =>
      expect
        .poll(() => [...awareness.getStates()].flatMap(([id, { name }]) => (id !== doc.clientID && name) || []).sort())
        .toEqual(names),
  }
}

test('what a removed writer typed offline stays out, and it keeps the text that it had, but gets no more', async () => {
  const { team, admit, settle } = await world()
  const { ann, bob } = await team({ bob: 'writer' })
  const [anns, bobs] = [await editorOf(ann), await editorOf(bob)]
  const rewound = record(bobs.provider.rewound)
  await bobs.type('swarm')
  await anns.shows('swarm')
  await anns.type('A ', 0)
  await bobs.shows('A swarm')
  await bobs.provider.pull()

  await bob.offline()
  await bobs.type(' of wasps')
  await ann.space.removeMember(bob.id)
  // Enough for a checkpoint that the removed device cannot open.
  for (const letter of ' of bees, too') await anns.type(letter)
  bob.online()
  await bobs.is({ writable: false })
  await settle()

  await bobs.shows('A swarm')
  for (const one of [anns, await editorOf(await admit(ann, 'cy'))]) await one.shows('A swarm of bees, too')
  await bob.offline()
  expect((await editorOf(await bob.restart())).text.toString()).toBe('A swarm')
  const copy = new Y.Doc()
  Y.applyUpdate(copy, rewound[0])
  expect(copy.getText().toString()).toBe('A swarm of wasps')
})

test('an open editor follows its role, down and up again', async () => {
  const { team, admit } = await world()
  const { ann, bob } = await team({ bob: 'reader' })
  const [anns, bobs] = [await editorOf(ann), await editorOf(bob)]
  const give = async (role) => {
    await ann.space.setRole(bob.id, role)
    await bobs.is({ writable: role === 'writer' })
  }
  expect(bobs.provider.current.writable).toBe(false)

  await give('writer')
  await bobs.type('one')
  await give('reader')
  await anns.shows('one')
  await anns.type(' two')
  await bobs.shows('one two')
  await give('writer')
  await bobs.type(' three')

  for (const one of [anns, bobs, await editorOf(await admit(ann, 'cy'))]) await one.shows('one two three')
})

test('a writer who was offline during a removal loses nothing, long or short', async () => {
  const { team, admit } = await world()
  const { ann, bob, cy } = await team({ bob: 'writer', cy: 'writer' })
  const [anns, bobs, cys] = [await editorOf(ann), await editorOf(bob), await editorOf(cy)]
  await cys.type('.')
  await bobs.shows('.')
  await bob.offline()
  await ann.space.removeMember(cy.id)
  const long = Array.from({ length: 300 }, () => crypto.randomUUID()).join()
  await bobs.type(long)
  await anns.type('>', 0)
  bob.online()
  await bobs.type('!')

  for (const one of [anns, bobs, await editorOf(await admit(ann, 'di'))]) await one.shows(`>.${long}!`)
})

test("cursors are each document's own, readers have them too, and they go with a member", async () => {
  const { ann, bob, cy } = await (await world()).team({ bob: 'writer', cy: 'reader' })
  const editors = { ann: await editorOf(ann), bob: await editorOf(bob), cy: await editorOf(cy) }
  const elsewhere = await editorOf(bob, 'another page')
  bob.space.presence.set("the app's own")
  for (const [name, { awareness }] of Object.entries({ ...editors, elsewhere })) awareness.setLocalState({ name })

  await editors.ann.sees(['bob', 'cy'])
  expect(editors.ann.provider.memberOf(editors.bob.awareness.clientID)).toBe(bob.id)
  expect(bob.space.presence.state).toBe("the app's own")

  await ann.space.removeMember(bob.id)
  await editors.cy.sees(['ann'])
  await editors.cy.provider.close()
  await editors.ann.sees([])
})

test("a space that is kept offline has a document's snapshots, though this device never opened it", async () => {
  const { ann, bob } = await (await world()).team({ bob: 'reader' })
  const long = Array.from({ length: 300 }, () => crypto.randomUUID()).join()
  await (await editorOf(ann)).type(long)

  await bob.space.keepOffline()
  await bob.offline()
  await bob.store.collect()

  expect((await editorOf(bob)).text.toString()).toBe(long)
})

test('an edit made just before the space closes is there when it opens again', async () => {
  const { ann, bob } = await (await world()).team({ bob: 'reader' })
  const before = await editorOf(ann)
  await before.type('mid')
  before.text.insert(3, 'wo')

  await (await editorOf(await ann.restart())).shows('midwo')
  await (await editorOf(bob)).shows('midwo')
})
