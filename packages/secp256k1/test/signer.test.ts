import { inspect } from 'node:util'
import { encodeUtf8, fromHex, toHex } from '@skep/hex'
import {
  compressPublicKey,
  createSigner,
  decompressPublicKey,
  hashMessage,
  parseUser,
  publicKeyToAddress,
  recoverAddress,
  recoverDigestAddress,
  recoverDigestPublicKey,
  recoverPublicKey,
  verify,
  verifyDigest,
} from '@skep/secp256k1'
import { isLocalSigner } from '@skep/secp256k1/internal'
import { expect, test } from 'vitest'
import { failure } from './failure.js'

// The example in the web3.js manual for `accounts.sign`.
const KEY = '4c0883a69102937d6231471b5dbb6204fe5129617082792ae468d01a3f362318'
const ADDRESS = '0x2c7536e3605d9c16a7a3d7b1898e529396a65c23'
const MESSAGE = encodeUtf8('Some data')
const SIGNATURE =
  'b91467e570a6466aa9e9876cbcd013baba02900b8979d43fe208a4a4f339f5fd6007e74cd82e037b800186422fc2da167c747ef045e5d18a5f5d4300f8e1a0291c'

test('signs as Ethereum wallets do', async () => {
  const signer = createSigner(KEY)
  expect(signer.address).toBe(ADDRESS)
  expect(toHex(await signer.sign(MESSAGE))).toBe(SIGNATURE)
  expect(recoverAddress(MESSAGE, SIGNATURE)).toBe(ADDRESS)
})

test('two signers agree on a shared secret', () => {
  const [one, other] = [createSigner('1'.padStart(64, '0')), createSigner(KEY)]
  expect(one.sharedSecret(other.publicKey)).toEqual(other.publicKey.slice(1))
  expect(other.sharedSecret(one.publicKey)).toEqual(other.publicKey.slice(1))
})

test('the private key stays out of logs, JSON and copies', () => {
  const signer = createSigner(KEY)
  expect(signer.privateKey).toEqual(fromHex(KEY))
  expect(inspect(signer) + JSON.stringify(signer) + inspect({ ...signer })).not.toContain('privateKey')
})

test('only what createSigner made is local', () => {
  const signer = createSigner()
  expect([signer, { ...signer }, Object.create(signer)].map(isLocalSigner)).toEqual([true, false, false])
})

test('a signer is not changed by wiping the bytes that it took or gave', async () => {
  const key = Buffer.from(KEY, 'hex')
  const signer = createSigner(key)
  for (const bytes of [key, signer.privateKey, signer.publicKey]) bytes.fill(0)
  expect(() => Object.assign(signer, { address: createSigner().address })).toThrow(TypeError)
  expect(toHex(await signer.sign(MESSAGE))).toBe(SIGNATURE)
  expect(publicKeyToAddress(signer.publicKey)).toBe(ADDRESS)
})

test.each([
  ['short', KEY.slice(2)],
  ['not hex', `${KEY.slice(1)}g`],
  ['zero', '00'.repeat(32)],
  ['too large', 'ff'.repeat(32)],
  ['a number', BigInt(`0x${KEY}`)],
  ['empty', ''],
])('a key that is %s is refused without being quoted', async (_, key) => {
  const { code, printed } = await failure(() => createSigner(key))
  expect(code).toBe('INVALID_ARGUMENT')
  expect(printed).not.toMatch(/[0-9a-f]{16}/)
})

test('a digest is signed with no prefix and v 0 or 1', () => {
  const signer = createSigner(KEY)
  const digest = hashMessage(MESSAGE)
  const signature = signer.signDigest(digest)
  expect(toHex(signature)).toBe(`${SIGNATURE.slice(0, -2)}01`)
  expect(recoverDigestAddress(digest, signature)).toBe(ADDRESS)
  expect(recoverDigestPublicKey(digest, signature)).toEqual(signer.publicKey)
  expect(recoverPublicKey(MESSAGE, signature)).toEqual(signer.publicKey)
  expect(verifyDigest(digest, signature, ADDRESS)).toBe(true)
  expect(() => signer.signDigest(MESSAGE)).toThrow(/digest must be 32 bytes/)
})

test('verify is true only for that message and address', () => {
  expect(verify(MESSAGE, `0x${SIGNATURE}`, ADDRESS.slice(2).toUpperCase())).toBe(true)
  expect(verify(encodeUtf8('Other data'), SIGNATURE, ADDRESS)).toBe(false)
  expect(verify(MESSAGE, SIGNATURE, createSigner().address)).toBe(false)
  expect(() => verify(MESSAGE, SIGNATURE, 'alice')).toThrow(/user address/)
})

test.each([
  ['cut short', SIGNATURE.slice(0, -2)],
  ['not hex', 'signed'],
  ['missing', undefined],
  ['all zero', new Uint8Array(65)],
  ['of an unknown v', `${SIGNATURE.slice(0, -2)}1d`],
])('a signature that is %s does not verify or recover', async (_, signature) => {
  expect(verify(MESSAGE, signature, ADDRESS)).toBe(false)
  expect(await failure(() => recoverAddress(MESSAGE, signature))).toMatchObject({ code: 'INVALID_SIGNATURE' })
})

test('text is not taken for a message, since it could mean UTF-8 or hex', async () => {
  await expect(createSigner().sign('0xab')).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
})

test('every form of a public key converts to the others', () => {
  const { publicKey } = createSigner(KEY)
  const full = decompressPublicKey(publicKey)
  for (const form of [publicKey, full, full.subarray(1), `0x${toHex(full)}`]) {
    expect(compressPublicKey(form)).toEqual(publicKey)
    expect(decompressPublicKey(form)).toEqual(full)
    expect(publicKeyToAddress(form)).toBe(ADDRESS)
  }
  expect(() => publicKeyToAddress(new Uint8Array(64).fill(1))).toThrow(/not a point/)
})

test('parseUser takes any spelling of an address', () => {
  for (const form of [ADDRESS, ADDRESS.toUpperCase(), ADDRESS.slice(2), `${ADDRESS}\n`, fromHex(ADDRESS)]) {
    expect(parseUser(form)).toBe(ADDRESS)
  }
  expect(() => parseUser(ADDRESS.slice(0, -2))).toThrow(/20 bytes/)
})
