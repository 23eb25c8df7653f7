import { putBlob } from '@skep/blobs'
import { concatBytes, decodeUtf8, encodeUtf8, fromHex, toHex } from '@skep/hex'
import { openStore } from '@skep/store'
import { closing, collect, seededRandom, spyRemote } from '@skep/testing'
import { type Entry, Tree, verifyProof } from '@skep/tree'
import { expect, test } from 'vitest'
import { applyTo, changesOf, expectAgreement, randomChanges, show } from './model.js'

const secret = '07'.repeat(32)
const key = (n: number) => encodeUtf8(String(n).padStart(8, '0'))
const numbered = (count: number) =>
  Array.from({ length: count }, (_, n) => ({ key: key(n), value: encodeUtf8(`value ${n}`.padEnd(100)) }))

test.each([1, 2, 3])('agrees with a sorted array, and has one root for one content (seed %i)', async (seed) => {
  const [random, store] = [seededRandom(seed), closing(await openStore())]
  const empty = new Tree({ store, secret: seed === 3 ? secret : undefined })
  let [tree, model] = [empty, [] as Entry[]]
  for (let round = 0; round < 14 || model.length > 0; round++) {
    const changes =
      round < 14
        ? randomChanges(random, random.pick([1, 5, 60, 300]))
        : model.splice(random.int(2) * (model.length >> 1), (model.length + 1) >> 1).map(({ key }) => ({ key }))
    const [old, before] = [tree, await collect(tree.entries())]
    const update = await tree.prepare(changes)
    await store.putMany(update.chunks)
    tree = update.tree
    model = applyTo(model, changes)

    await expectAgreement(tree, model, random)
    const fresh = await empty.prepare(model)
    expect(tree.root).toBe(fresh.tree.root)
    const [had, has] = [new Set(await collect(old.addresses())), new Set(fresh.chunks.map(({ address }) => address))]
    expect(update.released.toSorted()).toEqual([...had].filter((address) => !has.has(address)).sort())
    const reverse = round % 2 === 1
    const found = (await collect(old.diff(tree, { reverse }))).map(({ key, after }) => ({ key, value: after }))
    expect(show(reverse ? found.reverse() : found)).toBe(show(changesOf(before, model)))
  }
  expect(tree.root).toBeUndefined()
})

test('reads, edits, compares and merges a large tree by a few paths', async () => {
  const [home, store] = [closing(await openStore()), closing(await openStore())]
  const base = await new Tree({ store: home }).batch(numbered(20_000))
  const theirs = await base.batch([{ key: key(5) }, { key: key(12_000), value: key(1) }])
  const remote = spyRemote(home)
  store.connect(remote, { push: 'none' })

  const tree = new Tree({ store, root: base.root })
  expect((await tree.at(15_000))?.key).toEqual(key(15_000))
  expect(await tree.count({ gte: key(15_000) })).toBe(5000)
  expect(remote.asked.length).toBeLessThanOrEqual(4)

  const ours = await tree.batch([{ key: key(7000) }, { key: key(12_000), value: key(2) }])
  const merged = await ours.merge(tree.withRoot(theirs.root), { base: tree })
  expect(await merged.getMany([key(5), key(7000), key(12_000)])).toEqual([undefined, undefined, key(2)])
  expect(remote.asked.length).toBeLessThan(40)
  expect((await tree.withRoot(theirs.root).merge(ours, { base: tree })).root).toBe(merged.root)
  const union = await ours.merge(tree.withRoot(theirs.root), { resolve: () => key(3) })
  expect([await union.count(), await union.get(key(12_000))]).toEqual([20_000, key(3)])
})

test.each([undefined, secret])('proves that a key has a value, or none, and nothing else', async (secret) => {
  const tree = await new Tree({ store: closing(await openStore()), secret }).batch(numbered(500))
  const proof = await tree.prove(key(7))
  expect(decodeUtf8((await verifyProof(tree.root, key(7), proof))!).trim()).toBe('value 7')
  expect(await verifyProof(tree.root, key(900), await tree.prove(key(900)))).toBeUndefined()

  await expect(verifyProof(tree.root, key(400), proof)).rejects.toMatchObject({ code: 'MALFORMED' })
  proof.at(-1)![20]! ^= 1
  await expect(verifyProof(tree.root, key(7), proof)).rejects.toMatchObject({ code: 'MALFORMED' })
})

test('shows nothing of a private tree in its chunks', async () => {
  const { chunks } = await new Tree({ store: closing(await openStore()), secret }).prepare(numbered(100))
  expect(chunks.map(({ data }) => toHex(data)).join()).not.toContain(toHex(encodeUtf8('value')))
})

test('keeps the chunks of a large value when an equal one is released', async () => {
  const store = closing(await openStore())
  const value = new Uint8Array(20_000)
  const both = await new Tree({ store }).batch([1, 2].map((n) => ({ key: key(n), value })))
  const { tree, chunks, released } = await both.prepare([{ key: key(1) }])
  await store.putMany(chunks, { hold: 'tree' })
  await store.holds.release('tree', released)
  expect((await store.collect()).chunks).toBeGreaterThan(3)
  expect((await tree.get(key(2)))?.length).toBe(20_000)
})

test('refuses a bad node by name and place', async () => {
  const store = closing(await openStore())
  const put = (...parts: (number[] | string)[]) =>
    putBlob(store, concatBytes(parts.map((part) => (typeof part === 'string' ? fromHex(part) : Uint8Array.from(part)))))
  const [leaf, wide] = [await put([1, 0, 1, 5, 0]), await put([1, 0, 1, 4, 0, 1, 6, 0])]
  const cases: [root: string, code: string, message: RegExp, address?: string][] = [
    [await put([1, 0, 1, 5, 0, 1, 4, 0]), 'MALFORMED', /key 1 out of order, before byte 7/],
    [await put([1, 0, 9, 5]), 'MALFORMED', /middle of a field/],
    [await put([2, 0, 1, 5, 0]), 'UNSUPPORTED_VERSION', /tree node has version 2/],
    [await put([1, 99, 1, 5, 32], leaf, [1]), 'LIMIT_EXCEEDED', /depth of a tree/],
    [await putBlob(store, new Uint8Array(1_100_000)), 'LIMIT_EXCEEDED', /size of a tree node/],
    [await put([1, 1, 1, 5, 32], leaf, [2]), 'MALFORMED', /parent says 2/, leaf],
    [await put([1, 2, 1, 5, 32], leaf, [1]), 'MALFORMED', /needs level 1/, leaf],
    [await put([1, 1, 1, 5, 32], leaf, [1, 1, 6, 32], wide, [2]), 'MALFORMED', /out of order with the node/, wide],
  ]
  for (const [root, code, message, address = root] of cases) {
    await expect(collect(new Tree({ store, root }).entries())).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
      details: { address },
    })
  }
})

test('stores nothing of a batch with a bad change', async () => {
  const store = closing(await openStore())
  const tree = new Tree({ store })
  await expect(tree.batch([...numbered(99), { key: new Uint8Array(1025) }])).rejects.toThrow(/length of a tree key/)
  await expect(tree.put('text' as never, key(1))).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
  expect((await store.stats()).chunks).toBe(0)
})
