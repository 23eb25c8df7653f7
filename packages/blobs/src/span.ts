import { PAYLOAD_SIZE, SPAN_SIZE } from '@skep/chunk'
import { viewOf } from '@skep/internal/bytes'

/** What the first eight bytes of a chunk say. */
export interface Span {
  /** The content bytes at or below the chunk. Inexact above 2^53, which is far beyond the limit. */
  size: number
  /** Bee's redundancy level, from 1 to 4 in a parent that lists parities, and otherwise 0. */
  level: number
}

/** Data children per parent at each redundancy level, plain and encrypted. The rest of the payload is for parities. */
const BRANCHES = [
  [128, 64],
  [119, 59],
  [107, 53],
  [97, 48],
  [39, 20],
] as const

export function branchesOf(level: number, encrypted: boolean): number {
  return (BRANCHES[level] ?? BRANCHES[0])[encrypted ? 1 : 0]
}

export function readSpan(data: Uint8Array): Span {
  const view = viewOf(data)
  const mark = view.getUint8(7)
  const level = mark > 0x80 && mark - 0x80 < BRANCHES.length ? mark - 0x80 : 0
  const high = view.getUint32(4, true)
  return { size: (level > 0 ? high & 0xffffff : high) * 2 ** 32 + view.getUint32(0, true), level }
}

export function writeSpan(data: Uint8Array, size: number, level = 0): void {
  for (let at = 0, rest = size; at < SPAN_SIZE; at++, rest = Math.floor(rest / 256)) data[at] = rest % 256
  if (level > 0) data[7] = 0x80 | level
}

/** The content bytes below each child of a parent but its last. */
export function childSize(size: number, branches: number): number {
  let unit = PAYLOAD_SIZE
  while (unit * branches < size) unit *= branches
  return unit
}
