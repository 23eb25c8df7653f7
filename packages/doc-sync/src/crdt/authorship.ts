/**
 * How a change is tied to a key and to a document. Its actor id names both, and the key seals the actor's latest
 * change, whose hash covers that id.
 */
import { deriveKey } from '@skep/blobs'
import { encodeUtf8, fromHex, type HexInput, randomBytes, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import { type Signer, verify } from '@skep/secp256k1'

/** A signature of a change's hash. That hash covers the actor's earlier changes, so the seal does too. */
export interface Seal {
  hash: string
  signature: Uint8Array
}

/** Who writes, and in which document. */
export interface Author {
  address: string
  /** What {@link scopeOf} gives. The actors of format 1 have none. */
  scope: string | undefined
}

const SESSION_SIZE = 8
const SCOPE_SIZE = 10
/** A scope ends with "sk", which tells these actors from those that other programs choose. */
const ACTOR = /^.{16,}(?<address>.{40})(?<scope>.{20}736b)$/
const FORMAT_1_ACTOR = /^(?<address>.{40}).{20}$/

/** Stands for a document in actor ids. All the writers that give it the same name and secret have the same. */
export function scopeOf(topic: string, secret: HexInput | undefined): string {
  const name = fromHex(topic)
  const hash = secret === undefined ? keccak256(name) : deriveKey(secret, 'skep/doc-scope', name)
  return `${toHex(hash.subarray(0, SCOPE_SIZE))}736b`
}

/** Each open document is an actor of its own, so that no tab, restart or old backup can reuse a sequence number. */
export function actorFor(author: Author, session: string = toHex(randomBytes(SESSION_SIZE))): string {
  return session + author.address.slice(2).toLowerCase() + author.scope
}

/** The key and the document that an actor id names, if it has that form. */
export function authorOf(actor: string): Author | undefined {
  const named = (ACTOR.exec(actor) ?? FORMAT_1_ACTOR.exec(actor))?.groups
  return named && { address: `0x${named.address}`, scope: named.scope }
}

export async function createSeal(hash: string, signer: Signer): Promise<Seal> {
  return { hash, signature: await signer.sign(messageFor(hash)) }
}

/** Whether the key that an actor id names made this seal. */
export function isSealedBy({ hash, signature }: Seal, actor: string): boolean {
  const author = authorOf(actor)
  return author !== undefined && verify(messageFor(hash), signature, author.address)
}

function messageFor(hash: string): Uint8Array {
  return encodeUtf8(`skep/doc-seal/1 ${hash}`)
}
