import * as Automerge from '@automerge/automerge'
import { DocReader, DocSubscriber, DocSynchronizer, DocWriter, splice } from '@skep/doc-sync'
import { exportArchive, importArchive } from '@skep/store'
import { closing, collect, record, seededRandom, spyRemote, startModule, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { add, device, newStore, synchronizer, writer } from './devices.js'

const json = (value) => JSON.parse(JSON.stringify(value))

test('a reader with no key sees what was pushed, and only that', async () => {
  const alice = await device()
  const doc = await writer(alice)
  const reader = await DocReader.load({ store: alice.store, feed: doc.metaFeed })
  const seen = record(reader)
  expect(doc.change((d) => d.todos.push('milk'))).toBe(true)
  expect(doc.change(() => {})).toBe(false)
  expect(await reader.pull()).toBe(false)
  expect(await doc.push()).toMatch(/^[0-9a-f]{64}$/)
  expect(await doc.push()).toBe(null)
  expect(await reader.pull()).toBe(true)
  expect(seen).toEqual([{ todos: [] }, { todos: ['milk'] }])
  expect(doc.length).toBe(2)
})

test('offline devices that start from the same document keep both items', async () => {
  const [alice, bob] = [await device(), await device()]
  const a = await DocSynchronizer.init({ ...alice, doc: { todos: [], meta: { a: 1, b: 'x' } }, sources: [bob.feed] })
  const b = await DocSynchronizer.init({ ...bob, doc: { meta: { b: 'x', a: 1 }, todos: [] }, sources: [alice.feed] })
  expect(a.heads).toEqual(b.heads)
  await add(a, 'milk')
  await add(b, 'eggs')
  alice.store.connect(bob.store)
  await expect.poll(() => [a, b].map((doc) => doc.value.todos.toSorted())).toEqual(Array(2).fill(['eggs', 'milk']))
})

test('different initial documents merge, and a later launch does not start again', async () => {
  const [alice, bob] = [await device(), await device()]
  bob.store.connect(alice.store)
  await writer(alice, { alice: 'hello' })
  expect((await writer(alice, { alice: 'other' })).value).toEqual({ alice: 'hello' })
  const doc = await DocSynchronizer.init({ ...bob, doc: { bob: 'hello' }, sources: [alice.feed] })
  await doc.pullSources()
  expect(doc.value).toEqual({ alice: 'hello', bob: 'hello' })
})

test('a pull merges with edits that are not yet pushed', async () => {
  const alice = await device()
  const bob = await device(alice.store)
  const [a, b] = [await writer(alice), await synchronizer(bob, [alice.feed])]
  b.stop()
  b.change((d) => d.todos.push('unsaved'))
  await add(a, 'milk')
  await a.snapshot()
  expect(await b.pullSources()).toBe(true)
  expect(b.value.todos.toSorted()).toEqual(['milk', 'unsaved'])
  // The checkpoint that this causes has no unsaved edit in it.
  b.removeSource(alice.feed)
  await expect.poll(async () => (await DocWriter.load(bob)).value.todos).toEqual(['milk'])
})

test('after a failed pull or push the next works, and nothing is written or sent twice', async () => {
  const remote = spyRemote(await newStore())
  const alice = await device(remote)
  let refuses = false
  const sign = (message) => (refuses ? Promise.reject(new Error('Declined')) : alice.signer.sign(message))
  const doc = await writer({ ...alice, signer: { address: alice.signer.address, sign } })
  const states = record(doc.status)
  refuses = true
  await expect(add(doc, 'milk')).rejects.toThrow('Declined')
  expect(states.at(-1)).toMatchObject({ state: 'error', error: { message: 'Declined' } })
  refuses = false
  await Promise.all([doc.push(), doc.push()])
  await alice.link.flushed()
  expect(doc.length).toBe(2)
  expect(remote.received).toHaveLength(2)

  const reader = new DocReader({ store: (await device(remote)).store, feed: alice.feed })
  remote.mode = 'failing'
  await expect(reader.pull()).rejects.toMatchObject({ code: 'REMOTE_FAILED' })
  remote.mode = 'working'
  await reader.pull()
  expect(reader.value).toEqual({ todos: ['milk'] })
})

test('a document that is here opens and saves while the remote fails', async () => {
  const remote = spyRemote(await newStore())
  const alice = await device(remote)
  await add(await writer(alice), 'milk')
  remote.mode = 'failing'
  await add(await synchronizer(alice, [(await device()).feed]), 'eggs')
  expect((await DocWriter.load(alice)).value.todos).toEqual(['milk', 'eggs'])
})

test('a process that is killed while it pushes loses nothing that was saved', async () => {
  const name = tempFolder()
  const { signer, feed } = await device()
  const { lines, child, ended } = startModule(
    `import { DocWriter } from '@skep/doc-sync'
    import { createSigner } from '@skep/secp256k1'
    import { openStore } from '@skep/store'
    const [name, key] = process.argv.slice(1)
    const [store, signer] = [await openStore({ name }), createSigner(key)]
    const feed = { user: signer.address, name: 'notes' }
    const doc = await DocWriter.init({ store, signer, feed, doc: { todos: [] }, snapshotFrequency: 3 })
    for (let i = 0; ; i++) {
      doc.change((d) => d.todos.push(i))
      console.log(await doc.push())
    }`,
    import.meta.dirname,
    [name, Buffer.from(signer.privateKey).toString('hex')],
  )
  await expect.poll(() => lines.length, { timeout: 30_000 }).toBeGreaterThan(10)
  child.kill('SIGKILL')
  await ended
  const store = await newStore(name)
  const doc = await DocWriter.load({ store, signer, feed })
  const count = doc.value.todos.length
  expect(count).toBeGreaterThanOrEqual(lines.length)
  await add(doc, count)
  expect(doc.length).toBe(count + 2)
  expect((await DocReader.load({ store, feed })).value.todos).toEqual([...Array(count + 1).keys()])
})

test('the process exits after the store closes, with documents left open', async () => {
  const { ended } = startModule(
    `import { DocSynchronizer } from '@skep/doc-sync'
    import { createSigner } from '@skep/secp256k1'
    import { openStore } from '@skep/store'
    const [store, signer] = [await openStore(), createSigner()]
    store.connect(await openStore())
    const sources = [{ user: createSigner().address, name: 'news' }]
    for (const options of [{}, { pullInterval: 1e6, pushInterval: 1e6 }]) {
      const feed = { user: signer.address, name: 'news' }
      const doc = await DocSynchronizer.init({ store, signer, feed, doc: { todos: [] }, sources, ...options })
      doc.change((d) => d.todos.push('milk'))
      await doc.push(); await doc.pullSources()
      console.log(doc.value.todos.length)
      doc.change((d) => { d.late = true })
    }
    await store.close()`,
    import.meta.dirname,
  )
  expect(await ended).toEqual({ code: 0, stdout: '1\n2\n', stderr: '' })
})

test('two objects with one key on one store see each other and lose nothing', async () => {
  const alice = await device()
  const tabs = await Promise.all([synchronizer(alice), synchronizer(alice)])
  await Promise.all(tabs.map((tab, t) => add(tab, ...Array.from({ length: 40 }, (_, i) => t * 40 + i))))
  await expect.poll(() => tabs.map((tab) => new Set(tab.value.todos).size)).toEqual([80, 80])
  expect((await DocReader.load(alice)).value).toEqual(tabs[0].value)
})

test('sources come and go while it runs, and need not have written yet', async () => {
  const relay = await newStore()
  const [alice, bob] = [await device(relay), await device(relay)]
  const a = await synchronizer(alice)
  expect([bob.feed, bob.feed, alice.feed].map((feed) => a.addSource(feed))).toEqual([true, false, false])
  expect(await a.pullSources()).toBe(false)
  const b = await synchronizer(bob)
  b.change((d) => d.todos.push('pushed by itself'))
  await expect.poll(() => a.value.todos).toEqual(['pushed by itself'])
  expect(a.removeSource(bob.feed)).toBe(true)
  await add(b, 'unheard')
  await bob.link.flushed()
  await a.pullSources()
  expect([a.value.todos, a.sources]).toEqual([['pushed by itself'], []])
})

test.each([undefined, 5])('a subscriber follows until it is stopped (interval %s)', async (pullInterval) => {
  const alice = await device()
  const remote = spyRemote(alice.store)
  const doc = await DocSubscriber.load({ store: (await device(remote)).store, feed: alice.feed, pullInterval })
  const a = await writer(alice)
  await add(a, 1)
  await expect.poll(() => doc.value.todos).toEqual([1])
  doc.stop()
  await expect.poll(() => remote.watching).toBe(0)
  await add(a, 2)
  expect(doc.value.todos).toEqual([1])
  doc.start()
  await expect.poll(() => doc.value.todos).toEqual([1, 2])
  await Promise.all([doc.close(), doc.close()])
  await expect(doc.pull()).rejects.toMatchObject({ code: 'CLOSED' })
})

test('the status goes from unsaved to saved to sent, and closing saves', async () => {
  const alice = await device()
  const doc = await writer(alice)
  doc.change((d) => d.todos.push('milk'))
  const seen = record(doc.status)
  await doc.push()
  await expect.poll(() => seen.length).toBe(2)
  alice.store.connect(await newStore())
  await expect.poll(() => seen.map(({ state }) => state)).toEqual(['unsaved', 'saved', 'sent'])
  doc.change((d) => d.todos.push('eggs'))
  await doc.close()
  expect((await DocReader.load(alice)).value.todos).toEqual(['milk', 'eggs'])
  expect(() => doc.change(() => {})).toThrow(expect.objectContaining({ code: 'CLOSED' }))
})

test.each([false, true])('one feed gives all authors and earlier versions (snapshot: %s)', async (snapshot) => {
  const alice = await device()
  const bob = await device(alice.store)
  const a = await writer(alice)
  a.change((d) => d.todos.push({ text: 'milk', done: false }), { message: 'Add milk' })
  await a.push()
  const b = await synchronizer(bob, [alice.feed])
  await b.pullSources()
  b.change((d) => Object.assign(d.todos[0], { done: true }))
  await (snapshot ? b.snapshot() : b.push())

  const reader = await DocReader.load({ store: (await device(bob.store)).store, feed: bob.feed })
  const [first, second, third] = reader.history()
  expect([first.author, second.author, third.author]).toEqual([undefined, alice.feed.user, bob.feed.user])
  expect(second).toMatchObject({ message: 'Add milk', parents: [first.hash] })
  expect(reader.history([second.hash])).toEqual([third])
  expect(reader.at(second.hash)).toEqual({ todos: [{ text: 'milk', done: false }] })
  const paths = [['todos', 0], ['todos', 0, 'done'], ['todos', 0, 'text', 1], ['todos', 7], ['todos', 'x'], ['todos']]
  const [byAlice, byBob] = [alice.feed.user, bob.feed.user]
  expect(paths.map((path) => reader.authorOf(path))).toEqual([byAlice, byBob, byAlice, ...Array(3)])
  expect(() => reader.at('00'.repeat(32))).toThrow(expect.objectContaining({ code: 'NOT_FOUND' }))
})

test.each([
  [
    'typing on both sides',
    'ab|cd',
    [
      [4, 0, '!'],
      [0, 0, 'xy'],
    ],
    'xyab|cd!',
  ],
  ['typing at the caret', 'ab|cd', [[2, 0, 'b']], 'ab|bcd'],
  ['typing at the start', '|ab', [[0, 0, 'x']], '|xab'],
  ['deleting around it', 'abc|def', [[1, 4, '']], 'a|f'],
  ['deleting everything', 'abc|', [[0, 3, '']], '|'],
  ['typing before an emoji', 'a🐝|b', [[0, 0, '🍯']], '🍯a🐝|b'],
])('a caret keeps its place through %s', async (_, before, edits, after) => {
  const doc = await DocWriter.init({ ...(await device()), doc: { note: before.replace('|', '') } })
  const { heads } = doc
  for (const edit of edits) doc.change((d) => splice(d, ['note'], ...edit))
  const caret = doc.positionOf(['note'], before.indexOf('|'), heads)
  expect(`${doc.value.note.slice(0, caret)}|${doc.value.note.slice(caret)}`).toBe(after)
})

test('a caret stays within a text that was replaced, and is refused where there is none', async () => {
  const doc = await DocWriter.init({ ...(await device()), doc: { note: 'a long text' } })
  const { heads } = doc
  doc.change((d) => Object.assign(d, { note: 'short' }))
  expect(doc.positionOf(['note'], 9, heads)).toBe(5)
  const refusal = expect.objectContaining({ code: 'INVALID_ARGUMENT' })
  expect(() => doc.positionOf(['other'], 0, heads)).toThrow(refusal)
  expect(() => doc.positionOf(['note'], 12, heads)).toThrow(refusal)
})

test('pulled edits stay readable offline after a restart and a collection', async () => {
  const alice = await device()
  const a = await writer({ ...alice, snapshotFrequency: 4 })
  await add(a, 1, 2, 3, 4, 5)
  const name = tempFolder()
  const bob = await device(alice.store, name)
  const b = await synchronizer(bob, [alice.feed])
  for (let i = 6; i <= 12; i++) {
    await expect.poll(() => b.value.todos.length, { interval: 5 }).toBe(i - 1)
    await add(a, i)
  }
  await b.pullSources()
  await bob.store.close()
  const store = await newStore(name)
  await store.collect()
  expect((await synchronizer({ ...bob, store }, [alice.feed])).value).toEqual(a.value)
})

test('a new reader fetches a snapshot and a tail, and old snapshots are released', async () => {
  const alice = await device()
  const doc = await writer({ ...alice, keepSnapshots: Infinity })
  await add(doc, ...Array(200).keys())
  expect(await doc.releaseSnapshots()).toBe(2)
  expect((await alice.store.collect()).chunks).toBeGreaterThan(0)
  const remote = spyRemote(alice.store)
  const reader = await DocReader.load({ store: (await device(remote)).store, feed: alice.feed })
  expect(reader.value).toEqual(doc.value)
  expect(reader.history()).toHaveLength(201)
  expect(remote.asked.length).toBeLessThan(50)
  await doc.drop()
  expect(await alice.store.holds.list('doc')).toEqual([])
  expect((await DocWriter.load(alice)).value).toEqual({})
})

test('between snapshots, a new reader fetches few records', async () => {
  const secret = '07'.repeat(32)
  const random = seededRandom(1)
  const alice = { ...(await device()), secret }
  const bob = { ...(await device()), store: alice.store, secret }
  // A large snapshot is not followed by another for a long time.
  const initial = { todos: [], photo: random.bytes(30_000) }
  const doc = await synchronizer(alice, [bob.feed], initial)
  const other = await writer(bob, initial)
  doc.stop()
  await doc.snapshot()
  for (let i = 0; i < 260; i++) {
    if (i % 50 === 0) await add(other, 'from bob').then(() => doc.pullSources())
    await add(doc, i)
  }
  const backup = await newStore()
  await importArchive(backup, exportArchive(alice.store, { hold: doc.hold }))
  const remote = spyRemote(backup)
  const reader = await DocReader.load({ store: (await device(remote)).store, feed: alice.feed, secret })
  expect([reader.value, reader.heads, record(reader.problems)]).toEqual([doc.value, doc.heads, []])
  expect(reader.authorOf(['todos', 0])).toBe(bob.feed.user)
  expect(remote.asked.length).toBeLessThan(70)
})

test('a reader that fell behind snapshots which were released catches up', async () => {
  const alice = await device()
  const doc = await writer(alice)
  const reader = await DocReader.load(alice)
  for (const item of [1, 2]) {
    doc.change((d) => d.todos.push(item))
    await doc.snapshot()
  }
  await alice.store.collect()
  await reader.pull()
  expect(reader.value.todos).toEqual([1, 2])
})

test('with a secret, a relay holds neither the content nor the name', async () => {
  const relay = await newStore()
  const alice = await device(relay)
  const [secret, feed] = ['07'.repeat(32), { user: alice.feed.user, name: 'confidential-name' }]
  const doc = await writer({ ...alice, feed, secret, snapshotFrequency: 2 }, { todos: ['confidential-start'] })
  await add(doc, 'confidential-one', 'confidential-two'.repeat(400))
  await alice.link.flushed()
  const bytes = Buffer.concat(await collect(exportArchive(relay)))
  const { topic } = doc.toJSON().dataFeed
  const automergeMagic = Buffer.from('856f4a83', 'hex')
  for (const part of ['confidential', 'todos', topic, Buffer.from(topic, 'hex'), automergeMagic])
    expect(bytes.includes(part)).toBe(false)
  expect((await DocReader.load({ store: relay, feed })).value).toEqual({})
  expect((await DocReader.load({ store: relay, feed, secret })).value).toEqual(doc.value)
})

test('JSON carries a document, its sources and its unsaved edits', async () => {
  const [alice, bob] = [await device(), await device()]
  const doc = await synchronizer(alice, [bob.feed])
  doc.stop()
  await add(doc, 'saved')
  doc.change((d) => d.todos.push('unsaved'))
  const serialized = json(doc)
  for (const kind of [DocReader, DocSubscriber])
    expect(kind.fromJSON({ ...serialized, store: bob.store }).value.todos).toEqual(['saved'])
  const again = DocSynchronizer.fromJSON({ ...serialized, ...alice })
  expect(again.sources).toEqual([bob.feed])
  await again.close()
  expect((await DocReader.load(alice)).value.todos).toEqual(['saved', 'unsaved'])
  expect(() => DocWriter.fromJSON({ ...serialized, ...alice, docString: '0100' })).toThrow(/ends in the middle/)
})

test('merge keeps the authors of signed changes, and adopts plain ones once', async () => {
  const [alice, bob] = [await device(), await device()]
  const [a, b] = [await writer(alice), await writer(bob)]
  b.change((d) => d.todos.push('from bob'))
  expect(() => a.merge(b.value)).toThrow(/not signed/)
  await b.push()
  expect(a.merge(b.value)).toBe(true)
  let plain = Automerge.change(Automerge.clone(a.value), (d) => d.todos.push('long'.repeat(500)))
  plain = Automerge.change(plain, (d) => Automerge.splice(d, ['todos', 1], 4, 1996))
  expect([a.merge(plain), a.merge(plain)]).toEqual([true, false])
  await a.push()
  const reader = await DocReader.load(alice)
  expect(reader.value.todos).toEqual(['from bob', 'long'])
  expect([0, 1].map((i) => reader.authorOf(['todos', i]))).toEqual([bob.feed.user, alice.feed.user])
})

test('one key that wrote on two devices can go on, with both sides kept', async () => {
  const relay = await newStore()
  const one = await device()
  const two = { ...one, store: await newStore() }
  const [first, second] = [await writer(one), await writer(two)]
  await add(first, 'one')
  await add(second, 'two', 'three')
  for (const { store } of [one, two]) await closing(store.connect(relay)).flushed()
  expect(await second.resolveForks()).toBe(1)
  await expect.poll(() => two.store.outbox.isSent()).toBe(true)
  await first.pull()
  const reader = await DocReader.load({ store: relay, feed: one.feed })
  for (const doc of [first, second, reader]) expect(doc.value.todos.toSorted()).toEqual(['one', 'three', 'two'])
})

test('an edit that throws, or nests too deep, leaves the document as it was', async () => {
  const alice = await device()
  const doc = await writer(alice)
  await add(doc, 1)
  const deep = JSON.parse('['.repeat(200) + ']'.repeat(200))
  expect(() => doc.change((d) => d.todos.push(deep))).toThrow(/nesting depth/)
  expect(() => doc.change((d) => d.todos.push(9) && d.nothing.here)).toThrow(TypeError)
  await add(doc, 2)
  expect((await DocReader.load(alice)).value.todos).toEqual([1, 2])
})

test('a subscriber may edit the document, and sees its edit', async () => {
  const doc = await writer(await device())
  const seen = []
  doc.subscribe(({ todos }) => seen.push(todos.length) === 1 && doc.change((d) => d.todos.push(1)))
  expect(seen).toEqual([0, 1])
})

test('wrong arguments are refused by name', async () => {
  const [alice, bob] = [await device(), await device()]
  await expect(writer({ ...alice, feed: bob.feed })).rejects.toMatchObject({ code: 'NOT_AUTHORIZED' })
  for (const wrong of [{ doc: [] }, { doc: { a: undefined } }, { sources: ['x'] }, { pullInterval: 0 }, { signer: 1 }])
    await expect(DocSynchronizer.init({ ...alice, doc: {}, ...wrong })).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
    })
})
