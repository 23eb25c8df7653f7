/** Importing the documents of `@erebos/doc-sync`, held to what its own Automerge shows. */
import { Counter, DocWriter } from '@skep/doc-sync'
import { parseErebosDoc, readErebosDoc } from '@skep/doc-sync/erebos'
import { DataListWriter } from '@skep/feed-list'
import { epochAddress } from '@skep/feeds/epoch'
import { closing, seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'
import { erebos, newStore, readingFrom, require } from './erebos-setup.js'

const old = require('@erebos/doc-sync')
const Automerge = require('automerge')

const plain = (value) => JSON.parse(JSON.stringify(value))

test.each([undefined, 2])('a document with a snapshot every %s pushes is imported', async (snapshotFrequency) => {
  const { url, signer, user, feeds: bzz } = await erebos()
  const doc = { todos: ['milk'], since: new Date(5), visits: new Automerge.Counter(1), note: new Automerge.Text() }
  const writer = await old.DocWriter.init({ bzz, feed: { user }, doc, snapshotFrequency })
  const edits = [
    (d) => d.todos.unshift({ title: '~honey', done: false }),
    (d) => d.note.insertAt(0, ...'bees 🐝'),
    (d) => d.visits.increment(2),
  ]
  for (const edit of edits) {
    writer.change(edit)
    await writer.push()
  }
  const expected = {
    todos: [{ title: '~honey', done: false }, 'milk'],
    since: new Date(5),
    visits: new Counter(3),
    note: 'bees 🐝',
  }

  const { store } = await readingFrom(url)
  expect(await readErebosDoc({ store, feed: { user } })).toEqual(expected)
  expect(parseErebosDoc(writer.toJSON())).toEqual(expected)
  const content = await readErebosDoc({ store, feed: writer.metaFeed })
  const imported = closing(await DocWriter.open({ store, signer, feed: { user, name: 'notes' }, doc: content }))
  imported.change((d) => d.visits.increment(1))
  expect(plain(imported.value)).toEqual(plain({ ...expected, visits: 4 }))
})

test('the edits of several writers are merged', async () => {
  const alice = await erebos()
  const bob = await erebos(alice.store)
  const first = await old.DocWriter.init({ bzz: alice.feeds, feed: { user: alice.user }, doc: { items: [] } })
  const second = old.DocWriter.create({ bzz: bob.feeds, feed: { user: bob.user } })
  second.merge(first.value)
  first.change((d) => d.items.push('from Alice'))
  second.change((d) => d.items.push('from Bob'))
  await Promise.all([first.push(), second.push()])
  const merged = await readErebosDoc({ store: alice.store, feed: first.metaFeed, sources: [second.metaFeed] })
  expect(merged).toEqual(plain(Automerge.merge(first.value, second.value)))
  expect(merged.items).toHaveLength(2)
})

test('a document is never imported in part', async () => {
  const { store, signer, user, feeds: bzz } = await erebos()
  await expect(readErebosDoc({ store, feed: { user } })).rejects.toMatchObject({ code: 'NOT_FOUND' })
  const writer = await old.DocWriter.init({ bzz, feed: { user }, doc: { n: 0 } })
  writer.change((d) => d.n++)
  await writer.push()

  const { dataFeed } = writer.toJSON()
  const last = epochAddress(dataFeed, dataFeed)
  const getMany = async (addresses) =>
    (await store.getMany(addresses)).map((c) => (c?.address === last ? undefined : c))
  const lacking = await newStore()
  lacking.connect({ getMany, putMany: async () => {}, watch: () => new Promise(() => {}) }, { push: 'none' })
  await expect(readErebosDoc({ store: lacking, feed: { user } })).rejects.toMatchObject({ code: 'CHUNK_MISSING' })

  await new DataListWriter({ store, signer, feed: dataFeed, format: 'swarm-0.5' }).append({ changes: [] })
  await expect(readErebosDoc({ store, feed: { user } })).rejects.toMatchObject({ code: 'MALFORMED' })
})

test('concurrent edits come out as Automerge 0.12 shows them', () => {
  const edits = [
    (d, n) => Object.assign(d, { [`key${n % 3}`]: n % 2 ? n : { nested: [`^${n}`] } }),
    (d, n) => delete d[`key${n % 3}`],
    (d, n) => d.list.splice(n % (d.list.length + 1), 0, n),
    (d, n) => d.list.length > 0 && d.list.splice(n % d.list.length, 1),
    (d, n) => d.list.length > 0 && Reflect.set(d.list, n % d.list.length, { n }),
    (d, n) => d.text.insertAt(n % (d.text.length + 1), ...String(n)),
    (d, n) => d.text.length > 0 && d.text.deleteAt(n % d.text.length),
    (d, n) => d.count.increment(n),
  ]
  for (let seed = 1; seed <= 25; seed++) {
    const random = seededRandom(seed)
    const start = Automerge.from({ list: [], text: new Automerge.Text(), count: new Automerge.Counter() }, 'origin')
    const docs = ['a', 'b', 'c'].map((actor) => Automerge.merge(Automerge.init(actor), start))
    for (let step = 0; step < 40; step++) {
      const [who, edit, n] = [random.int(3), edits[random.int(edits.length + 3)], random.int(100)]
      docs[who] = edit
        ? Automerge.change(docs[who], (d) => edit(d, n))
        : Automerge.merge(docs[who], docs[(who + 1 + (n % 2)) % 3])
    }
    const [first, ...sources] = docs.map((doc) => ({ docString: Automerge.save(doc) }))
    const merged = docs.reduce((all, doc) => Automerge.merge(all, doc), Automerge.init())
    expect(plain(parseErebosDoc({ ...first, sources })), `seed ${seed}`).toEqual(plain(merged))
  }
})

test('tables and odd values are kept', () => {
  const start = Automerge.from({ table: new Automerge.Table(['x']), odd: [Number.NaN, -Infinity, null, '`', '~#iL'] })
  let id: unknown
  const doc = Automerge.change(start, (d) => {
    id = d.table.add({ x: 1 })
  })
  expect(parseErebosDoc(`\uFEFF${Automerge.save(doc)}\r\n`)).toEqual({
    table: { columns: ['x'], rows: { [String(id)]: { x: 1 } } },
    odd: [Number.NaN, -Infinity, null, '`', '~#iL'],
  })
})

test('a history that is broken, or that stands for too much, is refused', () => {
  const ROOT = '00000000-0000-0000-0000-000000000000'
  const transit = (value) =>
    Array.isArray(value)
      ? ['~#iL', value.map(transit)]
      : typeof value === 'object'
        ? ['~#iM', Object.entries(value).flat().map(transit)]
        : value
  const parse = (ops, seq = 1) => parseErebosDoc(JSON.stringify(transit([{ actor: 'a', seq, deps: {}, ops }])))
  const link = (obj, key, value) => ({ action: 'link', obj, key, value })
  const fails = (code) => expect.objectContaining({ code })

  for (const text of ['', '{}', '[1]', '["~#iL",[1]]']) expect(() => parseErebosDoc(text)).toThrow(fails('MALFORMED'))
  expect(() => parse([], 2)).toThrow(/builds on the change a:1/)
  expect(() => parse([link(ROOT, 'x', 'nowhere')])).toThrow(fails('MALFORMED'))
  expect(() => parse([{ action: 'ins', obj: ROOT, key: 'a:1', elem: 1 }])).toThrow(fails('MALFORMED'))
  expect(() => parse([link(ROOT, 'x', ROOT)])).toThrow(fails('LIMIT_EXCEEDED'))
  const content = parse([{ action: 'makeMap', obj: 'm' }, link(ROOT, '__proto__', 'm')])
  expect(Object.keys(content)).toEqual(['__proto__'])
})
