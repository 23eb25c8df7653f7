/** What is inside an update. docs/formats/feeds.md describes the bytes. */
import { type ChunkSource, parseReference, splitBlob } from '@skep/blobs'
import { getRecord } from '@skep/blobs/internal'
import { type Chunk, PAYLOAD_SIZE, SPAN_SIZE } from '@skep/chunk'
import { checkInteger, checkLimit, invalidArgument } from '@skep/errors/internal'
import { encodeUtf8, fromHex, type HexInput, toHex } from '@skep/hex'
import { allocateBytes, viewOf } from '@skep/internal/bytes'
import type { ReadOptions } from '@skep/store'
import type { LogKey } from './keyring.js'
import { checkText } from './values.js'

/** One signed entry of a feed. */
export interface FeedUpdate {
  /** Its place in the feed, from 0. */
  index: number
  /** The bytes that were written, whichever kind of update it is. */
  payload: Uint8Array
  /**
   * Set if the payload has the form of Bee's first generation: Unix seconds, then a reference.
   * Nothing marks that form, so 40 or 72 bytes of other data can have it by chance.
   */
  reference?: string
  /** Beside a `reference`: milliseconds since 1970, to the second. */
  timestamp?: number
}

/** An update to write: bytes or text, or a reference. `chunks` are stored with it, atomically and ahead of it. */
export type Draft = ({ payload: Uint8Array | string } | { reference: HexInput; timestamp?: number }) & {
  chunks?: readonly Chunk[]
}

/** An update that is ready to be signed: the chunk that it wraps, and those that must be there first. */
export interface Part {
  wrapped: Uint8Array
  chunks: readonly Chunk[]
}

const LARGEST_PAYLOAD = 32 << 20
/** Sealing adds no more than this. */
const SEAL_SIZE = 1024
/** Times beyond this, some 35,000 years, are taken for other data. */
const LATEST_TIMESTAMP = 1000 * 2 ** 40 - 1

/** The bytes that a draft stands for. */
export function payloadOf(draft: Draft): Uint8Array {
  if ('reference' in draft) {
    const payload = fromHex('00'.repeat(8) + parseReference(draft.reference))
    const timestamp = checkInteger('timestamp', draft.timestamp ?? Date.now(), { max: LATEST_TIMESTAMP })
    viewOf(payload).setBigUint64(0, BigInt(timestamp) / 1000n)
    return payload
  }
  const payload =
    typeof draft.payload === 'string' ? encodeUtf8(checkText(draft.payload, 'The payload')) : draft.payload
  if (!(payload instanceof Uint8Array)) throw invalidArgument('The payload', 'bytes or text', payload)
  checkLimit('size of a feed payload', payload.length, LARGEST_PAYLOAD)
  return payload
}

export function toUpdate(index: number, payload: Uint8Array): FeedUpdate {
  const timestamp = isReferenceSize(payload.length) ? 1000 * Number(viewOf(payload).getBigUint64(0)) : Infinity
  return timestamp > LATEST_TIMESTAMP
    ? { index, payload }
    : { index, payload, timestamp, reference: toHex(payload.subarray(8)) }
}

/** An update wraps the root of its payload's tree. */
export function wrap(draft: Draft, payload: Uint8Array, key: LogKey | undefined): Part {
  const given = draft.chunks ?? []
  const { content, chunks: attached } = key?.seal(payload, given) ?? { content: payload, chunks: given }
  // Bee takes a payload of a reference's size for data only if it finds the wrapped chunk on its own too.
  const standsAlone = isReferenceSize(content.length) && (key !== undefined || !('reference' in draft))
  if (content.length > PAYLOAD_SIZE || standsAlone) {
    const { chunks } = splitBlob(content)
    return {
      wrapped: (chunks.at(-1) as Chunk).data,
      chunks: attached.concat(standsAlone ? chunks : chunks.slice(0, -1)),
    }
  }
  // Signing copies it.
  const wrapped = allocateBytes(SPAN_SIZE + content.length)
  wrapped.set([content.length & 255, content.length >> 8])
  wrapped.set(content, SPAN_SIZE)
  return { wrapped, chunks: attached }
}

export async function unwrap(
  store: ChunkSource,
  wrapped: Uint8Array,
  key: LogKey | undefined,
  options: ReadOptions,
): Promise<Uint8Array> {
  // Most updates are one chunk, which would be hashed for nothing if it were read as a blob.
  const size = wrapped.length - SPAN_SIZE
  const isWhole = size >= 0 && size <= PAYLOAD_SIZE && viewOf(wrapped).getBigUint64(0, true) === BigInt(size)
  const content = isWhole
    ? new Uint8Array(wrapped.subarray(SPAN_SIZE))
    : await getRecord(store, { root: wrapped }, { ...options, maxSize: LARGEST_PAYLOAD + (key ? SEAL_SIZE : 0) })
  return key ? key.open(content, options) : content
}

function isReferenceSize(length: number): boolean {
  return length === 40 || length === 72
}
