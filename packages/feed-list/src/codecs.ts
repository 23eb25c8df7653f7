import { messageOf, SkepError, unsupportedVersion } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { concatBytes, decodeUtf8, encodeUtf8 } from '@skep/hex'

/** What tells one kind of list from another. */
export interface Codec<Value, Input = Value> {
  /** The name of the list's feed below the one that it is given, which is thus free for other structures too. */
  name: string
  encode(value: Input): Uint8Array | string
  decode(payload: Uint8Array): Value
}

const VERSION = 1

export const chunkCodec: Codec<Uint8Array, Uint8Array | string> = {
  name: 'skep/chunk-list',
  encode: (value) => value,
  decode: (payload) => payload,
}

/** `version ‖ JSON` */
export function dataCodec<T>(): Codec<T> {
  return {
    name: 'skep/data-list',
    encode: (value) => concatBytes([Uint8Array.of(VERSION), encodeUtf8(stringify(value))]),
    decode(payload) {
      if (payload[0] !== VERSION) throw unsupportedVersion('list entry', payload[0], VERSION)
      const text = decodeUtf8(payload.subarray(1), 'The entry')
      try {
        return JSON.parse(text)
      } catch (cause) {
        throw new SkepError('MALFORMED', 'The entry is not JSON.', { cause })
      }
    },
  }
}

function stringify(value: unknown): string {
  let text: string | undefined
  try {
    text = JSON.stringify(value)
  } catch (cause) {
    throw new SkepError('INVALID_ARGUMENT', `The entry cannot be written as JSON: ${messageOf(cause)}.`, { cause })
  }
  if (text === undefined) throw invalidArgument('The entry', 'a JSON value', value)
  return text
}
