import type { Chunk, ChunkValidator } from '@skep/chunk'

/** A chunk, and the validator that has accepted it. */
export interface Checked {
  chunk: Chunk
  validator: ChunkValidator
}
