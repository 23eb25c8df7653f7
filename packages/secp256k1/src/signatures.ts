import { isSkepError, SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { concatBytes, encodeUtf8, fromHex, type HexInput } from '@skep/hex'
import { keccak256, publicKeyToAddress } from '@skep/keccak'
import { curve } from '#curve'
import type { SignatureBackend } from './curve.js'
import { compressPoint, parseUser } from './keys.js'

/** What Ethereum adds to the recovery bit to make the `v` of a signed message. */
export const V_OFFSET = 27

/** The library in use: libsecp256k1 in Node where its optional binding loads, and noble everywhere else. */
export function signatureBackend(): SignatureBackend {
  return curve().backend
}

/** The digest that `personal_sign` signs (EIP-191). Its prefix keeps a message from passing as a transaction. */
export function hashMessage(message: Uint8Array): Uint8Array {
  if (!(message instanceof Uint8Array)) throw invalidArgument('The message', 'a Uint8Array', message)
  return keccak256(concatBytes([encodeUtf8(`\x19Ethereum Signed Message:\n${message.length}`), message]))
}

/**
 * The address that signed `message` with `personal_sign`. A changed message gives another address, not an error.
 *
 * The signature is r‖s‖v with v 27, 28, 0 or 1. A high s is accepted, as Ethereum's `ecrecover` accepts it, so anyone can
 * make a second valid signature from a first: identify signed data by its content, never by its signature.
 * @throws {@link SkepError} `INVALID_SIGNATURE` if no key can have made it.
 */
export function recoverAddress(message: Uint8Array, signature: HexInput): string {
  return recoverDigestAddress(hashMessage(message), signature)
}

/** As {@link recoverAddress}, for a 32-byte digest that was signed with no prefix. */
export function recoverDigestAddress(digest: HexInput, signature: HexInput): string {
  return publicKeyToAddress(recoverPoint(digest, signature))
}

/** As {@link recoverAddress}, but gives the 33-byte public key. */
export function recoverPublicKey(message: Uint8Array, signature: HexInput): Uint8Array {
  return recoverDigestPublicKey(hashMessage(message), signature)
}

/** As {@link recoverDigestAddress}, but gives the 33-byte public key. */
export function recoverDigestPublicKey(digest: HexInput, signature: HexInput): Uint8Array {
  return compressPoint(recoverPoint(digest, signature))
}

/**
 * Whether `address` signed `message` with `personal_sign`. A malformed signature gives `false`.
 * @throws {@link SkepError} `INVALID_ARGUMENT` for a malformed address.
 */
export function verify(message: Uint8Array, signature: HexInput, address: HexInput): boolean {
  return verifyDigest(hashMessage(message), signature, address)
}

/** As {@link verify}, for a 32-byte digest that was signed with no prefix. */
export function verifyDigest(digest: HexInput, signature: HexInput, address: HexInput): boolean {
  const expected = parseUser(address)
  try {
    return recoverDigestAddress(digest, signature) === expected
  } catch (error) {
    if (isSkepError(error, 'INVALID_SIGNATURE')) return false
    throw error
  }
}

export function parseDigest(digest: HexInput): Uint8Array {
  return fromHex(digest, { name: 'The digest', length: 32 })
}

function recoverPoint(digest: HexInput, signature: HexInput): Uint8Array {
  const hash = parseDigest(digest)
  const { rs, recovery } = parseSignature(signature)
  try {
    return curve().recover(hash, rs, recovery)
  } catch (cause) {
    throw new SkepError('INVALID_SIGNATURE', 'No key can have made this signature: it is damaged or forged.', { cause })
  }
}

function parseSignature(signature: HexInput): { rs: Uint8Array; recovery: number } {
  let bytes: Uint8Array
  try {
    bytes = fromHex(signature, { name: 'The signature', length: 65 })
  } catch (error) {
    const { message, details } = error as SkepError
    throw new SkepError('INVALID_SIGNATURE', message, { details })
  }
  const v = bytes[64] as number
  const recovery = v >= V_OFFSET ? v - V_OFFSET : v
  if (recovery > 1) {
    throw new SkepError('INVALID_SIGNATURE', `The last byte of a signature must be 27, 28, 0 or 1, but is ${v}.`)
  }
  return { rs: bytes.subarray(0, 64), recovery }
}
