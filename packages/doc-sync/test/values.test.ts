import * as Automerge from '@automerge/automerge'
import { DocReader, DocWriter, splice, updateText } from '@skep/doc-sync'
import { record, seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'
import { device, synchronizer, writer } from './devices.js'
import { contentOf, KEPT, REFUSED, randomEdit, start } from './random-edits.js'

const PLACES = [
  [(d, v) => Object.assign(d, { v }), (d) => d.v],
  [(d, v) => Object.assign(d, { v: { in: [v] } }), (d) => d.v.in[0]],
  [(d, v) => d.todos.push(1, v), (d) => d.todos.at(-1)],
  [(d, v) => Object.assign(d.todos, [v]), (d) => d.todos[0]],
  [(d, v) => d.todos.fill({ v }, 0, 1), (d) => d.todos[0].v],
]

test('every kind of value comes back as it went in, wherever it is put', async () => {
  const alice = await device()
  const doc = await writer(alice, { todos: [0], all: KEPT })
  const reader = await DocReader.load(alice)
  expect(reader.value.all).toEqual(KEPT)
  for (const value of KEPT) {
    for (const [put, get] of PLACES) {
      doc.change((d) => put(d, value))
      expect(get(doc.value)).toEqual(value)
    }
  }
  await doc.push()
  await reader.pull()
  expect(reader.value).toEqual(doc.value)
})

test('what cannot be kept is refused with its path, and leaves the document as it was', async () => {
  const alice = await device()
  const doc = await writer(alice, { todos: [0], text: 'a' })
  const { value: before, heads } = doc
  for (const value of REFUSED) {
    for (const [put] of PLACES) expect(() => doc.change((d) => d.todos.push('first') && put(d, value))).toThrow()
    await expect(writer(await device(), { value })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
  }
  const refusal = (...path) => expect.objectContaining({ code: 'INVALID_ARGUMENT', details: { path } })
  expect(() => doc.change((d) => d.todos.push({ tags: new Set() }))).toThrow(refusal('todos', 1, 'tags'))
  expect(() => doc.change((d) => splice(d, ['text'], 0, 0, '\ud83d'))).toThrow(refusal('text'))
  expect(() => doc.change((d) => updateText(d, ['text'], '\ud83d'))).toThrow(refusal('text'))
  expect(() => doc.change((d) => d.todos.push(1), { message: '\ud83d' })).toThrow(/message/)
  expect(() => doc.change((d) => d.todos.push(1) && doc.history() && d.todos.push(2))).toThrow(/history/)
  expect([doc.value, doc.heads, await doc.push()]).toEqual([before, heads, null])
})

test.each([1, 2, 3, 4])('whatever change() accepts, every reader accepts (seed %i)', async (seed) => {
  const random = seededRandom(seed)
  const alice = await device()
  const bob = await device(alice.store)
  const docs = [await synchronizer(alice, [bob.feed], start()), await synchronizer(bob, [alice.feed], start())]
  const problems = docs.map((doc) => record(doc.problems))
  for (const doc of docs) doc.stop()
  let accepted = 0
  for (let step = 0; step < 80; step++) {
    const doc = random.pick(docs)
    const before = contentOf(doc.value)
    try {
      accepted += doc.change((d) => {
        for (let i = random.int(3); i >= 0; i--) randomEdit(random, d, random.int(6) ? KEPT : REFUSED)
      })
    } catch {
      expect(contentOf(doc.value)).toEqual(before)
    }
    if (random.int(4) === 0) await doc.push()
    if (random.int(6) === 0) await doc.pullSources()
  }
  for (const doc of docs) await doc.push()
  await bob.link.flushed()
  for (const doc of docs) await doc.pullSources()
  await docs[1].snapshot()
  const copies = [
    docs[1],
    await DocReader.load({ store: (await device(bob.store)).store, feed: bob.feed }),
    await DocWriter.load(bob),
  ]
  for (const copy of copies) expect(contentOf(copy.value)).toEqual(contentOf(docs[0].value))
  expect(accepted).toBeGreaterThan(40)
  expect(problems.flat()).toEqual([])
})

test.each([1, 2, 3])('merge() keeps the content of a plain document exactly (seed %i)', async (seed) => {
  const random = seededRandom(seed)
  const alice = await device()
  const doc = await writer(alice, start())
  const actors = ['aa', 'aa00', 'aabb', undefined, 'ff'.repeat(45)]
  const copies = actors.map((actor) => Automerge.clone(doc.value, actor))
  doc.change((d) => Object.assign(d.map, { 0: 'ours', 1: 'ours' }) && d.list.push('ours'))
  for (let step = 0; step < 60; step++) {
    const i = random.int(copies.length)
    copies[i] = random.int(8)
      ? Automerge.change(copies[i], (d) => randomEdit(random, d, [1, 'a', 10n ** 18n]))
      : Automerge.merge(copies[i], copies[(i + 1) % copies.length])
  }
  let plain = [...copies, doc.value].reduce((all, one) => Automerge.merge(all, one), Automerge.init())
  plain = Automerge.changeAt(plain, doc.heads, (d) => d.list.push('in the past')).newDoc
  plain = Automerge.emptyChange(plain)
  expect([doc.merge(plain), doc.merge(plain)]).toEqual([true, false])
  await doc.push()
  expect(contentOf((await DocReader.load(alice)).value)).toEqual(contentOf(Automerge.load(Automerge.save(plain))))
})

test('updateText keeps what others type in a text that is much the same, and replaces one that is not', async () => {
  const random = seededRandom(1)
  const words = () => Array.from({ length: 2000 }, () => random.int(1e6).toString(36)).join(' ')
  const [text, other] = [words(), words()]
  const doc = await writer(await device(), { text: `🐝${text}🐝` })
  const cursor = Automerge.getCursor(doc.value, ['text'], 5000)
  const isThere = () =>
    Automerge.getCursor(doc.value, ['text'], Automerge.getCursorPosition(doc.value, ['text'], cursor)) === cursor
  doc.change((d) => updateText(d, ['text'], `🐞${text}🐜`))
  expect([doc.value.text, isThere()]).toEqual([`🐞${text}🐜`, true])
  const { heads } = doc
  doc.change((d) => updateText(d, ['text'], `🐝${other}🐝`))
  expect(doc.value.text).toBe(`🐝${other}🐝`)
  expect(Automerge.diff(doc.value, heads, doc.heads)).toHaveLength(2)
})
