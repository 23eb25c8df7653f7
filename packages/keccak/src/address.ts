import { SkepError } from '@skep/errors'
import { encodeUtf8, fromHex, type HexInput, normalizeHex, toHex } from '@skep/hex'
import { keccak256 } from './keccak.js'

/** The Ethereum address (`0x` and lower-case hex) of an uncompressed public key: `x ‖ y`, with or without its `04`. */
export function publicKeyToAddress(publicKey: HexInput): string {
  const bytes = fromHex(publicKey, { name: 'The uncompressed public key', length: [64, 65] })
  if (bytes.length === 65 && bytes[0] !== 4) {
    throw new SkepError('INVALID_ARGUMENT', `A public key of 65 bytes must start with 4, not ${bytes[0]}.`)
  }
  return `0x${toHex(keccak256(bytes.subarray(-64)).subarray(-20))}`
}

/** Writes an Ethereum address in the mixed case of EIP-55, whatever case it came in. */
export function toChecksumAddress(address: HexInput): string {
  const digits = normalizeHex(address, { name: 'The Ethereum address', length: 20 })
  const hash = toHex(keccak256(encodeUtf8(digits)))
  return `0x${digits.replace(/[a-f]/g, (letter, at: number) => (hash.charAt(at) >= '8' ? letter.toUpperCase() : letter))}`
}
