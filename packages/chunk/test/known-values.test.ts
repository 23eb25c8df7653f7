// Single values from the other implementations, which need no SKEP_VECTORS folder.
import {
  contentAddress,
  createContentChunk,
  createSingleOwnerChunk,
  encryptChunk,
  readSingleOwnerChunk,
  singleOwnerValidator,
} from '@skep/chunk'
import { encodeUtf8, fromHex, toHex } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { pattern } from '@skep/testing'
import { expect, test } from 'vitest'

test("a single-owner chunk has Bee's address, signature and identity", async () => {
  const chunk = await createSingleOwnerChunk({
    id: new Uint8Array(32),
    wrapped: createContentChunk(encodeUtf8('Hello, Swarm!')).data,
    signer: createSigner('0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef'),
  })

  expect(chunk.address).toBe('b97483657307335cf5519c4e55ae5190896dc93d1ec77cb18634f5707691460a')
  expect(toHex(readSingleOwnerChunk(chunk).signature)).toBe(
    '9ae18e3e967ae221b2700ded9f611e44ad4fb29fba72bf536fa3514e9a1923eb2093f6bb908689dec6a3c116c970a75dba98b0dd968c39d30cec59eda62d17541c',
  )
  expect(singleOwnerValidator.identity(chunk)).toBe('85dbb6f3cbcaabf685232a8a5dc98ac5400b0dbc4c473c7ac6d1aade6046b5c9')
})

test.each([
  [
    'bee',
    encodeUtf8('foo'),
    '7bccafe642107e3170d7d5fc1889f8a8b119ae7256b54c423da71dd1d99bfa458abf1502f557f15026716030fb6384792583daf39608a3cd02ff2f47e9bc6e49',
  ],
  [
    'swarm-0.5',
    pattern(4096, 251),
    'f5f3980083a9fe73e2fb299fddd476e8b3e10a09a8ad1511af872b224e710412908a1e7d723f4e85ba712df5e220c6ee7278db4fd490946781be0fb53fcef178',
  ],
])('a chunk that is encrypted as %s has its address', (format, payload, reference) => {
  const encrypted = encryptChunk(createContentChunk(payload).data, fromHex(reference.slice(64)), { format })

  expect(contentAddress(encrypted)).toBe(reference.slice(0, 64))
})
