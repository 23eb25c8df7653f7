import {
  compareBytes,
  decodeTextFile,
  decodeUtf8,
  encodeUtf8,
  fromHex,
  isHex,
  normalizeHex,
  randomBytes,
  toHex,
} from '@skep/hex'
import { expect, test } from 'vitest'

test.each([0, 1, 128, 129, 70_000])('%i bytes go to hex and back', (length) => {
  const bytes = randomBytes(length)
  expect(toHex(bytes)).toBe(Buffer.from(bytes).toString('hex'))
  expect(fromHex(toHex(bytes))).toEqual(bytes)
})

test.each(['abcd', 'ABCD', '0xAbCd', '0Xabcd', '\ufeff abcd\r\n'])('%j reads like clean hex', (text) => {
  expect(normalizeHex(text, { length: 2 })).toBe('abcd')
})

test.each([
  [' 0xabzd', 'key is not hex: it has "z" at offset 5.'],
  ['abc', 'key has an odd number of hex digits (3).'],
  ['ab', 'key must be 2 or 4 bytes (4 or 8 hex digits), but is 1 bytes.'],
  [7, 'key must be hex or bytes, but is 7.'],
])('%j is refused with its cause', (input, message) => {
  expect(() => fromHex(input, { name: 'key', length: [2, 4] })).toThrow(message)
})

test('isHex wants whole bytes of the given length', () => {
  expect([isHex('0xAB'), isHex('ab', 1), isHex('a'), isHex('ab', 2), isHex(1)]).toEqual([
    true,
    true,
    false,
    false,
    false,
  ])
})

test('bytes sort as in a dictionary', () => {
  expect(
    ['02', '0100', '', '01']
      .map((hex) => fromHex(hex))
      .sort(compareBytes)
      .map(toHex),
  ).toEqual(['', '01', '0100', '02'])
})

test('UTF-8 keeps a leading mark and refuses bad bytes', () => {
  expect(decodeUtf8(encodeUtf8('\ufeffä'))).toBe('\ufeffä')
  expect(() => decodeUtf8(Uint8Array.of(0xff))).toThrow('not valid UTF-8')
})

test('a saved file reads the same in every Unicode form', () => {
  for (const text of ['pä\nss', 'pä\r\nss', '\ufeffpä\rss']) {
    const forms = [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]
    expect(forms.map((bytes) => decodeTextFile(bytes))).toEqual(Array(3).fill('pä\nss'))
  }
  expect(() => decodeTextFile(Buffer.from('päss', 'latin1'), 'pass.txt')).toThrow(/pass.txt.*Save it as UTF-8/)
})
