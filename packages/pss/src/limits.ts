/** The most bytes in one message. */
export const LARGEST_MESSAGE: number = 1 << 20
/** A message with its header, keys, signature and padding. */
export const LARGEST_ENVELOPE: number = LARGEST_MESSAGE + 1024

export const DEFAULT_TTL = 60_000
export const LONGEST_TTL = 300_000
/** How far a sender's clock may be ahead before its longest-lived messages are dropped. */
export const CLOCK_SKEW = 60_000

/** The bytes that may wait for one peer. */
export const QUEUE_SIZE: number = 4 << 20
/** The unexpired messages remembered. Above `soft`, only peers that brought fewer than `share` of them are heard. */
export const SEEN = { soft: 100_000, share: 400, hard: 200_000 } as const
/** Of public keys, of symmetric keys, and of topics that take handshakes. */
export const MOST_REGISTRATIONS = 4096
