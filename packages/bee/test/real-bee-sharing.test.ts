/** What Skep and a real Bee, or two of them, must agree on: see `real-bee.ts`. */
import { AccessList, unlock } from '@skep/access/bee'
import { BeeRemote, publish } from '@skep/bee'
import { getBlob, putBlob } from '@skep/blobs'
import { erasureCoding } from '@skep/blobs/erasure'
import { createContentChunk, createSingleOwnerChunk, readSingleOwnerChunk } from '@skep/chunk'
import { equalBytes, randomBytes, toHex } from '@skep/hex'
import { openManifest } from '@skep/manifest'
import { createSigner } from '@skep/secp256k1'
import { Sites } from '@skep/sites'
import { openStore } from '@skep/store'
import { closing, collect } from '@skep/testing'
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import {
  BEE_KEY,
  batch,
  buy,
  emptyStore,
  getFromBee,
  otherUrl,
  PATIENT,
  postToBee,
  prepare,
  text,
  url,
  writingStore,
} from './real-bee.js'
import { collidingChunks } from './stand-in.js'

const publicKeyOf = async (node) => (await (await fetch(`${node}/addresses`)).json()).publicKey

async function callGrantee(method, path, body, history = undefined) {
  const headers = {
    'swarm-postage-batch-id': batch,
    'swarm-deferred-upload': 'false',
    ...(history && { 'swarm-act-history-address': history }),
  }
  const response = await fetch(`${url}/grantee${path}`, { method, headers, body: body && JSON.stringify(body) })
  expect(response.ok, await response.clone().text()).toBe(true)
  return response.json()
}

describe.skipIf(!url)('a real Bee', { timeout: 300_000 }, () => {
  beforeAll(prepare, 300_000)

  test.each(['false', 'true'])('protected content for our key, which opens it (encrypted: %s)', async (encrypt) => {
    const [key, store] = [createSigner(), await emptyStore()]
    const { historyref: history } = await callGrantee('POST', '', { grantees: [toHex(key.publicKey)] })
    const reference = await postToBee('/bytes', 'from Bee', {
      'swarm-act': 'true',
      'swarm-act-history-address': history,
      'swarm-encrypt': encrypt,
    })
    const credentials = { key, publisher: await publicKeyOf(url), history }
    expect(text(await getBlob(store, await unlock(store, reference, credentials)))).toBe('from Bee')
    await expect(unlock(store, reference, { ...credentials, key: createSigner() })).rejects.toMatchObject({
      code: 'NOT_AUTHORIZED',
    })
  })

  test('opens what we protected for its key, until we revoke that', async () => {
    const [{ store, link }, publisher, beeKey] = [await writingStore(), createSigner(), await publicKeyOf(otherUrl)]
    const granted = await (await AccessList.create({ store, publisher })).update({ add: [beeKey] })
    const revoked = await granted.update({ revoke: [beeKey] })
    const real = await putBlob(store, 'from Skep', { encrypt: true })
    await link.flushed(PATIENT)
    const get = (list, { history }, more = {}) =>
      fetch(`${otherUrl}/bytes/${list.protect(real)}`, {
        headers: { 'swarm-act-publisher': toHex(publisher.publicKey), 'swarm-act-history-address': history, ...more },
      })
    expect(await (await get(granted, granted)).text()).toBe('from Skep')
    expect((await get(revoked, revoked)).status).toBe(404)
    const before = { 'swarm-act-timestamp': String((await timesOf(store, revoked))[1]) }
    expect(await (await get(granted, revoked, before)).text()).toBe('from Skep')
  })

  test.skipIf(!BEE_KEY)('and we take turns at changing one list', async () => {
    const { store, link } = await writingStore()
    const [a, b, c] = Array.from({ length: 3 }, () => toHex(createSigner().publicKey))
    const config = { store, publisher: createSigner(BEE_KEY) }
    const { historyref } = await callGrantee('POST', '', { grantees: [a, b] })
    const ours = await (await AccessList.open({ ...config, history: historyref })).update({ revoke: [a] })
    await link.flushed(PATIENT)
    expect(await callGrantee('GET', `/${ours.granteesReference}`)).toEqual([b])
    // Bee cannot add a version in the second that has one.
    const [newest] = await timesOf(store, ours)
    await expect.poll(() => Date.now() / 1000).toBeGreaterThan(newest + 1)
    const theirs = await callGrantee('PATCH', `/${ours.granteesReference}`, { add: [c] }, ours.history)
    expect(await (await AccessList.open({ ...config, history: theirs.historyref })).grantees()).toEqual([b, c])
  })

  test.for(['node', 'key'])(
    'takes a stream that the %s stamps, and the other node has it all',
    async (who, { skip }) => {
      if (who === 'key' && !BEE_KEY) skip()
      const [store, content] = [closing(await openStore()), randomBytes(40 * 4096)]
      const payment = who === 'node' ? { batch } : { batch: await buy(18), signer: createSigner(BEE_KEY), store }
      const reference = await putBlob(store, content, { hold: 'file' })
      const requests = vi.spyOn(globalThis, 'fetch')
      onTestFinished(() => requests.mockRestore())
      await publish({ store, remote: new BeeRemote({ url, ...payment }), holds: ['file'] })
      expect(requests.mock.calls.filter(([target]) => target.endsWith('/chunks'))).toEqual([])
      expect(equalBytes((await getFromBee(`/bytes/${reference}`)).bytes, content)).toBe(true)
    },
  )

  test.each([0, 1])("gives a site's folder the root that we give it at redundancy level %i", async (level) => {
    const sites = new Sites({ store: closing(await openStore()), signer: createSigner() })
    const content = randomBytes(9000)
    const options = { redundancy: level ? erasureCoding(level) : undefined }
    const { root } = await sites.publish(await sites.urlOf('blog'), [{ path: 'index.html', content }], options)
    const form = new FormData()
    form.append('file', new Blob([content], { type: 'text/html; charset=utf-8' }), 'index.html')
    const headers = { 'swarm-index-document': 'index.html', 'swarm-redundancy-level': String(level) }
    expect(await postToBee('/bzz', form, headers)).toBe(root)
  })

  test('has a mutable bucket that wraps round, which we take for full', async () => {
    const id = await buy(17, false)
    for (const { data } of collidingChunks()) await postToBee('/chunks', data, { 'swarm-postage-batch-id': id })
    const remote = new BeeRemote({ url, batch: id })
    expect([...(await remote.stamps.buckets(id)).values()]).toEqual([1])
    await expect(remote.putMany(collidingChunks().slice(0, 1))).rejects.toMatchObject({ details: { wrapped: true } })
  })

  test.skipIf(otherUrl === url)(
    'has an update replaced through the other node, and the store finds the fork',
    async () => {
      const [signer, id, store] = [createSigner(), randomBytes(32), closing(await openStore())]
      const signed = () => createSingleOwnerChunk({ id, wrapped: createContentChunk(randomBytes(9)).data, signer })
      const [ours, theirs, otherBatch] = [await signed(), await signed(), await buy(17, true, otherUrl)]
      await store.put(ours)
      await store.connect(new BeeRemote({ url, batch, recheck: { first: 500, longest: 2000 } })).flushed(PATIENT)
      // Straight to the route, as a remote would send it if its node were too far from the address to have ours.
      const { signature, wrapped } = readSingleOwnerChunk(theirs)
      const path = `/soc/${signer.address.slice(2)}/${toHex(id)}?sig=${toHex(signature)}`
      await fetch(otherUrl + path, { method: 'POST', body: wrapped, headers: { 'swarm-postage-batch-id': otherBatch } })
      await expect.poll(() => store.forks.get(ours.address), PATIENT).toMatchObject({ current: ours, rivals: [theirs] })
    },
  )
})

/** The times of a list's versions, newest first. */
async function timesOf(store, { history }) {
  const entries = await collect((await openManifest(store, history)).walk())
  return entries.map(({ path }) => Number(2n ** 63n - 1n - BigInt(path)))
}
