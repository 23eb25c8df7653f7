import { seededRandom } from '@skep/testing'
import { decode, decodeBits, decodedLength, encode, encodeBits, encodedLength } from '@skep/zbase32'
import { expect, test } from 'vitest'

const withCode = (code, details = {}) => expect.objectContaining({ code, details })

test.each([
  [0, [], ''],
  [1, [0x00], 'y'],
  [1, [0x80], 'o'],
  [2, [0x40], 'e'],
  [2, [0xc0], 'a'],
  [10, [0x80, 0x80], 'on'],
  [20, [0x10, 0x11, 0x10], 'nyet'],
  [24, [0x10, 0x11, 0x10], 'nyety'],
  [24, [0xf0, 0xbf, 0xc7], '6n9hq'],
  [24, [0xd4, 0x7a, 0x04], '4t7ye'],
])('%i bits of %j are "%s"', (bits, bytes, text) => {
  expect(encodeBits(Uint8Array.from(bytes), bits)).toBe(text)
  expect(decodeBits(text, bits)).toEqual(Uint8Array.from(bytes))
})

test('bytes of any length round-trip, in either case, at the stated sizes', () => {
  const random = seededRandom(1)
  for (let length = 0; length < 70; length++) {
    const bytes = random.bytes(length)
    const text = encode(bytes)
    expect(decode(text)).toEqual(bytes)
    expect(decode(text.toUpperCase())).toEqual(bytes)
    expect([encodedLength(length), decodedLength(text.length)]).toEqual([text.length, length])
  }
})

test('the bit variants keep exactly the bits asked for', () => {
  const bytes = seededRandom(2).bytes(16)
  const binary = (values) => Array.from(values, (value) => value.toString(2).padStart(8, '0')).join('')
  for (let bits = 0; bits <= 128; bits++) {
    const kept = decodeBits(encode(bytes), bits)
    expect(binary(kept)).toBe(
      binary(bytes)
        .slice(0, bits)
        .padEnd(Math.ceil(bits / 8) * 8, '0'),
    )
    expect(encodeBits(bytes, bits)).toBe(encodeBits(kept, bits))
    expect(decodeBits(encodeBits(bytes, bits), bits)).toEqual(kept)
  }
})

test.each([
  ['l', 0],
  ['ny0t', 2],
  ['nyet=', 4],
  ['ny et', 2],
  ['n\u212a', 1],
  ['nye🐝', 3],
])('"%s" is refused with the offset %i', (text, offset) => {
  expect(() => decode(text)).toThrow(withCode('MALFORMED', { offset }))
  expect(() => decodeBits(text, 1)).toThrow(withCode('MALFORMED', { offset }))
})

test('asking for bits that are not there is an error', () => {
  expect(() => encodeBits(new Uint8Array(2), 17)).toThrow(withCode('INVALID_ARGUMENT'))
  expect(() => decodeBits('nyet', 21)).toThrow(withCode('MALFORMED'))
  expect(() => decodeBits('nyet', -1)).toThrow(withCode('INVALID_ARGUMENT'))
})

test('text is not encoded as if it were bytes, nor bytes decoded', () => {
  expect(() => encode('hello')).toThrow(withCode('INVALID_ARGUMENT'))
  expect(() => decode(new Uint8Array(2))).toThrow(withCode('INVALID_ARGUMENT'))
})
