/**
 * A key for signing messages that are not stored. WebCrypto signs and verifies with it off the page's thread, and a
 * wallet is asked once, to vouch for it, and not for each move of a cursor.
 */
import { concatBytes, encodeUtf8, toHex } from '@skep/hex'
import { recoverAddress, type Signer } from '@skep/secp256k1'

const CURVE = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' }
const PUBLIC_KEY_SIZE = 65
/** The public key, then the device's signature of it. */
export const CERTIFICATE_SIZE: number = PUBLIC_KEY_SIZE + 65
export const SIGNATURE_SIZE = 64
const MOST_REMEMBERED = 1024

export interface SessionKey {
  certificate: Uint8Array
  sign(message: Uint8Array): Promise<Uint8Array>
}

export interface Verifier {
  /** The address of the key that vouches for it. */
  author: string
  verify(signature: Uint8Array, message: Uint8Array): Promise<boolean>
}

const keys = /* @__PURE__ */ new WeakMap<Signer, Promise<SessionKey>>()
const verifiers = /* @__PURE__ */ new Map<string, Promise<Verifier>>()

/** Made on first use, and never stored. A refusal is remembered too, so that a wallet's prompt is not shown again. */
export function sessionKeyOf(signer: Signer): Promise<SessionKey> {
  const key = keys.get(signer) ?? createKey(signer)
  keys.set(signer, key)
  return key
}

/** Rejects for bytes that are no certificate. */
export function verifierOf(certificate: Uint8Array): Promise<Verifier> {
  const id = toHex(certificate)
  const verifier = verifiers.get(id) ?? readCertificate(certificate)
  verifiers.delete(id)
  verifiers.set(id, verifier)
  if (verifiers.size > MOST_REMEMBERED) verifiers.delete(verifiers.keys().next().value as string)
  return verifier
}

async function createKey(signer: Signer): Promise<SessionKey> {
  const pair = await crypto.subtle.generateKey(CURVE, false, ['sign'])
  const publicKey = new Uint8Array(await crypto.subtle.exportKey('raw', pair.publicKey))
  return {
    certificate: concatBytes([publicKey, await signer.sign(statementOf(publicKey))]),
    sign: async (message) => new Uint8Array(await crypto.subtle.sign(CURVE, pair.privateKey, message as BufferSource)),
  }
}

async function readCertificate(certificate: Uint8Array): Promise<Verifier> {
  const publicKey = certificate.slice(0, PUBLIC_KEY_SIZE)
  const key = await crypto.subtle.importKey('raw', publicKey, CURVE, false, ['verify'])
  return {
    author: recoverAddress(statementOf(publicKey), certificate.subarray(PUBLIC_KEY_SIZE)),
    verify: (signature, message) =>
      crypto.subtle.verify(CURVE, key, signature as BufferSource, message as BufferSource),
  }
}

function statementOf(publicKey: Uint8Array): Uint8Array {
  return encodeUtf8(`skep/session-key/1 ${toHex(publicKey)}`)
}
