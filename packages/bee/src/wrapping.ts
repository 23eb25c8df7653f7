import { SkepError } from '@skep/errors'
import type { Purchase } from '@skep/postage'
import { bucketOf } from '@skep/postage/internal'

type Counts = ReadonlyMap<number, number>

/**
 * When a bucket of a mutable batch is full, Bee sets its counter back to zero and gives out the same slots again. From then
 * on a low count may be that of a full bucket. Only the batch's `utilization`, which never falls, shows that this may have
 * happened, and it does not say where. So once it does, a bucket is trusted only if it is empty, or if its count is what
 * this remote's own chunks have made it.
 */
export class WrapGuard {
  /** What each bucket should count, as long as nobody else stamps. Missing if no sound counts were ever seen. */
  #expected: Map<number, number> | undefined
  /** The utilization at which the counts were last seen to be sound. */
  #soundAt: number | undefined

  /** Whether the batch's `utilization` bounds every bucket, so that the counts need not be fetched. */
  isSound({ immutable, utilization, capacity }: Purchase): boolean {
    if (immutable) return true
    // A bucket that wrapped before the batch was diluted has left the capacity of that time: a power of two.
    const wasCapacity = utilization >= 2 && Number.isInteger(Math.log2(utilization))
    return utilization < capacity && (!wasCapacity || utilization === this.#soundAt)
  }

  /** The buckets whose slots may all be in use although their count is lower. */
  doubtful({ immutable, utilization, capacity }: Purchase, counts: Counts): Set<number> {
    if (immutable) return new Set()
    const fullest = [...counts.values()].reduce((a, b) => Math.max(a, b), 0)
    if (utilization < capacity && fullest >= utilization) {
      this.#expected = new Map(counts)
      this.#soundAt = utilization
      return new Set()
    }
    const isDoubtful = ([bucket, count]: [number, number]): boolean =>
      count < capacity && count !== this.#expected?.get(bucket)
    return new Set([...counts].filter(isDoubtful).map(([bucket]) => bucket))
  }

  /** Notes chunks that the node is about to stamp. */
  count(chunks: readonly { address: string }[], bucketDepth: number): void {
    for (const { address } of this.#expected ? chunks : []) {
      const bucket = bucketOf(address, bucketDepth)
      this.#expected?.set(bucket, (this.#expected.get(bucket) ?? 0) + 1)
    }
  }
}

/** Diluting is no remedy here: Bee would go on from the low count, through slots that are in use. */
export function mayEvict(batch: { id: string; depth: number }, depthNeeded: number): SkepError {
  const problem = `Mutable batch ${batch.id} has had a full bucket, so more chunks may evict earlier ones from Swarm.`
  return new SkepError('BUCKET_FULL', problem, {
    fix: 'Go on with another batch, or allow that with "overwrite".',
    details: { batchId: batch.id, depth: batch.depth, depthNeeded, wrapped: true, permanent: true },
  })
}
