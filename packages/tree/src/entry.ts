import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { compareBytes, equalBytes } from '@skep/hex'

/** A key and its value. Keys are ordered by their bytes. */
export interface Entry {
  key: Uint8Array
  value: Uint8Array
}

/** Puts `value` at `key`, or deletes the key if there is no value. */
export interface Change {
  key: Uint8Array
  value?: Uint8Array | undefined
}

interface Keyed {
  key: Uint8Array
}

export const LONGEST_KEY = 1024
export const LARGEST_VALUE: number = 1 << 20

export function checkKey(key: unknown, name = 'A key'): Uint8Array {
  if (key instanceof Uint8Array) return key
  throw invalidArgument(name, 'a Uint8Array', key)
}

export function checkSizes({ key, value }: Change): void {
  checkLimit('length of a tree key', key.length, LONGEST_KEY)
  checkLimit('size of a tree value', value?.length ?? 0, LARGEST_VALUE)
}

/** Checks changes and sorts them by key. Of several to one key, the last counts. */
export function sortChanges(changes: Iterable<Change>): Change[] {
  const list: Change[] = []
  let isRising = true
  for (const change of changes) {
    const key = checkKey(change?.key)
    const { value } = change
    if (value !== undefined && !(value instanceof Uint8Array))
      throw invalidArgument('A value', 'a Uint8Array, or undefined to delete', value)
    checkSizes(change)
    isRising &&= list.length === 0 || byKey(list.at(-1) as Change, change) < 0
    list.push({ key, value })
  }
  if (isRising) return list
  return list.sort(byKey).filter(({ key }, i) => i + 1 === list.length || !equalBytes(key, (list[i + 1] as Change).key))
}

/** Copies changes into one buffer, so that the caller may reuse its own while a write waits. */
export function copyChanges(changes: readonly Change[]): Change[] {
  const buffer = new Uint8Array(changes.reduce((sum, { key, value }) => sum + key.length + (value?.length ?? 0), 0))
  let at = 0
  const copy = (bytes: Uint8Array): Uint8Array => {
    buffer.set(bytes, at)
    at += bytes.length
    return buffer.subarray(at - bytes.length, at)
  }
  return changes.map(({ key, value }) => ({ key: copy(key), value: value && copy(value) }))
}

export function isEntry(change: Change): change is Entry {
  return change.value !== undefined
}

export function sameValue(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a === undefined || b === undefined ? a === b : equalBytes(a, b)
}

export function byKey(a: Keyed, b: Keyed): number {
  return compareBytes(a.key, b.key)
}

/** The index of the first item whose key is not below `key`, or the length. */
export function lowerBound(items: readonly Keyed[], key: Uint8Array): number {
  let [low, high] = [0, items.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (compareBytes((items[middle] as Keyed).key, key) < 0) low = middle + 1
    else high = middle
  }
  return low
}

/** Merges two lists that are sorted by key, rising unless `reverse`. Where both have a key, `upper` wins. */
export function overlay<T extends Keyed>(lower: readonly T[], upper: readonly T[], reverse = false): T[] {
  // Most writes go to the end, so what is below them all is passed over in one step.
  let i = upper[0] && !reverse ? lowerBound(lower, upper[0].key) : 0
  const merged = lower.slice(0, i)
  for (const item of upper) {
    for (; i < lower.length; i++) {
      const order = byKey(lower[i] as T, item)
      if (reverse ? order < 0 : order > 0) break
      if (order !== 0) merged.push(lower[i] as T)
    }
    merged.push(item)
  }
  return merged.concat(lower.slice(i))
}
