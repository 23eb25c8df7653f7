import type { Chain, Reserve } from '@skep/postage'
import type { KeySigner } from '@skep/secp256k1'

/** How the gateway answers Bee's routes. docs/bee-api.md describes them. */
export interface BeeApiOptions {
  /** The node's account, which buys batches and signs stamps. By default, a key that is kept in the store. */
  signer?: KeySigner
  /**
   * Where batches come from: by default, a `LocalLedger` in the store. Only a local ledger sells them, and any other
   * chain must be kept up to date with `followChain`.
   */
  chain?: Chain
  /** Requires stamps: every route then writes through this reserve, and nothing is kept for longer than it is paid for. */
  reserve?: Reserve
  /** The level of erasure coding, 0 to 4, for an upload that names none. 0 by default; Bee 2.8.1 has 1. */
  redundancy?: number
  /**
   * Whether the store sends uploads on to a remote, whose confirmation tags then count and direct uploads wait for.
   * Otherwise this node is the whole network, and what it has stored is synced.
   */
  forwards?: boolean
  /** The node's place in a network, if it has one. A `SkepNode` will do. */
  node?: NetworkView
}

/** What Bee's status routes show of a node. The result of `startNode` is one. */
export interface NetworkView {
  readonly overlay: string
  readonly addresses: readonly string[]
  readonly hive: { readonly depth: number }
  contacts(): readonly { readonly overlay: string; readonly role: 'member' | 'client' }[]
}
