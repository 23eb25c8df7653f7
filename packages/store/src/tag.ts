/** Counts the chunks of one upload on their way from here to a remote. */
export interface Tag {
  /** A random number of 32 bits. */
  uid: number
  name: string
  /** In milliseconds since 1970. */
  startedAt: number
  /** How many chunks there will be, or 0 while that is not known. */
  total: number
  /** Chunks that were made. */
  split: number
  /** Those that were here already. They do not count as sent or synced. */
  seen: number
  /** Those that are stored here, new or not. */
  stored: number
  /** Those that were handed to a remote. */
  sent: number
  /** Those that a remote has confirmed. */
  synced: number
  /** The reference of the finished upload. */
  address?: string
}
