import { backoff, delay } from '@skep/internal/async'
import type { ChainState } from './batch.js'
import type { BatchStore } from './batch-store.js'

/** Where batches come from: a `LocalLedger`, or a `ContractListener`. */
export interface Chain {
  readonly batches: BatchStore
  /** Brings `batches` up to the present. */
  sync(options?: { signal?: AbortSignal }): Promise<ChainState>
}

/** How long and how often to follow a chain, and whom to tell. */
export interface FollowChainOptions {
  /** Ends the following, which then resolves. */
  signal: AbortSignal
  /** Milliseconds between rounds. 5,000 by default. */
  interval?: number
  /** Runs after each round; this is the place for `reserve.releaseExpired()`. */
  onSync?(state: ChainState): unknown
  /** Hears of each failed round. The next is tried after a back-off. */
  onError(error: unknown): void
}

/** Keeps a chain's batches up to date until `signal` aborts. */
export async function followChain(chain: Chain, options: FollowChainOptions): Promise<void> {
  const { signal, interval = 5000, onSync, onError } = options
  for (let failures = 0; !signal.aborted; ) {
    try {
      const state = await chain.sync({ signal })
      await onSync?.(state)
      failures = 0
    } catch (error) {
      if (signal.aborted) return
      failures++
      onError(error)
    }
    await delay(failures ? backoff(failures, { first: interval, longest: 60_000 }) : interval, signal).catch(() => {})
  }
}

/** Syncs if any of these batches is unknown, since it may have been bought after the last round. */
export async function catchUp(
  chain: Chain,
  batchIds: Iterable<string>,
  options: { signal?: AbortSignal } = {},
): Promise<void> {
  for (const id of new Set(batchIds)) {
    if ((await chain.batches.get(id)) !== undefined || (await chain.batches.hasExpired(id))) continue
    await chain.sync(options)
    return
  }
}
