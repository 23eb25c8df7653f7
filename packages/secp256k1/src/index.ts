/**
 * Ethereum keys and signatures.
 *
 * @example
 * ```ts
 * const signer = createSigner()
 * const message = encodeUtf8('hello')
 * verify(message, await signer.sign(message), signer.address) // true
 * ```
 * @module
 */
export type { SignatureBackend } from './curve.js'
export { compressPublicKey, decompressPublicKey, parseUser, publicKeyToAddress } from './keys.js'
export {
  hashMessage,
  recoverAddress,
  recoverDigestAddress,
  recoverDigestPublicKey,
  recoverPublicKey,
  signatureBackend,
  verify,
  verifyDigest,
} from './signatures.js'
export { createSigner, type KeySigner, type Signer } from './signer.js'
