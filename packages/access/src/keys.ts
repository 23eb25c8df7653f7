/** Swarm 0.5's key wrapping and key derivation. */
import { keyStream } from '@skep/chunk/internal'
import { invalidArgument } from '@skep/errors/internal'
import { concatBytes, equalBytes, type HexInput, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import type { KeySigner } from '@skep/secp256k1'

/** All that access control needs of a private key. */
export type AccessKey = Pick<KeySigner, 'publicKey' | 'sharedSecret'>

/** Their table stays within the 5 MiB that Swarm 0.5 reads. */
export const MOST_GRANTEES = 20_000

const LENGTH_SIZE = 8
const BLOCK_SIZE = 32

/** A wallet's `Signer` is not enough: it cannot agree on a key. */
export function checkAccessKey(name: string, key: AccessKey): void {
  if (typeof key?.sharedSecret !== 'function')
    throw invalidArgument(name, 'a key, such as createSigner gives', typeof key)
}

/** `length ‖ secret`, each XORed with its own part of the key stream. The secret is 32 or 64 bytes. */
export function wrap(key: Uint8Array, secret: Uint8Array): Uint8Array {
  const stream = streamFor(key, secret.length)
  return concatBytes([hiddenLength(stream, secret.length), xor(secret, stream)])
}

/** A wrong length is the only sign of a wrong key, and gives `undefined`. */
export function unwrap(key: Uint8Array, wrapped: Uint8Array): Uint8Array | undefined {
  const length = wrapped.length - LENGTH_SIZE
  const stream = streamFor(key, length)
  const isRight = equalBytes(wrapped.subarray(0, LENGTH_SIZE), hiddenLength(stream, length))
  return isRight ? xor(wrapped.subarray(LENGTH_SIZE), stream) : undefined
}

/** The key that a publisher and a grantee share. Each can derive it from the other's public key. */
export function sessionKey(own: AccessKey, other: HexInput, salt: Uint8Array): Uint8Array {
  return keccak256(concatBytes([salt, own.sharedSecret(other)]))
}

/** Where a grantee's row is in an access table, and the key that opens it. */
export function rowOf(session: Uint8Array): { path: string; key: Uint8Array } {
  const derive = (purpose: number): Uint8Array => keccak256(concatBytes([session, Uint8Array.of(purpose)]))
  return { path: toHex(derive(0)), key: derive(1) }
}

function streamFor(key: Uint8Array, length: number): Uint8Array {
  return keyStream(key, 0, length / BLOCK_SIZE + 1)
}

function hiddenLength(stream: Uint8Array, length: number): Uint8Array {
  return xor(Uint8Array.of(length, 0, 0, 0, 0, 0, 0, 0), stream.subarray(length))
}

export function xor(bytes: Uint8Array, stream: Uint8Array): Uint8Array {
  return bytes.map((byte, i) => byte ^ (stream[i] as number))
}
