import type { HexInput } from '@skep/hex'
import type { Stamper } from '@skep/postage'
import type { Signer } from '@skep/secp256k1'
import type { Store } from '@skep/store'

/** Which Bee node to use, and how uploads are paid for. */
export interface BeeRemoteConfig {
  /** Bee's API, such as `http://localhost:1633`. */
  url: string | URL
  /** Sent with every request, such as `Authorization` for a proxy. */
  headers?: Readonly<Record<string, string>>
  /** The most requests that are under way at once. 16 by default. */
  concurrency?: number
  /** Milliseconds that the node may take over one request. 25,000 by default. */
  timeout?: number
  /** How often a request is repeated after a 429, a 5xx or a broken connection. 3 by default. */
  retries?: number

  /** Give `false` to send each chunk in a request of its own, also where the node has `/chunks/stream`. */
  stream?: boolean

  /** The batch that pays for uploads. Without this or a `stamper`, the remote only reads. */
  batch?: HexInput
  /** Stamps here, with the key of the batch's owner and not with the node's. `store` then records the slots in use. */
  signer?: Signer
  store?: Store
  /** In place of `batch`, `signer` and `store`, such as one with presigned stamps. */
  stamper?: Stamper
  /** Lets a mutable batch that is full evict its oldest chunks from Swarm. Otherwise it is refused like any other. */
  overwrite?: boolean
  /** The milliseconds between the polls of a watch, which double from `first` (500) to `longest` (10,000). */
  poll?: { first?: number; longest?: number }
  /**
   * The milliseconds between the looks that a connected store takes at the signed chunks which it sent, to notice one that
   * another device has replaced. They double from `first` (2,000), after a write, to `longest` (300,000).
   */
  recheck?: { first?: number; longest?: number }
}
