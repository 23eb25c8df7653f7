import { isDeepStrictEqual } from 'node:util'
import * as Automerge from '@automerge/automerge'
import { DocReader, splice } from '@skep/doc-sync'
import { seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'
import { apart, device, writer } from './devices.js'
import { contentOf, randomEdit, start } from './random-edits.js'

test.each([1, 5, 6, 7])('any run of edits is undone and redone step by step (seed %i)', async (seed) => {
  const random = seededRandom(seed)
  const alice = await device()
  const doc = await writer(alice, start())
  const versions = [contentOf(doc.value)]
  for (let i = 0; i < 20; i++) if (doc.change((d) => randomEdit(random, d))) versions.push(contentOf(doc.value))
  /** The versions that follow each other in `list`, without those that an edit left the same. */
  const distinct = (list) => list.filter((one, i) => i === 0 || !isDeepStrictEqual(one, list[i - 1]))
  const walk = (step) => {
    const seen = [contentOf(doc.value)]
    while (step()) seen.push(contentOf(doc.value))
    return distinct(seen)
  }
  for (let round = 0; round < 2; round++) {
    expect(walk(() => doc.undo())).toEqual(distinct(versions.toReversed()))
    expect(walk(() => doc.redo())).toEqual(distinct(versions))
  }
  await doc.push()
  expect(contentOf((await DocReader.load(alice)).value)).toEqual(versions.at(-1))
})

test.each([
  ['the same', {}],
  ['different', { extra: 1 }],
])("undo leaves the others' edits alone (%s initial documents)", async (_, extra) => {
  const initial = { text: '', todos: [], size: 0, colour: 0 }
  const { docs, meet } = await apart(initial, { ...initial, ...extra })
  const [mine, theirs] = docs
  mine.change((d) => {
    splice(d, ['text'], 0, 0, 'hello world')
    d.todos.push({ text: 'milk' }, { text: 'tea' })
    Object.assign(d, { size: 1, colour: 1 })
  })
  await meet()
  theirs.change((d) => {
    splice(d, ['text'], 4, 1, '0')
    Automerge.mark(d, ['text'], { start: 0, end: 6 }, 'bold', true)
    d.todos[1].done = true
    d.todos.unshift({ text: 'eggs' })
    d.colour = 2
  })
  await meet()
  const both = contentOf(mine.value)
  expect([mine.undo(), mine.canUndo, mine.undo(), mine.canRedo]).toEqual([true, false, false, true])
  await meet()
  expect(theirs.value).toEqual({
    text: '0',
    todos: [{ text: 'eggs' }, { text: 'tea', done: true }],
    size: 0,
    colour: 2,
    ...extra,
  })
  mine.redo()
  await meet()
  expect(contentOf(theirs.value)).toEqual(both)
})

test('edits can be joined into one step or left out, and a new edit ends redoing', async () => {
  const doc = await writer(await device())
  for (const [item, undo] of [[1], [2], [3, 'join'], [4, 'skip']]) doc.change((d) => d.todos.push(item), { undo })
  doc.undo()
  expect(doc.value.todos).toEqual([1, 4])
  doc.change((d) => d.todos.push(5), { undo: 'join' })
  expect([doc.canRedo, doc.redo(), doc.undo(), doc.value.todos]).toEqual([false, false, true, [1, 4]])
})
