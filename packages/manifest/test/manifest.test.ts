import { getBlob, listBlobChunks, putBlob, splitBlob } from '@skep/blobs'
import { erasureCoding } from '@skep/blobs/erasure'
import { createFeedManifest, FeedWriter } from '@skep/feeds'
import { createEpochFeedManifest, EpochFeedWriter, epochValidator } from '@skep/feeds/epoch'
import { decodeUtf8, fromHex } from '@skep/hex'
import {
  buildManifest,
  createManifest,
  followReference,
  getPin,
  listPins,
  manifestHold,
  openIfManifest,
  openManifest,
  pin,
  unpin,
} from '@skep/manifest'
import { withSizes } from '@skep/manifest/internal'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, collect, pattern, seededRandom, spyRemote } from '@skep/testing'
import { describe, expect, test } from 'vitest'

const newStore = async (options?) => closing(await openStore(options))
const filesOf = (paths) => paths.map((path) => ({ path, content: path }))
const pathsOf = async (manifest, prefix?) => (await collect(manifest.walk(prefix))).map(({ path }) => path).sort()
const build = (store, paths, options = {}) =>
  buildManifest(store, options, (manifest) => manifest.addFiles(filesOf(paths)))
const numbered = (count) => Array.from({ length: count }, (_, i) => `${i % 7}/${String(i).padStart(5, '0')}.txt`).sort()
const branch = (path, hash) => ({ path, hash, contentType: 'application/bzz-manifest+json' })

describe.each(['bee', 'swarm-0.5'])('in the format %s', (format) => {
  test.each([false, true])('any names round-trip (encrypted: %s)', async (encrypt) => {
    const store = await newStore()
    const names = ['ä.txt', 'ö.txt', '日本語/説明', '日記', '100%.txt', 'a#b c', '<&>', 'x'.repeat(255), '😀', '😁']
    const root = await build(store, names, { format, encrypt })
    const manifest = await openManifest(store, root.toUpperCase())
    expect([root.length, manifest.format]).toEqual([encrypt ? 128 : 64, format])
    expect(await pathsOf(manifest)).toEqual(names.toSorted())
    for (const name of names) expect(decodeUtf8(await getBlob(store, (await manifest.get(name)).reference))).toBe(name)
  })

  test('keeps modes, times, links, empty files and empty folders', async () => {
    const store = await newStore()
    const files = [
      { type: 'file', path: 'a', content: '', mode: 0o755, mtime: 1_500_000_000_120 },
      { type: 'directory', path: 'empty/.', mode: 0o700 },
      { type: 'file', path: 'large', content: pattern(1_200_000) },
      { type: 'symlink', path: 'link', content: 'a' },
    ]
    const manifest = await openManifest(store, await buildManifest(store, { format }, (empty) => empty.addFiles(files)))
    expect(await collect(withSizes(store, manifest.walk()))).toMatchObject(
      files.map(({ content = '', ...entry }) => ({ ...entry, size: content.length })),
    )
    expect((await manifest.list()).prefixes).toEqual(['empty/'])
  })

  test('agrees with a map through random edits, saves and diffs', async () => {
    const [store, random] = [await newStore(), seededRandom(7)]
    const parts = ['a', 'ab', 'ä', 'ö', 'd/', 'd/', 'e/', 'long'.repeat(9)]
    const anyPath = () =>
      `${Array.from({ length: random.int(4) }, () => random.pick(parts)).join('')}${random.pick('ab')}`
    let [manifest, model] = [createManifest(store, { format }), new Map()]
    for (let round = 0; round < 40; round++) {
      const [before, old] = [manifest.clone(), new Map(model)]
      for (let step = 0; step < 8; step++) {
        const [path, action] = [anyPath(), random.int(12)]
        if (action < 7) {
          model.set(path, splitBlob(random.bytes(4)).reference)
          await manifest.add(path, { reference: model.get(path) })
        } else if (action < 10) {
          const known = random.pick([path, ...model.keys()])
          expect(await manifest.remove(known)).toBe(model.delete(known))
        } else if (action === 10) {
          model = new Map([...model].filter(([key]) => !key.startsWith(path)))
          await manifest.removeAll(path)
        } else if (await manifest.hasPrefix('d/')) {
          const moved = [...model].filter(([key]) => key.startsWith('d/'))
          for (const [key] of moved) model.delete(key)
          for (const [key, value] of moved) model.set(`e/${key.slice(2)}`, value)
          await manifest.moveFolder('d', 'e')
        }
      }
      if (round % 2 === 0) manifest = await openManifest(store, await manifest.save())
      expect(new Map((await collect(manifest.walk())).map((entry) => [entry.path, entry.reference]))).toEqual(model)
      const changed = [...new Set([...old.keys(), ...model.keys()])].filter((key) => old.get(key) !== model.get(key))
      expect((await collect(before.diff(manifest))).map(({ path }) => path).sort()).toEqual(changed.sort())
      const below = [...model.keys()].filter((key) => key.startsWith('e/'))
      const { prefixes, entries } = await manifest.list('e/')
      expect(new Set([...prefixes, ...entries.map(({ path }) => path)])).toEqual(
        new Set(below.map((key) => /^e\/[^/]*\/?/.exec(key)[0])),
      )
    }
  })

  test('one lookup, one edit and their diff touch only one path of a large manifest', async () => {
    const [origin, store] = [await newStore(), await newStore()]
    const paths = numbered(2500)
    const root = await build(origin, paths, { format })
    expect(await pathsOf(await openManifest(origin, root))).toEqual(paths)
    const remote = spyRemote(origin)
    closing(store.connect(remote, { push: 'none' }))

    const edited = await buildManifest(store, { from: root }, (manifest) =>
      manifest.addFiles([{ path: paths[1234], content: 'new' }]),
    )
    const [before, after] = [await openManifest(store, root), await openManifest(store, edited)]
    expect(await collect(before.diff(after))).toMatchObject([{ path: paths[1234] }])
    expect(remote.asked.length).toBeLessThan(10)
    expect((await store.holds.get(manifestHold(edited))).chunks).toBeLessThan(10)
  })

  test('a pin fetches and keeps everything, and is counted', async () => {
    const [origin, store] = [await newStore(), await newStore()]
    const root = await buildManifest(origin, { format, encrypt: true }, (manifest) =>
      manifest.addFiles([...filesOf(numbered(30)), { path: 'large', content: pattern(20_000) }]),
    )
    const link = store.connect(origin)
    await Promise.all([pin(store, root), pin(store, root)])
    await link.close()
    await store.collect()
    const { chunks, bytes } = await origin.stats()
    expect(await listPins(store)).toMatchObject([{ reference: root, raw: false, count: 2, chunks, bytes }])

    expect([await unpin(store, root), await unpin(store, root)]).toEqual([1, 0])
    await expect(unpin(store, root)).rejects.toMatchObject({ code: 'NOT_FOUND' })
    await store.collect()
    expect((await store.stats()).chunks).toBe(0)
  })
})

test('a secret gives an equal root for equal content', async () => {
  const [store, secret] = [await newStore(), pattern(32)]
  const root = await build(store, ['a', 'b/c'], { secret })
  expect([root.length, await build(store, ['a', 'b/c'], { secret })]).toEqual([128, root])
})

test('update keeps the other fields, and needs the entry to be there', async () => {
  const manifest = createManifest(await newStore())
  await manifest.addFiles([{ path: 'a.txt', content: 'a', mode: 0o600 }])
  const { reference } = splitBlob('b')
  await manifest.update('a.txt', { reference })
  expect(await manifest.get('a.txt')).toMatchObject({
    reference,
    mode: 0o600,
    contentType: 'text/plain; charset=utf-8',
  })
  await expect(manifest.update('b.txt', { reference })).rejects.toMatchObject({ code: 'NOT_FOUND' })
  await expect(manifest.add('c', { reference: reference + reference })).rejects.toThrow(/only have unencrypted files/)
})

test("looks up paths by Bee's rules", async () => {
  const manifest = createManifest(await newStore())
  await manifest.addFiles(filesOf(['index.html', 'docs/index.html', 'img/a.png', '404.html']))
  const lookUp = async (...paths) =>
    (await Promise.all(paths.map((path) => manifest.lookup(path)))).map(({ kind, entry }) => entry?.path ?? kind)
  expect(await lookUp('', 'docs', 'docs/', 'ind')).toEqual(['missing', 'folder', 'missing', 'missing'])
  await manifest.setDocuments({ index: 'index.html' })
  await manifest.setDocuments({ error: '404.html' })
  expect(await lookUp('', 'docs/', 'img/', 'ind')).toEqual(['index.html', 'docs/index.html', '404.html', '404.html'])
  expect((await manifest.list()).prefixes).toEqual(['docs/', 'img/'])
})

test('a build that fails holds nothing, and a pin with a missing chunk pins nothing', async () => {
  const store = await newStore()
  async function* failing() {
    yield* filesOf(numbered(1000))
    throw new Error('unplugged')
  }
  await expect(buildManifest(store, {}, (manifest) => manifest.addFiles(failing()))).rejects.toThrow('unplugged')
  expect(await store.holds.list()).toEqual([])

  const root = await buildManifest(store, {}, (manifest) => manifest.add('lost', { reference: 'ab'.repeat(32) }))
  await expect(pin(store, root)).rejects.toMatchObject({ code: 'CHUNK_MISSING' })
  expect([await getPin(store, root), await store.holds.list('pin')]).toEqual([undefined, []])
  expect(await pin(store, root, { raw: true })).toMatchObject({ raw: true, count: 1, chunks: 1 })
})

test('a pin rebuilds what an erasure-coded folder has lost', async () => {
  const store = await newStore()
  const root = await buildManifest(store, { redundancy: erasureCoding(1), hold: 'upload' }, (manifest) =>
    manifest.addFiles([{ path: 'large', content: seededRandom(1).bytes(50_000) }]),
  )
  const { reference } = await (await openManifest(store, root)).get('large')
  const lost = (await collect(listBlobChunks(store, reference)))[3]
  await store.holds.release('upload', [lost])
  await store.collect()
  await pin(store, root)
  expect(await store.holds.of(lost)).toMatchObject([{ pins: 1 }])
})

test('follows feed manifests of both formats, and of both generations', async () => {
  const [store, signer] = [await newStore({ validators: [epochValidator] }), createSigner()]
  const feed = { user: signer.address, name: 'site' }
  const [first, second] = [await build(store, ['a']), await build(store, ['b'])]
  const [start, writer] = [await createFeedManifest(store, feed), new FeedWriter({ store, feed, signer })]
  await expect(followReference(store, start)).rejects.toMatchObject({ code: 'NOT_FOUND' })
  await writer.appendReference(first)
  expect(await followReference(store, start)).toMatchObject({ reference: first, isMutable: true })
  await writer.append(await getBlob(store, second))
  expect(await pathsOf((await followReference(store, start)).manifest)).toEqual(['b'])
  await writer.appendReference(start)
  await expect(followReference(store, start)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' })

  await new EpochFeedWriter({ store, feed, signer }).update(fromHex(first))
  expect((await followReference(store, await createEpochFeedManifest(store, feed))).reference).toBe(first)
})

test('reads a hand-written node whose entries overlap', async () => {
  const store = await newStore()
  const hash = await putBlob(store, 'x')
  const inner = await putBlob(store, JSON.stringify({ entries: [{ path: 'mg/a', hash }] }))
  const entries = [{ path: 'z', hash }, { path: 'image', hash }, branch('i', inner), branch('', inner)]
  const root = await putBlob(store, `\ufeff${JSON.stringify({ entries }, null, 2)}\r\n`)
  expect(await pathsOf(await openManifest(store, root))).toEqual(['image', 'img/a', 'mg/a', 'z'])
  expect((await pin(store, root)).chunks).toBe(3)
})

test('tells plain content, a damaged manifest and a missing node apart', async () => {
  const store = await newStore()
  const open = async (content) => openManifest(store, await putBlob(store, content))
  for (const plain of ['', 'hello', '{"name":1}', pattern(9000)])
    expect(await openIfManifest(store, await putBlob(store, plain))).toBeUndefined()
  await expect(open('hello')).rejects.toMatchObject({ code: 'NOT_A_MANIFEST' })

  const node = await getBlob(store, await build(store, ['a', 'b']))
  for (const bad of [node.subarray(0, 150), '{"entries":[{"path"', '{"entries":[7]}', '{"entries":[{"hash":"zz"}]}'])
    await expect(open(bad)).rejects.toMatchObject({ code: 'MALFORMED', message: expect.stringMatching(/damaged/) })
  const partial = await open(JSON.stringify({ entries: [branch('a', 'ab'.repeat(32))] }))
  await expect(partial.get('ab')).rejects.toMatchObject({ code: 'CHUNK_MISSING' })
})

test('refuses a few nodes that spell endless paths', async () => {
  const store = await newStore()
  const double = async (paths) => {
    let hash = await putBlob(store, '{}')
    for (let level = 0; level < 40; level++)
      hash = await putBlob(store, JSON.stringify({ entries: paths.map((path) => branch(path, hash)) }))
    return hash
  }
  const wide = await openManifest(store, await double(['a', 'b']))
  await expect(collect(wide.walk())).rejects.toThrow(/count of nodes in a manifest/)
  expect((await pin(store, wide.reference)).chunks).toBe(41)
  await expect(openManifest(store, await double(['a', 'a']))).rejects.toThrow(/overlapping manifest nodes/)
})

test('a plain manifest is not edited by a caller who asked for encryption', async () => {
  const store = await newStore()
  const from = await build(store, ['public'])
  for (const options of [{ encrypt: true }, { secret: new Uint8Array(32) }])
    await expect(build(store, ['private'], { ...options, from })).rejects.toThrow('is not encrypted')
})

test('refuses metadata that would make the manifest unreadable', async () => {
  const file = { path: 'a', content: 'a', metadata: { 'Skep-Stat': 'mine' } }
  await expect(createManifest(await newStore()).addFiles([file])).rejects.toThrow('is reserved')
})
