import type { Resolver } from '@skep/gateway/ens'
import type { SkepNode } from '@skep/network/node'
import type { Pss } from '@skep/pss'
import type { Store } from '@skep/store'

/** A running `skep node`, as the commands that it runs see it in `context.daemon`. */
export interface Daemon {
  store: Store
  node: SkepNode
  pss: Pss
  /** The URL of its HTTP port. */
  http: string
  /** Looks up ENS names with its `--ens-api`. */
  resolve: Resolver
}

/** The process that holds a data folder: a node, or else one that stays only to serve FUSE mounts. */
export interface Host {
  store: Store
  daemon?: Daemon
}
