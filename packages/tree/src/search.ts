/** The ways down a tree: to keys, to a position, and across an interval. */
import { compareBytes, equalBytes } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import { type Entry, lowerBound } from './entry.js'
import { childrenOf, type Nodes, type Place, type Visit } from './nodes.js'
import { type Interval, within } from './range.js'

/** Reading ahead starts at one leaf and doubles up to this, so that a reader who stops early fetches little. */
const MOST_READ_AHEAD = 64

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
export function scan(
  nodes: Nodes,
  root: Visit,
  { start, end, reverse, wanted }: Interval & { reverse: boolean; wanted: number },
  options: ReadOptions,
): AsyncGenerator<Entry[]> {
  let [ahead, rest] = [1, wanted]
  const entriesOf = (leaves: readonly Visit[]): Entry[] => {
    const entries: Entry[] = []
    for (const { node } of leaves) {
      const found = within(node.items as Entry[], { start, end })
      entries.push(...(reverse ? found.reverse() : found))
    }
    rest -= entries.length
    return entries
  }
  const overlaps = ({ key, after }: Place): boolean =>
    !(start && compareBytes(key, start) < 0) && !(end && after && compareBytes(after, end) >= 0)

  async function* walk(visit: Visit): AsyncGenerator<Entry[]> {
    if (visit.node.level === 0) return yield entriesOf([visit])
    const places = childrenOf(visit).filter(overlaps)
    if (reverse) places.reverse()
    if (visit.node.level > 1) {
      for (const place of places) yield* walk((await nodes.visit([place], options))[0] as Visit)
      return
    }
    for (; places.length > 0; ahead = Math.min(2 * ahead, MOST_READ_AHEAD)) {
      let sum = 0
      const enough = places.findIndex(({ count }, i) => {
        sum += count
        return sum >= rest || i + 1 === ahead
      })
      yield entriesOf(await nodes.visit(places.splice(0, enough < 0 ? places.length : enough + 1), options))
    }
  }
  return walk(root)
}
