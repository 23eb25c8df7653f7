/** Signatures that say what they are for, so that none can be passed off as another. */
import { SkepError } from '@skep/errors'
import { concatBytes, encodeUtf8 } from '@skep/hex'
import { recoverAddress, type Signer } from '@skep/secp256k1'
import { decode, encode, type Field } from './codec.js'

export const SIGNATURE_SIZE = 65

/** @param about - Text without spaces, such as ids, that the signature is bound to. */
export function signFor(signer: Signer, about: readonly string[], body?: Uint8Array): Promise<Uint8Array> {
  return signer.sign(messageOf(about, body))
}

/**
 * The address that made a signature. Anyone can turn a signature into a second one with a high s, which would give an
 * operation a twin under another id, so only the first form is taken.
 */
export function signerOf(signature: Uint8Array, about: readonly string[], body?: Uint8Array): string {
  if ((signature[32] as number) > 0x7f || (signature[64] !== 27 && signature[64] !== 28))
    throw new SkepError('INVALID_SIGNATURE', 'A signature is not in its usual form.')
  return recoverAddress(messageOf(about, body), signature)
}

/** A value, and then its signature. */
export async function encodeSigned<T>(
  field: Field<T>,
  value: T,
  signer: Signer,
  about: readonly string[],
): Promise<Uint8Array> {
  const body = encode(field, value)
  return concatBytes([body, await signFor(signer, about, body)])
}

/** The value, with the address that signed it. Changed bytes give another address, and not an error. */
export function decodeSigned<T>(
  field: Field<T>,
  source: Uint8Array,
  what: string,
  about: readonly string[],
): T & { author: string } {
  const body = source.subarray(0, -SIGNATURE_SIZE)
  const value = decode(field, body, what)
  return { ...value, author: signerOf(source.subarray(-SIGNATURE_SIZE), about, body) }
}

function messageOf(about: readonly string[], body: Uint8Array = new Uint8Array(0)): Uint8Array {
  return concatBytes([encodeUtf8(`${about.join(' ')}\n`), body])
}
