import { getBlob } from '@skep/blobs'
import { decodeUtf8 } from '@skep/hex'
import { buildManifest, followReference, openManifest, parseBzzUrl } from '@skep/manifest'
import { createSigner } from '@skep/secp256k1'
import { Sites } from '@skep/sites'
import { openStore } from '@skep/store'
import { closing, record, seededRandom, spyRemote } from '@skep/testing'
import { expect, test } from 'vitest'

async function setUp({ cacheCapacity, ...config } = {}) {
  const [store, signer] = [closing(await openStore({ cacheCapacity })), createSigner()]
  const sites = new Sites({ store, signer, ...config })
  return { store, signer, sites, url: await sites.createSite({ title: 'Test', description: 'A site' }) }
}
async function visitorOf(origin, config = {}) {
  const [store, remote] = [closing(await openStore()), spyRemote(origin)]
  const link = closing(store.connect(remote, { push: 'none' }))
  return { store, remote, link, sites: new Sites({ store, ...config }) }
}
const codeOf = (promise) =>
  promise.then(
    () => 'ok',
    ({ code }) => code,
  )
const noise = (seed, length) => seededRandom(seed).bytes(length)
const many = (count, text) =>
  Array.from({ length: count }, (_, i) => ({ path: `page ${1000 + i}`, content: `${text} ${i}` }))

test('reads and writes in every encoding', async () => {
  const { sites, url } = await setUp()
  const forms = {
    utf8: 'hé',
    'utf-8': 'hé',
    hex: '68c3a9',
    base64: 'aMOp',
    binary: Uint8Array.of(104, 195, 169).buffer,
  }
  for (const [encoding, data] of Object.entries(forms)) {
    await sites.writeFile(url + encoding, data, encoding)
    expect(await sites.readFile(url + encoding)).toBe('hé')
    expect(await sites.readFile(`${url}utf8`, { encoding })).toEqual(data)
  }
  for (const [data, encoding] of [
    ['zz', 'hex'],
    ['*', 'base64'],
    ['text', 'binary'],
    [forms.binary, 'hex'],
    ['x', 'latin1'],
  ])
    expect(await codeOf(sites.writeFile(`${url}bad`, data, encoding))).toBe('INVALID_ARGUMENT')
})

test('has folders, and takes any name in a URL', async () => {
  const { sites, url } = await setUp()
  expect(url).toMatch(/^bzz:\/\/[0-9a-f]{64}\/$/)
  expect(await codeOf(sites.writeFile(`${url}docs/a`, 'a'))).toBe('FSE-ENOENT')
  await sites.createDirectory(`${url}docs`)
  const names = ['100%.txt', 'a #1?', 'ä.txt', 'ö.txt']
  await Promise.all(names.map((name) => sites.writeFile(`${url}docs/${name}`, name)))
  expect(await sites.readDirectory(`${url}docs/`)).toEqual(names)
  for (const name of names) expect(await sites.readFile(`${url}docs/${encodeURIComponent(name)}`)).toBe(name)
  expect(await sites.stat(`${url}docs`)).toMatchObject({ type: 'directory', name: '/docs', size: 0 })
  expect(await codeOf(sites.writeFile(`${url}docs`, 'a'))).toBe('FSE-EISDIR')
  expect(await codeOf(sites.createDirectory(`${url}docs`))).toBe('FSE-EXISTS')
  expect(await codeOf(sites.deleteDirectory(`${url}docs`))).toBe('FSE-ENOTEMPTY')
  await sites.deleteFile(`${url}docs/ä.txt`)
  expect([await sites.exists(`${url}docs/ä.txt`), await sites.exists(`${url}docs/ö.txt`)]).toEqual([false, true])
  await sites.deleteDirectory(`${url}docs`, { recursive: true })
  expect(await sites.listFiles(url)).toEqual([])
})

test('is an ordinary Swarm website', async () => {
  const { store, sites, url } = await setUp()
  await sites.writeFile(`${url}index.html`, '<h1>')
  const { manifest, isMutable } = await followReference(store, parseBzzUrl(url).reference)
  const { entry } = await manifest.lookup('')
  expect([manifest.format, isMutable, entry.contentType]).toEqual(['bee', true, 'text/html; charset=utf-8'])
  expect(decodeUtf8(await getBlob(store, entry.reference))).toBe('<h1>')
  expect(await sites.readFile(`bzz://${manifest.reference}/index.html`)).toBe('<h1>')
})

test('keeps a history, and reads at checkpoints and versions', async () => {
  const { sites, url } = await setUp()
  await sites.createDirectory(`${url}d`)
  await sites.writeFile(`${url}d/a`, 'one')
  expect(await sites.writeCheckpoint(url, '1.0')).toMatchObject({ name: '1.0', version: 2 })
  await sites.writeFile(`${url}d/a`, 'two')
  await sites.deleteFile(`${url}d/a`)
  expect(await codeOf(sites.writeCheckpoint(url, '1.0'))).toBe('ALREADY_EXISTS')
  const read = (version) => sites.readFile(`${url}d/a`, { version }).catch(({ code }) => code)
  expect(await Promise.all(['1.0', 4, 5, 6, '2.0'].map(read))).toEqual([
    'one',
    'two',
    'FSE-ENOENT',
    'NOT_FOUND',
    'NOT_FOUND',
  ])
  const lines = (await sites.getHistory(url)).map(({ changes, checkpoints }) =>
    [...changes.map(({ type, path }) => `${type} ${path}`), ...checkpoints].join(),
  )
  expect(lines).toEqual(['', 'added /d/', 'added /d/a,1.0', '', 'changed /d/a', 'removed /d/a'])
  const { timestamp } = await sites.getInfo(url)
  expect(new Date(timestamp).getUTCFullYear()).toBeGreaterThan(2020)
  expect(await sites.getHistory(url, { from: 4, to: 5 })).toMatchObject([
    { version: 4, changes: [{ type: 'changed' }] },
  ])
})

test('only the owner writes, and nobody touches the metadata file', async () => {
  const { store, sites, url } = await setUp()
  for (const signer of [undefined, createSigner()])
    expect(await codeOf(new Sites({ store, signer }).writeFile(`${url}a`, 'a'))).toBe('NOT_AUTHORIZED')
  await sites.change(url, (files) => files.symlink('dat.json', 'alias'))
  const attempts = [
    sites.readFile(`${url}dat.json`),
    sites.readFile(`${url}alias`),
    sites.writeFile(`${url}dat.json`, '{}'),
    sites.writeFile(`${url}./dat.json`, '{}'),
    sites.writeFile(`${url}alias`, '{}'),
    sites.change(url, (files) => files.rename('dat.json', 'other')),
    sites.publish(url, [{ path: 'dat.json', content: '{}' }]),
  ]
  expect(await Promise.all(attempts.map(codeOf))).toEqual(attempts.map(() => 'NOT_AUTHORIZED'))
  await sites.configure(url, { title: 'Renamed', error: '404.html' })
  expect(await sites.getInfo(url)).toMatchObject({
    title: 'Renamed',
    description: 'A site',
    index: 'index.html',
    error: '404.html',
    version: 2,
  })
})

test('a name gives the same URL again, once, and needs no cache', async () => {
  const { store, signer, sites } = await setUp({ cacheCapacity: 0 })
  const url = await sites.createArchive({ name: 'blog' })
  expect(await new Sites({ store }).urlOf('blog', signer.address)).toBe(url)
  expect(await codeOf(sites.createSite({ name: 'blog' }))).toBe('ALREADY_EXISTS')
})

test('an interrupted publication of 1,000 files leaves the whole old version, and nothing else', async () => {
  const { store, sites, url } = await setUp()
  const visitor = await visitorOf(store)
  const { root } = await sites.publish(url, many(1000, 'old'))
  const { used } = await sites.getUsage(url)
  async function* interrupted() {
    yield* many(900, 'new')
    expect(await visitor.sites.readFile(`${url}page 1000`)).toBe('old 0')
    throw new Error('unplugged')
  }
  await expect(sites.publish(url, interrupted())).rejects.toThrow('unplugged')
  await store.collect()
  expect([(await visitor.sites.getInfo(url)).root, (await sites.getUsage(url)).used]).toEqual([root, used])
  expect(await visitor.sites.listFiles(url)).toHaveLength(1000)
})

test('republishing sends only the edited file and its path, and nothing if nothing changed', async () => {
  const { store, sites, url } = await setUp()
  const files = many(300, 'text')
  const first = await sites.publish(url, files)
  const remote = spyRemote(closing(await openStore()))
  const link = closing(store.connect(remote))
  await link.flushed()
  remote.received.length = 0
  expect(await sites.publish(url, files)).toEqual(first)
  await sites.publish(url, files.with(123, { ...files[123], content: 'edited' }))
  await link.flushed()
  expect(remote.received.length).toBeLessThan(9)
  expect((await sites.getHistory(url)).at(-1).changes).toEqual([{ type: 'changed', path: '/page 1123' }])
})

test('at its quota a site first drops old versions, then asks, and a refusal loses nothing', async () => {
  const [requests, answers] = [[], [false, true]]
  const onQuotaExceeded = async (request) => answers[requests.push(request) - 1]
  const { store, sites, url } = await setUp({ quota: 100_000, onQuotaExceeded })
  for (let i = 0; i < 4; i++) await sites.writeFile(`${url}a`, noise(i, 60_000))
  expect(requests).toEqual([])

  const usage = await sites.getUsage(url)
  expect(await codeOf(sites.writeFile(`${url}b`, noise(9, 60_000)))).toBe('QUOTA_EXCEEDED')
  expect([await sites.getUsage(url), await sites.listFiles(url)]).toEqual([usage, ['a']])
  expect(requests).toMatchObject([{ url, quota: 100_000 }])
  await sites.writeFile(`${url}b`, noise(9, 60_000))
  await store.collect()
  expect(await sites.getUsage(url)).toMatchObject({ quota: 200_000 })
  expect(await sites.readFile(`${url}a`, 'binary')).toEqual(noise(3, 60_000).buffer)
})

test('pruning frees a removed file, and keeps checkpoints and the history', async () => {
  const { store, sites, url } = await setUp()
  await sites.writeFile(`${url}a`, 'first')
  await sites.writeCheckpoint(url, 'v1')
  await sites.writeFile(`${url}a`, noise(1, 500_000))
  await sites.deleteFile(`${url}a`)
  const history = await sites.getHistory(url)
  await sites.prune(url)
  await store.collect()
  expect((await store.stats()).bytes).toBeLessThan(20_000)
  expect([await sites.readFile(`${url}a`, { version: 'v1' }), await sites.getHistory(url)]).toEqual(['first', history])
  expect(await codeOf(sites.readFile(`${url}a`, { version: 3 }))).toBe('CHUNK_MISSING')
})

test('a visited site is temporary until it is kept, and a deleted one is temporary again', async () => {
  const { store, sites, url } = await setUp()
  await sites.writeFile(`${url}a`, noise(1, 40_000))
  const visitor = await visitorOf(store)
  const stat = () => visitor.sites.stat(`${url}a`, { downloadedBlocks: true })
  expect(await stat()).toMatchObject({ type: 'file', name: '/a', size: 40_000, blocks: 10, downloadedBlocks: 0 })
  await visitor.sites.readFile(`${url}a`)
  expect([(await stat()).downloadedBlocks, await visitor.sites.listSites()]).toEqual([10, []])

  await visitor.sites.keepSite(url)
  await visitor.link.close()
  await visitor.store.collect()
  expect([(await stat()).downloadedBlocks, await visitor.sites.listSites()]).toEqual([10, [url]])
  await visitor.sites.deleteArchive(url)
  expect(await visitor.sites.getInfo(url)).toMatchObject({ isPermanent: false })
  await visitor.store.collect()
  expect((await visitor.store.stats()).chunks).toBe(0)

  await sites.deleteSite(url)
  await sites.writeFile(`${url}b`, 'b')
  await store.collect()
  expect(await sites.readFile(`${url}a`, 'binary')).toEqual(noise(1, 40_000).buffer)
})

test('a visitor who was cut off before the first version is told to connect, and can read once it has', async () => {
  const { store, sites, url } = await setUp()
  await sites.writeFile(`${url}page`, 'text')
  const visitor = await visitorOf(store)
  await (await openManifest(visitor.store, parseBzzUrl(url).reference)).feed()
  await visitor.link.close()

  const refusal = { code: 'NOT_FOUND', message: expect.stringMatching(/has no version.*connect to a remote/) }
  await expect(visitor.sites.listFiles(url)).rejects.toMatchObject(refusal)
  closing(visitor.store.connect(store))
  expect(await visitor.sites.listFiles(url)).toEqual(['page'])
})

test('a silent remote is a timeout for a visitor, and no delay for the owner', async () => {
  const { store, sites, url } = await setUp()
  const visitor = await visitorOf(store)
  visitor.remote.mode = 'silent'
  expect(await codeOf(visitor.sites.exists(`${url}a`, { timeout: 20 }))).toBe('TIMEOUT')
  closing(store.connect(visitor.remote))
  const other = await sites.createSite({ timeout: Infinity })
  await sites.writeFile(`${other}a`, 'a', { timeout: Infinity })
  expect(await sites.readFile(`${other}a`, { timeout: Infinity })).toBe('a')
})

test('a watcher on another device sees each atomic change below its path, after an outage too', async () => {
  const { store, sites, url } = await setUp()
  const { sites: far, remote } = await visitorOf(store)
  remote.mode = 'failing'
  const seen = record(far.live(`${url}docs`, { from: 1 }))
  await expect.poll(() => remote.asked.length).toBeGreaterThan(0)
  remote.mode = 'working'
  await sites.change(url, async (files) => {
    await files.createDir('docs')
    for (const path of ['docs/a', 'docs/b', 'docs.txt']) await files.writeFile(path, path)
  })
  await sites.writeFile(`${url}elsewhere`, '')
  await expect(
    sites.change(url, (files) => files.unlink('docs/b').then(() => files.unlink('docs/c'))),
  ).rejects.toThrow()
  await sites.deleteFile(`${url}docs/a`)
  await expect
    .poll(() => seen)
    .toMatchObject([
      {
        version: 1,
        changes: [
          { type: 'added', path: '/docs/a' },
          { type: 'added', path: '/docs/b' },
        ],
      },
      { version: 3, changes: [{ type: 'removed', path: '/docs/a' }] },
    ])
})

test('a site whose first version was not signed is not listed', async () => {
  const store = closing(await openStore())
  const signer = { address: createSigner().address, sign: () => Promise.reject(new Error('declined')) }
  const sites = new Sites({ store, signer })
  await expect(sites.createSite()).rejects.toThrow('declined')
  expect([await sites.listSites(), await store.holds.list()]).toEqual([[], []])
})

test('an encrypted root can be read, but is not kept under a URL that lacks its key', async () => {
  const { store, sites, url } = await setUp()
  const root = await buildManifest(store, { encrypt: true }, (files) => files.addFiles([{ path: 'a', content: 'a' }]))
  expect(await sites.readFile(`bzz://${root}/a`)).toBe('a')
  expect(await codeOf(sites.keepSite(`bzz://${root}/`))).toBe('INVALID_ARGUMENT')
  expect(await sites.listSites()).toEqual([url])
})

test('a site that was deleted and collected starts afresh, but not at version 0', async () => {
  const { store, sites } = await setUp()
  const url = await sites.createSite({ name: 'blog' })
  await sites.deleteSite(url)
  await store.collect()
  expect(await sites.publish(url, many(1, 'new'))).toMatchObject({ version: 1 })
  expect(await sites.getHistory(url)).toMatchObject([{ version: 1 }])
})

test.each([
  [['there 0'], ['here 0', 'here 1']],
  [['there 0', 'there 1', 'there 2', 'there 3', 'there 4'], ['here 0']],
])('resolving a fork of %j and %j keeps every version, the latest files and checkpoints', async (theirs, ours) => {
  const [there, store, signer] = [closing(await openStore()), closing(await openStore()), createSigner()]
  const [other, sites] = [new Sites({ store: there, signer }), new Sites({ store, signer })]
  const url = await sites.urlOf('blog')
  for (const content of theirs) await other.publish(await other.urlOf('blog'), [{ path: 'a', content }])
  for (const content of ours) {
    await sites.publish(url, [{ path: 'a', content }])
    if (content === 'here 0') await sites.writeCheckpoint(url, 'first')
  }
  expect(await sites.resolveForks(url)).toBe(0)
  const link = closing(store.connect(there))
  await link.flushed()

  expect(await sites.resolveForks(url)).toBe(Math.min(theirs.length, ours.length + 1))
  await link.flushed()
  for (const reader of [sites, other]) {
    expect(await reader.readFile(`${url}a`)).toBe(ours.at(-1))
    expect(await reader.readFile(`${url}a`, { version: 'first' })).toBe('here 0')
    const history = await reader.getHistory(url)
    const contents = await Promise.all(history.map(({ version }) => reader.readFile(`${url}a`, { version })))
    expect(new Set(contents)).toEqual(new Set([...theirs, ...ours]))
  }
  expect(await sites.resolveForks(url)).toBe(0)
  expect(await codeOf(new Sites({ store }).resolveForks(url))).toBe('NOT_AUTHORIZED')
})
