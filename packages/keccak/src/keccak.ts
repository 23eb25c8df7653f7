import { keccak_256 } from '@noble/hashes/sha3.js'
import { checkSize } from '@skep/internal/bytes'
import { HASH_SIZE, kernel, MAX_MESSAGE_SIZE } from './kernel.js'

/**
 * Ethereum's Keccak-256, which pads differently from SHA3-256.
 *
 * @example
 * ```ts
 * toHex(keccak256(encodeUtf8('abc'))) // '4e03657a…'
 * ```
 */
export function keccak256(bytes: Uint8Array): Uint8Array {
  checkSize('The input of keccak256', bytes, 0, Number.POSITIVE_INFINITY)
  if (bytes.length > MAX_MESSAGE_SIZE) return keccak_256(bytes)
  const { memory, hash } = kernel()
  memory.set(bytes)
  hash(1, bytes.length)
  return memory.slice(0, HASH_SIZE)
}
