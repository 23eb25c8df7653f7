import type { Chunk } from '@skep/chunk'

/**
 * Somewhere else that has chunks: a peer, a Bee node or another store. The store checks all that it returns, and
 * sees to timeouts and retries. A failure that retrying cannot mend should be a `SkepError` with
 * `details.permanent`, so that `link.flushed()` reports it at once.
 */
export interface Remote {
  /** One result for each address. `undefined` means "I do not have it"; any doubt must reject. */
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
  /** Called when its link closes. */
  close?(): void | Promise<void>
}

export interface RemoteCallOptions {
  signal?: AbortSignal
}
