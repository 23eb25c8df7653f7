import { compareBytes, toHex } from '@skep/hex'
import { collect, type Random } from '@skep/testing'
import type { Change, Entry, OrderedMap } from '@skep/tree'
import { expect } from 'vitest'

/** What a map should have: a sorted array. */
export function applyTo(entries: readonly Entry[], changes: readonly Change[]): Entry[] {
  const byKey = new Map([...entries, ...changes].map((change) => [toHex(change.key), change]))
  return [...byKey.values()].filter((entry): entry is Entry => !!entry.value).sort((a, b) => compareBytes(a.key, b.key))
}

/** Keys that collide often, are prefixes of each other, and are sometimes long enough to make a deep tree. */
export function randomKey(random: Random): Uint8Array {
  const start = Array.from({ length: random.int(5) }, () => random.pick([0, 1, 2, 3, 128, 255]))
  return Uint8Array.from(start.length === 4 ? [...start, ...Array(700).fill(7)] : start)
}

export function randomChanges(random: Random, count: number, deletes = 3): Change[] {
  return Array.from({ length: count }, () => ({
    key: randomKey(random),
    value: random.int(10) < deletes ? undefined : random.bytes(random.int(60) ? random.int(300) : 9000),
  }))
}

/** As text, which compares far faster than arrays of bytes. */
export function show(entries: readonly (Change | undefined)[]): string {
  return entries.map((entry) => entry && `${toHex(entry.key)}=${entry.value && toHex(entry.value)}`).join('\n')
}

export async function expectAgreement(map: OrderedMap, model: readonly Entry[], random: Random): Promise<void> {
  expect(show(await collect(map.entries()))).toBe(show(model))
  expect(await map.count()).toBe(model.length)
  for (let i = 0; i < 3; i++) {
    const [low, high] = [randomKey(random), randomKey(random)]
    const [range, matches] = random.pick<[object, (key: Uint8Array) => boolean]>([
      [{ gte: low, lt: high }, (key) => compareBytes(key, low) >= 0 && compareBytes(key, high) < 0],
      [{ gt: low, lte: high }, (key) => compareBytes(key, low) > 0 && compareBytes(key, high) <= 0],
      [{ prefix: low }, (key) => toHex(key).startsWith(toHex(low))],
    ])
    const inside = model.filter(({ key }) => matches(key))
    const [limit, index] = [random.int(40), random.int(2 * inside.length + 4) - inside.length - 2]
    expect(show(await collect(map.entries({ ...range, limit })))).toBe(show(inside.slice(0, limit)))
    expect(show(await collect(map.entries({ ...range, limit, reverse: true })))).toBe(
      show(inside.toReversed().slice(0, limit)),
    )
    expect(await map.count(range)).toBe(inside.length)
    expect(show([await map.at(index, range)])).toBe(show([inside.at(index)]))
    expect(await map.rank(low)).toBe(model.filter(({ key }) => compareBytes(key, low) < 0).length)
    const value = model.find(({ key }) => compareBytes(key, low) === 0)?.value
    expect(show([{ key: low, value: await map.get(low) }])).toBe(show([{ key: low, value }]))
  }
}

/** The changes that make `after` of `before`. */
export function changesOf(before: readonly Entry[], after: readonly Entry[]): Change[] {
  const [lines, keys] = [new Set(before.map((entry) => show([entry]))), new Set(after.map(({ key }) => toHex(key)))]
  const deletes = before.filter(({ key }) => !keys.has(toHex(key))).map(({ key }) => ({ key }))
  return [...deletes, ...after.filter((entry) => !lines.has(show([entry])))].sort((a, b) => compareBytes(a.key, b.key))
}
