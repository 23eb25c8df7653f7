import { singleOwnerAddress } from '@skep/chunk'
import type { Fork } from '@skep/store'
import type { FeedUpdate } from './payload.js'
import type { Updates } from './updates.js'

export interface FeedFork {
  index: number
  /** First the one that this store reads, then its rivals. */
  updates: FeedUpdate[]
}

/** The store's forks that are in this feed, by rising index. An address does not tell its index, so each is tried. */
export async function findForks({ store, identity, head }: Updates): Promise<(Fork & { index: number })[]> {
  const owned = new Map<string, Fork>()
  for await (const fork of store.forks.list()) {
    if (singleOwnerAddress(fork.current.data.subarray(0, 32), identity.user) === fork.address)
      owned.set(fork.address, fork)
  }
  const found = []
  for (let index = (await head.find({ local: true })) - 1; index >= 0 && found.length < owned.size; index--) {
    const fork = owned.get(identity.address(index))
    if (fork !== undefined) found.push({ ...fork, index })
  }
  return found.reverse()
}
