import { PAYLOAD_SIZE, SPAN_SIZE } from '@skep/chunk'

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
  const mark = data[SPAN_SIZE - 1] as number
  const level = mark > 0x80 && mark - 0x80 < BRANCHES.length ? mark - 0x80 : 0
  let size = level > 0 ? 0 : mark
  for (let at = SPAN_SIZE - 2; at >= 0; at--) size = size * 256 + (data[at] as number)
  return { size, level }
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
