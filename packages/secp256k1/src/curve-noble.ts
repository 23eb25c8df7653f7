/** `@noble/secp256k1` is as fast here as `@noble/curves`, and a quarter of its size in a page. */
import { hmac } from '@noble/hashes/hmac.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { getPublicKey, getSharedSecret, hashes, Point, recoverPublicKey, sign } from '@noble/secp256k1'
import type { Curve } from './curve.js'

const noble: Curve = {
  backend: 'noble',
  publicKey: (privateKey) => getPublicKey(privateKey, false),
  decompress: (publicKey) => Point.fromBytes(publicKey).toBytes(false),
  sign(digest, privateKey) {
    const vrs = sign(digest, privateKey, { prehash: false, format: 'recovered' })
    return Uint8Array.of(...vrs.subarray(1), vrs[0] as number)
  },
  recover: (digest, rs, recovery) =>
    recoverPublicKey(Uint8Array.of(recovery, ...rs), digest, { prehash: false, isCompressed: false }),
  sharedSecret: (publicKey, privateKey) => getSharedSecret(privateKey, publicKey).slice(1),
}

export function curve(): Curve {
  hashes.hmacSha256 ??= (key, message) => hmac(sha256, key, message)
  hashes.sha256 ??= sha256
  return noble
}
