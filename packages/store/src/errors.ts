import { SkepError } from '@skep/errors'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** A chunk that is needed is neither here nor on any connected remote. */
    CHUNK_MISSING: true
    /** The copy of a chunk in this store is damaged, and no remote had a good one. */
    CHUNK_CORRUPT: true
    /** A chunk from outside matches neither its address nor a signature. */
    CHUNK_INVALID: true
    /** A signed chunk's address is taken. */
    SLOT_TAKEN: true
    /** A remote failed, so it is not known whether it has a chunk. */
    REMOTE_FAILED: true
    /** No remote could be asked, so it is not known whether something exists. Only a read with `sure` says so. */
    UNREACHABLE: true
  }
}

/** The error for a chunk that something needs and nobody has. */
export function chunkMissing(address: string): SkepError {
  return new SkepError('CHUNK_MISSING', `Chunk ${address} is not in this store or on a connected remote.`, {
    fix: 'Connect to a remote that has it, then read again.',
    details: { address },
  })
}

export function chunkCorrupt(address: string): SkepError {
  return new SkepError('CHUNK_CORRUPT', `The stored copy of chunk ${address} is damaged.`, {
    fix: 'Connect to a remote that has it, or store the same content again. A repair lists all that is lost.',
    details: { address },
  })
}

export function chunkInvalid(address: string): SkepError {
  return new SkepError(
    'CHUNK_INVALID',
    `The bytes given for chunk ${address} match neither its hash nor a signature.`,
    {
      details: { address },
    },
  )
}

export function slotTaken(address: string): SkepError {
  return new SkepError('SLOT_TAKEN', `A signed chunk is already stored at ${address}.`, {
    fix: 'Write to the next free index.',
    details: { address },
  })
}

export function storeClosed(): SkepError {
  return new SkepError('CLOSED', 'The store is closed.', { fix: 'Open it again to use it.' })
}

export function unreachable(): SkepError {
  return new SkepError('UNREACHABLE', 'This is not in the store, and no remote could be asked for it.', {
    fix: 'Read again once one is connected.',
  })
}
