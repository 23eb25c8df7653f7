import type { Chunk } from '@skep/chunk'
import type { Observable } from 'rxjs'
import type { PrivateSpace } from '../private-space.js'
import type { PutOptions, PutResult } from '../write.js'

/**
 * Somewhere else that has chunks: a peer, a Bee node or another store. The store checks all that it returns, and
 * sees to timeouts and retries. A failure that retrying cannot mend should be a `SkepError` with
 * `details.permanent`, so that `link.flushed()` reports it at once. Only the first three calls are needed.
 */
export interface Remote {
  /**
   * One result for each address. `undefined` means "I do not have it"; any doubt must reject. A remote that is out of
   * reach may reject with the code `UNREACHABLE`, and the store then reads as if it were not connected.
   */
  getMany(addresses: readonly string[], options: RemoteCallOptions): Promise<(Chunk | undefined)[]>
  /**
   * Resolves once all are safely stored there. They come in the order of writing, and none may become visible before
   * those ahead of it, except that content chunks may overtake each other.
   * @returns Optionally, the other signed chunks that the remote already had at any of these addresses.
   */
  // biome-ignore lint/suspicious/noConfusingVoidType: lets an implementation simply return nothing
  putMany(chunks: readonly Chunk[], options: RemoteCallOptions): Promise<readonly Chunk[] | void>
  /** Resolves when the remote has this chunk, at once if it does already. It waits until the signal aborts. */
  watch(address: string, options: RemoteCallOptions): Promise<Chunk>
  /**
   * A name for the data at the other end, which must change if that is wiped. It lets the store remember, across
   * restarts, what it has sent; without it, each connection starts from the first write. It is asked again after
   * every failure.
   */
  identify?(options: RemoteCallOptions): Promise<string>
  /** Called once by `store.connect`, for a remote with work of its own. The signal aborts when that link closes. */
  attach?(host: RemoteHost, options: { signal: AbortSignal }): void
  /** Called when its link closes. */
  close?(): void | Promise<void>
  /** Where it is, for people to read. A remote that was known at the same place under another id is forgotten. */
  readonly place?: string
  /** When data last moved, by `performance.now()`. Timeouts count from then, so a slow call is not taken for dead. */
  movedAt?(): number
  /**
   * Whether it still has all that it had confirmed when it gave these checkpoints. If not, everything is sent again.
   * With `untilLost` it answers only once the answer is `false`.
   */
  keeps?(checkpoints: readonly string[], options: RemoteCallOptions & { untilLost?: boolean }): Promise<boolean>
  /** Resolves to those of the content chunks that it lacks. It keeps the others, as if they had been put. */
  offer?(addresses: readonly string[], options: RemoteCallOptions): Promise<string[]>
  /** Waits until it knows of forks that it has not told of up to `cursor`, which is empty at first. */
  forks?(cursor: string, options: RemoteCallOptions): Promise<ForkNews>
  /** Searches for the end of a sequence feed on its side. `undefined` means that it cannot. */
  findEnd?(search: FeedSearch, options: RemoteCallOptions): Promise<FeedEnd | undefined>
  /** Passes on a message that is not stored, if it can at once. */
  publish?(message: TopicMessage): void
  /** The messages that it sees on a topic. It asks its own remotes for them too, up to `hops` links away. */
  subscribe?(topic: string, hops: number): Observable<TopicMessage>
}

/** What a remote may use of the store that it is attached to. */
export interface RemoteHost {
  readonly private: PrivateSpace
  hasMany(addresses: readonly string[]): Promise<boolean[]>
  putMany(chunks: readonly Chunk[], options?: PutOptions): Promise<PutResult>
}

/** A remote that wraps another should hand these on whole. */
export interface RemoteCallOptions {
  signal?: AbortSignal
  /** For a read: the caller would sooner go on without a remote that has fallen silent than wait for it. */
  impatient?: boolean
  /** For a read or a watch: takes the other signed chunks that the remote has at the addresses that it answers for. */
  onRivals?(rivals: readonly Chunk[]): void
  /**
   * For a write or an offer: takes text by which `keeps` can later tell whether that has been lost. It has the form
   * `series:mark`, and a checkpoint vouches for the earlier ones of its series.
   */
  onCheckpoint?(checkpoint: string): void
}

/** The addresses at which a remote has found rivals, and where to go on from. */
export interface ForkNews {
  addresses: readonly string[]
  cursor: string
}

/** A feed whose end is wanted. `user` and `topic` are in hex, without `0x`. */
export interface FeedSearch {
  user: string
  topic: string
  /** The length that the asker knows of. */
  from: number
  /** How many of the last updates, from `from` on, to send along. At least one is, if there are any. */
  tail: number
}

/** The length that a remote found, and the chunks of the last updates. */
export interface FeedEnd {
  length: number
  chunks: readonly Chunk[]
}

/** A message that is not stored, as it travels between stores. */
export interface TopicMessage {
  /** 16 random hex digits, by which a second copy is known. */
  id: string
  /** How many more times it may be passed on. */
  hops: number
  topic: string
  payload: Uint8Array
}
