import { PAYLOAD_SIZE } from '@skep/chunk'

export const LONGEST_FRAME: number = 64 * PAYLOAD_SIZE
/** As many as fit in a frame when each is as large as can be, and has the largest attachment. */
export const CHUNKS_PER_FRAME = 48
export const LONGEST_ATTACHMENT = 1024
/** The most chunks that one request may name or carry. */
export const BATCH_SIZE = 1024
export const STREAMS_PER_PEER = 64
/** How many times a request may be passed on, unless the asker says otherwise. */
export const HOP_LIMIT = 16

/**
 * What one side may have unanswered at a time, for each kind of request. The asker waits for room, and the answerer
 * ends the connection of one who does not. This is the protocol's back-pressure, and what bounds a peer's memory.
 * Retrievals and pushes count chunks; the others count requests.
 */
export const BUDGETS = {
  retrieve: 4096,
  push: 4096,
  offer: 4,
  watch: 16_384,
  streamInfo: 4,
  getRange: 64,
} as const
