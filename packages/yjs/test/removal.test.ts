import { LogSet } from '@skep/structure'
import { closing, record, seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'
import * as Y from 'yjs'
import { team } from './devices.js'

/** Three writers and a reader who all show "ours", and the list in which Mallory is cut at what she has written so far. */
async function beforeRemoval(prepare = async () => {}) {
  const { signers, everyone, device } = await team(3)
  const [alice, bob, mallory, reader] = await Promise.all([...signers, undefined].map((signer) => device(signer)))
  await alice.type('our')
  await mallory.shows('our')
  await prepare(mallory)
  await mallory.type('s')
  for (const one of [alice, bob, reader]) await one.shows('ours')
  const logs = closing(new LogSet(mallory.config, { name: 'skep/yjs', decode: () => 0 }))
  const list = [...everyone.slice(0, 2), { ...everyone[2], cut: await logs.logOf(mallory.signer.address).length() }]
  const remove = (...devices) => {
    for (const { writers } of devices) writers.set(list)
  }
  return { alice, bob, mallory, reader, remove, newcomer: () => device(undefined, { list }) }
}

test('what a removed writer inserts and deletes afterwards is taken back wherever it was shown', async () => {
  const { alice, bob, mallory, reader, remove, newcomer } = await beforeRemoval()
  const rewound = record(mallory.provider.rewound)
  remove(alice)
  mallory.text.delete(0, 3)
  await mallory.type('mine, all mine', 0)
  for (const one of [bob, reader]) await one.shows('mine, all mines')

  const { clientID } = bob.doc
  remove(bob, reader, mallory)
  for (const one of [alice, bob, reader, mallory, await newcomer()]) await one.shows('ours')
  await bob.type(' again')
  for (const one of [alice, reader, await newcomer()]) await one.shows('ours again')
  expect([bob.doc.clientID, mallory.provider.current.writable]).toEqual([clientID, false])

  const copy = new Y.Doc()
  Y.applyUpdate(copy, rewound[0])
  expect(copy.getText().toString()).toBe('mine, all mines')
})

test('a late edit that a writer has built on stays everywhere, though that writer never hears of the removal', async () => {
  const { alice, bob, mallory, reader, remove, newcomer } = await beforeRemoval()
  remove(alice)
  await mallory.type(' late')
  await mallory.type('spam ', 0)
  for (const one of [bob, reader]) await one.shows('spam ours late')
  await bob.type('r')
  await bob.send()
  await bob.provider.close()

  remove(reader)
  for (const one of [alice, reader, await newcomer()]) await one.shows('ours later')
})

test('an edit elsewhere in the text passes nothing on, and is not lost when it is made during the rebuilding', async () => {
  const { alice, bob, mallory, remove, newcomer } = await beforeRemoval()
  remove(alice)
  await mallory.type(' late')
  await bob.shows('ours late')
  await bob.type('Y', 0)
  remove(bob)
  for (const letter of '321') {
    bob.text.insert(0, letter)
    await new Promise(setImmediate)
  }
  for (const one of [alice, bob, await newcomer()]) await one.shows('123Yours')
})

test('shared types keep their identity and their observers, and no other provider hears of the emptying', async () => {
  const { bob, mallory, remove } = await beforeRemoval(async ({ doc }) => {
    doc.getMap('pages').set('first', new Y.Text('draft'))
    doc.getMap('pages').set('title', 'Bees')
  })
  const [pages, other] = [bob.doc.getMap('pages'), new Y.Doc()]
  const page = pages.get('first')
  // What an editor has, which knows the text only by its events.
  const shown = new Y.Doc().getText()
  shown.insert(0, page.toString())
  page.observe(({ delta }) => shown.applyDelta(delta))
  Y.applyUpdate(other, Y.encodeStateAsUpdate(bob.doc))
  const undo = new Y.UndoManager(page)
  page.insert(0, 'a ')

  mallory.doc.getMap('pages').get('first').insert(2, 'XX')
  mallory.doc.getMap('pages').set('title', 'Wasps')
  await expect.poll(() => pages.get('title')).toBe('Wasps')
  bob.doc.on('update', (update) => Y.applyUpdate(other, update))
  remove(bob)

  await expect.poll(() => pages.toJSON()).toEqual({ first: 'a draft', title: 'Bees' })
  expect([pages.get('first') === page, shown.toString(), other.getText().toString()]).toEqual([true, 'a draft', 'ours'])
  undo.undo()
  page.insert(5, 's')
  expect([page.toString(), shown.toString()]).toEqual(['drafts', 'drafts'])
})

test.for([1, 2, 3, 4, 5, 6])('whoever edits what, and whenever each hears of it, all agree (seed %i)', async (seed) => {
  const { alice, bob, mallory, reader, remove, newcomer } = await beforeRemoval()
  const random = seededRandom(seed)
  const edit = ({ doc }, tag) => {
    const list = doc.getArray('list')
    const at = random.int(list.length + 1)
    const text = at < list.length ? list.get(at) : undefined
    const choice = random.int(10)
    if (!text || choice === 0) list.insert(at, [new Y.Text(tag)])
    else if (choice === 1) list.delete(at)
    else if (choice === 2) text.delete(0, Math.min(2, text.length))
    else if (choice === 3) doc.getMap('map').set(String(random.int(3)), tag)
    else text.insert(random.int(text.length + 1), tag.repeat(choice === 4 ? 400 : 1))
  }
  const unaware = [alice, bob, reader]
  for (let step = 0; step < 60; step++) {
    const one = [alice, bob, mallory][random.int(3)]
    edit(one, `<${step}>`)
    if (random.int(2) === 0) await one.send()
    if (step > 20 && random.int(12) === 0) remove(...unaware.splice(random.int(3), 1))
  }
  remove(...unaware)
  await Promise.all([alice.send(), bob.send()])

  const stateOf = ({ doc }) => JSON.stringify([doc.getArray('list'), [...doc.getMap('map')].sort()])
  await expect
    .poll(
      async () => {
        const states = [alice, bob, reader, await newcomer()].map(stateOf)
        return states.map((state) => states.indexOf(state))
      },
      { interval: 200 },
    )
    .toEqual([0, 0, 0, 0])
  expect((await newcomer()).doc.store.pendingStructs).toBeNull()
})
