import { unsupportedVersion } from '@skep/errors'
import { concatBytes, encodeUtf8 } from '@skep/hex'
import { parseJson, toJson } from '@skep/structure'

/** What tells one kind of list from another. */
export interface Codec<Value, Input = Value> {
  /** The name of the list's feed below the one that it is given, which is thus free for other structures too. */
  name: string
  /** Shares nothing with the value, which the caller may change before the write has its turn. */
  encode(value: Input): Uint8Array | string
  decode(payload: Uint8Array): Value
}

const VERSION = 1

export const chunkCodec: Codec<Uint8Array, Uint8Array | string> = {
  name: 'skep/chunk-list',
  encode: (value) => (value instanceof Uint8Array ? new Uint8Array(value) : value),
  decode: (payload) => payload,
}

/** `version ‖ JSON` */
export function dataCodec<T>(): Codec<T> {
  return {
    name: 'skep/data-list',
    encode: (value) => concatBytes([Uint8Array.of(VERSION), encodeUtf8(toJson(value, 'entry'))]),
    decode(payload) {
      if (payload[0] !== VERSION) throw unsupportedVersion('list entry', payload[0], VERSION)
      return parseJson(payload.subarray(1), 'The entry') as T
    },
  }
}
