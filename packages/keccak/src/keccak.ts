import { keccak_256 } from '@noble/hashes/sha3.js'
import { invalidArgument } from '@skep/errors'

/** Ethereum's Keccak-256, which pads differently from SHA3-256. */
export function keccak256(bytes: Uint8Array): Uint8Array {
  if (!(bytes instanceof Uint8Array)) throw invalidArgument('The input of keccak256', 'a Uint8Array', typeof bytes)
  return keccak_256(bytes)
}
