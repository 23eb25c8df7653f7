/** The key of an entry in its writer's map, and its id in the channel. docs/formats/channels.md describes both. */
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { fromHex, toHex } from '@skep/hex'
import { allocateBytes, viewOf } from '@skep/internal/bytes'
import type { Time } from './types.js'

export const KEY_SIZE = 20
export const TAG_SIZE = 12
const TIME_SIZE = 8
const ID_PATTERN = /^([0-9a-f]{16})([0-9a-f]{40})([0-9a-f]{24})([0-9a-f]{24})$/
/** Sorts above every id. */
export const TOP = 'g'
/** The range of a `Date`. */
export const LATEST_TIME = 8.64e15

export function parseTime(name: string, time: Time): number {
  return checkInteger(name, time instanceof Date ? time.getTime() : time, { min: -LATEST_TIME, max: LATEST_TIME })
}

/**
 * The keys for one write. After its time, each has the number of that write, a mark of the device, and its place in the
 * write, so that one writer's entries of the same millisecond keep their order.
 */
export function createKeys(times: readonly number[], version: number, device: number): Uint8Array[] {
  const bytes = allocateBytes(times.length * KEY_SIZE)
  const view = viewOf(bytes)
  return times.map((time, i) => {
    const at = i * KEY_SIZE
    view.setUint32(at, Math.floor(time / 2 ** 32) + 2 ** 31)
    view.setUint32(at + 4, time)
    view.setUint32(at + 8, version)
    view.setUint32(at + 12, device)
    view.setUint32(at + 16, i)
    return bytes.subarray(at, at + KEY_SIZE)
  })
}

export function timeOf(key: Uint8Array): number {
  let time = (key[0] as number) - 128
  for (let i = 1; i < TIME_SIZE; i++) time = time * 256 + (key[i] as number)
  return time
}

/** The number of writes that its writer had made before this entry's. */
export function versionOf(key: Uint8Array): number {
  return key.length === KEY_SIZE ? viewOf(key).getUint32(TIME_SIZE) : 0
}

export function byId(reverse: boolean): (a: { id: string }, b: { id: string }) => number {
  return (a, b) => (a.id === b.id ? 0 : a.id < b.id === reverse ? 1 : -1)
}

export function toId(key: Uint8Array, author: string, tag: string): string {
  return idAt(toHex(key), 0, author, tag)
}

/** {@link toId} for what one call of {@link createKeys} gave. Those keys lie end to end, and are turned to hex at once. */
export function toIds(keys: readonly Uint8Array[], author: string, tag: string): string[] {
  const [first] = keys
  if (first === undefined) return []
  const hex = toHex(new Uint8Array(first.buffer, first.byteOffset, keys.length * KEY_SIZE))
  return keys.map((_, i) => idAt(hex, 2 * KEY_SIZE * i, author, tag))
}

function idAt(hex: string, at: number, author: string, tag: string): string {
  return hex.slice(at, at + 2 * TIME_SIZE) + author.slice(2) + hex.slice(at + 2 * TIME_SIZE, at + 2 * KEY_SIZE) + tag
}

export function checkId(name: string, id: unknown): string {
  const normal = typeof id === 'string' ? id.trim().toLowerCase() : ''
  if (ID_PATTERN.test(normal)) return normal
  throw invalidArgument(name, 'the id of an entry', id)
}

export function splitId(id: string): { key: Uint8Array; author: string; tag: string } {
  const [, time, author, rest, tag = ''] = ID_PATTERN.exec(id) ?? []
  return { key: fromHex(`${time}${rest}`), author: `0x${author}`, tag }
}

/** When an entry was posted, and by which key. */
export interface Stamp {
  timestamp: number
  user: string
}

export function stampOf({ id, timestamp }: { id: string; timestamp: number }): Stamp {
  return { timestamp, user: `0x${id.slice(2 * TIME_SIZE, 2 * TIME_SIZE + 40)}` }
}

/** Text that sorts above the ids of all earlier times, and below those of this time. */
export function boundAt(time: number): string {
  return toHex((createKeys([time], 0, 0)[0] as Uint8Array).subarray(0, TIME_SIZE))
}

/** The least key of `author` whose id is not below `bound`, which is an id or comes from {@link boundAt}. */
export function keyAt(bound: string, author: string, tag: string): Uint8Array {
  const time = bound.slice(0, 2 * TIME_SIZE)
  const [ours, theirs] = [author.slice(2), bound.slice(2 * TIME_SIZE, 2 * TIME_SIZE + 40)]
  if (ours !== theirs) return fromHex(ours > theirs ? time : time + 'ff'.repeat(KEY_SIZE))
  const key = fromHex(time + bound.slice(2 * TIME_SIZE + 40, 2 * KEY_SIZE + 40))
  return toId(key, author, tag) >= bound ? key : Uint8Array.of(...key, 0)
}

/** The bound just above an id. */
export function above(id: string): string {
  return `${id}0`
}
