/** The bodies of encrypted messages. Each is bound to its whole header, so a relay can neither redirect nor renew one. */
import { xchacha20poly1305 } from '@noble/ciphers/chacha.js'
import { equalBytes } from '@noble/ciphers/utils.js'
import { hkdf } from '@noble/hashes/hkdf.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { concatBytes, encodeUtf8, fromHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { compressPublicKey, createSigner, type KeySigner, publicKeyToAddress, verifyDigest } from '@skep/secp256k1'
import { type Envelope, nonceOf } from './envelope.js'
import { parsePublicKey } from './names.js'

export const POINT_SIZE = 33
export const KEY_SIZE = 32
const SIGNATURE_SIZE = 65
const HINT_SIZE = 8
const LENGTH_SIZE = 4
/** Relays learn a message's length only to within this. */
const PADDING = 256

/** What an asymmetric message is for. */
export const PURPOSE = { message: 0, offer: 1, answer: 2 } as const

export interface Letter {
  purpose: number
  payload: Uint8Array
}

/** HKDF-SHA-256. The label keeps each use of a secret apart from the others. */
export function derive(label: string, secret: Uint8Array, context: readonly Uint8Array[], size: number): Uint8Array {
  return hkdf(sha256, secret, labelBytes(label), concatBytes(context), size)
}

/** Signs, then encrypts to a one-time key agreement. With no `sender`, the one-time key signs too. */
export function sealAsymmetric(
  head: Uint8Array,
  topic: string,
  { purpose, payload }: Letter,
  keys: { sender: KeySigner | undefined; recipient: string },
): Uint8Array {
  const oneTime = createSigner()
  const sender = keys.sender ?? oneTime
  const context = [head, oneTime.publicKey, compressPublicKey(keys.recipient), fromHex(topic)]
  const key = derive('asymmetric', oneTime.sharedSecret(keys.recipient), context, KEY_SIZE)
  const signed = concatBytes([sender.publicKey, Uint8Array.of(purpose), payload])
  const signature = sender.signDigest(digestOf(context, signed))
  return concatBytes([oneTime.publicKey, encrypt(key, head, concatBytes([signature, signed]))])
}

/** Gives `undefined` for a message that is for somebody else, or that its sender did not sign. */
export function openAsymmetric(
  { head, body }: Envelope,
  topic: string,
  recipient: KeySigner,
): (Letter & { from: string }) | undefined {
  try {
    const oneTime = body.subarray(0, POINT_SIZE)
    const context = [head, oneTime, recipient.publicKey, fromHex(topic)]
    const key = derive('asymmetric', recipient.sharedSecret(oneTime), context, KEY_SIZE)
    const plain = decrypt(key, head, body.subarray(POINT_SIZE))
    const signed = plain.subarray(SIGNATURE_SIZE)
    const sender = signed.subarray(0, POINT_SIZE)
    const signature = plain.subarray(0, SIGNATURE_SIZE)
    if (!verifyDigest(digestOf(context, signed), signature, publicKeyToAddress(sender))) return undefined
    const purpose = viewOf(signed).getUint8(POINT_SIZE)
    return { from: parsePublicKey(sender), purpose, payload: signed.subarray(POINT_SIZE + 1) }
  } catch {
    return undefined
  }
}

export function sealSymmetric(head: Uint8Array, topic: string, payload: Uint8Array, secret: Uint8Array): Uint8Array {
  const { key, hint } = symmetricKeys(head, topic, secret)
  return concatBytes([hint, encrypt(key, head, payload)])
}

/** Gives `undefined` for another secret. The hint makes that quick to find out, however long the message. */
export function openSymmetric({ head, body }: Envelope, topic: string, secret: Uint8Array): Uint8Array | undefined {
  const { key, hint } = symmetricKeys(head, topic, secret)
  if (!equalBytes(hint, body.subarray(0, HINT_SIZE))) return undefined
  try {
    return decrypt(key, head, body.subarray(HINT_SIZE))
  } catch {
    return undefined
  }
}

function symmetricKeys(head: Uint8Array, topic: string, secret: Uint8Array): { key: Uint8Array; hint: Uint8Array } {
  const derived = derive('symmetric', secret, [head, fromHex(topic)], KEY_SIZE + HINT_SIZE)
  return { key: derived.subarray(0, KEY_SIZE), hint: derived.subarray(KEY_SIZE) }
}

function digestOf(context: readonly Uint8Array[], signed: Uint8Array): Uint8Array {
  return sha256(concatBytes([labelBytes('signature'), sha256(concatBytes(context)), signed]))
}

function labelBytes(label: string): Uint8Array {
  return encodeUtf8(`skep/pss/1/${label}`)
}

function encrypt(key: Uint8Array, head: Uint8Array, plain: Uint8Array): Uint8Array {
  const padded = new Uint8Array(Math.ceil((LENGTH_SIZE + plain.length) / PADDING) * PADDING)
  viewOf(padded).setUint32(0, plain.length)
  padded.set(plain, LENGTH_SIZE)
  return xchacha20poly1305(key, nonceOf(head), head).encrypt(padded)
}

function decrypt(key: Uint8Array, head: Uint8Array, sealed: Uint8Array): Uint8Array {
  const padded = xchacha20poly1305(key, nonceOf(head), head).decrypt(sealed)
  return padded.slice(LENGTH_SIZE, LENGTH_SIZE + viewOf(padded).getUint32(0))
}
