import { epochDigest, epochValidator } from '@skep/feeds/epoch'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, hasVectors, readVectors } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { send, start } from './http.js'
import { packTar, unpackTar } from './tar.js'

const NO_CACHE = { 'cache-control': 'no-cache' }

/** What is answered in place of each defect. */
const CORRECTED = {
  'single file upload, chunked': { status: 200, text: expect.stringMatching(/^89b241/) },
  'its manifest (chunked)': { status: 404 },
  'tar upload with missing default path': {
    status: 500,
    text: expect.stringMatching(/^Code.*\nMessage.*none.html.*\n.*\n$/),
  },
  'broken tar': { status: 400, text: expect.stringMatching(/^Code.*\nMessage.*tar.*\n.*\n$/) },
  'missing path with If-None-Match': { status: 404 },
  'ambiguous path': { status: 300, text: expect.stringContaining('/bzz-list:/') },
  'folder path': { status: 300 },
  'tar download of a folder': { status: 200, text: expect.not.stringContaining('dir1') },
  'percent in path': { status: 200, text: 'percent' },
  'percent in path, encoded twice': { status: 404 },
  'pin unknown content': { status: 404 },
  'bzz through a feed': { status: 200, text: '<h1>home</h1>', headers: NO_CACHE },
  'bzz through a feed, with path': { status: 200, text: 'one', headers: NO_CACHE },
  'feed on a manifest without default entry': { status: 400 },
  'same slot, other data': { status: 500, headers: { 'skep-error': 'SLOT_TAKEN' } },
  'Host merely contains localhost': { status: 403 },
  'path below an access manifest': { status: 200, text: 'one' },
  'empty raw upload': { status: 200, text: expect.stringMatching(/^[\da-f]{64}$/) },
  'tar with an empty file': { status: 200 },
  // The vectors do not mark these three, but HEAD is served here, and redirects keep their query.
  'HEAD is not allowed': { status: 404 },
  'redirect drops the query': { status: 301, headers: { location: expect.stringMatching(/\/\?a=1$/) } },
  'CORS preflight': { status: 200, headers: { 'access-control-allow-methods': expect.stringContaining('POST') } },
}

describe.skipIf(!hasVectors())("Swarm 0.5's recorded answers", () => {
  test('every HTTP exchange replays, with the defects corrected', async () => {
    const { url } = await start({ origins: ['*'], hosts: ['gateway.example'] })
    /** Random references and tag numbers in the recording, and ours in their place. */
    const ours = new Map()
    const adapt = (text) => [...ours].reduce((result, [from, to]) => result.replaceAll(from, to), text)

    for (const step of readVectors('swarm-0.5/http.json').steps) {
      const { name, request, response, varies = [], bugHeaders = [] } = step
      const body = request.tar
        ? await packTar(request.tar)
        : request.bodyBase64
          ? Buffer.from(request.bodyBase64, 'base64')
          : request.body
      const headers = { ...request.headers, ...(request.chunked && { 'Transfer-Encoding': 'chunked' }) }
      const answer = await send(url + adapt(request.path), { method: request.method, headers, body })
      const check = (value, part) => expect.soft(value, `${name}: ${part}`)
      if (step.bug || name in CORRECTED) {
        check(answer, 'corrected').toMatchObject(CORRECTED[name])
        continue
      }

      check(answer.status, answer.text).toBe(response.status)
      if (varies.includes('body') && request.method === 'POST') ours.set(response.body, answer.text)
      if (name === 'raw upload') ours.set(response.headers['x-swarm-tag'], answer.headers['x-swarm-tag'])
      if (response.status >= 400) check(answer.headers['cache-control'], 'caching').toBe('no-store')

      // Errors, redirects and pages are in our own words.
      const isProse = response.status >= 300 || request.path === '/' || response.bodyOmitted
      const compared = isProse ? ['location', 'www-authenticate', 'content-range'] : Object.keys(response.headers)
      const skipped = [...bugHeaders, 'last-modified', 'access-control-expose-headers']
      if (name === 'two ranges') skipped.push('content-length')
      if (request.path.startsWith('/bzz-feed:')) skipped.push('accept-ranges')
      for (const header of compared) {
        if (!skipped.includes(header) && !varies.includes(`headers.${header}`)) {
          check(answer.headers[header], header).toBe(response.headers[header])
        }
      }

      for (const piece of response.bodyContains ?? []) check(answer.text, 'page').toContain(piece)
      if (isProse) {
        if (response.body?.startsWith('{'))
          check(Object.keys(JSON.parse(answer.text)), 'error').toEqual(Object.keys(JSON.parse(response.body)))
        else if (response.status >= 300 && response.body?.startsWith('Code'))
          check(answer.text, 'error').toMatch(/^Code: \d+\nMessage: .+\nTimestamp: .+\n$/)
      } else if (response.tar) check(await unpackTar(answer.bytes), 'tar').toEqual(response.tar)
      else if (response.bodyBase64) check(answer.bytes.toString('base64'), 'body').toBe(response.bodyBase64)
      else if (!varies.includes('body')) {
        const fields = varies.filter((field) => field.startsWith('body.')).map((field) => field.split('.').at(-1))
        const steady = (text) =>
          fields.length === 0 ? text : JSON.parse(text, (key, value) => (fields.includes(key) ? typeof value : value))
        check(steady(answer.text), 'body').toEqual(steady(response.body))
      }
    }
  })

  test('feeds have the same topics, chunks, manifests and lookups', async () => {
    const { url } = await start()
    const { user, topics, updates, series, privateKey } = readVectors('swarm-0.5/feeds.json')
    const feedUrl = (query) => `${url}/bzz-feed:/?${new URLSearchParams({ user, ...query })}`
    for (const { query, status, topic } of topics) {
      const answer = await send(feedUrl({ ...query, meta: 1 }))
      expect([answer.status, status === 200 ? JSON.parse(answer.text).feed.topic : undefined]).toEqual([status, topic])
    }
    for (const { topic, epoch, data, signature, address, chunk, feedManifest } of updates) {
      const body = Buffer.from(data, 'base64')
      const answer = await send(feedUrl({ topic, ...epoch, signature: `0x${signature}` }), { method: 'POST', body })
      expect(answer.text).toBe(`"${feedManifest}"`)
      expect((await send(`${url}/bzz-feed-raw:/${address}`)).bytes.toString('base64')).toBe(chunk)
    }
    const signer = createSigner(privateKey)
    for (const { topic, updates, lookups } of series) {
      for (const { epoch, text } of updates) {
        const signature = Buffer.from(
          await signer.signDigest(epochDigest({ feed: { user, topic }, epoch, data: text })),
        )
        await send(feedUrl({ topic, ...epoch, signature: `0x${signature.toString('hex')}` }), {
          method: 'POST',
          body: text,
        })
      }
      for (const { time, text } of lookups) {
        const answer = await send(feedUrl({ topic, time }))
        expect(answer.status === 404 ? null : answer.text).toBe(text)
      }
    }
  })

  test('uploads and edits give the same manifests', async () => {
    const { url } = await start()
    const { uploads, edits } = readVectors('swarm-0.5/manifests.json')
    const postTar = async (path, files) =>
      send(`${url}/bzz:/${path}`, {
        method: 'POST',
        headers: { 'content-type': 'application/x-tar' },
        body: await packTar(files),
      })
    for (const { name, files, defaultPath = '', reference, list } of uploads) {
      expect((await postTar(`?defaultpath=${defaultPath}`, files)).text, name).toBe(reference)
      expect(JSON.parse((await send(`${url}/bzz-list:/${reference}/`)).text), name).toEqual(list)
    }
    for (const { name, from, op, path, files, contentType = '', text, reference } of edits) {
      const request = {
        method: op === 'post' ? 'POST' : 'DELETE',
        headers: { 'content-type': contentType },
        body: text,
      }
      const answer =
        op === 'tar' ? await postTar(`${from}/${path}`, files) : await send(`${url}/bzz:/${from}/${path}`, request)
      expect(answer.text, name).toBe(reference)
    }
  })

  test("content granted to the node's key opens without a password", async () => {
    const { keys, chunks, cases } = readVectors('swarm-0.5/access.json')
    const store = closing(await openStore({ validators: [epochValidator] }))
    await store.putMany(
      Object.entries(chunks).map(([address, data]) => ({ address, data: Buffer.from(data, 'base64') })),
    )
    const { url } = await start({ store, key: createSigner(keys.node.privateKey) })
    for (const { name, manifest, http } of cases) {
      expect((await send(`${url}/bzz:/${manifest}/`)).status, name).toBe(http[0].status)
    }
  })
})
