import { getRecord } from '@skep/blobs/internal'
import { type Chunk, PAYLOAD_SIZE, readSingleOwnerChunk, SPAN_SIZE } from '@skep/chunk'
import { toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import type { ReadOptions, Store } from '@skep/store'
import type { Format } from './format.js'
import type { LogKey } from './keyring.js'
import { toUpdate, unwrap } from './payload.js'

/** Anything larger takes longer to carry than to ask for, and is fetched only when its turn comes. */
const LARGEST_AHEAD = 64 << 10

/**
 * Brings into the store what decoding an update will read: the rest of a long payload, and the blob that it refers to.
 * Done for many at once, that takes a round trip or two where decoding them in turn would take one for each. It is only a
 * hint, so whatever fails is left for the decoding to meet.
 */
export async function fetchAhead(
  { store, format, identity }: { store: Store; format: Format<unknown>; identity: { key: LogKey | undefined } },
  chunk: Chunk,
  options: ReadOptions,
): Promise<void> {
  try {
    const { wrapped } = readSingleOwnerChunk(chunk)
    const size = Number(viewOf(wrapped).getBigUint64(0, true))
    if (size > LARGEST_AHEAD || (size <= PAYLOAD_SIZE && !format.refers)) return
    if (size > PAYLOAD_SIZE && (await store.has(toHex(wrapped.subarray(SPAN_SIZE, SPAN_SIZE + 32))))) return
    const { reference } = toUpdate(0, await unwrap(store, wrapped, identity.key, options))
    if (!format.refers || reference === undefined || (await store.has(reference.slice(0, 64)))) return
    await getRecord(store, reference, { ...options, maxSize: LARGEST_AHEAD })
  } catch {}
}
