import { inspect } from 'node:util'
import { encodeUtf8, fromHex, toHex } from '@skep/hex'
import { createSigner, isLocalSigner, recoverAddress } from '@skep/secp256k1'
import { expect, test } from 'vitest'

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
