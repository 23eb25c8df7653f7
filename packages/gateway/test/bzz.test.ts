import { randomBytes } from 'node:crypto'
import { request } from 'node:http'
import { protect } from '@skep/access'
import { putBlob } from '@skep/blobs'
import { buildManifest } from '@skep/manifest'
import { createSigner } from '@skep/secp256k1'
import { Sites } from '@skep/sites'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect, test } from 'vitest'
import { send, start } from './http.js'
import { packTar, unpackTar } from './tar.js'

const TAR = { 'content-type': 'application/x-tar' }
const FORM = { 'content-type': 'multipart/form-data; boundary=edge' }
const HTML = { accept: 'text/html' }
const post = (url, headers, body) => send(url, { method: 'POST', headers, body })
const part = (name, content) => `--edge\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${content}\r\n`

test("serves Bee's manifests too, with their index and error documents", async () => {
  const { url, store } = await start()
  const root = await buildManifest(store, {}, async (manifest) => {
    await manifest.addFiles(['404.html', 'docs/index.html', 'index.html'].map((path) => ({ path, content: path })))
    await manifest.setDocuments({ index: 'index.html', error: '404.html' })
  })
  expect(await send(`${url}/bzz:/${root}/docs?a=1`)).toMatchObject({
    status: 301,
    headers: { location: `/bzz:/${root}/docs/?a=1` },
  })
  expect(await send(`${url}/bzz:/${root}/docs/`)).toMatchObject({ status: 200, text: 'docs/index.html' })
  expect(await send(`${url}/bzz:/${root}/nothing`)).toMatchObject({ status: 404, text: '404.html' })
  expect(JSON.parse((await send(`${url}/bzz-list:/${root}/docs/`)).text).entries).toMatchObject([{ size: 15 }])
  const archive = await send(`${url}/bzz:/${root}/docs`, { headers: { accept: 'application/x-tar' } })
  expect(await unpackTar(archive.bytes)).toMatchObject([{ path: 'docs/index.html', mode: 0o644 }])
  const added = (await post(`${url}/bzz:/${root}/new.txt`, { 'content-type': 'text/plain' }, 'new')).text
  expect((await send(`${url}/bzz:/${added}/new.txt`)).text).toBe('new')
})

test('a site keeps its URL, and a cache must ask whether it has changed', async () => {
  const { url, store } = await start()
  const sites = new Sites({ store, signer: createSigner() })
  const site = await sites.createSite()
  const page = `${url}/${site.replace('://', ':/')}`
  await sites.writeFile(`${site}index.html`, 'first')
  const first = await send(page)
  expect(first).toMatchObject({ text: 'first', headers: { 'cache-control': 'no-cache' } })
  const headers = { 'if-none-match': first.headers.etag }
  expect((await send(page, { headers })).status).toBe(304)
  await sites.writeFile(`${site}index.html`, 'second')
  expect((await send(page, { headers })).text).toBe('second')
  expect((await send(page.replace('bzz:', 'bzz-immutable:'))).status).toBe(404)
})

test('HEAD, If-Range and several ranges', async () => {
  const { url, store } = await start()
  const reference = await putBlob(store, '0123456789')
  const get = (headers, method = 'GET') => send(`${url}/bzz-raw:/${reference}`, { method, headers })
  expect(await get({}, 'HEAD')).toMatchObject({
    status: 200,
    text: '',
    headers: { 'content-length': '10', etag: `"${reference}"` },
  })
  expect((await get({ range: 'bytes=8-', 'if-range': `"${reference}"` })).text).toBe('89')
  for (const headers of [
    { range: 'bytes=8-', 'if-range': '"old"' },
    { range: 'bytes=5-2' },
    { range: 'bytes=0-,0-' },
  ]) {
    expect((await get(headers)).text).toBe('0123456789')
  }
  expect((await get({ range: 'bytes=0-1,-2' })).text).toMatch(
    /0-1\/10.*\r\n\r\n01\r\n.*8-9\/10.*\r\n\r\n89\r\n--.*--\r\n$/s,
  )
})

test('names and messages stay text in pages and headers', async () => {
  const { url } = await start()
  const name = '<img src=x>"\r\nX-Extra: 1'
  const root = (await post(`${url}/bzz:/`, TAR, await packTar([{ path: name, text: 'x' }, { path: `${name}2` }]))).text
  const file = await send(`${url}/bzz:/${root}/${encodeURIComponent(name)}`)
  expect(file.headers['content-disposition']).toBe('inline; filename="<img src=x>\\"__X-Extra: 1"')
  for (const path of [`bzz-list:/${root}/`, `bzz:/${root}/x${encodeURIComponent(name)}`]) {
    const { text } = await send(`${url}/${path}`, { headers: HTML })
    expect(text).toContain('&lt;img')
    expect(text).not.toContain('<img')
  }
  expect((await send(`${url}/bzz:/${root}/x%0ACode:%20200`)).text.match(/^Code/gm)).toHaveLength(1)
  expect((await send(`${url}/bzz-raw:/${root}?content_type=a%0Ab`)).status).toBe(400)
})

test('a form is read the same however it is cut into packets', async () => {
  const { url } = await start()
  const awkward = '\r\n--edg\r\n--edgeless\r\n--'
  const body = `preamble\r\n${part('a/b', awkward)}${part('empty', '')}--edge--\r\n`
  const root = (await post(`${url}/bzz:/`, FORM, body)).text
  expect((await send(`${url}/bzz:/${root}/a/b`)).text).toBe(awkward)
  const pieces = ReadableStream.from([...body].map((character) => Buffer.from(character)))
  expect(
    await (await fetch(`${url}/bzz:/`, { method: 'POST', headers: FORM, body: pieces, duplex: 'half' })).text(),
  ).toBe(root)
})

test('bad and oversized uploads are refused by name, and leave nothing held', async () => {
  const { url, store } = await start({ limits: { bodySize: 3_000_000, parts: 2 } })
  const large = { path: 'large', text: randomBytes(2_000_000) }
  const chunked = { 'transfer-encoding': 'chunked' }
  const cases = [
    [413, 'body size', { 'content-type': 'a/b' }, randomBytes(3_000_001)],
    [413, 'body size', { ...TAR, ...chunked }, await packTar([large, { ...large, path: 'again' }])],
    [413, 'count of parts', TAR, await packTar([large, { path: 'b' }, { path: 'c' }])],
    [413, 'count of parts', FORM, `${part('a', 1)}${part('b', 2)}${part('c', 3)}--edge--`],
    [413, 'length of a path', FORM, `${part('p'.repeat(5000), 1)}--edge--`],
    [413, "part's headers", FORM, `${part('p'.repeat(20_000), 1)}--edge--`],
    [400, '".."', TAR, await packTar([large, { path: '../up' }])],
    [400, 'tar archive', TAR, (await packTar([large])).subarray(0, 1_500_000)],
    [400, 'closing boundary', FORM, part('a', 'cut short')],
    [400, 'boundary', { 'content-type': 'multipart/form-data' }, 'x'],
  ]
  for (const [status, cause, headers, body] of cases) {
    expect(await post(`${url}/bzz:/`, headers, body)).toMatchObject({ status, text: expect.stringContaining(cause) })
  }
  expect([await store.holds.list(), await store.tags.list()]).toEqual([[], []])
})

test.each([
  ['bzz-raw:/', {}, async (bytes) => bytes],
  ['bzz:/', TAR, (text) => packTar([{ path: 'file', text }])],
  ['bzz:/', FORM, async (bytes) => part('file', bytes.toString('hex'))],
])('an upload to %s %j that is cut off leaves nothing held', async (path, headers, wrap) => {
  const store = closing(await openStore())
  const gateway = await start({ store })
  const body = Buffer.from(await wrap(randomBytes(4_000_000)))
  const held = async () => store.stats().then(({ chunks, cachedChunks }) => chunks - cachedChunks)
  for (const interrupt of [(upload) => upload.destroy(), () => gateway.close()]) {
    const upload = request(`${gateway.url}/${path}`, {
      method: 'POST',
      headers: { ...headers, 'content-length': body.length },
    })
    upload.on('error', () => {}).write(body.subarray(0, 3_500_000))
    await expect.poll(held).toBeGreaterThan(0)
    await interrupt(upload)
    await expect.poll(async () => [await held(), await store.tags.list()]).toEqual([0, []])
  }
})

test('content with a lost chunk is cut off, never passed off as whole', async () => {
  const { url, store } = await start()
  const reference = await putBlob(store, randomBytes(4_000_000), { hold: 'file' })
  const addresses = []
  for await (const entry of store.holds.entries('file')) addresses.push(...entry.addresses)
  await store.holds.release('file', [addresses.at(-20)])
  await store.collect()
  await expect(send(`${url}/bzz-raw:/${reference}`)).rejects.toThrow('aborted')
})

test('a failing remote is an error, not a 404', async () => {
  const { url, store } = await start()
  const fail = () => Promise.reject(new Error('down'))
  store.connect({ getMany: fail, putMany: fail, watch: fail })
  for (const path of [`bzz-feed:/?user=${createSigner().address}`, `bzz-feed-raw:/${'ab'.repeat(32)}`]) {
    expect((await send(`${url}/${path}`)).status).toBe(502)
  }
})

test("the node's key opens content for local callers only, and a token guards what the node holds", async () => {
  const key = createSigner()
  const token = 'a-token-of-some-length'
  const { url, store } = await start({ key, token, hosts: ['swarm.example'] })
  const target = await buildManifest(store, { encrypt: true }, (manifest) =>
    manifest.addFiles([{ path: 'a', content: 'ours' }]),
  )
  const root = await protect(store, target, { type: 'pk', publisher: createSigner(), grantee: key.publicKey })
  expect(await send(`${url}/bzz:/${root}/a`)).toMatchObject({
    text: 'ours',
    headers: { 'cross-origin-resource-policy': 'same-origin' },
  })
  for (const headers of [{ host: 'swarm.example' }, { 'x-forwarded-for': '192.0.2.1' }]) {
    for (const scheme of ['bzz', 'bzz-raw', 'bzz-hash', 'bzz-list']) {
      expect((await send(`${url}/${scheme}:/${root}/a`, { headers })).status).toBe(404)
    }
  }
  expect((await post(`${url}/bzz:/${root}/b?token=${token}`, { 'content-type': 'a/b' }, 'x')).status).toBe(400)
  for (const path of ['bzz-pin:/', 'bzz-tag:/?Id=1']) expect((await send(`${url}/${path}`)).status).toBe(401)
  expect((await send(`${url}/`, { headers: HTML })).text).not.toContain('<form')
  expect((await send(`${url}/?token=${token}`, { headers: HTML })).text).toContain('<form')
})

test('200 clients at once each get their own content back', async () => {
  const { url } = await start()
  const visit = async (text) => {
    const root = (await post(`${url}/bzz:/`, { 'content-type': 'text/plain' }, text)).text
    return (await send(`${url}/bzz:/${root}/`)).text
  }
  // Some are equal, and so race for one hold.
  const texts = Array.from({ length: 200 }, (_, i) => `client ${i % 150}`)
  expect(await Promise.all(texts.map(visit))).toEqual(texts)
})
