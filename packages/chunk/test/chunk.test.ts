import {
  compareDistance,
  contentAddress,
  createContentChunk,
  createInclusionProof,
  decryptChunk,
  distance,
  encryptChunk,
  parseAddress,
  proximity,
  toContentChunks,
  verifyInclusionProof,
} from '@skep/chunk'
import { decryptSpan } from '@skep/chunk/internal'
import { concatBytes, encodeUtf8, fromHex, toHex } from '@skep/hex'
import { pattern, seededRandom } from '@skep/testing'
import { describe, expect, test } from 'vitest'

const invalid = expect.objectContaining({ code: 'INVALID_ARGUMENT' })
const FOO = '2387e8e7d8a48c2a9339c97c1dc3461a9a7aa07e994c5cb8b38fd7c1b3e6ea48'

describe('addresses', () => {
  const flip = (address: string, bit: number) =>
    (BigInt(`0x${address}`) ^ (1n << BigInt(255 - bit))).toString(16).padStart(64, '0')

  test('are read as people paste them', () => {
    expect(parseAddress(` 0x${FOO.toUpperCase()}\r\n`)).toBe(FOO)
    expect(parseAddress(fromHex(FOO))).toBe(FOO)
    for (const bad of ['', FOO.slice(2), FOO + FOO, `g${FOO.slice(1)}`]) {
      expect(() => parseAddress(bad)).toThrow(invalid)
      expect(() => proximity(FOO, bad)).toThrow(invalid)
    }
  })

  test('proximity counts shared leading bits, and distance is their XOR', () => {
    for (let bit = 0; bit < 256; bit++) {
      expect(proximity(FOO, flip(FOO, bit))).toBe(bit)
      expect(distance(FOO, flip(FOO, bit))).toBe(1n << BigInt(255 - bit))
    }
    expect(proximity(fromHex(FOO), FOO.toUpperCase())).toBe(256)
    expect(distance(FOO, FOO)).toBe(0n)
  })

  test('compareDistance orders as distance does', () => {
    const random = seededRandom(1)
    for (let i = 0; i < 500; i++) {
      const [a, b] = [flip(FOO, random.int(256)), flip(FOO, random.int(256))]
      const target = random.bytes(32)
      expect(compareDistance(target, a, b)).toBe(Math.sign(Number(distance(target, a) - distance(target, b))))
    }
    expect(compareDistance(flip(FOO, 3), FOO, FOO)).toBe(0)
  })
})

describe('content chunks', () => {
  test('are a span and a copy of the payload', () => {
    const payload = encodeUtf8('foo')
    const chunk = createContentChunk(payload)
    payload.fill(0)
    expect(chunk).toEqual({ address: FOO, data: fromHex('0300000000000000666f6f') })
    expect(toHex(createContentChunk(new Uint8Array(), { span: 2 ** 40 + 1 }).data)).toBe('0100000000010000')
  })

  test('keep their address when trailing zeros are added', () => {
    expect(contentAddress(fromHex('0300000000000000666f6f'.padEnd(8208, '0')))).toBe(FOO)
  })

  test('are the same in bulk, and not copied', () => {
    const random = seededRandom(2)
    const datas = Array.from({ length: 50 }, () => random.bytes(8 + random.int(4097)))
    const chunks = toContentChunks(datas)
    expect(chunks.map((chunk) => chunk.address)).toEqual(datas.map(contentAddress))
    expect(chunks[49].data).toBe(datas[49])
    expect(toContentChunks([])).toEqual([])
  })

  test('refuse what does not fit', () => {
    expect(() => createContentChunk(new Uint8Array(4097))).toThrow(/0 to 4096 bytes, but is 4097 bytes/)
    expect(() => createContentChunk('text' as never)).toThrow(invalid)
    for (const span of [-1, 0.5, 2 ** 53]) expect(() => createContentChunk(pattern(1), { span })).toThrow(invalid)
    expect(() => toContentChunks([pattern(8), pattern(7)])).toThrow(invalid)
  })
})

describe.each(['bee', 'swarm-0.5'] as const)('encryption in the %s format', (format) => {
  const key = seededRandom(3).bytes(32)

  test('is undone by the same key, and leaves its input alone', () => {
    const data = pattern(100).subarray(1)
    const encrypted = encryptChunk(data, key, { format })
    expect(data).toEqual(pattern(100).subarray(1))
    expect(decryptChunk(encrypted, key, { format })).toEqual(concatBytes([data, new Uint8Array(4005)]))
    expect(decryptSpan(encrypted, key, format)).toEqual(data.subarray(0, 8))
    expect(decryptSpan(encrypted, pattern(32), format)).not.toEqual(data.subarray(0, 8))
  })

  test('reads a chunk whose trailing zeros were cut', () => {
    const encrypted = concatBytes([pattern(4100), new Uint8Array(4)])
    expect(decryptChunk(pattern(4100), key, { format })).toEqual(decryptChunk(encrypted, key, { format }))
  })

  test('refuses a wrong size or format', () => {
    expect(() => encryptChunk(pattern(4105), key, { format })).toThrow(invalid)
    expect(() => encryptChunk(pattern(8), pattern(31), { format })).toThrow(invalid)
    expect(() => decryptSpan(pattern(7), key, format)).toThrow(invalid)
    expect(() => decryptChunk(pattern(8), key, { format: 'swarm' as never })).toThrow(invalid)
  })
})

describe('inclusion proofs', () => {
  const { address, data } = createContentChunk(seededRandom(4).bytes(4001))

  test('show every segment, padding included', () => {
    for (let index = 0; index < 128; index++) {
      const proof = createInclusionProof(data, index)
      expect(toHex(proof.segment)).toBe(toHex(data.subarray(8 + 32 * index, 40 + 32 * index)).padEnd(64, '0'))
      expect(verifyInclusionProof(address, proof)).toBe(true)
    }
    expect(() => createInclusionProof(data, 128)).toThrow(invalid)
  })

  test('fail when anything is changed', () => {
    const proof = createInclusionProof(data, 4)
    const [neighbour, ...above] = proof.siblings
    const parentOfSegment = createInclusionProof(data, 6).siblings[1]
    const changes = [
      { index: 5 },
      { index: 4 + 128 },
      { index: 4.5 },
      { segment: pattern(32) },
      { span: pattern(8) },
      { siblings: proof.siblings.toReversed() },
      { siblings: undefined },
      { index: 2, segment: parentOfSegment, siblings: above },
      { segment: concatBytes([proof.segment, neighbour.subarray(0, 1)]), siblings: [neighbour.subarray(1), ...above] },
    ]
    for (const change of changes) expect(verifyInclusionProof(address, { ...proof, ...change })).toBe(false)
    expect(verifyInclusionProof(FOO, proof)).toBe(false)
    expect(verifyInclusionProof(address, null as never)).toBe(false)
  })
})
