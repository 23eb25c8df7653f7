/** What a person says about their devices. A statement proves itself, so any operation in any space may carry it. */
import { sha256 } from '@noble/hashes/sha2.js'
import { SkepError } from '@skep/errors'
import { toHex } from '@skep/hex'
import type { Signer } from '@skep/secp256k1'
import { address, bytes, type Field, fixed, hash, list, mapped, optional, struct, uint } from './codec.js'
import { decodeSigned, encodeSigned, SIGNATURE_SIZE, signerOf, signFor } from './signed.js'

export interface Link {
  /** The public keys to which keys are sealed: the device's, and the root's. The second counts only from the root. */
  box: string
  rootBox: string
  /** The device's signature, by which it agrees. */
  consent: Uint8Array
}

export interface StatementBody {
  person: string
  device: string
  /** When it was made. For an unlink, the time up to which the device's writes count. */
  time: number
  /** Without it, the statement unlinks the device. */
  link?: Link
  /** For an unlink: the device's statements that still count, and its last operations that do, in all spaces. */
  keeps: readonly string[]
}

export interface Statement extends StatementBody {
  id: string
  /** The person's root, or one of their devices. */
  author: string
  bytes: Uint8Array
}

const ABOUT = ['skep/statement']

const body = /* @__PURE__ */ struct<StatementBody>({
  person: address,
  device: address,
  time: uint,
  link: optional(struct<Link>({ box: hash, rootBox: hash, consent: fixed(SIGNATURE_SIZE) })),
  keeps: list(hash),
})

export const statement: Field<Statement> = /* @__PURE__ */ mapped(bytes, (value) => value.bytes, decodeStatement)

export async function signStatement(value: StatementBody, signer: Signer): Promise<Statement> {
  return decodeStatement(await encodeSigned(body, value, signer, ABOUT))
}

/** A device's word that it wants to be linked to `person` by `parent`. */
export function consentTo(
  person: string,
  parent: string,
  device: { signer: Signer; box: string },
): Promise<Uint8Array> {
  return signFor(device.signer, ['skep/consent', person, parent, device.box])
}

function decodeStatement(source: Uint8Array): Statement {
  const value = decodeSigned(body, source, 'statement about a device', ABOUT)
  const { person, author, device, link } = value
  if (link && signerOf(link.consent, ['skep/consent', person, author, link.box]) !== device)
    throw new SkepError('INVALID_SIGNATURE', `Device ${device} has not agreed to be linked.`)
  return { ...value, id: toHex(sha256(source)), bytes: source }
}
