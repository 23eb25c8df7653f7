/** The ways to pay for an upload: the node stamps, a key here does, or a stamper that the caller made. */
import { isSkepError, SkepError } from '@skep/errors'
import {
  type Batch,
  type ChunkIdentity,
  createStamper,
  type Forecast,
  forecast,
  type Purchase,
  type Stamp,
  type Stamper,
  StampIssuer,
} from '@skep/postage'
import { BUCKET_DEPTH, batchNotFound, bucketOf, parseBatchId } from '@skep/postage/internal'
import type { Signer } from '@skep/secp256k1'
import type { RemoteCallOptions, Store } from '@skep/store'
import type { BeeRemoteConfig } from './config.js'
import type { BeeStamps } from './stamps.js'
import { WrapGuard } from './wrapping.js'

/** A forecast for one batch. */
export interface Quote extends Forecast {
  batch: Pick<Batch, 'id' | 'depth' | 'immutable'>
  /** Set if some of the chunks fall in a bucket whose count may have wrapped round. */
  wrapped?: true
}

export interface Payment {
  readonly batchId: string
  /** Unless it must be `exact`, a quote that fits may give any depth that does. */
  quote(chunks: readonly ChunkIdentity[], options: RemoteCallOptions & { exact: boolean }): Promise<Quote>
  /** `undefined` if the node is to stamp. */
  stamp(chunks: readonly ChunkIdentity[], options: RemoteCallOptions): Promise<Stamp[] | undefined>
}

export function choosePayment(
  stamps: BeeStamps,
  { batch, signer, store, stamper }: BeeRemoteConfig,
): Payment | undefined {
  if (stamper !== undefined && batch === undefined && signer === undefined)
    return byStamper(stamper.batch.id, async () => stamper)
  if (stamper === undefined && signer === undefined)
    return batch === undefined ? undefined : byNode(stamps, parseBatchId(batch))
  if (stamper === undefined && batch !== undefined && signer !== undefined && store !== undefined)
    return byKey(stamps, parseBatchId(batch), signer, store)
  throw new SkepError('INVALID_ARGUMENT', 'The options for paying do not go together.', {
    fix: 'Give a batch alone, a batch with a signer and a store, or a stamper alone.',
  })
}

/** Bee does not tell which chunks have a slot already, so each counts as new. */
function byNode(stamps: BeeStamps, batchId: string): Payment {
  const guard = new WrapGuard()
  let bucketDepth = BUCKET_DEPTH
  return {
    batchId,
    stamp: async (chunks) => void guard.count(chunks, bucketDepth),
    async quote(chunks, { signal, exact }) {
      const batch = await stamps.get(batchId, { signal })
      const { utilization, capacity, immutable } = batch
      bucketDepth = batch.bucketDepth
      // The list of buckets is 2 MB, and is not needed if the chunks would fit were every bucket the fullest. A mutable
      // batch must have a slot to spare, so that the guard has seen the counts before any bucket is full.
      const worst = forecast(chunks, { bucketDepth, used: () => utilization + Number(!immutable) })
      if (!exact && worst.depthNeeded <= batch.depth && guard.isSound(batch)) return { batch, ...worst }

      const counts = utilization === 0 ? new Map<number, number>() : await stamps.buckets(batchId, { signal })
      const doubtful = guard.doubtful(batch, counts)
      const used = (bucket: number): number => (doubtful.has(bucket) ? capacity : (counts.get(bucket) ?? 0))
      const wrapped = chunks.some(({ address }) => doubtful.has(bucketOf(address, bucketDepth)))
      return { batch, ...forecast(chunks, { bucketDepth, used }), ...(wrapped && { wrapped }) }
    },
  }
}

function byKey(stamps: BeeStamps, batchId: string, signer: Signer, store: Store): Payment {
  let known: Stamper | undefined
  return byStamper(batchId, async ({ signal, again }) => {
    if (known !== undefined && !again) return known
    const batch = await stamps.find(batchId, { signal })
    if (batch === undefined) throw batchNotFound(batchId)
    const stamper = createStamper({ issuer: new StampIssuer({ store, batch }), signer })
    if ((await findOwn(stamps, batchId, signal))?.utilization) {
      throw new SkepError('INVALID_ARGUMENT', `The Bee node stamps with batch ${batchId} too.`, {
        fix: "Two issuers would give out the same slots and evict each other's chunks: use a batch of its own for each.",
        details: { batchId, permanent: true },
      })
    }
    known = stamper
    return stamper
  })
}

function byStamper(
  batchId: string,
  load: (options: RemoteCallOptions & { again?: boolean }) => Promise<Stamper>,
): Payment {
  return {
    batchId,
    stamp: async (chunks, options) => (await load(options)).stamp(chunks),
    async quote(chunks, { signal }) {
      const stamper = await load({ signal })
      const needed = await stamper.forecast(chunks)
      // It may have been diluted meanwhile.
      const { batch } = needed.depthNeeded > stamper.batch.depth ? await load({ signal, again: true }) : stamper
      return { batch, ...needed }
    },
  }
}

/** A node that is not the user's own need not say what it has. */
function findOwn(stamps: BeeStamps, id: string, signal: AbortSignal | undefined): Promise<Purchase | undefined> {
  return stamps
    .get(id, { signal })
    .catch((error) => (isSkepError(error) && error.details.permanent ? undefined : Promise.reject(error)))
}
