import * as Automerge from '@automerge/automerge'
import { Counter, DocReader, DocWriter, getConflicts, splice } from '@skep/doc-sync'
import { record, seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'
import { add, apart, device, synchronizer } from './devices.js'
import { contentOf, randomEdit, start } from './random-edits.js'

const NEW_KEYS = ['a', 'theme', 'zoom']

test.each(NEW_KEYS)('a new key "%s" in the initial document hides no edit, before or after they meet', async (key) => {
  const { docs, params, meet } = await apart({ todos: [] }, { todos: [], [key]: '' })
  const [old, fresh] = docs
  old.change((d) => d.todos.push({ text: 'milk' }))
  fresh.change((d) => d.todos.push({ text: 'eggs' }))
  await meet()
  for (const doc of docs)
    doc.change((d) =>
      Object.assign(
        d.todos.find(({ text }) => text === (doc === old ? 'eggs' : 'milk')),
        { done: true },
      ),
    )
  old.change((d) => d.todos.splice(1, 0, { text: 'tea' }))
  await meet()
  await old.snapshot()
  expect(old.value.todos.map(({ text, done }) => done ?? text)).toEqual([true, 'tea', true])
  for (const copy of [fresh, await DocReader.load(params[0]), await DocWriter.load(params[0])])
    expect(copy.value).toEqual(old.value)
  expect(old.authorOf(['todos', 1])).toBe(params[0].feed.user)
  expect(getConflicts(old.value, 'todos')).toBeUndefined()
})

test.each(NEW_KEYS)('nested objects, first items, texts and counters are united too (%s)', async (key) => {
  const first = (extra) => ({
    board: { columns: [{ name: 'To do', cards: ['Welcome'], ...extra }], ...extra },
    title: 'Plan: ',
    visits: new Counter(10),
    size: 1,
    tip: 'Press ?',
    ...extra,
  })
  const { docs, meet } = await apart(first({}), first({ [key]: 0 }))
  const [old, fresh] = docs
  old.change((d) => {
    d.board.columns[0].cards.splice(0, 1, 'milk')
    splice(d, ['title'], 6, 0, 'shop')
    d.visits.increment(1)
    d.size = 2
    delete d.tip
  })
  fresh.change((d) => {
    d.board.columns[0].cards.push('eggs')
    splice(d, ['title'], 0, 1, 'My p')
    d.visits.increment(2)
  })
  await meet()
  for (const doc of docs) doc.change((d) => d.visits.increment(100))
  await meet()
  expect(fresh.value).toEqual(old.value)
  expect(old.value).toEqual({
    board: {
      columns: [
        { name: 'To do', cards: expect.toSatisfy((cards) => cards.toSorted().join() === 'eggs,milk'), [key]: 0 },
      ],
      [key]: 0,
    },
    title: 'My plan: shop',
    visits: new Counter(213),
    size: 2,
    [key]: 0,
  })
})

test.each([1, 2])('a document of twins takes edits as a plain one does (seed %i)', async (seed) => {
  const random = seededRandom(seed)
  const first = (extra) => ({ ...start(), text: 'a🐝', list: [1, { a: [] }], ...extra })
  const { docs, meet } = await apart(first({}), first({ a: 1 }), first({ z: [1] }))
  for (let round = 0; round < 3; round++) {
    for (const doc of docs) {
      for (let step = 0; step < 4; step++) {
        const [{ value, heads }, edit] = [doc, random.int(1e9)]
        const copy = { ...JSON.parse(JSON.stringify(value)), count: new Counter(value.count.value), text: '' }
        const plain = Automerge.change(Automerge.from(copy), (d) => {
          Automerge.updateSpans(d, ['text'], Automerge.spans(value, ['text']))
          randomEdit(seededRandom(edit), d, [1, 'a', null])
        })
        doc.change((d) => randomEdit(seededRandom(edit), d, [1, 'a', null]))
        expect(doc.value).toEqual(plain)
        expect(doc.at(heads)).toEqual(value)
      }
    }
    await meet()
    for (const doc of docs) expect(contentOf(doc.value)).toEqual(contentOf(docs[0].value))
  }
})

test('parts of a document of twins that did not change keep their identity', async () => {
  const { docs, meet } = await apart({ todos: [] }, { todos: [], tags: [] })
  for (const doc of docs) doc.change((d) => d.todos.push({ done: false }))
  await meet()
  const before = docs[0].value
  docs[0].change((d) => Object.assign(d.todos[0], { done: true }))
  const { todos, tags } = docs[0].value
  expect([todos[0] === before.todos[0], todos[1] === before.todos[1], tags === before.tags]).toEqual([
    false,
    true,
    true,
  ])
})

test('a key that was edited as two types shows one, and the other is reported', async () => {
  const { docs, meet } = await apart({ tags: [] }, { tags: {} })
  const problems = record(docs[0].problems)
  docs[0].change((d) => d.tags.push('a'))
  await meet()
  expect([docs[1].value, problems]).toEqual([{ tags: ['a'] }, []])
  const other = await apart({ tags: [] }, { tags: {} })
  other.docs[0].change((d) => d.tags.push('a'))
  other.docs[1].change((d) => Object.assign(d.tags, { b: 1 }))
  await other.meet()
  expect(record(other.docs[0].problems)).toMatchObject([{ code: 'TYPE_CONFLICT', details: { key: 'tags' } }])
  expect(Object.values(getConflicts(other.docs[0].value, 'tags'))).toEqual(expect.arrayContaining([['a'], { b: 1 }]))
})

test('a new device that can reach the others adds only what they lack, and shares their lists', async () => {
  const alice = await device()
  const old = await synchronizer(alice, [], { todos: [], view: { sort: 'date' } })
  await add(old, 'milk')
  const bob = await device(alice.store)
  const fresh = await synchronizer(bob, [alice.feed], { todos: [], view: { sort: 'name', zoom: 1 }, theme: 'dark' })
  await add(fresh, 'eggs')
  expect((await DocReader.load(bob)).value).toEqual({
    todos: ['milk', 'eggs'],
    view: { sort: 'date', zoom: 1 },
    theme: 'dark',
  })
  expect(Automerge.load(Automerge.save(fresh.value)).todos).toEqual(['milk', 'eggs'])
})

test('devices that each ensure a list, a map or a text end with one that has all their edits', async () => {
  const { docs, meet } = await apart({ todos: [] }, { todos: [] })
  docs[0].change((d) => d.todos.push({}))
  await meet()
  for (const round of [0, 1]) {
    for (const [i, doc] of docs.entries()) {
      const ensure = () => [
        doc.ensure(['a', 'b'], 'list'),
        doc.ensure(['notes'], 'text'),
        doc.ensure(['todos', 0, 'by'], 'map'),
      ]
      expect([ensure(), ensure()]).toEqual([Array(3).fill(true), Array(3).fill(false)])
      doc.change((d) => {
        d.a.b.push(round)
        splice(d, ['notes'], 0, 0, 'x')
        d.todos[0].by[i] = round
      })
    }
    await meet()
    const expected = { a: { b: [round, round] }, notes: 'xx', todos: [{ by: { 0: round, 1: round } }] }
    expect(Automerge.load(Automerge.save(docs[1].value))).toEqual(expected)
    docs[0].change((d) => delete d.a && delete d.notes && delete d.todos[0].by)
    await meet()
  }
  for (const [path, type] of [
    [['todos'], 'map'],
    [['todos', 3, 'a'], 'map'],
    [[], 'map'],
    [['a'], 'set'],
    [['__proto__'], 'map'],
  ])
    expect(() => docs[0].ensure(path, type)).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }))
})

test('a list is one whether it was ensured, assigned or in an initial document', async () => {
  const { docs, params, meet } = await apart({ n: 1 }, { n: 1 }, { n: 1, tags: [] })
  docs[0].ensure(['tags'], 'list')
  docs[1].change((d) => Object.assign(d, { tags: [] }))
  for (const [i, doc] of docs.entries()) doc.change((d) => d.tags.push(i))
  await meet()
  await docs[1].snapshot()
  for (const doc of [...docs, await DocReader.load(params[1])]) expect(doc.value.tags.toSorted()).toEqual([0, 1, 2])
})
