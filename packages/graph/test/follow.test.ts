import { hashBlob, putBlob } from '@skep/blobs'
import { calculateId, Graph, GraphReader, parseId } from '@skep/graph'
import { fromHex } from '@skep/hex'
import { collect, pattern, record, spyRemote } from '@skep/testing'
import { expect, test } from 'vitest'
import { device, listingKey, open } from './setup.js'

const listing = (id, reference) => ({ key: listingKey(parseId(id)), value: fromHex('00'.repeat(12) + reference) })

test('a pull copies and indexes what is new, and keeps it for use offline', async () => {
  const secret = '01'.repeat(32)
  const [phone, laptop] = [await device({ secret }), await device({ secret: '02'.repeat(32) })]
  const remote = spyRemote(phone.store)
  const link = laptop.store.connect(remote, { push: 'none' })
  const [photo] = await phone.graph.addMany([pattern(50_000), ...Array.from({ length: 99 }, (_, i) => `${i}`)])
  expect((await laptop.graph.pull(phone.feed, { secret })).added).toHaveLength(100)

  const story = await phone.graph.addStory({ type: 'caption', rel: [photo] })
  await phone.graph.remove(photo)
  await laptop.store.collect()
  remote.asked.length = 0
  expect(await new Graph(laptop.config).pull(phone.feed, { secret })).toEqual({ added: [story], missing: [] })
  expect(remote.asked.length).toBeLessThan(20)

  await link.close()
  await laptop.store.collect()
  expect(await laptop.graph.source(photo)).toEqual(new Set([story]))
  expect(await laptop.graph.get(photo)).toEqual(pattern(50_000))
})

test('a blob that does not match its ID is reported, and none of it is kept', async () => {
  const [liar, victim] = [await device(), await device()]
  victim.store.connect(liar.store)
  const [honest, wanted, small] = [await liar.graph.add('honest'), await calculateId('hello'), await calculateId('a')]
  await liar.raw.batch([
    listing(wanted, await putBlob(liar.store, 'jello')),
    listing(small, await putBlob(liar.store, pattern(100_000))),
    { key: Uint8Array.of(1, 2, 3), value: new Uint8Array(1) },
  ])
  const problems = record(victim.graph.problems)

  expect(await victim.graph.pull(liar.feed)).toEqual({ added: [honest], missing: [] })
  expect(problems.map(({ details }) => details.id).sort()).toEqual([...[wanted, small].sort(), undefined])
  expect(problems).toMatchObject(Array(3).fill({ code: 'MALFORMED', details: { user: liar.feed.user } }))
  expect(await victim.store.holds.list(`${victim.graph.hold}/blobs`)).toHaveLength(1)
  expect((await victim.store.stats()).bytes).toBeLessThan(10_000)
  await expect(new GraphReader({ ...victim.config, feed: liar.feed }).get(wanted)).rejects.toThrow('have another ID')
})

test('a blob that nobody has holds up no other, and is copied when it turns up', async () => {
  const [from, to] = [await device(), await device()]
  to.store.connect(from.store)
  const [present, late] = [await from.graph.add('present'), await calculateId('late')]
  await from.raw.batch([listing(late, await hashBlob('late'))])
  expect(await to.graph.pull(from.feed)).toEqual({ added: [present], missing: [late] })
  const added = record(to.graph.live(from.feed))
  const next = await from.graph.add('next')
  await expect.poll(() => added).toEqual([next])
  await putBlob(from.store, 'late')
  await expect.poll(() => added).toEqual([next, late])
})

test('two devices follow each other through an outage, and a removed blob stays removed', async () => {
  const [a, b, relay] = [await device(), await device(), await open()]
  const remote = spyRemote(relay)
  const link = a.store.connect(relay)
  b.store.connect(remote)
  const first = await a.graph.add('first')
  const atB = record(b.graph.live(a.feed))
  await expect.poll(() => atB).toEqual([first])

  await a.graph.remove(first)
  const atA = record(a.graph.live(b.feed))
  remote.mode = 'failing'
  const [fromA, fromB] = [await a.graph.add('from a'), await b.graph.add('from b')]
  await link.flushed()
  await expect(b.graph.pull(a.feed)).rejects.toMatchObject({ code: 'REMOTE_FAILED' })
  remote.mode = 'working'
  await expect.poll(() => [atA, atB]).toEqual([[fromB], [first, fromA]])
  expect(await a.graph.contains(first)).toBe(false)
})

test('a filter and a size limit choose what is copied, and a rescan takes the rest', async () => {
  const [from, to] = [await device(), await device()]
  to.store.connect(from.store)
  const [small, large] = await from.graph.addMany(['small', pattern(20_000)])
  await to.graph.pull(from.feed, { filter: ({ size }) => size < 100 })
  expect(await collect(to.graph.list())).toEqual([small])
  const problems = record(to.graph.problems)
  await to.graph.pull(from.feed, { rescan: true, maxSize: 10_000 })
  expect(problems).toMatchObject([{ code: 'LIMIT_EXCEEDED', details: { id: large } }])
  expect((await to.graph.pull(from.feed, { rescan: true })).added).toEqual([large])
})

test('following ends when the store closes', async () => {
  const [from, to] = [await device(), await device()]
  const ended = new Promise((complete, error) => to.graph.live(from.feed).subscribe({ complete, error }))
  await to.store.close()
  await expect(ended).resolves.toBeUndefined()
})

test('follow gives what is there and then what is added', async () => {
  const [from, to] = [await device(), await device()]
  to.store.connect(from.store)
  const first = await from.graph.add('first')
  const ids = to.graph.follow(from.feed)
  expect((await ids.next()).value).toBe(first)
  const [next, second] = await Promise.all([ids.next(), from.graph.add('second')])
  expect(next.value).toBe(second)
})
