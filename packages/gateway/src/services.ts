import type { Store } from '@skep/store'
import type { GatewayLimits } from './http/limits.js'
import type { Exchange } from './http/routes.js'
import type { RecentTags } from './recent-tags.js'

/** What every group of routes is made from. */
export interface Services {
  store: Store
  /** What a request writes to: the store or, where stamps are required, a view that pays from the batch that it names. */
  storeFor(exchange: Exchange): Promise<Store>
  limits: GatewayLimits
  recentTags: RecentTags
  /** The reference that a hash (in any case) or an ENS name in a URL stands for. */
  resolve(hashOrName: string, signal: AbortSignal): Promise<string>
  /** Has `task` run when the gateway closes, once its connections have ended. */
  onClose(task: () => unknown): void
}
