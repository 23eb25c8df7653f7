/** How a change is tied to a key: its actor id begins with the address, and the key seals the actor's latest change. */
import { encodeUtf8, randomBytes, toHex } from '@skep/hex'
import { type Signer, verify } from '@skep/secp256k1'

/** A signature of a change's hash. That hash covers the actor's earlier changes, so the seal does too. */
export interface Seal {
  hash: string
  signature: Uint8Array
}

const ADDRESS_DIGITS = 40
const SESSION_SIZE = 10

/** Each open document is an actor of its own, so that no tab, restart or old backup can reuse a sequence number. */
export function actorFor(address: string, session: Uint8Array = randomBytes(SESSION_SIZE)): string {
  return address.slice(2).toLowerCase() + toHex(session.subarray(0, SESSION_SIZE))
}

/** The address that an actor id names, if it has that form. */
export function authorOf(actor: string): string | undefined {
  return actor.length === ADDRESS_DIGITS + 2 * SESSION_SIZE ? `0x${actor.slice(0, ADDRESS_DIGITS)}` : undefined
}

export async function createSeal(hash: string, signer: Signer): Promise<Seal> {
  return { hash, signature: await signer.sign(messageFor(hash)) }
}

export function isSealedBy({ hash, signature }: Seal, address: string | undefined): boolean {
  return address !== undefined && verify(messageFor(hash), signature, address)
}

function messageFor(hash: string): Uint8Array {
  return encodeUtf8(`skep/doc-seal/1 ${hash}`)
}
