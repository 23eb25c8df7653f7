import { isSkepError } from '@skep/errors'
import type { ReadOptions, Store } from '@skep/store'
import { askForEnd, unreachable } from '@skep/store/internal'
import type { Head } from './head.js'
import type { FeedIdentity } from './identity.js'

export interface Searched {
  store: Store
  identity: FeedIdentity
  head: Head
}

/**
 * The length of a feed, and whether any remote was heard on that. Remotes that can search on their side are left to, which
 * takes one round trip and brings the last `tail` updates along.
 */
export async function searchEnd(
  { store, identity, head }: Searched,
  options: ReadOptions,
  tail = 1,
): Promise<{ length: number; isAnswered: boolean }> {
  const here = async (): Promise<{ length: number; isAnswered: boolean }> => ({
    length: await head.find({ local: true }),
    isAnswered: false,
  })
  if (options.local || !store.connected) return here()
  for (;;) {
    const search = { user: identity.user.slice(2), topic: identity.topic, from: (await here()).length, tail }
    const found = await askForEnd(store, search, (index) => identity.address(index), options)
    if (found === undefined) break
    await head.raise(found.length)
    // One remote may have what follows the end that another has found.
    if (found.answers < 2 || found.length === search.from)
      return { length: found.length, isAnswered: found.answers > 0 }
  }
  try {
    return { length: await head.find({ ...options, sure: true }), isAnswered: true }
  } catch (error) {
    if (isSkepError(error, 'UNREACHABLE')) return here()
    throw error
  }
}

/**
 * For a read with `sure` that has found no updates. What a remote has said is noted, so that it also holds offline.
 * @throws {@link SkepError} `UNREACHABLE` if none has ever said that the feed is empty.
 */
export async function confirmEmpty({ store, identity }: Searched, isAnswered: boolean): Promise<void> {
  const key = `skep/feed-empty/${identity.path}`
  if (await store.private.get(key)) return
  if (!isAnswered) throw unreachable()
  // The answer stands even if the disk does not take the note.
  await store.private.put(key, Uint8Array.of(1)).catch(() => {})
}
