/** The ways down a tree: to keys, to a position, and across an interval. */
import { isSkepError } from '@skep/errors'
import { compareBytes, equalBytes } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import { type Entry, lowerBound } from './entry.js'
import { childrenOf, type Nodes, type Place, type Visit } from './nodes.js'
import { type Interval, within } from './range.js'

/**
 * Reading ahead starts with what the reader expects to need. Then it goes to a screenful of entries and doubles, up to so
 * many nodes, so that a reader who stops early fetches little and one who goes on makes few requests.
 */
const READ_AHEAD = { entries: 64, mostNodes: 64 }

/** The child in which `key` is or would be. */
function childFor(children: readonly Place[], key: Uint8Array): Place {
  return children[Math.min(lowerBound(children, key), children.length - 1)] as Place
}

/** For each key, the node at `level` in which it is or would be. It takes one request for each level. */
export async function descend(
  nodes: Nodes,
  root: Visit,
  keys: readonly Uint8Array[],
  level: number,
  options: ReadOptions,
): Promise<Visit[]> {
  let visits = keys.map(() => root)
  for (let at = root.node.level; at > level; at--) {
    const children = new Map([...new Set(visits)].map((visit) => [visit, childrenOf(visit)]))
    const places = visits.map((visit, i) => childFor(children.get(visit) as Place[], keys[i] as Uint8Array))
    const loaded = new Map((await nodes.visit([...new Set(places)], options)).map((visit) => [visit.place, visit]))
    visits = places.map((place) => loaded.get(place) as Visit)
  }
  return visits
}

export function valueIn({ node }: Visit, key: Uint8Array): Uint8Array | undefined {
  const entry = node.items[lowerBound(node.items, key)] as Entry | undefined
  return entry && equalBytes(entry.key, key) ? entry.value : undefined
}

export async function entryAt(
  nodes: Nodes,
  root: Visit,
  rank: number,
  options: ReadOptions,
): Promise<Entry | undefined> {
  let visit = root
  while (visit.node.level > 0) {
    const place = childrenOf(visit).find((child) => rank < child.rank + child.count)
    if (place === undefined) return undefined
    visit = (await nodes.visit([place], options))[0] as Visit
  }
  return visit.node.items[rank - visit.place.rank] as Entry | undefined
}

/** The entries in an interval, some leaves at a time. It reads no further ahead than `wanted` entries. */
export async function* scan(
  nodes: Nodes,
  root: Visit,
  { start, end, reverse, wanted, expected }: Interval & { reverse: boolean; wanted: number; expected: number },
  options: ReadOptions,
): AsyncGenerator<Entry[]> {
  const inOrder = <T>(items: T[]): T[] => (reverse ? items.reverse() : items)
  const entriesOf = ({ node }: Visit): Entry[] => inOrder(within(node.items as Entry[], { start, end }))
  const overlaps = ({ key, after }: Place): boolean =>
    !(start && compareBytes(key, start) < 0) && !(end && after && compareBytes(after, end) >= 0)
  const placesIn = (visit: Visit): Place[] => inOrder(childrenOf(visit).filter(overlaps))
  if (root.node.level === 0) return yield entriesOf(root)

  const pending = placesIn(root)
  for (let [ahead, rest, mostNodes] = [expected, wanted, READ_AHEAD.mostNodes]; pending.length > 0; ) {
    const batch = covering(pending.slice(0, mostNodes), Math.min(ahead, rest))
    const branches = batch.filter(({ level }) => level > 0)
    const visits = await nodes.visit(branches.length > 0 ? branches : batch, options).catch((error) => {
      if (batch.length === 1 || !isSkepError(error, 'CHUNK_MISSING')) throw error
    })
    // The reader may stop before the node that is missing, as when it reads offline what it has read before.
    if (visits === undefined) mostNodes = 1
    else if (branches.length > 0) {
      const opened = batch.flatMap((place) => (place.level > 0 ? placesIn(visits.shift() as Visit) : place))
      pending.splice(0, batch.length, ...opened)
    } else {
      const entries = visits.flatMap(entriesOf)
      pending.splice(0, batch.length)
      rest -= entries.length
      ahead = Math.max(2 * entries.length, READ_AHEAD.entries)
      yield entries
    }
  }
}

/** The first of `places`, and as many more as it takes to have so many entries. */
function covering(places: Place[], entries: number): Place[] {
  let sum = 0
  const last = places.findIndex(({ count }) => {
    sum += count
    return sum >= entries
  })
  return last < 0 ? places : places.slice(0, last + 1)
}
