/** These follow docs/formats/spaces.md with Node's own primitives, so a change that would lock people out fails here. */
import { createHash, createHmac } from 'node:crypto'
import { aessiv } from '@noble/ciphers/aes.js'
import { xchacha20poly1305 } from '@noble/ciphers/chacha.js'
import { keccak_256 as keccak256 } from '@noble/hashes/sha3.js'
import { getBlob } from '@skep/blobs'
import { readSingleOwnerChunk, singleOwnerAddress } from '@skep/chunk'
import { createSigner, recoverAddress } from '@skep/secp256k1'
import { decodeOperation, rootOf } from '@skep/spaces/internal'
import { feedTopic } from '@skep/structure'
import * as zbase32 from '@skep/zbase32'
import { AEAD_AES_256_GCM, CipherSuite, KDF_HKDF_SHA256, KEM_DHKEM_X25519_HKDF_SHA256 } from 'hpke'
import { expect, test } from 'vitest'
import { world } from './world.js'

const bytes = (hex) => Buffer.from(hex.replace(/^0x/, ''), 'hex')
const hex = (value) => Buffer.from(value).toString('hex')
const sha256 = (...parts) =>
  createHash('sha256')
    .update(Buffer.concat(parts.map((part) => Buffer.from(part))))
    .digest()
const derive = (key, purpose, context = '') => createHmac('sha256', key).update(`${purpose}\0`).update(context).digest()
const addressOf = (secret) => createSigner(derive(secret, 'skep/signing-key')).address

test('a wallet gives the account that the format says', async () => {
  const wallet = createSigner('11'.repeat(32))
  const message = `Open the Skep account of ${wallet.address}.\n\nWhoever gets this signature controls that account and can read all its spaces. Sign only in an app that you trust.`
  const r = (await wallet.sign(Buffer.from(message))).subarray(0, 32)
  expect((await rootOf({ wallet })).address).toBe(addressOf(derive(r, 'skep/root/wallet')))
})

test('the phrase alone leads to the account, and opens what is written in a space', async () => {
  const { team, relay } = await world()
  const { ann } = await team()
  await ann.write('honey')
  const root = derive(sha256(ann.account.recoveryPhrase), 'skep/root/phrase')
  expect(addressOf(root)).toBe(ann.id)

  async function firstOperation(locator, user) {
    const id = hex(derive(locator, 'skep/space-id', bytes(ann.id)))
    const slot = singleOwnerAddress(sha256(derive(locator, 'skep/mailbox', `skep/control ${user}`), '0'), user)
    const sealed = await getBlob(relay, { root: readSingleOwnerChunk(await relay.get(slot)).wrapped })
    const signed = aessiv(derive(locator, 'skep/operation-key')).decrypt(sealed)
    const message = Buffer.concat([Buffer.from(`skep/operation ${id}\n`), signed.subarray(0, -65)])
    expect(recoverAddress(message, signed.subarray(-65))).toBe(ann.account.device)
    // The version, the person, no previous operation and no heads.
    expect(hex(signed.subarray(0, 23))).toBe(`01${ann.id.slice(2)}0000`)
    return { id, ...decodeOperation(signed, id) }
  }
  const { statements } = await firstOperation(derive(root, 'skep/account-locator'), ann.id)
  expect(statements).toMatchObject([{ author: ann.id, device: ann.account.device }])

  const { id, epoch } = await firstOperation(ann.space.keyring.locator, ann.account.device)
  expect(id).toBe(ann.space.id)
  const suite = new CipherSuite(KEM_DHKEM_X25519_HKDF_SHA256, KDF_HKDF_SHA256, AEAD_AES_256_GCM)
  const { sealed } = epoch.boxes.find(({ to }) => to === ann.id)
  const info = Buffer.from(`skep/epoch ${id} ${epoch.commitment} ${ann.id}`)
  const pair = await suite.DeriveKeyPair(derive(root, 'skep/box-key'))
  const key = await suite.Open(pair, sealed.subarray(0, 32), sealed.subarray(32), { info })
  expect(hex(derive(key, 'skep/epoch-commitment'))).toBe(epoch.commitment)

  const user = ann.space.signer.address
  const context = Buffer.concat([bytes(user), bytes(feedTopic({ name: 'skep/inventory' }))])
  const topic = derive(ann.space.keyring.locator, 'skep/feed-topic', context)
  const slot = singleOwnerAddress(keccak256(Buffer.concat([topic, Buffer.alloc(8)])), user)
  const update = await getBlob(relay, { root: readSingleOwnerChunk(await relay.get(slot)).wrapped })
  expect(hex(update.subarray(0, 17))).toBe(`02${hex(derive(key, 'skep/epoch-tag', bytes(user)).subarray(0, 16))}`)
  const cipher = xchacha20poly1305(derive(key, 'skep/feed-key', context), update.subarray(17, 41))
  // After the time: no attached chunks, and a list of one feed.
  expect(hex(cipher.decrypt(update.subarray(41)))).toMatch(/^[\da-f]{12}0000[\da-f]{64}$/)
})

test('an invite is laid out as the format says', async () => {
  const { ann } = await (await world()).team()
  const invite = await ann.space.createInvite()
  expect(invite).toMatch(/^skep0[a-z\d]{212}$/)
  const record = Buffer.from(zbase32.decode(invite.slice(5)))
  expect(hex(record.subarray(0, 74))).toBe(`0100${ann.space.id}${ann.id.slice(2)}${ann.account.device.slice(2)}`)
  expect(record.readUIntBE(122, 6)).toBe((await ann.space.listInvites())[0].expiresAt)
  expect(record.subarray(128)).toEqual(sha256(record.subarray(0, 128)).subarray(0, 4))
})
