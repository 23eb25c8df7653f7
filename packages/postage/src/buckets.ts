/** Whether chunks fit in a batch. Addresses choose their buckets, so one bucket is full long before the batch is. */
import { type Chunk, contentValidator, parseAddress, singleOwnerValidator } from '@skep/chunk'
import { classifyChunks } from '@skep/chunk/internal'
import type { SkepError } from '@skep/errors'
import { type Batch, BUCKET_DEPTH } from './batch.js'
import { postageError } from './errors.js'

/** What an issuer knows of a chunk. Stamping the same identity again takes no new slot. */
export interface ChunkIdentity {
  address: string
  /** The address of a content chunk, and `keccak256(address ‖ wrapped address)` for a signed one. */
  identity: string
}

/** A chunk, or its identity. A bare `{ address }` is its own identity. */
export type Stampable = Chunk | ChunkIdentity | { address: string }

/** What stamping some chunks would do to a batch. */
export interface Forecast {
  /** The chunks that need a new slot. */
  chunks: number
  /** The least depth at which no bucket overflows, counting what it already has. */
  depthNeeded: number
}

/** The bucket of an address in lower-case hex: its first `bucketDepth` bits. */
export function bucketOf(address: string, bucketDepth: number): number {
  return Math.floor(Number.parseInt(address.slice(0, 8), 16) / 2 ** (32 - bucketDepth))
}

/** The identities of valid chunks. */
export function identifyChunks(chunks: readonly Stampable[]): ChunkIdentity[] {
  const whole = chunks.filter((chunk) => 'data' in chunk)
  const verdicts = classifyChunks(whole, [contentValidator])
  const signed = new Set<Stampable>(whole.filter((_, i) => verdicts[i] === undefined))
  return chunks.map((chunk) => {
    const address = parseAddress(chunk.address)
    if ('identity' in chunk) return { address, identity: parseAddress(chunk.identity) }
    return { address, identity: (signed.has(chunk) && singleOwnerValidator.identity?.(chunk as Chunk)) || address }
  })
}

/** The depth that distinct chunks need: in a new batch, or in one whose buckets have `used` slots taken. */
export function forecast(
  chunks: readonly { address: string }[],
  options: { bucketDepth?: number; used?(bucket: number): number } = {},
): Forecast {
  const { bucketDepth = BUCKET_DEPTH, used } = options
  const counts = new Map<number, number>()
  // The contract sells no batch with fewer than two slots to a bucket.
  let fullest = 2
  for (const { address } of chunks) {
    const bucket = bucketOf(parseAddress(address), bucketDepth)
    const count = (counts.get(bucket) ?? used?.(bucket) ?? 0) + 1
    counts.set(bucket, count)
    fullest = Math.max(fullest, count)
  }
  return { chunks: chunks.length, depthNeeded: bucketDepth + Math.ceil(Math.log2(fullest)) }
}

/** The error for a batch that is too shallow for a forecast. */
export function bucketFull(batch: Pick<Batch, 'id' | 'depth'>, { chunks, depthNeeded }: Forecast): SkepError {
  const what = chunks === 1 ? 'one more chunk needs' : `${chunks} more chunks need`
  return postageError(
    'BUCKET_FULL',
    `A bucket of batch ${batch.id} would overflow: it has depth ${batch.depth}, and ${what} depth ${depthNeeded}.`,
    {
      fix: `Dilute it to depth ${depthNeeded}, or go on with another batch.`,
      details: { batchId: batch.id, depth: batch.depth, depthNeeded },
    },
  )
}
