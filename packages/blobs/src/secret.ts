import { hmac } from '@noble/hashes/hmac.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { concatBytes, encodeUtf8, fromHex, type HexInput } from '@skep/hex'

/** `HMAC-SHA-256(secret, purpose ‖ 0 ‖ context)`: a key of its own for each use of one 32-byte secret. */
export function deriveKey(secret: HexInput, purpose: string, context: Uint8Array = new Uint8Array(0)): Uint8Array {
  const key = fromHex(secret, { name: 'The secret', length: 32 })
  return hmac(sha256, key, concatBytes([encodeUtf8(purpose), Uint8Array.of(0), context]))
}
