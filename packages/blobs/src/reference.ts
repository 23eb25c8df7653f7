import { type HexInput, normalizeHex } from '@skep/hex'

/**
 * A reference in lower-case hex: 64 digits for the root's address, and 64 more for its key if the blob is encrypted.
 * Whoever has an encrypted reference can read the blob.
 */
export function parseReference(reference: HexInput): string {
  return normalizeHex(reference, { name: 'The reference', length: [32, 64] })
}

/** The hold that keeps a blob unless another is named. It leaves out the key of an encrypted one. */
export function blobHold(reference: HexInput): string {
  return `blob/${parseReference(reference).slice(0, 64)}`
}
