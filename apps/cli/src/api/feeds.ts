/** What `skep feed` works on: a gateway's feeds, or the same calls on the store here. */
import type { FeedClient, FeedLocator } from '@skep/client'
import { SkepError } from '@skep/errors'
import { createEpochFeedManifest, type EpochFeedParams, EpochFeedReader, EpochFeedWriter } from '@skep/feeds/epoch'
import { openManifest } from '@skep/manifest'
import type { Store } from '@skep/store'

export type Feeds = Pick<FeedClient, 'createManifest' | 'info' | 'get' | 'update'>

export function localFeeds(store: Store): Feeds {
  async function find(locator: FeedLocator, signal?: AbortSignal): Promise<EpochFeedParams> {
    if (typeof locator !== 'string') return locator
    const feed = await (await openManifest(store, locator, { signal })).feed({ signal })
    if (feed?.type === 'epoch') return { user: feed.user, topic: feed.topic }
    throw new SkepError('INVALID_ARGUMENT', `${locator.slice(0, 64)} is not the manifest of an epoch feed.`, {
      fix: 'Give what "skep feed create" printed.',
    })
  }

  return {
    createManifest: (feed) => createEpochFeedManifest(store, feed),
    async info(locator, options) {
      const reader = new EpochFeedReader({ store, feed: await find(locator, options?.signal) })
      return { feed: { user: reader.user, topic: reader.topic }, epoch: await reader.nextEpoch(options) }
    },
    async get(locator, options) {
      return (await new EpochFeedReader({ store, feed: await find(locator, options?.signal) }).lookup(options))?.data
    },
    async update(locator, data, { signer, signal }) {
      const { feed, epoch } = await new EpochFeedWriter({ store, signer, feed: await find(locator, signal) }).update(
        data,
        { signal },
      )
      return { feed, epoch }
    },
  }
}
