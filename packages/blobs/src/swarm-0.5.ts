/**
 * The one way in which Swarm 0.5's trees differ from Bee's. Where a last group has a single member, Bee moves it up
 * as it is. Swarm 0.5 does too, unless it is a full subtree: that gets a parent of its own, a wrapper, with the same span.
 */
import { type Format, PAYLOAD_SIZE } from '@skep/chunk'

/** Whether a last child of `size` bytes, whose siblings are larger, is wrapped in Swarm 0.5. */
export function isFullSubtree(size: number, branches: number): boolean {
  let full = PAYLOAD_SIZE
  while (full < size) full *= branches
  return full === size
}

/**
 * Whether the chunk in such a place is a wrapper. An encrypted tree shows its format in its root. In a plain one,
 * a wrapper has one reference where a full node has a second, and where a full leaf has 4096 bytes.
 */
export function isWrapper(payload: Uint8Array, size: number, format: Format | undefined): boolean {
  if (format !== undefined) return format === 'swarm-0.5'
  return size === PAYLOAD_SIZE ? payload.length === 32 : payload.subarray(32, 64).every((byte) => byte === 0)
}
