/** The two key pairs of a device or of a person's root, and sealing to one of them (HPKE, RFC 9180). */
import { deriveKey } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { concatBytes, encodeUtf8, fromHex, type HexInput, toHex } from '@skep/hex'
import { createSigner, type Signer } from '@skep/secp256k1'
import { AEAD_AES_256_GCM, CipherSuite, KDF_HKDF_SHA256, KEM_DHKEM_X25519_HKDF_SHA256 } from 'hpke'

const ENCAPSULATED_SIZE = 32

const suite = /* @__PURE__ */ new CipherSuite(KEM_DHKEM_X25519_HKDF_SHA256, KDF_HKDF_SHA256, AEAD_AES_256_GCM)

export interface Identity {
  readonly address: string
  readonly signer: Signer
  /** The public key to seal to, in hex. */
  readonly box: string
  /** A key of its own for another purpose. */
  derive(purpose: string, context?: HexInput): Uint8Array
  /** Resolves to `undefined` if it was not sealed to this identity, about this. */
  open(sealed: Uint8Array, about: readonly string[]): Promise<Uint8Array | undefined>
}

/** @param secret - 32 bytes. */
export async function identityOf(secret: HexInput): Promise<Identity> {
  const signer = createSigner(deriveKey(secret, 'skep/signing-key'))
  const pair = await suite.DeriveKeyPair(deriveKey(secret, 'skep/box-key')).catch((cause) => {
    throw new SkepError('INVALID_ARGUMENT', 'Accounts need WebCrypto with X25519, which is not available here.', {
      fix: 'Serve the page over HTTPS or from localhost, and use a current browser.',
      cause,
    })
  })
  return {
    address: signer.address,
    signer,
    box: toHex(await suite.SerializePublicKey(pair.publicKey)),
    derive: (purpose, context = '') => deriveKey(secret, purpose, fromHex(context)),
    open: (sealed, about) =>
      suite
        .Open(pair, sealed.subarray(0, ENCAPSULATED_SIZE), sealed.subarray(ENCAPSULATED_SIZE), infoOf(about))
        .catch(() => undefined),
  }
}

/** Resolves to `undefined` if `box` is not a usable public key. */
export async function sealTo(
  box: string,
  plain: Uint8Array,
  about: readonly string[],
): Promise<Uint8Array | undefined> {
  try {
    const sealed = await suite.Seal(await suite.DeserializePublicKey(fromHex(box)), plain, infoOf(about))
    return concatBytes([sealed.encapsulatedSecret, sealed.ciphertext])
  } catch (error) {
    if (!['DeserializeError', 'EncapError', 'ValidationError'].includes((error as Error).name)) throw error
    return undefined
  }
}

function infoOf(about: readonly string[]): { info: Uint8Array } {
  return { info: encodeUtf8(about.join(' ')) }
}
