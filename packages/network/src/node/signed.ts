import { type Chunk, contentValidator } from '@skep/chunk'
import { classifyChunks } from '@skep/chunk/internal'

/** Those of some valid chunks whose address does not fix their content: the pointers, which can also have rivals. */
export function signedAmong(chunks: readonly Chunk[]): Set<Chunk> {
  const kinds = classifyChunks(chunks, [contentValidator])
  return new Set(chunks.filter((_, i) => kinds[i] === undefined))
}
