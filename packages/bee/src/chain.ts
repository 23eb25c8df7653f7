import { BatchStore, batchToJson, type Chain, type ChainState } from '@skep/postage'
import type { RemoteCallOptions, Store } from '@skep/store'
import type { BeeRemote } from './remote.js'

/** The node whose batches to follow, and the store to keep them in. */
export interface BeeChainConfig {
  store: Store
  remote: BeeRemote
  /** Keeps apart the chains that one store follows: a batch that this node does not list counts as expired. */
  name: string
}

/**
 * The batches that another node knows, taken on trust from its `/batches`. This is how several Skep nodes share the
 * local ledger of one of them.
 */
export class BeeChain implements Chain {
  readonly batches: BatchStore
  readonly #remote: BeeRemote

  constructor(config: BeeChainConfig) {
    const { store, remote, name } = config
    this.batches = new BatchStore({ store, name })
    this.#remote = remote
  }

  async sync(options: RemoteCallOptions = {}): Promise<ChainState> {
    const { stamps } = this.#remote
    // In this order, so that a batch which the list lacks cannot have been bought by that block.
    const { block, totalAmount, currentPrice } = await stamps.chainState(options)
    const batches = (await stamps.all(options)).map(batchToJson)
    const amounts = { totalAmount: String(totalAmount), currentPrice: String(currentPrice) }
    return this.batches.restore({ version: 1, chain: this.batches.name, block, ...amounts, batches })
  }
}
