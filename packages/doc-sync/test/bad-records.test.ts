import * as Automerge from '@automerge/automerge'
import { putBlob } from '@skep/blobs'
import { DocReader } from '@skep/doc-sync'
import { record } from '@skep/testing'
import { expect, test } from 'vitest'
import { add, device, pack, rawFeed, synchronizer, writer } from './devices.js'

const NONE = new Uint8Array(0)
const hex = (text) => Buffer.from(text, 'hex')
const actorOf = ({ feed }) => feed.user.slice(2) + '11'.repeat(10)

async function seal(change, { signer }) {
  const { hash } = Automerge.decodeChange(change)
  const signature = await signer.sign(Buffer.from(`skep/doc-seal/1 ${hash}`))
  return { change, hash: hex(hash), seal: Buffer.concat([hex(hash), signature]) }
}

/** Alice follows a sound writer and a faulty one. `write` gives the faulty one's second record. */
async function expectSkipped(code, write) {
  const alice = await device()
  const [bob, faulty] = [await device(), await device()].map((other) => ({ ...other, store: alice.store }))
  const [b, f] = [await writer(bob), await writer(faulty)]
  // A large document takes the quick checks first.
  b.change((d) => Object.assign(d, { text: 'x'.repeat(600) }))
  await b.push()
  const doc = await synchronizer(alice, [bob.feed, faulty.feed])
  const problems = record(doc.problems)

  const sealed = async (actor, edit = (change) => change) => {
    const edited = Automerge.change(Automerge.clone(f.value, actor), (d) => d.todos.push(666))
    const change = Automerge.encodeChange(edit(Automerge.decodeChange(Automerge.getLastLocalChange(edited))))
    return { edited, ...(await seal(change, faulty)) }
  }
  await rawFeed(faulty, f).append(await write({ sealed, bob, faulty }))
  await add(b, 'milk')
  await doc.pullSources()
  await add(doc, 'eggs')
  await doc.snapshot()

  const reader = await DocReader.load(alice)
  for (const { value } of [doc, reader]) expect(value.todos.includes(666)).toBe(code === undefined)
  expect(reader.value.todos).toEqual(expect.arrayContaining(['milk', 'eggs']))
  expect(problems).toMatchObject(code ? [{ code, details: { user: faulty.feed.user, index: 1 } }] : [])
  await add(f, 'later')
  await doc.pullSources()
  expect(doc.value.todos).toContain('later')
}

const recordOf = ({ hash, seal, change }) => pack(new Uint8Array(8), NONE, hash, seal, change)

test('a record written from the description of the format is taken', () =>
  expectSkipped(undefined, async ({ sealed, faulty }) => recordOf(await sealed(actorOf(faulty)))))

test.each([
  ['an unknown version', 'UNSUPPORTED_VERSION', Uint8Array.of(9, 0)],
  ['no bytes', 'MALFORMED', NONE],
  ['a field that is cut short', 'MALFORMED', Uint8Array.of(1, 0, 0, 9, 9)],
  ['bytes that are no change', 'MALFORMED', pack(new Uint8Array(8), NONE, NONE, NONE, new Uint8Array(30).fill(1))],
])('a record with %s is reported, and the document goes on', (_, code, bytes) => expectSkipped(code, () => bytes))

const withOp = (fields) => (change) => ({ ...change, ops: [{ ...change.ops[0], ...fields(change) }] })

test.each([
  ['a gap in its sequence', (change) => ({ ...change, seq: 9 })],
  ['a huge counter', (change) => ({ ...change, startOp: 2 ** 31 })],
  ['an unknown parent', (change) => ({ ...change, deps: ['ab'.repeat(32)] })],
  ['an unknown object', withOp(({ actor }) => ({ obj: `99@${actor}` }))],
  ['an unknown element', withOp(({ actor }) => ({ elemId: `99@${actor}` }))],
  ['an unknown predecessor', withOp(({ actor }) => ({ pred: [`99@${actor}`] }))],
  ['a key in a list', withOp(() => ({ elemId: undefined, insert: false, key: 'x' }))],
])('a signed change with %s does not harm the document', (_, edit) =>
  expectSkipped('MALFORMED', async ({ sealed, faulty }) => recordOf(await sealed(actorOf(faulty), edit))),
)

test('a change that takes an update for a list element does not harm a large document', async () => {
  const alice = await device()
  const doc = await writer(alice, { todos: [1], text: 'x'.repeat(600) })
  doc.change((d) => Object.assign(d.todos, [2]))
  await doc.push()
  const reader = await DocReader.load(alice)
  const edited = Automerge.change(Automerge.clone(doc.value, actorOf(alice)), (d) => Object.assign(d.todos, [3]))
  const sound = Automerge.decodeChange(Automerge.getLastLocalChange(edited))
  const change = Automerge.encodeChange(withOp(({ ops }) => ({ elemId: ops[0].pred[0] }))(sound))
  await rawFeed(alice, doc).append(recordOf(await seal(change, alice)))
  expect(await reader.pull()).toBe(false)
  expect(record(reader.problems)).toMatchObject([{ code: 'MALFORMED', details: { index: 2 } }])
  expect(Automerge.load(Automerge.save(reader.value)).todos).toEqual([2])
})

test('a change that nests without end is refused', () =>
  expectSkipped('LIMIT_EXCEEDED', async ({ sealed, faulty }) => {
    const nest = ({ actor, startOp }, i) => (i === 0 ? '_root' : `${startOp + i - 1}@${actor}`)
    const ops = (change) =>
      Array.from({ length: 5000 }, (_, i) => ({ action: 'makeMap', obj: nest(change, i), key: 'a', pred: [] }))
    return recordOf(await sealed(actorOf(faulty), (change) => ({ ...change, ops: ops(change) })))
  }))

test("a change in another key's name is refused", () =>
  expectSkipped('INVALID_SIGNATURE', async ({ sealed, bob }) => recordOf(await sealed(actorOf(bob)))))

test("a change in nobody's name is refused", () =>
  expectSkipped('INVALID_SIGNATURE', async ({ sealed }) => recordOf(await sealed('22'.repeat(32)))))

test("a snapshot with a change in another key's name is refused", () =>
  expectSkipped('INVALID_SIGNATURE', async ({ sealed, bob, faulty }) => {
    const { edited, seal, hash } = await sealed(actorOf(bob))
    const reference = await putBlob(faulty.store, pack(seal, Automerge.save(edited)))
    return pack(hex('0000000100000000'), hex(reference), hash, NONE)
  }))
