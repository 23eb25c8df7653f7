import { SkepError } from '@skep/errors'
import { type HexInput, randomBytes } from '@skep/hex'
import { publicKeyToAddress } from '@skep/keccak'
import { curve } from '#curve'
import { compressPoint, decompressPublicKey } from './keys.js'
import { parseSecret } from './secrets.js'
import { hashMessage, parseDigest, V_OFFSET } from './signatures.js'

/** All that a writer needs of a key. A wallet can stand behind it. */
export interface Signer {
  /** `0x` and 40 lower-case hex digits. */
  readonly address: string
  /** Signs as `personal_sign` does (EIP-191): 65 bytes, r‖s‖v, with v 27 or 28. */
  sign(message: Uint8Array): Promise<Uint8Array>
}

/** A signer whose key is in this process. Its signatures are deterministic (RFC 6979) and have a low s. */
export interface KeySigner extends Signer {
  /** A copy of the compressed public key, 33 bytes. */
  readonly publicKey: Uint8Array
  /** A copy of the 32-byte key. Logging, spreading or serialising the signer leaves it out. */
  readonly privateKey: Uint8Array
  /**
   * Signs 32 bytes with no prefix: r‖s‖v, with v 0 or 1.
   * Sign only digests that you computed: one from outside could be the hash of a transaction.
   */
  signDigest(digest: HexInput): Uint8Array
  /** The x coordinate of the ECDH point, 32 bytes. Pass it through a hash or KDF before using it as a key. */
  sharedSecret(publicKey: HexInput): Uint8Array
}

const localSigners = /* @__PURE__ */ new WeakSet<Signer>()

/**
 * A signer for `privateKey`, or for a new random key.
 * @throws {@link SkepError} `INVALID_ARGUMENT`, which never quotes the key.
 */
export function createSigner(privateKey: HexInput = randomBytes(32)): KeySigner {
  // A copy, so that the caller may wipe theirs.
  const key = Uint8Array.from(parseSecret(privateKey, { name: 'The private key', length: 32 }))
  const point = pointOf(key)
  const signer: KeySigner = {
    address: publicKeyToAddress(point),
    get publicKey() {
      return compressPoint(point)
    },
    get privateKey() {
      return key.slice()
    },
    async sign(message) {
      const signature = curve().sign(hashMessage(message), key)
      signature[64] = (signature[64] as number) + V_OFFSET
      return signature
    },
    signDigest: (digest) => curve().sign(parseDigest(digest), key),
    sharedSecret: (publicKey) => curve().sharedSecret(decompressPublicKey(publicKey), key),
  }
  Object.defineProperty(signer, 'privateKey', { enumerable: false })
  localSigners.add(Object.freeze(signer))
  return signer
}

/**
 * Whether {@link createSigner} made this very object. Such a signer is frozen and always signs for its own address, so its
 * signatures need no check. A copy or a wrapper is not local.
 */
export function isLocalSigner(signer: Signer): signer is KeySigner {
  return localSigners.has(signer)
}

function pointOf(privateKey: Uint8Array): Uint8Array {
  try {
    return curve().publicKey(privateKey)
  } catch {
    // No `cause`: a library's message may quote the key.
    throw new SkepError('INVALID_ARGUMENT', 'The private key is zero, or too large for the secp256k1 curve.', {
      fix: 'Check that it was copied correctly, or create a new one.',
    })
  }
}
