import { checkInteger } from '@skep/errors/internal'
import { toHex } from '@skep/hex'
import { checkSize, viewOf } from '@skep/internal/bytes'
import { hashChunks, hashChunksInParallel } from '@skep/keccak/swarm'
import { type Chunk, HASH_SIZE, PAYLOAD_SIZE, SPAN_SIZE } from './chunk.js'
import { type Provenance, proven } from './proven.js'

const CONTENT: Provenance = { kind: 'content' }

/**
 * Makes a content chunk from a copy of `payload`, which has up to 4096 bytes.
 * `span` is the payload's length unless the chunk is a parent in a file tree.
 *
 * @example
 * ```ts
 * const chunk = createContentChunk(encodeUtf8('foo'))
 * contentValidator.validate(chunk) // true
 * ```
 */
export function createContentChunk(payload: Uint8Array, options: { span?: number } = {}): Chunk {
  checkSize('The payload', payload, 0, PAYLOAD_SIZE)
  const span = checkInteger('The span', options.span ?? payload.length)
  const data = new Uint8Array(SPAN_SIZE + payload.length)
  viewOf(data).setBigUint64(0, BigInt(span), true)
  data.set(payload, SPAN_SIZE)
  return proven(contentAddress(data), data, CONTENT)
}

/**
 * Hashes many chunks, each given as `span ‖ payload`, faster than one by one.
 * The arrays are not copied and will not be hashed again, so they must not change afterwards.
 */
export function toContentChunks(datas: readonly Uint8Array[]): Chunk[] {
  return contentAddresses(datas).map((address, i) => proven(address, datas[i] as Uint8Array, CONTENT))
}

/** {@link toContentChunks} on worker threads, where that is quicker. */
export async function toContentChunksInParallel(datas: readonly Uint8Array[]): Promise<Chunk[]> {
  return toAddresses(await hashChunksInParallel(datas)).map((address, i) =>
    proven(address, datas[i] as Uint8Array, CONTENT),
  )
}

/** The address of `span ‖ payload`. The payload is hashed as if padded with zeros, so trailing zeros do not alter it. */
export function contentAddress(data: Uint8Array): string {
  return toHex(hashChunks([data]))
}

export function contentAddresses(datas: readonly Uint8Array[]): string[] {
  return toAddresses(hashChunks(datas))
}

function toAddresses(hashes: Uint8Array): string[] {
  const addresses: string[] = []
  for (let at = 0; at < hashes.length; at += HASH_SIZE) addresses.push(toHex(hashes.subarray(at, at + HASH_SIZE)))
  return addresses
}
