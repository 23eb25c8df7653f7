/**
 * Tries branch on the UTF-8 bytes of a path. A key is those bytes as a string, one character to a byte, so that it can be
 * sliced, compared and sorted natively. For ASCII, a path is its own key.
 */
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'

const LONGEST_PATH = 4096
const NOT_ASCII = /[^\0-\x7f]/

export function toKey(path: string): string {
  if (typeof path !== 'string' || /\p{Cs}/u.test(path)) throw invalidArgument('A path', 'well-formed text', path)
  checkLimit('length of a path in bytes', path.length, LONGEST_PATH)
  const key = NOT_ASCII.test(path) ? bytesToKey(encodeUtf8(path)) : path
  checkLimit('length of a path in bytes', key.length, LONGEST_PATH)
  return key
}

export function toPath(key: string): string {
  return NOT_ASCII.test(key) ? decodeUtf8(keyToBytes(key), 'The manifest is damaged: a path in it') : key
}

export function bytesToKey(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes)
}

export function keyToBytes(key: string): Uint8Array {
  const bytes = new Uint8Array(key.length)
  for (let i = 0; i < key.length; i++) bytes[i] = key.charCodeAt(i)
  return bytes
}

export function sharedBytes(a: string, b: string): number {
  let length = 0
  while (length < a.length && a[length] === b[length]) length++
  return length
}
