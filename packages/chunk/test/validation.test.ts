import {
  assembleSingleOwnerChunk,
  contentValidator,
  createContentChunk,
  createSingleOwnerChunk,
  MAX_CHUNK_SIZE,
  readSingleOwnerChunk,
  recoverOwner,
  singleOwnerAddress,
  singleOwnerValidator,
} from '@skep/chunk'
import { classifyChunks } from '@skep/chunk/internal'
import { createSigner } from '@skep/secp256k1'
import { pattern } from '@skep/testing'
import { describe, expect, test } from 'vitest'

const signer = createSigner('11'.repeat(32))
const id = pattern(32)
const content = createContentChunk(pattern(40))
const wrapped = content.data
const validators = [contentValidator, singleOwnerValidator]
const kinds = (chunks, among = validators) => classifyChunks(chunks, among).map((validator) => validator?.kind)

describe('single-owner chunks', () => {
  test.each([0, 4096])('carry a payload of %i bytes', async (size) => {
    const { data } = createContentChunk(pattern(size))
    const chunk = await createSingleOwnerChunk({ id, wrapped: data, signer })
    expect(chunk.address).toBe(singleOwnerAddress(id, signer.address))
    expect(chunk.data).toHaveLength(MAX_CHUNK_SIZE - 4096 + size)
    expect(readSingleOwnerChunk(chunk)).toMatchObject({ id, wrapped: data })
    expect(recoverOwner(chunk)).toBe(signer.address)
    expect(singleOwnerValidator.validate(chunk)).toBe(true)
  })

  test('are invalid once any byte changes', async () => {
    const { address, data } = await createSingleOwnerChunk({ id, wrapped, signer })
    const damaged = Array.from(data, (byte, at) => ({ address, data: data.with(at, byte ^ 1) }))
    expect(new Set(kinds(damaged))).toEqual(new Set([undefined]))
  })

  test('need the v of 27 or 28 that Swarm takes', async () => {
    const { address, data } = await createSingleOwnerChunk({ id, wrapped, signer })
    const changed = { address, data: data.with(96, data[96] - 27) }
    expect(singleOwnerValidator.validate(changed)).toBe(false)
    expect(() => assembleSingleOwnerChunk({ ...readSingleOwnerChunk(changed), owner: signer.address })).toThrow(
      /27 or 28/,
    )
  })

  test('have another identity for other content at one address', async () => {
    const first = await createSingleOwnerChunk({ id, wrapped, signer })
    const second = await createSingleOwnerChunk({ id, wrapped: pattern(9), signer })
    expect(second.address).toBe(first.address)
    expect(singleOwnerValidator.identity(second)).not.toBe(singleOwnerValidator.identity(first))
    expect(singleOwnerValidator.identity({ ...first })).toBe(singleOwnerValidator.identity(first))
  })

  test('can be signed by a wallet, while the caller reuses its arrays', async () => {
    const wallet = { address: signer.address, sign: signer.sign }
    const input = { id: id.slice(), wrapped: wrapped.slice() }
    const pending = createSingleOwnerChunk({ ...input, signer: wallet })
    input.id.fill(0)
    input.wrapped.fill(0)
    expect(await pending).toEqual(await createSingleOwnerChunk({ id, wrapped, signer }))
  })

  test('are refused when a wallet signs with another account', async () => {
    const other = createSigner()
    await expect(
      createSingleOwnerChunk({ id, wrapped, signer: { address: signer.address, sign: other.sign } }),
    ).rejects.toMatchObject({ code: 'INVALID_SIGNATURE', details: { owner: signer.address, signedBy: other.address } })
  })

  test('by the replica key must be replicas', async () => {
    await expect(
      createSingleOwnerChunk({ id, wrapped, signer: createSigner('01'.padEnd(64, '0')) }),
    ).rejects.toMatchObject({ code: 'NOT_AUTHORIZED' })
  })

  test('refuse parts of the wrong size', async () => {
    for (const part of [{ id: pattern(31) }, { wrapped: pattern(7) }, { wrapped: pattern(4105) }]) {
      await expect(createSingleOwnerChunk({ id, wrapped, signer, ...part })).rejects.toMatchObject({
        code: 'INVALID_ARGUMENT',
      })
    }
    expect(() => readSingleOwnerChunk({ data: pattern(104) })).toThrow(expect.objectContaining({ code: 'MALFORMED' }))
  })
})

describe('classifyChunks', () => {
  test('names the kind of each chunk, whether made here or received', async () => {
    const chunks = [await createSingleOwnerChunk({ id, wrapped, signer }), content, { ...content, data: pattern(48) }]
    for (const list of [chunks, structuredClone(chunks)]) {
      expect(kinds(list)).toEqual(['single-owner', 'content', undefined])
      expect(kinds(list, [contentValidator])).toEqual([undefined, 'content', undefined])
      expect(kinds(list, [singleOwnerValidator])).toEqual(['single-owner', undefined, undefined])
    }
  })

  test('asks validators in order, and always asks one of your own', () => {
    const short = { kind: 'short', validate: (chunk) => chunk.data.length < 100 }
    const chunks = [content, { ...content, data: pattern(3) }]
    expect(kinds(chunks, [contentValidator, short])).toEqual(['content', 'short'])
    expect(kinds(chunks, [short, contentValidator])).toEqual(['short', 'short'])
    expect(kinds(chunks, [{ kind: 'content', validate: () => false }])).toEqual([undefined, undefined])
  })

  test('never throws on junk', () => {
    const datas = [...[0, 7, 104, 105, 4105, 4202].map((size) => new Uint8Array(size)), 'text', undefined]
    for (const chunk of [...datas.map((data) => ({ ...content, data })), null]) {
      expect(kinds([chunk])).toEqual([undefined])
      expect(validators.map((validator) => validator.validate(chunk))).toEqual([false, false])
    }
  })

  test('does not hash its own chunks again, though the validator does', () => {
    const chunk = createContentChunk(pattern(40))
    chunk.data.fill(1)
    expect(kinds([chunk, { ...chunk }])).toEqual(['content', undefined])
    expect(contentValidator.validate(chunk)).toBe(false)
  })

  test('gives no such trust to a lookalike', () => {
    const data = pattern(48)
    const lookalikes = [
      Object.create(content, { data: { value: data } }),
      Object.setPrototypeOf({ ...content, data }, Object.getPrototypeOf(content)),
    ]
    expect(kinds(lookalikes)).toEqual([undefined, undefined])
    expect(() => Object.assign(content, { data })).toThrow(TypeError)
    expect(() => new content.constructor({}, content.address, data, { kind: 'content' })).toThrow(/Only @skep\/chunk/)
  })
})
