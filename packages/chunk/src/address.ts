import { fromHex, type HexInput, normalizeHex } from '@skep/hex'
import { HASH_SIZE } from './chunk.js'

const ADDRESS = { name: 'The chunk address', length: HASH_SIZE }

/**
 * Checks an address and writes it as 64 lower-case hex digits.
 * @throws {@link SkepError} `INVALID_ARGUMENT`
 */
export function parseAddress(input: HexInput): string {
  return normalizeHex(input, ADDRESS)
}

/** The number of leading bits that two addresses share: 0 is farthest, and 256 means equal. */
export function proximity(a: HexInput, b: HexInput): number {
  const x = parseAddress(a)
  const y = parseAddress(b)
  const at = firstDifference(x, y)
  return at === x.length ? 256 : at * 4 + Math.clz32(digitAt(x, at) ^ digitAt(y, at)) - 28
}

/** Kademlia's distance: the XOR of two addresses, read as a big-endian integer. */
export function distance(a: HexInput, b: HexInput): bigint {
  return BigInt(`0x${parseAddress(a)}`) ^ BigInt(`0x${parseAddress(b)}`)
}

/** For sorting, nearest first: -1 if `a` is nearer to `target` than `b` is, 1 if it is farther, 0 if they are equal. */
export function compareDistance(target: HexInput, a: HexInput, b: HexInput): number {
  const origin = parseAddress(target)
  const x = parseAddress(a)
  const y = parseAddress(b)
  const at = firstDifference(x, y)
  if (at === x.length) return 0
  const digit = digitAt(origin, at)
  return Math.sign((digitAt(x, at) ^ digit) - (digitAt(y, at) ^ digit))
}

export function addressBytes(input: HexInput): Uint8Array {
  return fromHex(input, ADDRESS)
}

function firstDifference(x: string, y: string): number {
  let at = 0
  while (at < x.length && x.charCodeAt(at) === y.charCodeAt(at)) at++
  return at
}

function digitAt(hex: string, at: number): number {
  const code = hex.charCodeAt(at)
  return code < 97 ? code - 48 : code - 87
}
