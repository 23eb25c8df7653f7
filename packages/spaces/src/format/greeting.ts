/** One message of a presence. docs/formats/spaces.md describes the bytes. */
import { isSkepError } from '@skep/errors'
import { encodeUtf8, fromHex, toHex } from '@skep/hex'
import { parseJson } from '@skep/structure'
import { decode, encode, fixed, flag, mapped, optional, struct, text, uint } from './codec.js'

export interface Greeting {
  /** 8 bytes, in hex. */
  session: string
  /** Rises with each message of the session. */
  count: number
  /** Whether the others should say what they show. */
  asks: boolean
  /** Without it, the session shows nothing. */
  json?: string
}

const greeting = /* @__PURE__ */ struct<Greeting>({
  session: mapped(fixed(8), fromHex, toHex),
  count: uint,
  asks: flag,
  json: optional(text),
})

export function encodeGreeting(value: Greeting): Uint8Array {
  return encode(greeting, value)
}

/** Gives `undefined` for a malformed one, which is no more worth a report than a lost one. */
export function decodeGreeting(bytes: Uint8Array): (Greeting & { state: unknown }) | undefined {
  try {
    const value = decode(greeting, bytes, 'presence')
    return { ...value, state: value.json === undefined ? undefined : parseJson(encodeUtf8(value.json)) }
  } catch (error) {
    if (!isSkepError(error)) throw error
    return undefined
  }
}
