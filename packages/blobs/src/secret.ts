import { hmac } from '@noble/hashes/hmac.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { encodeUtf8, fromHex, type HexInput } from '@skep/hex'

/** 32 bytes, or something whose 32 bytes change over time, such as the keyring of a space. */
export type Secret = HexInput | { readonly current: Uint8Array }

/** The bytes that a secret has at this moment. */
export function currentSecret(secret: Secret): Uint8Array {
  return fromHex((secret as { current?: Uint8Array })?.current ?? (secret as HexInput), {
    name: 'The secret',
    length: 32,
  })
}

/** `HMAC-SHA-256(secret, purpose ‖ 0 ‖ context)`: a key of its own for each use of one 32-byte secret. */
export function deriveKey(secret: HexInput, purpose: string, context: Uint8Array = new Uint8Array(0)): Uint8Array {
  return beginKey(secret, purpose).update(context).digest()
}

/** {@link deriveKey} for many contexts, at half the cost for each. */
export function keyDeriver(secret: HexInput, purpose: string): (context: Uint8Array) => Uint8Array {
  const begun = beginKey(secret, purpose)
  return (context) => begun.clone().update(context).digest()
}

function beginKey(secret: HexInput, purpose: string): ReturnType<typeof hmac.create> {
  return hmac.create(sha256, fromHex(secret, { name: 'The secret', length: 32 })).update(encodeUtf8(`${purpose}\0`))
}
