import { SkepError } from '@skep/errors'
import { fromHex, type HexInput, toHex } from '@skep/hex'
import { publicKeyToAddress as addressOfPoint } from '@skep/keccak'
import { curve } from '#curve'

const NORMAL_ADDRESS = /^0x[0-9a-f]{40}$/

/**
 * An address as Skep writes it: `0x` and 40 lower-case hex digits. Takes bytes, or hex in any case with or without `0x`.
 * @throws {@link SkepError} `INVALID_ARGUMENT`
 */
export function parseUser(input: HexInput): string {
  if (typeof input === 'string' && NORMAL_ADDRESS.test(input)) return input
  return `0x${toHex(fromHex(input, { name: 'The user address', length: 20 }))}`
}

/**
 * The 65-byte form of a public key, given in 33 bytes, 65 bytes, or as the bare 64 bytes of x‖y.
 * @throws {@link SkepError} `INVALID_ARGUMENT` if it is not a point on the curve.
 */
export function decompressPublicKey(publicKey: HexInput): Uint8Array {
  const bytes = fromHex(publicKey, { name: 'The public key', length: [33, 64, 65] })
  const encoded = bytes.length === 64 ? Uint8Array.of(4, ...bytes) : bytes
  // Only libsecp256k1 reads the "hybrid" prefixes 6 and 7, and the back ends must agree.
  if (encoded.length === 65 && encoded[0] !== 4) throw notAPoint()
  try {
    return curve().decompress(encoded)
  } catch {
    throw notAPoint()
  }
}

/** The 33-byte form of a public key. Takes what {@link decompressPublicKey} takes. */
export function compressPublicKey(publicKey: HexInput): Uint8Array {
  return compressPoint(decompressPublicKey(publicKey))
}

/** The Ethereum address of a public key, in lower case. Takes what {@link decompressPublicKey} takes. */
export function publicKeyToAddress(publicKey: HexInput): string {
  return addressOfPoint(decompressPublicKey(publicKey))
}

/** `point` is an uncompressed key that came from the curve, so it needs no check. */
export function compressPoint(point: Uint8Array): Uint8Array {
  const compressed = point.slice(0, 33)
  compressed[0] = 2 + ((point[64] as number) & 1)
  return compressed
}

function notAPoint(): SkepError {
  return new SkepError('INVALID_ARGUMENT', 'The public key is not a point on the secp256k1 curve.', {
    fix: 'Check that it was copied correctly.',
  })
}
