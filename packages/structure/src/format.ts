/** What a structure tells the layer about its records. */
import type { ReadOptions } from '@skep/store'
import type { Draft, FeedUpdate } from './payload.js'

/** A record, and its place in its writer's log. */
export interface Recorded<T> {
  index: number
  value: T
}

/** Which records to read. */
export interface IterateOptions extends ReadOptions {
  /** The lowest index. 0 by default. */
  from?: number
  /** The index to stop before. By default, the length when iteration begins. */
  to?: number
  /** Goes from the highest index to the lowest. */
  reverse?: boolean
}

/** Where to begin following. */
export interface FollowOptions extends ReadOptions {
  /** The first index. 0 by default; pass `await reader.length()` for new updates only. */
  from?: number
}

/** How to write. With `local`, even the first write does not ask the remotes where the feed ends. */
export interface AppendOptions extends Omit<ReadOptions, 'hold'> {
  /** The uid of an upload tag that counts the chunks. */
  tag?: number
}

/** An index for which one key signed different updates. */
export interface FeedFork {
  index: number
  /** First the one that this store reads, then its rivals. */
  updates: FeedUpdate[]
}

/** What a structure's records are, and how they combine. Only `decode` is needed. */
export interface Format<T> {
  /** Puts the log in a feed of this name below the one that the app names, which other structures can then use too. */
  name?: string
  /** Throws a `MALFORMED` error for a record that its writer got wrong. It may read the blobs that the record names. */
  decode(update: FeedUpdate, options: ReadOptions): T | Promise<T>
  /** Set if each update's `reference` is a blob that readers go on to read. Over a network, those are fetched ahead. */
  refers?: boolean
  /** How many of the records just before this one are needed to make sense of it. 0 marks a snapshot. */
  needs?(record: T): number
  /**
   * Joins the sides of a fork, for records that depend on one another. Without it, those that lose their index are
   * appended again as they are. It may be given the same sides more than once, so it must not add what is there.
   */
  merge?(divergence: Divergence<T>, options: ReadOptions): Promise<Merged<T>>
  /**
   * @internal For records that mean something else once a fork between `from` and `to` is settled. A follower gets what
   * this gives after the records up to `to`.
   */
  recap?(range: { from: number; to: number }, options: ReadOptions): Promise<T | undefined>
  /** Appends the records that lose their index again although there is a `merge`, ahead of what that gives. */
  repeats?: boolean
  /**
   * Reads into `options.hold` the data that `decode` does not, for the log up to `to`. That for the log up to `from` is
   * held already. Unless `isWhole`, only what the next write needs is wanted.
   */
  keep?(extent: { from: number; to: number; isWhole: boolean }, options: ReadOptions & { hold: string }): Promise<void>
  /** Leaves a dropped log in the cache, so that a later write goes on from it if it is still whole. */
  lingers?: boolean
}

/** The part of a log that was written on more than one device. */
export interface Divergence<T> {
  /** All devices had the same records below this index. */
  from: number
  /** The index of the first record that `merge` gives. */
  to: number
  /** Every record from `from` on, by index, each once and the winner first. `isForked` says that it had rivals. */
  steps(): AsyncGenerator<{ index: number; values: T[]; isForked: boolean }>
  /** The records that a device may take for the latest. The first is the one that readers will see. */
  tips: T[]
  /** The records that are appended again, with their new indexes. */
  repeated: Recorded<T>[]
  /** The log as readers will see it, without what is to be appended. */
  iterate(options: IterateOptions): AsyncGenerator<Recorded<T>>
}

/** How a structure joins the sides of a fork. */
export interface Merged<T> {
  /** What to append. Give none only if every one of the `tips` has all that was written. */
  drafts: readonly Draft[]
  /** Picks the records that readers must pass over from now on, because the drafts have them again. */
  hides?(record: T): boolean
}
