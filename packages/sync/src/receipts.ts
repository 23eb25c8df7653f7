import { sha256 } from '@noble/hashes/sha2.js'
import { SkepError } from '@skep/errors'
import { encodeUtf8, fromHex, toHex } from '@skep/hex'
import { type Signer, verify } from '@skep/secp256k1'
import { violation } from './wire/fields.js'

/** What a receipt says about some chunks. */
export interface Statement {
  /**
   * `push`: "I have stored these". `handover`: "this range of my stream has exactly these". `takeover`: "I have stored
   * what I take from that range".
   */
  kind: 'push' | 'handover' | 'takeover'
  /** The id of the store that the chunks went to, for a push, or that the stream belongs to. */
  store: string
  /** The stream and the positions in it, both included. Empty and 0 for a push. */
  stream: string
  from: number
  to: number
  addresses: readonly string[]
}

/** A signed statement, which anyone can check. It is given only once the signer's store is flushed. */
export interface Receipt extends Statement {
  signer: string
  signature: string
}

/** Whether the receipt's statement is signed by its `signer`. It needs no connection and no store. */
export function verifyReceipt(receipt: Receipt): boolean {
  return verify(encodeStatement(receipt), receipt.signature, receipt.signer)
}

export async function signStatement(statement: Statement, signer: Signer): Promise<string> {
  return toHex(await signer.sign(encodeStatement(statement)))
}

export function checkReceipt(receipt: Receipt): Receipt {
  if (verifyReceipt(receipt)) return receipt
  throw violation(new SkepError('INVALID_SIGNATURE', `The peer's ${receipt.kind} receipt is not signed by its key.`))
}

export function pushStatement(store: string, chunks: readonly { address: string }[]): Statement {
  return { kind: 'push', store, stream: '', from: 0, to: 0, addresses: chunks.map(({ address }) => address) }
}

/** The stream comes last, since it is the one part that may contain a line break. */
function encodeStatement({ kind, store, stream, from, to, addresses }: Statement): Uint8Array {
  const root = toHex(sha256(fromHex(addresses.join(''))))
  return encodeUtf8(['skep-sync 1', kind, store, from, to, root, stream].join('\n'))
}
