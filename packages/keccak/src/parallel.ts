import { yieldToPage } from '@skep/internal/async'
import { offload } from '#threads'
import { checkChunks, hashChunks } from './chunk-hash.js'
import { HASH_SIZE } from './kernel.js'

/** A few milliseconds of hashing. */
const CHUNKS_PER_STEP = 32

/**
 * {@link hashChunks} on worker threads, where that is quicker. On a page it pauses often enough for the page to respond.
 * The chunks must not change until it resolves.
 */
export async function hashChunksInParallel(chunks: readonly Uint8Array[]): Promise<Uint8Array> {
  checkChunks(chunks)
  return offload(chunks)?.catch(() => hashHere(chunks)) ?? hashHere(chunks)
}

async function hashHere(chunks: readonly Uint8Array[]): Promise<Uint8Array> {
  if (chunks.length <= CHUNKS_PER_STEP) return hashChunks(chunks)
  const addresses = new Uint8Array(chunks.length * HASH_SIZE)
  for (let first = 0; first < chunks.length; first += CHUNKS_PER_STEP) {
    await yieldToPage()
    addresses.set(hashChunks(chunks.slice(first, first + CHUNKS_PER_STEP)), first * HASH_SIZE)
  }
  return addresses
}
