import { getBlob, putBlob } from '@skep/blobs'
import { encodeUtf8, fromHex } from '@skep/hex'
import { buildManifest, contentTypeOf, openManifest } from '@skep/manifest'
import { toJsonEntry } from '@skep/manifest/internal'
import { openStore } from '@skep/store'
import { closing, collect, hasVectors, readVectors } from '@skep/testing'
import { describe, expect, test } from 'vitest'

const format = 'swarm-0.5'
const pathsOf = async (manifest) => (await collect(manifest.walk())).map(({ path }) => path)

describe.skipIf(!hasVectors())('mantaray', () => {
  const documentsOf = ({ metadata }) => ({
    index: metadata['website-index-document'],
    error: metadata['website-error-document'],
  })

  test('builds the roots that Bee builds', async () => {
    const store = closing(await openStore())
    // The feed manifest is made by @skep/feeds.
    for (const { name, entries, root } of readVectors('bee/mantaray.json').beeBuilt.slice(0, -1)) {
      const built = await buildManifest(store, {}, async (manifest) => {
        for (const entry of entries) {
          const { path, text, metadata } = entry
          if (path === '/') await manifest.setDocuments(documentsOf(entry))
          else await manifest.addFiles([{ path, content: text, contentType: metadata['Content-Type'] }])
        }
      })
      expect(built, name).toBe(root)
    }
  })

  test('reads what Bee and bee-js build', async () => {
    const store = closing(await openStore())
    const { beeBuilt, beeJsBuilt } = readVectors('bee/mantaray.json')
    for (const { entries, root, nodes } of [...beeBuilt, ...beeJsBuilt]) {
      for (const bytes of Object.values(nodes)) await putBlob(store, fromHex(bytes))
      const manifest = await openManifest(store, root)
      const files = entries.filter(({ path }) => path !== '/').sort((a, b) => (a.path < b.path ? -1 : 1))
      expect(await collect(manifest.walk())).toEqual(
        files.map(({ path, entry, metadata }) => ({
          type: 'file',
          path,
          reference: entry,
          contentType: metadata['Content-Type'] || undefined,
        })),
      )
      expect(await manifest.documents()).toEqual(
        documentsOf(entries.find(({ path }) => path === '/') ?? { metadata: {} }),
      )
    }
  })
})

describe.skipIf(!hasVectors())("Swarm 0.5's manifests", () => {
  async function setUp() {
    const [store, vectors] = [closing(await openStore()), readVectors('swarm-0.5/manifests.json')]
    for (const text of Object.values(vectors.nodes)) await putBlob(store, text, { format })
    return { store, ...vectors }
  }
  const fromTar = (files, folder = '') =>
    files
      .filter(({ type }) => type === undefined)
      .map(({ path, text, mtime, mode, contentType }) => ({
        path: (folder && `${folder}/`) + path.replace(/^\.\//, ''),
        content: text,
        mtime: mtime * 1000,
        mode,
        contentType,
      }))

  test('gives each extension the type that Swarm gives it', () => {
    for (const [extension, type] of Object.entries(readVectors('swarm-0.5/manifests.json').contentTypes))
      expect(contentTypeOf(`a${extension}`, format), extension).toBe(type)
  })

  test('builds and lists them as Swarm does, in whatever order the files come', async () => {
    const { store, uploads } = await setUp()
    for (const { name, files, defaultPath, reference, list } of uploads) {
      const distinct = [...new Map(fromTar(files).map((file) => [file.path, file])).values()]
      for (const order of [fromTar(files), distinct.reverse()]) {
        const built = await buildManifest(store, { format }, async (manifest) => {
          await manifest.addFiles(order)
          if (defaultPath) await manifest.setDocuments({ index: defaultPath })
        })
        expect(built, name).toBe(reference)
      }
      const { prefixes, entries } = await (await openManifest(store, reference)).list()
      expect(prefixes).toEqual(list.common_prefixes ?? [])
      expect(entries.map((entry) => ({ path: '/', ...toJsonEntry(entry) }))).toEqual(list.entries ?? [])
    }
  })

  test('edits them as Swarm does', async () => {
    const { store, edits } = await setUp()
    for (const { name, from, op, path, files, text, contentType, reference } of edits) {
      const edited = await buildManifest(store, { from }, (manifest) => {
        if (op === 'tar') return manifest.addFiles(fromTar(files, path))
        if (op === 'post') return manifest.addFiles([{ path, content: text, contentType, mode: 420 }])
        return path.endsWith('/') ? manifest.removeAll(path) : manifest.remove(path)
      })
      expect(edited, name).toBe(reference)
    }
  })

  test("reads the irregular nodes that Swarm's command writes", async () => {
    const { store, cliEdits } = await setUp()
    for (const { command, from, path, reference } of cliEdits) {
      const [before, after] = [await openManifest(store, from), await openManifest(store, reference)]
      const changed = (await collect(before.diff(after))).map((difference) => difference.path)
      expect(changed.filter(Boolean)).toEqual([path])
      expect((await after.get(path))?.size).toBe(command === 'remove' ? undefined : 6)
    }
  })

  test('looks up paths as Swarm does, and calls ambiguous those on which it crashes', async () => {
    const { store, lookups, uploads } = await setUp()
    for (const { text } of uploads.flatMap(({ files }) => files)) if (text) await putBlob(store, text)
    for (const { manifest, path, status, text, bug } of lookups) {
      const found = await (await openManifest(store, manifest)).lookup(path)
      expect(found.kind, path).toBe(bug ? 'ambiguous' : status === 200 ? 'file' : 'missing')
      if (found.kind === 'file') expect(await getBlob(store, found.entry.reference)).toEqual(encodeUtf8(text))
    }
  })

  test('removes one file where Swarm removes three, and keeps the names that it loses', async () => {
    const { store, bugs } = await setUp()
    const manifest = await openManifest(store, bugs[0].from)
    await manifest.remove(bugs[0].path)
    expect((await pathsOf(manifest)).sort()).toEqual([...bugs[0].left, 'readme.md.1', 'readme.md.2'].sort())
    const root = await buildManifest(store, { format }, (empty) => empty.addFiles(fromTar(bugs[1].files)))
    expect(await pathsOf(await openManifest(store, root))).toEqual(['ä.txt', 'ö.txt'])
  })

  test('reads a feed manifest', async () => {
    const { store, feedManifest } = await setUp()
    expect(await (await openManifest(store, feedManifest.reference)).feed()).toEqual({
      type: 'epoch',
      user: feedManifest.user,
      topic: '74657374'.padEnd(64, '0'),
    })
  })
})
