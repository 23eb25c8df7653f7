import { createRequire } from 'node:module'
import { compareBytes, fromHex, randomBytes, toHex } from '@skep/hex'
import type { Curve } from './curve.js'

/** The part of the `secp256k1` package that is used here. */
interface Bindings {
  contextRandomize(seed: Uint8Array): void
  publicKeyCreate(privateKey: Uint8Array, compressed: boolean): Uint8Array
  publicKeyConvert(publicKey: Uint8Array, compressed: boolean): Uint8Array
  ecdsaSign(digest: Uint8Array, privateKey: Uint8Array): { signature: Uint8Array; recid: number }
  ecdsaRecover(rs: Uint8Array, recovery: number, digest: Uint8Array, compressed: boolean): Uint8Array
  ecdh(
    publicKey: Uint8Array,
    privateKey: Uint8Array,
    options: { hashfn(x: Uint8Array): Uint8Array },
    output: Uint8Array,
  ): Uint8Array
}

const ORDER = /* @__PURE__ */ fromHex('fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141')

let loaded: Curve | undefined

/**
 * Loads one back end, on first use, so that a program that signs nothing pays for neither.
 * Bundlers cannot follow these `require` calls, so the `module` condition in package.json gives them noble directly.
 */
export function curve(): Curve {
  loaded ??= load()
  return loaded
}

function load(): Curve {
  const require = createRequire(import.meta.url)
  try {
    // Not the package's main entry, which would fall back to `elliptic`.
    return native(require('secp256k1/bindings.js'))
  } catch {
    // The optional dependency is not installed, has no binary for this platform, or addons are turned off.
    return (require('./curve-noble.js') as { curve(): Curve }).curve()
  }
}

function native(bindings: Bindings): Curve {
  // Blinds operations on private keys against side channels. Results do not depend on it.
  bindings.contextRandomize(randomBytes(32))
  return {
    backend: 'libsecp256k1',
    publicKey: (privateKey) => bindings.publicKeyCreate(privateKey, false),
    decompress: (publicKey) => bindings.publicKeyConvert(publicKey, false),
    sign(digest, privateKey) {
      const { signature, recid } = bindings.ecdsaSign(reduce(digest), privateKey)
      const rsv = new Uint8Array(65)
      rsv.set(signature)
      rsv[64] = recid
      return rsv
    },
    recover: (digest, rs, recovery) => bindings.ecdsaRecover(rs, recovery, digest, false),
    sharedSecret: (publicKey, privateKey) =>
      bindings.ecdh(publicKey, privateKey, { hashfn: (x) => x }, new Uint8Array(32)),
  }
}

/** RFC 6979 seeds the nonce with the digest modulo the curve's order. noble does; the binding's libsecp256k1 does not. */
function reduce(digest: Uint8Array): Uint8Array {
  if (compareBytes(digest, ORDER) < 0) return digest
  const reduced = BigInt(`0x${toHex(digest)}`) - BigInt(`0x${toHex(ORDER)}`)
  return fromHex(reduced.toString(16).padStart(64, '0'))
}
