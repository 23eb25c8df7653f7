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
/** How many rivals one delivery may carry besides the chunks that were asked for. */
export const RIVALS_PER_DELIVERY = 1024
export const MOST_CHECKPOINTS = 64
/** A delivery of more bytes than this is bulk, and lets everything else go first. */
export const SMALL_DELIVERY = 32_768
/** Beyond this many bytes of messages that wait for one peer, it misses some. */
export const MESSAGE_BACKLOG: number = 512 << 10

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
  keeps: 64,
  forks: 16,
  findEnd: 64,
  publish: 1024,
  subscribe: 16_384,
} as const
