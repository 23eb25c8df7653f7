import { once } from 'node:events'
import { createServer } from 'node:http'
import { protect } from '@skep/access'
import { hashBlob } from '@skep/blobs'
import { BzzClient } from '@skep/client'
import { fromHex } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { pattern } from '@skep/testing'
import { expect, onTestFinished, test } from 'vitest'
import { start } from './http.js'
import { unpackTar } from './tar.js'

async function connect(options = {}) {
  const gateway = await start(options)
  return { ...gateway, bzz: new BzzClient({ url: gateway.url, token: options.token }) }
}
const textOf = async (response) => (await response).text()

async function serve(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1')
  onTestFinished(() => server.close().closeAllConnections())
  await once(server, 'listening')
  return `http://127.0.0.1:${server.address().port}`
}

test('stores text, Blobs and streams, raw, in a manifest and encrypted', async () => {
  const { bzz } = await connect({ token: 'a-token-of-some-length' })
  const bytes = pattern(1_300_000)
  const reference = await hashBlob(bytes)
  expect(await bzz.upload(new Blob([bytes]))).toBe(reference)
  expect(await bzz.upload(new Blob([bytes]).stream(), { size: bytes.length, tag: 'größe', pin: true })).toBe(reference)
  const part = await bzz.download(reference, { raw: true, range: { offset: 4090, length: 10 } })
  expect(new Uint8Array(await part.arrayBuffer())).toEqual(bytes.slice(4090, 4100))
  expect(await bzz.getTag(reference)).toMatchObject({ name: 'größe', reference })
  expect(await bzz.getTag(1)).toBeUndefined()
  expect(await bzz.pins()).toEqual([{ reference, raw: true, size: bytes.length, count: 1 }])
  await bzz.unpin(reference)
  expect(await bzz.pins()).toEqual([])

  const secret = await bzz.upload('hush', { contentType: 'text/plain', encrypt: true, path: 'a/b.txt' })
  expect(secret).toHaveLength(128)
  expect(await textOf(bzz.download(`${secret}/a/b.txt`))).toBe('hush')
  expect(await textOf(bzz.download(await bzz.upload(''), { raw: true }))).toBe('')
  await expect(bzz.upload('x', { contentType: 'a/b', encrypt: true, manifest: reference })).rejects.toThrow('encrypted')
})

test('folders keep their depth, their names and their types, and can be edited', async () => {
  const { url } = await start()
  const bzz = new BzzClient({ url: `${url}/` })
  const paths = [
    'index.html',
    'some/deep/folder/a.css',
    '100% #1?.txt',
    'ä.txt',
    'ö.txt',
    'a"b\\c',
    `${'n'.repeat(99)}/long`,
    'empty',
  ]
  const files = paths.map((path) => ({ path, content: path === 'empty' ? '' : path }))
  const root = await bzz.uploadDirectory(files, { defaultPath: 'index.html' })
  for (const { path, content } of files) expect(await textOf(bzz.download(root, { path }))).toBe(content)
  expect(await textOf(fetch(bzz.downloadUrl(root)))).toBe('index.html')
  expect((await bzz.list(`${root}/some/deep/folder/a.css`)).entries).toMatchObject([
    { contentType: 'text/css; charset=utf-8' },
  ])
  expect((await bzz.list(`${root}/some/`)).prefixes).toEqual(['some/deep/'])
  expect(await bzz.hash(root, { path: 'ä.txt' })).toBe(await hashBlob('ä.txt'))
  const archive = await unpackTar(Buffer.from(await (await bzz.downloadTar(root)).arrayBuffer()))
  expect(archive.map(({ path }) => path).sort()).toEqual(['', ...paths].sort())

  const edited = await bzz.upload('new', { manifest: root, path: 'some/new.txt', contentType: 'text/plain' })
  expect(await textOf(bzz.download(edited, { path: 'some/new.txt' }))).toBe('new')
  expect(await bzz.remove(edited, 'some/new.txt')).toBe(root)
  await expect(bzz.download(root, { path: 'missing', raw: true })).rejects.toMatchObject({ code: 'NOT_FOUND' })
  await expect(bzz.uploadDirectory([{ path: 'short', content: 'abc', size: 4 }])).rejects.toThrow('4 bytes')
})

test('updates made at once all enter the feed, in order, signed by a function', async () => {
  const { bzz } = await connect()
  const key = createSigner()
  const signer = { address: key.address, signDigest: async (digest) => key.signDigest(digest) }
  const feed = { user: key.address, name: 'site', topic: '01'.repeat(32) }
  expect(await bzz.feeds.get(feed)).toBeUndefined()
  await Promise.all(['one', 'two', 'three'].map((text) => bzz.feeds.update(feed, text, { signer })))
  const manifest = await bzz.feeds.createManifest(feed)
  expect(Buffer.from(await bzz.feeds.get(manifest)).toString()).toBe('three')
  await bzz.feeds.update(manifest, fromHex(await bzz.upload('page', { contentType: 'text/plain' })), { signer })
  expect(await textOf(bzz.download(manifest))).toBe('page')
  await expect(bzz.feeds.update(feed, 'x', { signer: createSigner() })).rejects.toMatchObject({
    code: 'NOT_AUTHORIZED',
  })
  await expect(bzz.feeds.update(feed, 'x', {})).rejects.toThrow('signer')
})

test('opens protected content with its password', async () => {
  const { bzz, store } = await connect()
  const root = await protect(store, await bzz.upload('ours', { contentType: 'text/plain' }), {
    type: 'pass',
    password: 'Paß:wort',
  })
  await expect(bzz.download(root)).rejects.toMatchObject({ code: 'NOT_AUTHORIZED' })
  expect(await textOf(bzz.download(root, { password: 'Paß:wort' }))).toBe('ours')
  await expect(bzz.download(root)).rejects.toMatchObject({ details: { status: 401 } })
})

test('gives up on a silent gateway, also in the middle of a body, and can be aborted', async () => {
  const url = await serve((request, response) => request.url.includes('bzz-raw') && response.write('begun'))
  const bzz = new BzzClient({ url })
  const reference = 'ab'.repeat(32)
  await expect(bzz.list(reference, { timeout: 20 })).rejects.toMatchObject({ code: 'TIMEOUT' })
  await expect(bzz.uploadDirectory([], { timeout: 20 })).rejects.toMatchObject({ code: 'TIMEOUT' })
  await expect(textOf(bzz.download(reference, { raw: true, timeout: 300 }))).rejects.toMatchObject({ code: 'TIMEOUT' })
  await expect(bzz.list(reference, { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({ name: 'TimeoutError' })
})

test('a failure or a foreign page never reads as an empty feed or a reference', async () => {
  const url = await serve((request, response) => response.writeHead(request.method === 'GET' ? 500 : 200).end('<html>'))
  const bzz = new BzzClient({ url })
  await expect(bzz.feeds.get({ user: createSigner().address })).rejects.toMatchObject({ code: 'GATEWAY_FAILED' })
  await expect(bzz.upload('x')).rejects.toThrow('not a reference')
  expect(() => new BzzClient({ url: 'localhost:8500' })).toThrow('http://')
  expect(() => new BzzClient({ url, token: 'pasted\u200b-token' })).toThrow('The token must be ASCII')

  const gateway = await start()
  await gateway.close()
  await expect(new BzzClient(gateway).pins()).rejects.toThrow('a node is running')
})
