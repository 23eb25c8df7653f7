import { SkepError } from '@skep/errors'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** No such batch is known, or it has expired (`details.expired`). */
    BATCH_NOT_FOUND: true
    /** A chunk's bucket has no free slot. `details.depthNeeded` is the depth that would do. */
    BUCKET_FULL: true
    /** A stamp is for another bucket than that of its chunk. */
    STAMP_BUCKET_MISMATCH: true
    /** A stamp's slot is beyond those that its batch has paid for. */
    STAMP_INDEX_INVALID: true
    /** A stamp was not signed for this chunk by the owner of its batch. */
    STAMP_OWNER_MISMATCH: true
    /** A stamp's slot has been given to another chunk by a stamp that is at least as new. */
    STAMP_SUPERSEDED: true
    /** A chunk that needs a stamp has none. */
    STAMP_MISSING: true
    /** An account cannot pay for a batch or a top-up. */
    INSUFFICIENT_FUNDS: true
    /** A batch would have too little left per chunk to last the least time that is allowed. */
    INSUFFICIENT_VALIDITY: true
  }
}

/** Sending the same again cannot mend any of these, which `permanent` tells a link. */
export function postageError(
  code: SkepError['code'],
  problem: string,
  options: { fix?: string; details?: Record<string, unknown> } = {},
): SkepError {
  return new SkepError(code, problem, { fix: options.fix, details: { ...options.details, permanent: true } })
}

export function batchNotFound(batchId: string, expired = false): SkepError {
  return postageError('BATCH_NOT_FOUND', expired ? `Batch ${batchId} has expired.` : `There is no batch ${batchId}.`, {
    fix: expired ? 'Buy a new one.' : 'Check the id. A batch is unknown until it is confirmed, and after it expires.',
    details: { batchId, expired },
  })
}

export function stampMissing(address: string): SkepError {
  return postageError('STAMP_MISSING', `Chunk ${address} has no postage stamp.`, {
    fix: 'Stamp it with a batch that has not expired.',
    details: { address },
  })
}
