/** An update of a log in a space, and what lists and pins such logs. docs/formats/spaces.md describes the bytes. */
import { xchacha20poly1305 } from '@noble/ciphers/chacha.js'
import { deriveKey } from '@skep/blobs'
import { SkepError, unsupportedVersion } from '@skep/errors'
import { concatBytes, fromHex, randomBytes, toHex } from '@skep/hex'
import { FieldReader } from '@skep/internal/fields'
import type { Pin } from '@skep/structure/internal/pins'
import { bytes, decode, encode, hash, list, mapped, struct, uint } from './codec.js'
import { decodeTime, encodeTime } from './invite.js'

/** What is sealed. */
export interface Envelope {
  /** By its writer's clock. */
  time: number
  /** The addresses of the chunks that were stored with it, or the reference of a blob of them. */
  attached: readonly string[] | string
  payload: Uint8Array
}

/** Version 1 is that of a plain secret. */
const VERSION = 2
const TAG_SIZE = 16
const NONCE_SIZE = 24
const HEADER_SIZE = 1 + TAG_SIZE + NONCE_SIZE
const IN_A_BLOB = 255
export const MOST_INLINE = 16

const table = /* @__PURE__ */ list(
  struct<Pin & { topic: string }>({ topic: hash, start: uint, end: uint, reference: mapped(bytes, fromHex, toHex) }),
)

export function encodeEnvelope({ time, attached, payload }: Envelope): Uint8Array {
  const [count, hex] = typeof attached === 'string' ? [IN_A_BLOB, attached] : [attached.length, attached.join('')]
  return concatBytes([encodeTime(time), Uint8Array.of(count), ...(count > 0 ? [fromHex(hex)] : []), payload])
}

export function decodeEnvelope(plain: Uint8Array): Envelope {
  const reader = new FieldReader(plain, 'The update')
  const time = decodeTime(reader.raw(6))
  const count = reader.raw(1)[0] as number
  const listed = reader.raw(count === IN_A_BLOB ? 64 : 32 * count)
  const attached = count === IN_A_BLOB ? toHex(listed) : addressesOf(listed)
  return { time, attached, payload: plain.subarray(7 + listed.length) }
}

export function addressesOf(packed: Uint8Array): string[] {
  if (packed.length % 32 !== 0) throw new SkepError('MALFORMED', 'Its list of addresses is cut short.')
  return Array.from({ length: packed.length / 32 }, (_, i) => toHex(packed.subarray(32 * i, 32 * i + 32)))
}

/** How one writer's updates name the key of an epoch. It differs between writers, so it does not tell who shares a space. */
export function tagOf(epoch: Uint8Array, user: string): Uint8Array {
  return deriveKey(epoch, 'skep/epoch-tag', fromHex(user)).subarray(0, TAG_SIZE)
}

/** @param tag - Names the epoch that `key` is derived from. */
export function sealUpdate(plain: Uint8Array, key: Uint8Array, tag: Uint8Array): Uint8Array {
  const nonce = randomBytes(NONCE_SIZE)
  return concatBytes([Uint8Array.of(VERSION), tag, nonce, xchacha20poly1305(key, nonce).encrypt(plain)])
}

/** The tag of the epoch that an update is sealed under, in hex. */
export function tagOfUpdate(sealed: Uint8Array): string {
  if (sealed[0] !== VERSION) throw unsupportedVersion('update in a space', sealed[0], VERSION)
  if (sealed.length < HEADER_SIZE) throw new SkepError('MALFORMED', 'It is too short to be an update in a space.')
  return toHex(sealed.subarray(1, 1 + TAG_SIZE))
}

export function openUpdate(sealed: Uint8Array, key: Uint8Array): Uint8Array {
  try {
    return xchacha20poly1305(key, sealed.subarray(1 + TAG_SIZE, HEADER_SIZE)).decrypt(sealed.subarray(HEADER_SIZE))
  } catch (cause) {
    throw new SkepError('MALFORMED', 'It does not open with the key that it names.', { cause })
  }
}

/** The pins of all the logs of one key, by topic. */
export function encodeTable(pins: ReadonlyMap<string, Pin>): Uint8Array {
  return encode(
    table,
    [...pins].map(([topic, pin]) => ({ topic, ...pin })),
  )
}

export function decodeTable(source: Uint8Array): Map<string, Pin> {
  const rows = decode(table, source, 'table of pins')
  if (rows.some(({ start, end, reference }) => end < start || reference.length !== (end > start ? 128 : 0)))
    throw new SkepError('MALFORMED', 'The table of pins has one that is not whole.')
  return new Map(rows.map(({ topic, ...pin }) => [topic, pin]))
}
