import { putBlob } from '@skep/blobs'
import { calculateId, encodeStory, Graph, GraphReader, isId, parseId } from '@skep/graph'
import { concatBytes, decodeUtf8, toHex } from '@skep/hex'
import { collect, pattern, record, seededRandom, spyRemote } from '@skep/testing'
import { expect, onTestFinished, test, vi } from 'vitest'
import { device, open } from './setup.js'

const HELLO = 'id1km81js7f9cfdbauqoq3kash6f8o5naxfa878ejx8gbbuckjazgbr'

test('an ID is the size and the SHA-256, however it is written', async () => {
  expect(await calculateId(['he', 'llo'])).toBe(HELLO)
  const parts = { size: 5, sha256: '2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824' }
  for (const id of [HELLO, HELLO.toUpperCase(), `id1yy${HELLO.slice(3)}\n`]) expect(parseId(id)).toEqual(parts)
  expect(parseId(await calculateId('')).size).toBe(0)
  for (const bad of ['id1', HELLO.slice(3), `${HELLO}l`, `id1${'b'.repeat(65)}`, 5]) expect(isId(bad)).toBe(false)
  expect(() => parseId('hello')).toThrow('An ID must be')
})

test('adds, gets, lists and removes blobs, and tells of each new one once', async () => {
  const { graph } = await device()
  const additions = record(graph.additions())
  expect(await graph.add('hello')).toBe(HELLO)
  const [again, empty, same] = await graph.addMany(['hello', '', new Blob([])])
  expect([again, same]).toEqual([HELLO, empty])
  expect(decodeUtf8(await graph.get(HELLO.toUpperCase()))).toBe('hello')
  expect(await graph.get(empty)).toHaveLength(0)
  expect(await collect(graph.list())).toEqual([empty, HELLO])

  expect([await graph.remove(HELLO), await graph.remove(HELLO)]).toEqual([true, false])
  expect([await graph.contains(HELLO), await graph.contains(empty)]).toEqual([false, true])
  expect(await graph.get(HELLO)).toBeUndefined()
  await expect(collect(graph.read(HELLO))).rejects.toMatchObject({ code: 'NOT_FOUND' })
  await graph.add('hello')
  await expect.poll(() => additions).toEqual([HELLO, empty, HELLO])
})

test('streams a large blob, and gives its space back without harming one that shares its chunks', async () => {
  const { graph, store } = await device()
  const content = seededRandom(1).bytes(2_500_000)
  const [id, part] = await graph.addMany([new Blob([content]).stream(), content.subarray(0, 100_000)])
  await graph.add(content)
  expect(await calculateId(concatBytes(await collect(graph.read(id))))).toBe(id)
  await expect(graph.get(id, { maxSize: 1000 })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' })

  await graph.remove(id)
  await store.collect()
  expect((await store.stats()).bytes).toBeLessThan(120_000)
  expect(await graph.get(part)).toHaveLength(100_000)
  await graph.drop()
  await store.collect()
  expect((await store.stats()).chunks).toBe(0)
})

test('a source that fails leaves nothing of its batch', async () => {
  const { graph, store } = await device()
  async function* failing() {
    yield pattern(1_200_000)
    throw new Error('unplugged')
  }
  await expect(graph.addMany(['fine', failing()])).rejects.toThrow('unplugged')
  expect(await store.holds.list()).toEqual([])
})

test('recognises stories among blobs, and gives equal ones one ID', async () => {
  const { graph } = await device()
  const other = await calculateId('other')
  const id = await graph.addStory({ type: 'tag', rel: [HELLO, other], body: { a: 1, b: 2 } })
  const rel = new Set([other, HELLO.toUpperCase(), HELLO])
  expect(await calculateId(encodeStory({ body: { b: 2, a: 1 }, rel, type: 'tag', ver: 0 }))).toBe(id)
  expect(await graph.getStory(id)).toEqual({ ver: 0, type: 'tag', rel: [HELLO, other].sort(), body: { a: 1, b: 2 } })

  const [typed, ...plain] = await graph.addMany([
    `\ufeff{ "ver": 2, "type": "tag",\r\n "rel": ["${HELLO}"] }`,
    '{"type":"tag"}',
    '{"ver":0,"type":"tag","rel":["nonsense"]}',
    'null',
  ])
  expect(await graph.type('tag')).toEqual(new Set([id, typed]))
  for (const blob of plain) expect(await graph.getStory(blob)).toBeUndefined()
  await expect(graph.addStory({ rel: ['nonsense'] })).rejects.toThrow('An ID must be')
  await expect(graph.addStory({ rels: [HELLO] })).rejects.toThrow('but is "rels"')
})

test('source, target and type agree with the stories through any adds and removals', async () => {
  const [{ graph, config }, random] = [await device(), seededRandom(7)]
  const tabs = [graph, new Graph(config)]
  const [ids, stories, types] = [[await graph.add('hello')], new Map(), ['', 'a', 'ab']]
  for (let i = 0; i < 120; i++) {
    if (random.int(3) === 0) {
      const id = random.pick(ids)
      await random.pick(tabs).remove(id)
      stories.delete(id)
    } else {
      const story = { type: random.pick(types), rel: Array.from({ length: random.int(4) }, () => random.pick(ids)) }
      ids.push(await random.pick(tabs).addStory(story))
      stories.set(ids.at(-1), story)
    }
  }
  const where = (matches) => new Set([...stories.keys()].filter((id) => matches(stories.get(id))))
  for (const id of ids) {
    expect(await graph.source(id)).toEqual(where(({ rel }) => rel.includes(id)))
    expect(await graph.target(id)).toEqual(new Set(stories.get(id)?.rel))
  }
  for (const name of types) expect(await graph.type(name)).toEqual(where(({ type }) => type === name))
  expect(await graph.rebuild()).toBe(0)
})

test('a blob that one tab removes while another adds it is listed only if it is held', async () => {
  const { graph, config, store } = await device()
  const tab = new Graph(config)
  for (let i = 0; i < 10; i++) {
    const id = await graph.add(`${i}`)
    await Promise.all([tab.add(`${i}`), graph.remove(id), i % 2 && graph.add(`${i}`)])
  }
  await store.collect()
  const ids = await collect(graph.list())
  for (const id of ids) expect(await graph.get(id)).toHaveLength(1)
  expect(await store.holds.list(`${graph.hold}/blobs`)).toHaveLength(ids.length)
})

test('rebuilding repairs the index, and lets go of what a crash left behind', async () => {
  const { graph, raw, store } = await device()
  const story = await graph.addStory({ type: 'tag', rel: [HELLO] })
  const index = await collect((await raw.snapshot()).entries({ gte: Uint8Array.of(3) }))
  const stray = { key: index.at(-1).key.with(1, 0x62), value: new Uint8Array(0) }
  await raw.batch([...index.map(({ key }) => ({ key })), stray])
  await putBlob(store, 'orphan', { hold: `${graph.hold}/blobs/${toHex(new Uint8Array(12))}` })
  expect([await graph.source(HELLO), await graph.type('bag')]).toEqual([new Set(), new Set([story])])

  vi.setSystemTime(Date.now() + 3 * 86_400_000)
  onTestFinished(() => vi.useRealTimers())
  expect(await graph.rebuild()).toBe(5)
  expect([await graph.source(HELLO), await graph.type('bag')]).toEqual([new Set([story]), new Set()])
  expect(await store.holds.list(`${graph.hold}/blobs`)).toHaveLength(1)
})

test('rebuilding spares a blob that is being added, even if the clock jumps meanwhile', async () => {
  const { graph, store } = await device()
  let release
  const stalled = new Promise((resolve) => (release = resolve))
  const adding = graph.addMany([
    'quick',
    (async function* () {
      yield await stalled
    })(),
  ])
  await expect
    .poll(() => store.holds.list(`${graph.hold}/blobs`))
    .toContainEqual(expect.objectContaining({ chunks: 1 }))
  vi.setSystemTime(Date.now() + 3 * 86_400_000)
  onTestFinished(() => vi.useRealTimers())

  await graph.rebuild()
  release(new Uint8Array(1))
  const [id] = await adding
  await store.collect()

  expect(String(Buffer.from(await graph.get(id)))).toBe('quick')
})

test('a fresh device queries a private graph through a relay, in a few reads', async () => {
  const [{ graph, store, config }, relay, fresh] = [
    await device({ secret: '07'.repeat(32) }),
    await open(),
    await open(),
  ]
  const [sent, remote] = [spyRemote(relay), spyRemote(relay)]
  const link = store.connect(sent)
  const subjects = await Promise.all(Array.from({ length: 300 }, (_, i) => calculateId(`${i}`)))
  const ids = await graph.addMany(subjects.map((id) => encodeStory({ type: 'treasure', rel: [id] })))
  await link.flushed()
  const seen = Buffer.concat((await relay.getMany(sent.received)).map(({ data }) => data))
  expect(seen.includes('treasure')).toBe(false)

  fresh.connect(remote)
  const reader = new GraphReader({ ...config, store: fresh })
  expect(await reader.source(subjects[123])).toEqual(new Set([ids[123]]))
  expect(await reader.getStory(ids[123])).toMatchObject({ type: 'treasure' })
  expect(remote.asked.length).toBeLessThan(30)
  expect(await collect(new GraphReader({ store: fresh, feed: config.feed }).list())).toEqual([])
})

test('one key on two devices keeps the blobs of both', async () => {
  const [{ graph, store, config }, elsewhere, relay] = [await device(), await open(), await open()]
  const ids = [await graph.add('a'), await new Graph({ ...config, store: elsewhere }).addStory({ type: 'tag' })]
  await elsewhere.connect(relay).flushed()
  await store.connect(relay).flushed()
  expect(await graph.resolveForks()).toBe(1)
  expect(await collect(graph.list())).toEqual(ids)
})

test('refuses a catalogue in an unknown format', async () => {
  const { graph, raw } = await device()
  await raw.batch([{ key: Uint8Array.of(0), value: Uint8Array.of(2) }])
  await expect(graph.contains(HELLO)).rejects.toThrow('The graph catalogue has version 2, not 1')
  await expect(graph.add('hello')).rejects.toMatchObject({ code: 'UNSUPPORTED_VERSION' })
})

test('a graph that is continued after a drop survives collection', async () => {
  const { graph, store, config } = await device()
  const before = await graph.add(pattern(10_000))
  await graph.drop()
  const after = await graph.add('after')
  await store.collect()
  const reader = new GraphReader(config)
  expect([await reader.get(before), decodeUtf8(await reader.get(after))]).toEqual([pattern(10_000), 'after'])
})

test('tells of what is added here while the remote is failing', async () => {
  const { graph, store, config } = await device()
  await graph.add('old')
  const remote = spyRemote(await open())
  remote.mode = 'failing'
  store.connect(remote)
  const additions = record(new GraphReader(config).additions())
  await graph.add('hello')
  await expect.poll(() => additions).toEqual([HELLO])
})
