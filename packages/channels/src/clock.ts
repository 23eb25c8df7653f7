/** The time of a post that names none. */
import { nextTimestamp } from '@skep/structure'
import { horizon, unlessUnavailable } from '@skep/structure/internal'
import type { Channel } from './channel.js'
import { type Stamp, stampOf } from './ids.js'
import { View } from './view.js'
import { eras, type IdRange } from './window.js'

/** It sorts after all that this store has posted or read in the channel, but for entries from a wrong clock. */
export async function defaultTime(channel: Channel, author: string, maxSize: number | undefined): Promise<number> {
  const { registry, tag } = channel
  // Within a millisecond, one writer's entries keep their order, but different writers' go by address.
  const after = (seen: Stamp | null | undefined): number | undefined =>
    seen ? seen.timestamp + Number(seen.user !== author) : undefined
  const known = registry.latestOf(tag)
  if (known === null || (known && known.timestamp <= horizon())) return nextTimestamp(after(known))

  const here = { local: true }
  const lastIn = async (era: IdRange): Promise<Stamp | undefined> => {
    const roster = { ...(await channel.roster(here)), maxSize: undefined }
    for await (const [last] of (await View.load(channel, roster, here)).pages([era], true, here))
      return last && stampOf(last)
    return undefined
  }
  const [present, future] = await Promise.all(eras().map((era) => lastIn(era).catch(unlessUnavailable)))
  registry.noteLatest(tag, future ?? present, true)
  if (future === undefined || present !== undefined || maxSize === undefined) return nextTimestamp(after(present))
  // Every entry is far ahead, so this clock may be the wrong one, and then the post would fall out of the channel at once.
  const created = (await registry.get(tag))?.created ?? Infinity
  return created <= horizon() ? nextTimestamp() : (after(future) as number)
}
