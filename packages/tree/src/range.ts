import { compareBytes, concatBytes } from '@skep/hex'
import { checkKey, lowerBound } from './entry.js'

/** The keys that meet every bound given. Keys are ordered as a dictionary orders their bytes. */
export interface KeyRange {
  gt?: Uint8Array
  gte?: Uint8Array
  lt?: Uint8Array
  lte?: Uint8Array
  prefix?: Uint8Array
}

/** From `start` up to, and without, `end`. A bound that is missing is open. */
export interface Interval {
  start?: Uint8Array
  end?: Uint8Array
}

export function toInterval(range: KeyRange): Interval {
  const bound = (name: keyof KeyRange): Uint8Array | undefined =>
    range[name] === undefined ? undefined : checkKey(range[name], name)
  const [gt, lte, prefix] = [bound('gt'), bound('lte'), bound('prefix')]
  const starts = [bound('gte'), gt && successor(gt), prefix].filter((key) => key !== undefined)
  const ends = [bound('lt'), lte && successor(lte), prefix && prefixEnd(prefix)].filter((key) => key !== undefined)
  return { start: starts.sort(compareBytes).at(-1), end: ends.sort(compareBytes)[0] }
}

/** The items of a sorted list that are in an interval. */
export function within<T extends { key: Uint8Array }>(items: readonly T[], { start, end }: Interval): T[] {
  return items.slice(start ? lowerBound(items, start) : 0, end ? lowerBound(items, end) : items.length)
}

/** The least key above `key`. */
export function successor(key: Uint8Array): Uint8Array {
  return concatBytes([key, Uint8Array.of(0)])
}

/** The least key above all that begin with `prefix`, if there is one. */
function prefixEnd(prefix: Uint8Array): Uint8Array | undefined {
  const last = prefix.findLastIndex((byte) => byte < 255)
  return last < 0 ? undefined : concatBytes([prefix.subarray(0, last), Uint8Array.of((prefix[last] as number) + 1)])
}
