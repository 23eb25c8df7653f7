import { keccak_256 } from '@noble/hashes/sha3.js'
import { concatBytes, encodeUtf8, fromHex, toHex } from '@skep/hex'
import { keccak256, publicKeyToAddress, toChecksumAddress } from '@skep/keccak'
import { hashChunks, keyStream } from '@skep/keccak/swarm'
import { seededRandom } from '@skep/testing'
import { describe, expect, test } from 'vitest'

const invalid = expect.objectContaining({ code: 'INVALID_ARGUMENT' })

/** The definition, with no shortcuts. */
function plainChunkHash(chunk: Uint8Array) {
  const root = (bytes: Uint8Array): Uint8Array => {
    const half = bytes.length / 2
    return half < 32 ? bytes : keccak_256(concatBytes([root(bytes.subarray(0, half)), root(bytes.subarray(half))]))
  }
  const payload = new Uint8Array(4096)
  payload.set(chunk.subarray(8))
  return keccak_256(concatBytes([chunk.subarray(0, 8), root(payload)]))
}

describe('keccak256', () => {
  test('is Keccak, not SHA3', () => {
    expect(toHex(keccak256(new Uint8Array()))).toBe('c5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470')
    expect(toHex(keccak256(encodeUtf8('abc')))).toBe('4e03657aea45a94fc7d47ba826c8d667c0d1e6e33a64a036ec44f58fa12d6c45')
  })

  test('agrees with noble at every length, whatever was hashed before', () => {
    const random = seededRandom(1)
    const inputs = Array.from({ length: 300 }, (_, i) => random.bytes(302 - i).subarray(3))
    expect(inputs.map(keccak256)).toEqual(inputs.map((input) => keccak_256(input)))
  })

  test('refuses text without quoting it', () => {
    expect(() => keccak256('secret' as never)).toThrow(invalid)
    expect(() => keccak256('secret' as never)).not.toThrow(/secret/)
  })
})

describe('Ethereum addresses', () => {
  const generator =
    '79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8'

  test('come from an uncompressed key, with or without its prefix', () => {
    expect(publicKeyToAddress(generator)).toBe('0x7e5f4552091a69125d5dfcb7b8c2659029395bdf')
    expect(publicKeyToAddress(fromHex(`04${generator}`))).toBe('0x7e5f4552091a69125d5dfcb7b8c2659029395bdf')
    expect(() => publicKeyToAddress(`05${generator}`)).toThrow(invalid)
    expect(() => publicKeyToAddress(`02${generator.slice(0, 64)}`)).toThrow(invalid)
  })

  test.each([
    '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed',
    '0xfB6916095ca1df60bB79Ce92cE3Ea74c37c5d359',
    '0x52908400098527886E0F7030069857D2E4169EE7',
    '0xde709f2102306220921060314715629080e2fb77',
  ])('get the EIP-55 checksum %s', (address) => {
    expect(toChecksumAddress(address.toUpperCase())).toBe(address)
    expect(toChecksumAddress(fromHex(address))).toBe(address)
  })
})

describe('hashChunks', () => {
  test('follows the definition for every number of segments, in batches of any size', () => {
    const random = seededRandom(2)
    const sizes = Array.from({ length: 129 }, (_, segments) => [
      segments * 32,
      random.int(4097),
      random.int(130),
    ]).flat()
    const chunks = sizes.map((size) => random.bytes(8 + size))
    const expected = toHex(concatBytes(chunks.map(plainChunkHash)))
    for (const batchSize of [1, 2, 7, 17, chunks.length]) {
      const hashes = []
      for (let at = 0; at < chunks.length; at += batchSize) hashes.push(hashChunks(chunks.slice(at, at + batchSize)))
      expect(toHex(concatBytes(hashes))).toBe(expected)
    }
  })

  test.each([4096, 4064])('hashes a long run of %i-byte payloads', (size) => {
    const chunks = Array.from({ length: 35 }, (_, i) => seededRandom(i).bytes(8 + size))
    expect(hashChunks(chunks)).toEqual(concatBytes(chunks.map(plainChunkHash)))
  })

  test.each([0, 7, 4105])('refuses %i bytes', (size) => {
    expect(() => hashChunks([new Uint8Array(size)])).toThrow(invalid)
  })
})

describe('keyStream', () => {
  const key = seededRandom(3).bytes(32)
  const block = (i: number) => keccak_256(keccak_256(concatBytes([key, Uint8Array.of(i, i >> 8, i >> 16, i >> 24)])))

  test.each([
    [0, 0],
    [128, 1],
    [5, 4001],
    [2 ** 32 - 3, 3],
  ])('follows the definition from block %i for %i blocks', (first, blocks) => {
    const expected = concatBytes(Array.from({ length: blocks }, (_, i) => block(first + i)))
    expect(toHex(keyStream(key, first, blocks))).toBe(toHex(expected))
  })

  test('refuses a short key, and a counter that would wrap and repeat the stream', () => {
    expect(() => keyStream(key.subarray(1), 0, 1)).toThrow(invalid)
    expect(() => keyStream(key, -1, 1)).toThrow(invalid)
    expect(() => keyStream(key, 2 ** 32 - 1, 2)).toThrow(invalid)
  })
})
