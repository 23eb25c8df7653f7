/** The little content that a control log has itself: names, and an account's list of spaces. It is under epoch keys. */
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { checkText } from '@skep/structure/internal'
import { LONGEST_NAME } from '../limits.js'
import {
  address,
  decode,
  encode,
  type Field,
  fixed,
  flag,
  hash,
  list,
  mapped,
  optional,
  struct,
  text,
  uint,
} from './codec.js'
import type { Place } from './operation.js'

/** Where a control log is, with some of its operations, from which a newcomer finds all the others. */
export interface Entrance extends Place {
  heads: readonly string[]
}

/** Puts a space on an account's list, or takes it off. */
export interface Listing {
  entrance: Entrance
  isListed: boolean
}

export interface Name {
  /** The id of a person, a device or a space. */
  of: string
  text: string
  /** When it was chosen. A name is copied between an account and a space only over an older one. */
  at: number
}

export interface Notes {
  names: readonly Name[]
  listing?: Listing
}

export const entrance: Field<Entrance> = /* @__PURE__ */ struct<Entrance>({
  locator: fixed(32),
  owner: address,
  heads: list(hash),
})

export const name: Field<string> = /* @__PURE__ */ mapped(text, (value) => value, checkName)

const notes = /* @__PURE__ */ struct<Notes>({
  names: list(struct<Name>({ of: text, text: name, at: uint })),
  listing: optional(struct<Listing>({ entrance, isListed: flag })),
})

export function checkName(value: string): string {
  if (typeof value !== 'string') throw invalidArgument('The name', 'text', value)
  checkLimit('length of a name in a space', value.length, LONGEST_NAME)
  return checkText(value, 'The name')
}

export function encodeNotes(value: Notes): Uint8Array {
  return encode(notes, value)
}

export function decodeNotes(plain: Uint8Array): Notes {
  return decode(notes, plain, 'note')
}
