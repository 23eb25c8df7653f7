import { concatBytes, fromHex, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import { createSigner, recoverAddress } from '@skep/secp256k1'
import { hasVectors, readVectors } from '@skep/testing'
import { expect, test } from 'vitest'

test.skipIf(!hasVectors())("recovers and reproduces the signatures of Bee's single-owner chunks", async () => {
  const { valid } = readVectors('bee/soc.json')
  expect(valid.length).toBeGreaterThan(0)
  for (const { id, wrappedAddress, owner, signature, privateKey, signatureRfc6979 } of valid) {
    const message = keccak256(fromHex(id + wrappedAddress))
    expect(recoverAddress(message, signature)).toBe(`0x${owner}`)
    if (privateKey) expect(toHex(await createSigner(privateKey).sign(message))).toBe(signatureRfc6979)
  }
})

test.skipIf(!hasVectors())('agrees with Swarm 0.5 on a shared secret', () => {
  const { keys, cases, blobs } = readVectors('swarm-0.5/access.json')
  const { manifest, credentials } = cases.find(({ type }) => type === 'pk')
  const { salt } = JSON.parse(blobs[manifest]).entries[0].access
  const secret = createSigner(credentials[0].privateKey).sharedSecret(keys.publisher.publicKey)
  expect(toHex(keccak256(concatBytes([fromHex(salt), secret])))).toBe(credentials[0].derivedKey)
})
