/** What relays see of a message. See docs/formats/pss.md. */
import { SkepError, unsupportedVersion } from '@skep/errors'
import { concatBytes, fromHex, randomBytes, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { ADDRESS_SIZE, TAG_SIZE } from './names.js'

const VERSION = 1
/** By their number on the wire. */
const KINDS: readonly MessageKind[] = ['raw', 'asymmetric', 'symmetric']
const AT = { version: 0, kind: 1, expires: 2, nonce: 10, tag: 34, addressSize: 38, address: 39 } as const

/** Who can read a message: anybody, the holder of a private key, or those who share a secret. */
export type MessageKind = 'raw' | 'asymmetric' | 'symmetric'

export interface Header {
  kind: MessageKind
  /** Milliseconds since 1970. */
  expires: number
  tag: string
  address: string
}

export interface Envelope extends Header {
  /** The encoded header, and the body, which are the two parts of `bytes`. */
  head: Uint8Array
  body: Uint8Array
  bytes: Uint8Array
}

/** Each head has a random nonce, so the same message sent twice is two messages. */
export function createEnvelope(header: Header, makeBody: (head: Uint8Array) => Uint8Array): Envelope {
  const address = fromHex(header.address)
  const head = new Uint8Array(AT.address + address.length)
  head[AT.version] = VERSION
  head[AT.kind] = KINDS.indexOf(header.kind)
  viewOf(head).setBigUint64(AT.expires, BigInt(header.expires))
  head.set(randomBytes(AT.tag - AT.nonce), AT.nonce)
  head.set(fromHex(header.tag), AT.tag)
  head[AT.addressSize] = address.length
  head.set(address, AT.address)
  return parseEnvelope(concatBytes([head, makeBody(head)]))
}

/** @throws {@link SkepError} `MALFORMED` or `UNSUPPORTED_VERSION` */
export function parseEnvelope(bytes: Uint8Array): Envelope {
  if (bytes[AT.version] !== VERSION) throw unsupportedVersion('pss envelope', bytes[AT.version], VERSION)
  const kind = KINDS[bytes[AT.kind] ?? KINDS.length]
  const end = AT.address + (bytes[AT.addressSize] ?? 0)
  if (kind === undefined || end > AT.address + ADDRESS_SIZE || end >= bytes.length) {
    throw new SkepError('MALFORMED', 'A pss envelope has a bad header, or no body.')
  }
  return {
    kind,
    expires: Number(viewOf(bytes).getBigUint64(AT.expires)),
    tag: toHex(bytes.subarray(AT.tag, AT.tag + TAG_SIZE)),
    address: toHex(bytes.subarray(AT.address, end)),
    head: bytes.subarray(0, end),
    body: bytes.subarray(end),
    bytes,
  }
}

export function nonceOf(head: Uint8Array): Uint8Array {
  return head.subarray(AT.nonce, AT.tag)
}
