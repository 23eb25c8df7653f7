import { readFileSync } from 'node:fs'
import * as Automerge from '@automerge/automerge'
import { DocReader, DocSynchronizer, DocWriter } from '@skep/doc-sync'
import { createSigner } from '@skep/secp256k1'
import { importArchive } from '@skep/store'
import { record } from '@skep/testing'
import { expect, test } from 'vitest'
import { add, device, newStore, synchronizer } from './devices.js'

const [ann, bob] = ['11', '22'].map((byte) => createSigner(byte.repeat(32)))

/** A store as release 0.1.0 left it, with its checkpoints. */
async function oldStore() {
  const store = await newStore()
  await importArchive(store, readFileSync(new URL('written-by-0.1.0.skep', import.meta.url)))
  return store
}

test('the edits that 0.1.0 skipped after a large number are there, though its later snapshot lacks them', async () => {
  const params = { store: await oldStore(), signer: ann, feed: { user: ann.address, name: 'numbers' } }
  const newcomer = async () => DocReader.load({ store: (await device(params.store)).store, feed: params.feed })
  const todos = ['1000000000000000000', 'after', 'before', 'last', 'restarted']
  const doc = await DocWriter.load(params)
  for (const one of [doc, await DocReader.load(params), await newcomer()])
    expect([one.value.todos.map(String).sort(), record(one.problems)]).toEqual([todos, []])
  await add(doc, 'today')
  expect((await newcomer()).value.todos.map(String).sort()).toEqual([...todos, 'today'])
})

test("two writers go on with 0.1.0's private document, and a new device with the same initial one shares its lists", async () => {
  const store = await oldStore()
  const secret = '33'.repeat(32)
  const initial = { title: 'Hives', todos: [], meta: { n: 1.5, big: 7, tags: ['a'] } }
  const cat = { ...(await device()), secret }
  const feeds = [ann, bob, cat.signer].map(({ address }) => ({ user: address, name: 'shared' }))
  const fresh = await synchronizer({ ...cat, feed: feeds[2] }, [], initial)
  await add(fresh, 'c1')
  await store.connect(cat.store).flushed()

  for (const [i, signer] of [ann, bob].entries()) {
    const doc = await DocSynchronizer.init({ store, secret, signer, feed: feeds[i], sources: feeds, doc: initial })
    await doc.pullSources()
    await add(doc, `today${i}`)
  }
  const reader = await DocReader.load({ store: (await device(store)).store, feed: feeds[1], secret })
  // Plain Automerge shows the same, so it is one list and not two that are united.
  const { todos } = Automerge.load(Automerge.save(reader.value))
  expect(todos.toSorted()).toEqual(['a1', 'a2', 'b1', 'b2', 'c1', 'today0', 'today1'])
  expect(reader.authorOf(['todos', todos.indexOf('b1')])).toBe(bob.address)
})
