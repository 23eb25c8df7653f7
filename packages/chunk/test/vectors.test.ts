import {
  assembleSingleOwnerChunk,
  contentAddress,
  contentValidator,
  createContentChunk,
  createSingleOwnerChunk,
  decryptChunk,
  encryptChunk,
  readSingleOwnerChunk,
  recoverOwner,
  singleOwnerAddress,
  singleOwnerValidator,
} from '@skep/chunk'
import { classifyChunks, decryptSpan, keyStream } from '@skep/chunk/internal'
import { concatBytes, encodeUtf8, fromHex, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { createSigner } from '@skep/secp256k1'
import { hasVectors, pattern, readVectors } from '@skep/testing'
import { describe, expect, test } from 'vitest'

const validators = [contentValidator, singleOwnerValidator]

describe.skipIf(!hasVectors())('Bee', () => {
  test('files of one chunk', () => {
    const { plain, erasureAnchor } = readVectors('bee/files.json')
    for (const { patternLength, reference } of plain.cases.filter((file) => file.patternLength <= 4096)) {
      expect(createContentChunk(pattern(patternLength)).address).toBe(reference)
    }
    expect(contentAddress(fromHex(erasureAnchor.rootChunk))).toBe(erasureAnchor.reference)
  })

  test('valid single-owner chunks', async () => {
    for (const vector of readVectors('bee/soc.json').valid) {
      const chunk = { address: vector.address, data: fromHex(vector.chunk) }
      const parts = readSingleOwnerChunk(chunk)
      expect([toHex(parts.id), toHex(parts.signature)]).toEqual([vector.id, vector.signature])
      expect(contentAddress(parts.wrapped)).toBe(vector.wrappedAddress)
      expect(singleOwnerAddress(parts.id, vector.owner)).toBe(vector.address)
      expect(recoverOwner(chunk)).toBe(`0x${vector.owner}`)
      expect(classifyChunks([chunk], validators)).toEqual([singleOwnerValidator])
      expect(singleOwnerValidator.identity(chunk)).toBe(vector.identityAddress)
      expect(assembleSingleOwnerChunk({ ...parts, owner: vector.owner })).toEqual(chunk)
      if (!vector.privateKey) continue

      const made = await createSingleOwnerChunk({ ...parts, signer: createSigner(vector.privateKey) })
      expect(made.address).toBe(vector.address)
      expect(toHex(readSingleOwnerChunk(made).signature)).toBe(vector.signatureRfc6979 ?? vector.signature)
      expect(singleOwnerValidator.identity(made)).toBe(vector.identityAddress)
    }
  })

  test('invalid single-owner chunks', () => {
    for (const { name, address, chunk } of readVectors('bee/soc.json').invalid) {
      expect(classifyChunks([{ address, data: fromHex(chunk) }], validators), name).toEqual([undefined])
    }
  })

  test('replicas', async () => {
    const { level1, level2 } = readVectors('bee/files.json').replicas
    const signer = createSigner('01'.padEnd(64, '0'))
    const wrapped = createContentChunk(pattern(31)).data
    for (const { id, address } of [...level1, ...level2]) {
      const { data } = await createSingleOwnerChunk({ id: fromHex(id), wrapped, signer })
      expect(singleOwnerValidator.validate({ address, data })).toBe(true)
    }
  })

  test('the key stream', () => {
    const { key, bytes } = readVectors('bee/encryption.json').keyStream
    expect(toHex(keyStream(fromHex(key), 0, 128))).toBe(bytes)
  })

  test('encrypted chunks', () => {
    const [foo, { chunks }] = readVectors('bee/encryption.json').files.cases
    const references = fromHex(chunks[0].reference + chunks[1].reference)
    const payloads = [encodeUtf8(foo.text), pattern(4096), pattern(4100).subarray(4096), references]
    for (const [i, vector] of [...foo.chunks, ...chunks].entries()) {
      const key = fromHex(vector.key)
      const plain = concatBytes([fromHex(vector.span), payloads[i]])
      const encrypted = encryptChunk(plain, key)
      expect(toHex(encrypted)).toBe(vector.chunk)
      expect(contentAddress(encrypted) + vector.key).toBe(vector.reference)
      expect(toHex(decryptChunk(encrypted, key))).toBe(toHex(plain).padEnd(8208, '0'))
      expect(toHex(decryptSpan(encrypted, key, 'bee'))).toBe(vector.span)
    }
  })
})

describe.skipIf(!hasVectors())('Swarm 0.5', () => {
  const format = 'swarm-0.5'

  test('files of one chunk', () => {
    const { raw, text, empty } = readVectors('swarm-0.5/hashes.json')
    for (const { size, reference } of raw.filter((file) => file.size <= 4096)) {
      expect(createContentChunk(pattern(size, 251)).address).toBe(reference)
    }
    for (const file of text) expect(createContentChunk(encodeUtf8(file.text)).address).toBe(file.reference)
    expect(createContentChunk(new Uint8Array()).address).toBe(empty.byFormula)
  })

  test('encrypted chunks', () => {
    for (const { size, chunks } of readVectors('swarm-0.5/encrypted.json').uploads) {
      const leaves = []
      for (const vector of chunks) {
        const key = fromHex(vector.key)
        const data = Buffer.from(vector.data, 'base64')
        const plain = decryptChunk(data, key, { format })
        expect(contentAddress(data)).toBe(vector.address)
        expect(viewOf(decryptSpan(data, key, format)).getBigUint64(0, true)).toBe(BigInt(vector.span))
        expect(viewOf(plain).getBigUint64(0, true)).toBe(BigInt(vector.span))
        expect(toHex(encryptChunk(plain, key, { format }))).toBe(toHex(data))
        if (vector.span <= 4096) leaves.push(plain.subarray(8, 8 + vector.span))
      }
      expect(concatBytes(leaves)).toEqual(pattern(size, 251))
    }
  })
})
