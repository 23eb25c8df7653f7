import type { Batch, ChainState } from './batch.js'

/** What the PostageStamp contract announces. It announces no expiry: that follows from the price. */
export type PostageEvent = { block: number } & (
  | { type: 'created'; batch: Omit<Batch, 'start'> }
  | { type: 'toppedUp'; batchId: string; value: bigint }
  | { type: 'diluted'; batchId: string; depth: number; value: bigint }
  | { type: 'priced'; price: bigint }
)

/** The state at a later block, if the price does not change on the way. */
export function advance(state: ChainState, block: number): ChainState {
  const { currentPrice } = state
  return { block, currentPrice, totalAmount: state.totalAmount + BigInt(block - state.block) * currentPrice }
}
