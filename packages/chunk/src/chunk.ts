/** The unit that Swarm stores. Treat `data` as read-only: its address vouches for exactly these bytes. */
export interface Chunk {
  /** 64 lower-case hex digits. */
  readonly address: string
  readonly data: Uint8Array
}

/** The most content that one chunk carries. */
export const PAYLOAD_SIZE = 4096
/** A span is a little-endian count of the content bytes at or below a chunk. */
export const SPAN_SIZE = 8
/** The size of the largest chunk: a single-owner chunk with a full payload. */
export const MAX_CHUNK_SIZE = 4201

export const HASH_SIZE = 32
export const MAX_CONTENT_SIZE: number = SPAN_SIZE + PAYLOAD_SIZE

export function hasSize(bytes: unknown, min: number, max: number): bytes is Uint8Array {
  return bytes instanceof Uint8Array && bytes.length >= min && bytes.length <= max
}
