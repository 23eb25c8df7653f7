import { AccessList, unlock } from '@skep/access/bee'
import { getBlob, putBlob } from '@skep/blobs'
import { concatBytes, fromHex, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import { buildManifest, openManifest } from '@skep/manifest'
import { createSigner, decompressPublicKey } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, collect } from '@skep/testing'
import { expect, test } from 'vitest'

const keyOf = (n) => createSigner(n.toString(16).padStart(64, '0'))
const [publisher, friend, other] = [1, 2, 3].map(keyOf)

async function setup(grantees = [friend.publicKey]) {
  const store = closing(await openStore())
  const list = await AccessList.create({ store, publisher, grantees })
  const open = (reference, key, { history }, time = undefined) =>
    unlock(store, reference, { key, publisher: publisher.publicKey, history, time }).catch((error) => error.code)
  return { store, list, open }
}

test.each([false, true])(
  'the publisher and a grantee open a reference, and nobody else (encrypted: %s)',
  async (encrypt) => {
    const { store, list, open } = await setup([friend.publicKey, decompressPublicKey(friend.publicKey)])
    const real = await putBlob(store, 'members only', { encrypt })
    const shared = list.protect(real)
    expect(await Promise.all([publisher, friend, other].map((key) => open(shared, key, list)))).toEqual([
      real,
      real,
      'NOT_AUTHORIZED',
    ])
    expect([shared.length, shared === real, await list.grantees()]).toEqual([
      real.length,
      false,
      [toHex(friend.publicKey)],
    ])
  },
)

test('adding opens what came before, and revoking in the same second closes only what comes after', async () => {
  const { store, list, open } = await setup()
  const [early, late] = [await putBlob(store, 'early'), await putBlob(store, 'late')]
  const wider = await list.update({ add: [other.publicKey] })
  const narrower = await wider.update({ revoke: [friend.publicKey] })
  const reopened = await AccessList.open({ store, publisher, history: narrower.history })
  const [before, after] = [list.protect(early), reopened.protect(late)]

  expect(await reopened.grantees()).toEqual([toHex(other.publicKey)])
  expect([await open(before, other, narrower), await open(after, other, narrower)]).toEqual([early, late])
  expect([await open(before, friend, narrower), await open(after, friend, narrower)]).toEqual([early, 'NOT_AUTHORIZED'])
  // As Bee reads: by the version of one time, and by the oldest if that is before them all.
  const now = Date.now() / 1000
  expect([await open(after, other, narrower, now), await open(before, publisher, narrower, 1)]).toEqual([late, early])
  expect(await open(before, friend, narrower, now)).toBe('NOT_AUTHORIZED')
})

test("a shared secret that begins with a zero byte loses it, as in Bee's table", async () => {
  let n = 2
  while (publisher.sharedSecret(keyOf(n).publicKey)[0] !== 0) n++
  const { store, list } = await setup([keyOf(n).publicKey])
  const [version] = await collect((await openManifest(store, list.history)).walk())
  const { entries } = JSON.parse(Buffer.from(await getBlob(store, version.reference)).toString())
  const secret = publisher.sharedSecret(keyOf(n).publicKey).subarray(1)
  expect(entries).toHaveProperty(toHex(keccak256(concatBytes([secret, fromHex('00')]))))
})

test('says what is wrong with a history, a publisher or a key', async () => {
  const { store, list, open } = await setup()
  const plain = await putBlob(store, 'plain')
  const site = await buildManifest(store, {}, (manifest) => manifest.add('index.html', { reference: plain }))
  const broken = await buildManifest(store, {}, (manifest) => manifest.add('9'.repeat(19), { reference: plain }))
  for (const history of [plain, site, broken]) expect(await open(plain, friend, { history })).toBe('MALFORMED')
  expect(await open(plain, friend, list)).toBe('CHUNK_MISSING')
  await expect(AccessList.open({ store, publisher: friend, history: list.history })).rejects.toMatchObject({
    code: 'NOT_AUTHORIZED',
  })
  await expect(list.update({ add: [other.publicKey, other.address] })).rejects.toThrow('Key 2 of "add"')
})
