import { getBlob, putBlob } from '@skep/blobs'
import { openFileSystem } from '@skep/fs'
import { decodeUtf8 } from '@skep/hex'
import { buildManifest, openManifest } from '@skep/manifest'
import { openStore } from '@skep/store'
import { closing, collect, pattern, seededRandom, spyRemote } from '@skep/testing'
import { expect, test } from 'vitest'

async function setUp(options?) {
  const store = closing(await openStore())
  return { store, fs: await openFileSystem(store, options) }
}
const text = async (reading) => decodeUtf8((await reading).content)
const codeOf = (promise) =>
  promise.then(
    () => 'ok',
    ({ code }) => code,
  )

test.each([{}, { encrypt: true }, { format: 'swarm-0.5' }])(
  'each change gives a new root, and old ones stay: %o',
  async (options) => {
    const { store, fs } = await setUp(options)
    const hash = await putBlob(store, 'hello', fs.manifest.blobOptions)
    const roots = [fs.root]
    for (const change of [
      () => fs.createDir('/docs', 0o40750),
      () => fs.createFile('/docs', hash, 'ä #1.txt', 0o100644),
      () => fs.symlink('docs/ä #1.txt', '/link'),
      () => fs.chmod('/link', 0o600),
      () => fs.rename('/docs', '/papers'),
      () => fs.unlink('/papers/ä #1.txt'),
      () => fs.rmdir('/papers'),
    ]) {
      await change()
      roots.push(fs.root)
    }
    expect(new Set(roots).size).toBe(roots.length)
    await store.collect()

    const old = await openFileSystem(store, { root: roots[4] })
    expect(await old.readDir('/')).toEqual({ children: ['docs', 'link'] })
    expect(await old.stat('/docs')).toMatchObject({ mode: 0o40750 })
    expect(await old.stat('/link')).toMatchObject({ mode: 0o100600, size: 5, contentType: 'text/plain; charset=utf-8' })
    expect(await old.lstat('/link')).toMatchObject({ mode: 0o120777 })
    expect([await text(old.readFile('link')), await text(old.readlink('link'))]).toEqual(['hello', 'docs/ä #1.txt'])
  },
)

test('refuses with the codes of IFileSystem, and changes nothing', async () => {
  const { store, fs } = await setUp()
  const hash = await putBlob(store, 'x')
  await fs.createDir('locked')
  await fs.createFile('locked', hash, 'file')
  await fs.chmod('locked', 0o555)
  await fs.createDir('dark', 0o300)
  await fs.createFile('/', hash, 'secret', 0o200)
  await fs.createFile('/', hash, 'fixed', 0o444)
  await fs.symlink('b', 'a')
  await fs.symlink('/a', 'b')
  const { root } = fs
  const refusals = {
    'FSE-ENOENT': [
      fs.createDir('no/where', 0o755),
      fs.createDir('wrong', 0o100644),
      fs.createFile('/', hash, 'wrong', 0o40755),
      fs.chmod('fixed', 0o40755),
      fs.readDir('nothing'),
      fs.readFileInChunks('nothing', 1, 0),
      fs.readlink('nothing'),
      fs.rename('nothing', 'other'),
      fs.unlink('nothing'),
    ],
    'FSE-EXISTS': [fs.createDir('fixed', 0o755), fs.createFile('/', hash, 'dark'), fs.symlink('x', 'a')],
    'FSE-EACCES-R': [fs.readDir('dark'), fs.readFile('secret'), fs.readFileInChunks('secret', 1, 0)],
    'FSE-EACCES-W': [
      fs.createDir('locked/new', 0o755),
      fs.createFile('locked', hash, 'new'),
      fs.symlink('x', 'locked/new'),
      fs.chmod('locked/file', 0o600),
      fs.rename('locked/file', 'out'),
      fs.rename('fixed', 'locked/in'),
      fs.writeFile('fixed', 'y'),
      fs.unlink('fixed'),
      fs.rmdir('locked'),
    ],
    'FSE-ELOOP': [fs.readFile('a'), fs.stat('b/c'), fs.writeFile('a', 'y')],
    'FSE-EINVAL': [fs.rmdir('/'), fs.readlink('fixed'), fs.stat('a\0')],
    'FSE-ENAMETOOLONG': [fs.createDir('ä'.repeat(128))],
    CHUNK_MISSING: [fs.createFile('/', 'ab'.repeat(32), 'lost')],
  }
  await Promise.all(
    Object.entries(refusals).map(async ([code, calls]) =>
      expect(await Promise.all(calls.map(codeOf))).toEqual(calls.map(() => code)),
    ),
  )
  expect(fs.root).toBe(root)
})

test('a ranged read fetches only its range', async () => {
  const [{ store: origin, fs }, store] = [await setUp(), closing(await openStore())]
  const content = seededRandom(1).bytes(1_000_000)
  await fs.writeFile('large', content)
  const remote = spyRemote(origin)
  closing(store.connect(remote))
  const far = await openFileSystem(store, { root: fs.root })
  expect((await far.readFileInChunks('large', 100, 700_000)).content).toEqual(content.subarray(700_000, 700_100))
  expect((await far.readFileInChunks('large', 100, 2_000_000)).content).toHaveLength(0)
  expect(remote.asked.length).toBeLessThan(8)
})

test('a transaction is one change, or none', async () => {
  const { store, fs } = await setUp()
  const [root, before] = [fs.root, await store.holds.list()]
  const work = async (draft) => {
    await draft.createDir('a')
    await draft.writeFile('a/b', 'b')
    expect(await codeOf(fs.stat('a'))).toBe('FSE-ENOENT')
  }
  await expect(fs.transaction((draft) => work(draft).then(() => draft.rmdir('a')))).rejects.toThrow('is not empty')
  expect([fs.root, await store.holds.list()]).toEqual([root, before])
  await fs.transaction(work)
  await Promise.all(['c', 'd', 'e'].map((name) => fs.writeFile(`a/${name}`, name)))
  await store.collect()
  expect((await (await openFileSystem(store, { root: fs.root })).readDir('a')).children).toEqual(['b', 'c', 'd', 'e'])
})

test('a full folder leaves no entry of its own, and a renamed file gets the type of its name', async () => {
  const { store, fs } = await setUp()
  await fs.createDir('docs')
  await fs.writeFile('docs/page.tmp', '<p>')
  await fs.rename('docs/page.tmp', 'docs/index.html')
  expect(await collect((await openManifest(store, fs.root)).walk())).toMatchObject([
    { path: 'docs/index.html', contentType: 'text/html; charset=utf-8' },
  ])
})

test('compacting frees old versions, and keeps all of the present one', async () => {
  const store = closing(await openStore())
  const base = await buildManifest(store, { hold: 'base' }, (manifest) =>
    manifest.addFiles([{ path: 'kept', content: pattern(9000) }]),
  )
  const fs = await openFileSystem(store, { root: base })
  await fs.writeFile('large', seededRandom(2).bytes(500_000))
  await fs.unlink('large')
  await fs.compact()
  await store.holds.drop('base')
  await store.collect()
  expect((await store.stats()).bytes).toBeLessThan(12_000)
  const { reference } = await (await openFileSystem(store, { root: fs.root })).stat('kept')
  expect(await getBlob(store, reference)).toEqual(pattern(9000))
  await fs.drop()
  expect(await store.holds.list()).toEqual([])
})

test('a remote that gets the hold gets the content of a file that was made of a stored blob', async () => {
  const [{ store, fs }, remote] = [await setUp(), closing(await openStore())]
  await fs.createFile('/', await putBlob(store, pattern(9000)), 'file')
  await closing(store.connect(remote, { push: [fs.hold] })).flushed()
  const far = await openFileSystem(remote, { root: fs.root })
  expect((await far.readFile('file')).content).toEqual(pattern(9000))
})
