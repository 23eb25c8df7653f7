import { DocReader, DocSynchronizer, DocWriter } from '@skep/doc-sync'
import { closing, record } from '@skep/testing'
import { expect, test } from 'vitest'
import { failure, world } from './world.js'

async function open(device, kind = DocWriter, doc = { items: [] }) {
  const opened = closing(await kind.open({ space: device.space, name: 'notes', doc }))
  return Object.assign(opened, {
    items: () => opened.value.items.toSorted(),
    async add(item) {
      opened.change(({ items }) => items.push(item))
      await opened.push()
      await device.send()
    },
  })
}

const read = async ({ space }) => closing(await DocReader.open({ space, name: 'notes' }))

test('what a removed writer adds later is taken out again where it was seen, and a newcomer never sees it', async () => {
  const { team, admit, settle } = await world()
  const { ann, bob, cat } = await team({ bob: 'writer', cat: 'reader' })
  const [anns, bobs, cats] = [await open(ann), await open(bob), await open(cat, DocSynchronizer)]
  await bobs.add('early')
  await anns.pull()
  await ann.offline()
  await ann.space.removeMember(bob.id)
  await bobs.add('late')
  await expect.poll(cats.items).toEqual(['early', 'late'])
  expect(() => cats.change(({ items }) => items.push('no'))).toThrow(expect.objectContaining(failure('NOT_AUTHORIZED')))

  ann.online()
  await settle()
  await expect.poll(cats.items).toEqual(['early'])
  await anns.pull()
  await anns.add('after')
  await expect.poll(cats.items).toEqual(['after', 'early'])
  await cats.close()
  for (const { value } of [await read(await cat.restart()), await read(await admit(ann, 'dan'))])
    expect(value.items).toEqual(['early', 'after'])
  expect(anns.authorOf(['items', 0])).toBe(bob.id)
})

test('a late edit that another writer built on stays, and is shown as passed on', async () => {
  const { team, admit, settle } = await world()
  const { ann, bob, cat } = await team({ bob: 'writer', cat: 'writer' })
  const [anns, bobs, cats] = [await open(ann), await open(bob), await open(cat)]
  await bobs.add('early')
  await anns.pull()
  await ann.offline()
  await ann.space.removeMember(bob.id)
  await bobs.add('late')
  await cats.pull()
  await cats.add('built')
  await bobs.add('stray')
  await cats.pull()

  ann.online()
  await settle()
  for (const doc of [anns, cats, await read(await admit(ann, 'dan'))]) {
    await doc.pull()
    expect(doc.value.items).toEqual(['early', 'late', 'built'])
    const edits = doc.history().filter(({ author }) => author !== undefined)
    expect(edits.map(({ author, passedOnBy }) => [author, passedOnBy])).toEqual([
      [bob.id, undefined],
      [bob.id, cat.id],
      [cat.id, undefined],
    ])
  }
})

test('a writer who loses the role loses its unsaved edits, and writes again once it has the role back', async () => {
  const { team, settle } = await world()
  const { ann, bob } = await team({ bob: 'writer' })
  const [anns, bobs] = [await open(ann, DocSynchronizer), await open(bob, DocSynchronizer, { items: [], newer: 1 })]
  const problems = record(bobs.problems)
  await bobs.add('early')
  await expect.poll(anns.items).toEqual(['early'])
  bobs.stop()
  bobs.change(({ items }) => items.push('unsaved'))
  await ann.space.setRole(bob.id, 'reader')
  await settle()
  expect([bobs.writable, bobs.items(), problems]).toMatchObject([false, ['early'], [failure('NOT_AUTHORIZED')]])

  await ann.space.setRole(bob.id, 'writer')
  await settle()
  bobs.start()
  bobs.change(({ items }) => items.push('again'))
  await expect.poll(anns.items).toEqual(['again', 'early'])
  expect([bobs.undo(), bobs.items(), anns.authorOf(['items', 1])]).toEqual([true, ['early'], bob.id])
})
