/** The text of an invite, and the two messages that follow from it. docs/formats/spaces.md describes the bytes. */
import { sha256 } from '@noble/hashes/sha2.js'
import { SkepError } from '@skep/errors'
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { concatBytes, decodeTextFile, equalBytes } from '@skep/hex'
import type { Signer } from '@skep/secp256k1'
import * as zbase32 from '@skep/zbase32'
import { LONGEST_INVITE } from '../limits.js'
import { address, decode, encode, fixed, hash, list, mapped, oneOf, optional, struct } from './codec.js'
import { type Entrance, entrance, name } from './notes.js'
import { decodeSigned, encodeSigned, SIGNATURE_SIZE } from './signed.js'
import { type Statement, statement } from './statement.js'

/** What the text of an invite has. None of it opens anything. */
export interface Ticket {
  kind: 'space' | 'device'
  /** The id of the control log that it leads to. */
  log: string
  /** The person who made it, their device, and the key to seal a request to. */
  person: string
  device: string
  box: string
  seed: Uint8Array
  expires: number
}

/** Asks to be let in. It is signed by the device that asks. */
export interface Request {
  person: string
  /** The key to seal the answer to. */
  box: string
  /** That of the person, or for a device invite that of the device. */
  name: string
  /** For a space: the person's devices. */
  statements: readonly Statement[]
  /** For a device invite: the device's agreement to be linked. */
  consent?: Uint8Array
}

/** Why an invite did not let somebody in. */
export type Refusal = 'expired' | 'cancelled' | 'used' | 'full' | 'unlinked'

export interface Answer {
  entrance?: Entrance
  refusal?: Refusal
}

export const SEED_SIZE = 16
const PREFIX = 'skep0'
/** What a break leaves behind: mail's quoting and soft breaks, a page's hyphens and invisible marks, a link's escapes. */
const LINE_BREAKS = /=(?=\r?\n)|%(?:0a|0d|20)|[\s>\p{Cf}\p{Pd}]/giu
const CHECKSUM_SIZE = 4
const TICKET_SIZE = 2 + 32 + 20 + 20 + 32 + SEED_SIZE + 6
const TEXT_LENGTH = /* @__PURE__ */ zbase32.encodedLength(TICKET_SIZE + CHECKSUM_SIZE)

const ticket = /* @__PURE__ */ struct<Ticket>({
  kind: oneOf(['space', 'device']),
  log: hash,
  person: address,
  device: address,
  box: hash,
  seed: fixed(SEED_SIZE),
  expires: mapped(fixed(6), encodeTime, decodeTime),
})
const request = /* @__PURE__ */ struct<Request>({
  person: address,
  box: hash,
  name,
  statements: list(statement),
  consent: optional(fixed(SIGNATURE_SIZE)),
})
const answer = /* @__PURE__ */ struct<Answer>({
  entrance: optional(entrance),
  refusal: optional(oneOf(['expired', 'cancelled', 'used', 'full', 'unlinked'])),
})

/** Milliseconds as 6 bytes, the most significant first. */
export function encodeTime(time: number): Uint8Array {
  const high = time / 2 ** 32
  return Uint8Array.of(high >>> 8, high, time >>> 24, time >>> 16, time >>> 8, time)
}

export function decodeTime(bytes: Uint8Array): number {
  return bytes.reduce((time, byte) => time * 256 + byte, 0)
}

/** Lower-case letters and digits only, so that it fits anywhere in a link and a double click selects it. */
export function encodeTicket(value: Ticket): string {
  const bytes = encode(ticket, value)
  return PREFIX + zbase32.encode(concatBytes([bytes, checksumOf(bytes)]))
}

/** Finds the invite in a link or a message, in any case and wrapped over any lines. Errors never quote it. */
export function parseTicket(given: string | Uint8Array): Ticket {
  if (typeof given !== 'string' && !(given instanceof Uint8Array)) throw invalidArgument('The invite', 'text', given)
  checkLimit('length of an invite', given.length, LONGEST_INVITE)
  const text = typeof given === 'string' ? given : decodeTextFile(given, 'The invite')
  const [, ...parts] = text.replace(LINE_BREAKS, '').toLowerCase().split(PREFIX)
  if (parts.length === 0) throw damaged(`does not have "${PREFIX}", with which every invite starts`)
  const runs = parts.map((part) => (/^[a-z\d]*/.exec(part) as RegExpExecArray)[0].slice(0, TEXT_LENGTH))
  const body = runs.reduce((longest, run) => (run.length > longest.length ? run : longest))
  if (body.length < TEXT_LENGTH)
    throw damaged(`is cut short: ${TEXT_LENGTH - body.length} of its characters are missing`)
  const bytes = /[02lv]/.test(body) ? new Uint8Array(0) : zbase32.decode(body)
  const content = bytes.subarray(0, TICKET_SIZE)
  if (!equalBytes(checksumOf(content), bytes.subarray(TICKET_SIZE))) throw damaged('has a wrong or a missing character')
  return decode(ticket, content, 'invite')
}

/** @param about - The log and the invite, so that a request is good for no other. */
export function encodeRequest(value: Request, signer: Signer, about: readonly string[]): Promise<Uint8Array> {
  return encodeSigned(request, value, signer, about)
}

export function decodeRequest(bytes: Uint8Array, about: readonly string[]): Request & { author: string } {
  return decodeSigned(request, bytes, 'request to join', about)
}

export function encodeAnswer(value: Answer): Uint8Array {
  return encode(answer, value)
}

export function decodeAnswer(bytes: Uint8Array): Answer {
  return decode(answer, bytes, 'answer to a request')
}

function checksumOf(bytes: Uint8Array): Uint8Array {
  return sha256(bytes).subarray(0, CHECKSUM_SIZE)
}

function damaged(problem: string): SkepError {
  return new SkepError('INVALID_ARGUMENT', `The invite ${problem}.`, { fix: 'Copy it again, whole.' })
}
