import { followProtected, protect, unlock } from '@skep/access'
import { getBlob, putBlob } from '@skep/blobs'
import { decodeUtf8 } from '@skep/hex'
import { buildManifest, followReference, pin } from '@skep/manifest'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, hasVectors, readVectors } from '@skep/testing'
import { expect, test } from 'vitest'

const cheap = { scrypt: { n: 16, r: 1, p: 1 } }
const [publisher, friend, stranger] = [createSigner(), createSigner(), createSigner()]

async function setUp() {
  const store = closing(await openStore())
  const secret = await buildManifest(store, { encrypt: true }, (manifest) =>
    manifest.addFiles([{ path: 'a', content: 'a' }]),
  )
  const tryWith = (reference, credentials) => unlock(store, reference, credentials).catch((error) => error.code)
  return { store, secret, tryWith }
}

test.skipIf(!hasVectors())("opens Swarm's access manifests, down to the file", { timeout: 180_000 }, async () => {
  const store = closing(await openStore())
  const { chunks, cases, content } = readVectors('swarm-0.5/access.json')
  await store.putMany(Object.entries(chunks).map(([address, data]) => ({ address, data: Buffer.from(data, 'base64') })))
  for (const { name, manifest: start, opensTo, credentials } of cases) {
    for (const { password, privateKey } of credentials) {
      const { reference, manifest } = await followProtected(store, start, {
        password,
        key: privateKey && createSigner(privateKey),
      })
      expect(reference, name).toBe(opensTo)
      expect(decodeUtf8(await getBlob(store, (await manifest.get(content.path)).reference))).toBe(content.text)
    }
  }
})

test('pass opens with its password only, and has the fields of Swarm in their order', async () => {
  const { store, secret, tryWith } = await setUp()
  const shared = await protect(store, secret, { type: 'pass', password: 'Paßwort' }, cheap)
  expect(await tryWith(shared, { password: 'Paßwort', key: stranger })).toBe(secret)
  expect(await tryWith(shared, { password: 'wrong' })).toBe('WRONG_PASSWORD')
  expect(await tryWith(shared, { key: publisher })).toBe('NOT_AUTHORIZED')
  await expect(followReference(store, shared)).rejects.toMatchObject({ code: 'NOT_AUTHORIZED' })
  expect(decodeUtf8(await getBlob(store, shared))).toMatch(
    /^{"entries":\[{"hash":"\w{144}","contentType":"application\/bzz-manifest\+json","mod_time":"[^"]+","access":{"type":"pass","salt":"\w{64}","kdf_params":{"n":16,"p":1,"r":1}}}]}$/,
  )
  await expect(protect(store, secret, { type: 'pass', password: '' })).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
  })
})

test('pk opens for its grantee only', async () => {
  const { store, secret, tryWith } = await setUp()
  const shared = await protect(store, secret, { type: 'pk', publisher, grantee: friend.publicKey })
  expect(await followProtected(store, shared, { key: friend })).toMatchObject({ reference: secret, isProtected: true })
  expect(await tryWith(shared, { key: stranger, password: 'x' })).toBe('NOT_AUTHORIZED')
})

test('act opens for the publisher, each grantee and each password, and its pin has the table', async () => {
  const { store, secret, tryWith } = await setUp()
  const grant = { type: 'act', publisher, grantees: [friend.publicKey], passwords: ['one', 'two'] }
  const shared = await protect(store, secret, grant, cheap)
  for (const credentials of [
    { key: publisher },
    { key: friend, password: 'wrong' },
    { key: stranger, password: 'two' },
  ])
    expect(await tryWith(shared, credentials)).toBe(secret)
  expect(await tryWith(shared, { key: stranger })).toBe('NOT_AUTHORIZED')
  expect(await tryWith(shared, { password: 'three' })).toBe('WRONG_PASSWORD')
  expect((await pin(store, shared)).chunks).toBe(2)
})

test('refuses ruinous scrypt parameters and damaged fields before doing any work', async () => {
  const { store, secret, tryWith } = await setUp()
  const sound = decodeUtf8(await getBlob(store, await protect(store, secret, { type: 'pass', password: 'x' }, cheap)))
  const tryEdited = async (from, to) => tryWith(await putBlob(store, sound.replace(from, to)), { password: 'x' })
  expect(await tryEdited('"n":16', `"n":${2 ** 40}`)).toBe('LIMIT_EXCEEDED')
  expect(await tryEdited('"p":1', '"p":1000000')).toBe('LIMIT_EXCEEDED')
  for (const [from, to] of [
    ['"n":16', '"n":17'],
    ['"salt":"', '"salt":"00'],
    ['"pass"', '"other"'],
    ['"pass"', '{"toString":1}'],
    ['"hash":"', '"hash":"00'],
  ])
    expect(await tryEdited(from, to)).toBe('MALFORMED')
  expect(await tryWith(secret, { password: 'x' })).toBe('INVALID_ARGUMENT')
})

test('refuses passwords that are not a list, and credentials of the wrong kind', async () => {
  const { store, secret, tryWith } = await setUp()
  await expect(protect(store, secret, { type: 'act', publisher, passwords: 'hunter2' }, cheap)).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.not.stringContaining('hunter2'),
  })
  const shared = await protect(store, secret, { type: 'act', publisher, passwords: ['1234'] }, cheap)
  const wallet = { address: publisher.address, sign: publisher.sign }
  for (const credentials of [undefined, '1234', { password: 1234 }, { key: wallet }])
    expect(await tryWith(shared, credentials)).toBe('INVALID_ARGUMENT')
})

test('nothing can be added beside an access entry, where it would be open to all', async () => {
  const { store, secret } = await setUp()
  const from = await protect(store, secret, { type: 'pk', publisher, grantee: friend.publicKey })
  const adding = buildManifest(store, { from }, (manifest) => manifest.addFiles([{ path: 'b', content: 'b' }]))
  await expect(adding).rejects.toThrow('An access manifest cannot be edited')
})
