import { splitBlob } from '@skep/blobs'
import type { PutOptions, Store } from '@skep/store'
import { type EpochFeedParams, holdOf, parseFeed } from './feed.js'

/**
 * Stores the JSON manifest that Swarm 0.5 would make for a feed, in the feed's own hold by default, and resolves to its
 * reference. `readFeedManifest` in `@skep/feeds` reads it.
 */
export async function createEpochFeedManifest(
  store: Store,
  params: EpochFeedParams,
  options: Pick<PutOptions, 'hold' | 'tag'> = {},
): Promise<string> {
  const feed = parseFeed(params)
  // The order of the keys is part of the reference.
  const entry = {
    contentType: 'application/bzz-feed',
    mod_time: '0001-01-01T00:00:00Z',
    feed: { topic: `0x${feed.topic}`, user: feed.user },
  }
  const { reference, chunks } = splitBlob(JSON.stringify({ entries: [entry] }), { format: 'swarm-0.5' })
  const { hold = holdOf(feed), tag } = options
  await store.putMany(chunks, { hold, tag })
  return reference
}
