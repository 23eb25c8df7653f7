import { secp256k1 } from '@noble/curves/secp256k1.js'
import type { Curve } from './curve.js'

const noble: Curve = {
  backend: 'noble',
  publicKey: (privateKey) => secp256k1.getPublicKey(privateKey, false),
  decompress: (publicKey) => secp256k1.Point.fromBytes(publicKey).toBytes(false),
  sign(digest, privateKey) {
    const vrs = secp256k1.sign(digest, privateKey, { prehash: false, format: 'recovered' })
    return Uint8Array.of(...vrs.subarray(1), vrs[0] as number)
  },
  recover: (digest, rs, recovery) =>
    secp256k1.Signature.fromBytes(rs, 'compact').addRecoveryBit(recovery).recoverPublicKey(digest).toBytes(false),
  sharedSecret: (publicKey, privateKey) => secp256k1.getSharedSecret(privateKey, publicKey).slice(1),
}

export function curve(): Curve {
  return noble
}
