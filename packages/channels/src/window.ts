/** Which entries a channel with a `maxSize` has. */
import type { ReadOptions } from '@skep/store'
import { horizon, type Ranked, selectAt } from '@skep/structure/internal'
import type { Snapshot } from '@skep/tree/signed'
import { boundAt, KEY_SIZE, keyAt, TOP, toId } from './ids.js'

/** The ids from `start` up to, and without, `end`. */
export interface IdRange {
  start: string
  end: string
}

export const EVERYTHING: IdRange[] = [{ start: '', end: TOP }]

/**
 * Entries that are dated beyond the horizon come from a wrong clock. They get `maxSize` places of their own, so that they
 * neither push out what is written after them nor are hidden themselves.
 */
export function eras(): [present: IdRange, future: IdRange] {
  const bound = boundAt(horizon() + 1)
  return [
    { start: '', end: bound },
    { start: bound, end: TOP },
  ]
}

/** One writer's keys for a range of ids. */
export function keysOf({ start, end }: IdRange, author: string, tag: string): { gte?: Uint8Array; lt?: Uint8Array } {
  return { gte: start ? keyAt(start, author, tag) : undefined, lt: end === TOP ? undefined : keyAt(end, author, tag) }
}

/** The ranges that have the `maxSize` latest entries of each era. It takes a few look-ups for each writer, and no scan. */
export async function findWindow(
  snapshots: ReadonlyMap<string, Snapshot>,
  { maxSize, tag }: { maxSize: number; tag: string },
  excuse: (author: string, error: unknown) => Promise<undefined>,
  options: ReadOptions,
): Promise<IdRange[]> {
  const latestOf = async (era: IdRange): Promise<IdRange> => {
    const stacks = [...snapshots].map(async ([author, snapshot]): Promise<Ranked<string>> => {
      const range = { ...options, ...keysOf(era, author, tag) }
      const at = async (depth: number): Promise<string | undefined> => {
        const entry = await snapshot.at(-depth - 1, range).catch((error) => excuse(author, error))
        return entry?.key.length === KEY_SIZE ? toId(entry.key, author, tag) : undefined
      }
      return { size: (await snapshot.count(range).catch((error) => excuse(author, error))) ?? 0, at }
    })
    const lists = await Promise.all(stacks)
    if (lists.reduce((sum, { size }) => sum + size, 0) <= maxSize) return era
    return { ...era, start: (await selectAt(lists, maxSize - 1, (a, b) => (a > b ? -1 : 1))) ?? era.start }
  }
  const [present, future] = eras()
  const [ours, theirs] = [await latestOf(present), await latestOf(future)]
  return theirs === future ? [{ ...ours, end: TOP }] : [ours, theirs]
}

export function isWithin(id: string, ranges: readonly IdRange[]): boolean {
  return ranges.some(({ start, end }) => id >= start && id < end)
}

/** The parts of `ranges` that are, or with `wanted` false are not, within `others`, in order. */
export function cut(ranges: readonly IdRange[], others: readonly IdRange[], wanted: boolean): IdRange[] {
  const bounds = [...new Set([...ranges, ...others].flatMap(({ start, end }) => [start, end]))].sort()
  return bounds
    .slice(1)
    .map((end, i) => ({ start: bounds[i] as string, end }))
    .filter(({ start }) => isWithin(start, ranges) && isWithin(start, others) === wanted)
}
