/**
 * Every update of a feed, in order. Each lies in one half of the epoch of an earlier one, so they form a binary tree, in
 * which an update is older than both halves and the first half is older than the second.
 */
import type { ReadOptions, Store } from '@skep/store'
import { decodeEpochUpdate, type EpochUpdate } from './chunk.js'
import { type EpochFeed, epochAddress } from './feed.js'
import { baseOf, type Epoch, epochsAfter, LAST_TIME } from './grid.js'

const LEVELS = 32

/** A number that grows with every update: within one second, each takes the next lower level. */
export function positionOf({ time, level }: Epoch): number {
  return time * LEVELS + (LEVELS - 1 - level)
}

/** The updates whose positions are from `from` and before `to`. Finding the first takes at most 33 requests. */
export function walkUpdates(
  store: Store,
  feed: EpochFeed,
  range: { from: number; to: number; reverse: boolean },
  options: ReadOptions,
): AsyncGenerator<EpochUpdate> {
  const { from, to, reverse } = range
  const overlaps = (epoch: Epoch): boolean =>
    baseOf(epoch) * LEVELS < to && (baseOf(epoch) + 2 ** epoch.level) * LEVELS > from

  async function* visit(siblings: Epoch[]): AsyncGenerator<EpochUpdate> {
    const epochs = siblings.filter(overlaps)
    if (reverse) epochs.reverse()
    const addresses = epochs.map((epoch) => epochAddress(feed, epoch))
    for (const chunk of await store.getMany(addresses, options)) {
      const update = chunk && decodeEpochUpdate(chunk.data)
      if (update === undefined || positionOf(update.epoch) >= to) continue
      const isWanted = positionOf(update.epoch) >= from
      if (isWanted && !reverse) yield update
      if (update.epoch.level > 0) yield* visit(halvesOf(update.epoch))
      if (isWanted && reverse) yield update
    }
  }
  return visit(epochsAfter(undefined, LAST_TIME).reverse())
}

function halvesOf(epoch: Epoch): Epoch[] {
  const [time, level] = [baseOf(epoch), epoch.level - 1]
  return [time, time + 2 ** level].map((time) => ({ time, level }))
}
