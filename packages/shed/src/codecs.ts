import { SkepError } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import { concatBytes, decodeUtf8, encodeUtf8 } from '@skep/hex'

/** Turns values into bytes and back. As a key, a value sorts by its bytes. */
export interface Codec<T> {
  /** Recorded in the schema, and checked on every later opening. */
  readonly name: string
  /** The size of every encoding, if it is fixed. */
  readonly size?: number
  encode(value: T): Uint8Array
  decode(bytes: Uint8Array): T
}

export const bytes: Codec<Uint8Array> = { name: 'bytes', encode: (value) => value, decode: (value) => value }

export const string: Codec<string> = { name: 'string', encode: encodeUtf8, decode: (value) => decodeUtf8(value) }

/** No value, for an index that is only a set of keys. */
export const none: Codec<null> = { name: 'none', size: 0, encode: () => new Uint8Array(0), decode: () => null }

/** A safe, non-negative integer in eight big-endian bytes, so that keys sort by number. */
export const uint: Codec<number> = {
  name: 'uint',
  size: 8,
  encode(value) {
    const encoded = new Uint8Array(8)
    for (let rest = checkInteger('A uint', value), at = 7; rest > 0; rest = Math.floor(rest / 256)) {
      encoded[at--] = rest % 256
    }
    return encoded
  },
  decode: (encoded) => encoded.reduce((value, byte) => value * 256 + byte, 0),
}

/** Any JSON value. The type is taken on trust. */
export function json<T>(): Codec<T> {
  return {
    name: 'json',
    encode: (value) => encodeUtf8(JSON.stringify(value)),
    decode(encoded) {
      try {
        return JSON.parse(decodeUtf8(encoded))
      } catch (cause) {
        throw new SkepError('MALFORMED', 'A record in the database is damaged: it is not JSON.', { cause })
      }
    },
  }
}

/** Parts one after another, sorting by the first, then the second, and so on. All but the last need a fixed size. */
export function tuple<T extends unknown[]>(...parts: { [I in keyof T]: Codec<T[I]> }): Codec<T> {
  const codecs: Codec<unknown>[] = parts
  const loose = codecs.slice(0, -1).find((part) => part.size === undefined)
  if (loose !== undefined) {
    throw new SkepError(
      'INVALID_ARGUMENT',
      `The ${loose.name} codec has no fixed size, so it must come last in a tuple.`,
    )
  }
  return {
    name: `(${codecs.map((part) => part.name).join(',')})`,
    // Fewer values than parts give a prefix.
    encode: (values) => concatBytes(codecs.slice(0, values.length).map((part, i) => part.encode(values[i]))),
    decode(encoded) {
      let at = 0
      return codecs.map((part) => {
        const start = at
        at = part.size === undefined ? encoded.length : at + part.size
        return part.decode(encoded.subarray(start, at))
      }) as T
    },
  }
}
