/** The library that does the curve arithmetic. Both give the same results; libsecp256k1 is many times faster. */
export type SignatureBackend = 'libsecp256k1' | 'noble'

/**
 * What a back end provides. Callers check lengths, and a back end throws on values that are out of range or off the
 * curve. Public keys come back uncompressed, in 65 bytes.
 */
export interface Curve {
  readonly backend: SignatureBackend
  publicKey(privateKey: Uint8Array): Uint8Array
  decompress(publicKey: Uint8Array): Uint8Array
  /** r‖s‖v with a low s, v 0 or 1, and the nonce of RFC 6979. */
  sign(digest: Uint8Array, privateKey: Uint8Array): Uint8Array
  /** Takes a high s too. */
  recover(digest: Uint8Array, rs: Uint8Array, recovery: number): Uint8Array
  sharedSecret(publicKey: Uint8Array, privateKey: Uint8Array): Uint8Array
}
