import { splitBlob } from '@skep/blobs'
import { getRecord } from '@skep/blobs/internal'
import { SkepError, unsupportedVersion } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { concatBytes, encodeUtf8 } from '@skep/hex'
import type { ReadOptions, Store } from '@skep/store'
import { type Draft, type FeedUpdate, parseJson, toJson } from '@skep/structure'
import { checkText } from '@skep/structure/internal'

/** What tells one kind of list from another. */
export interface Codec<Value, Input = Value> {
  /** The name of the list's feed below the one that it is given, which is thus free for other structures too. */
  name: string
  /** Shares nothing with the value, which the caller may change before the write has its turn. */
  encode(value: Input): Uint8Array | string
  decode(payload: Uint8Array): Value
  /** The same kind of list as Erebos keeps it. */
  erebos: {
    draft(value: Input): Draft
    read(update: FeedUpdate, store: Store, options: ReadOptions): Value | Promise<Value>
  }
}

const VERSION = 1
const LARGEST_ENTRY = 32 << 20

export const chunkCodec: Codec<Uint8Array, Uint8Array | string> = {
  name: 'skep/chunk-list',
  encode: (value) => (value instanceof Uint8Array ? new Uint8Array(value) : value),
  decode: (payload) => payload,
  erebos: {
    draft: (value) => ({ payload: chunkCodec.encode(checkText(value, 'The entry')) }),
    read: ({ payload }) => payload,
  },
}

/** An update is `version ‖ JSON`. For Erebos it is the reference of a blob with the JSON. */
export function dataCodec<T>(): Codec<T> {
  return {
    name: 'skep/data-list',
    encode: (value) => concatBytes([Uint8Array.of(VERSION), encodeUtf8(toJson(value, 'entry'))]),
    decode(payload) {
      if (payload[0] !== VERSION) throw unsupportedVersion('list entry', payload[0], VERSION)
      return parseJson(payload.subarray(1), 'The entry') as T
    },
    erebos: {
      draft(value) {
        const json = encodeUtf8(toJson(value, 'entry'))
        checkLimit('size of a feed payload', json.length, LARGEST_ENTRY)
        return splitBlob(json, { format: 'swarm-0.5' })
      },
      async read({ reference }, store, options) {
        if (reference === undefined) throw new SkepError('MALFORMED', 'It does not name an entry.')
        return parseJson(await getRecord(store, reference, { ...options, maxSize: LARGEST_ENTRY }), 'The entry') as T
      },
    },
  }
}
