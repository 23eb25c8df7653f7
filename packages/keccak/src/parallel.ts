import { offload } from '#threads'
import { checkChunks, hashChunks } from './chunk-hash.js'

/** {@link hashChunks} on worker threads, where that is quicker. The chunks must not change until it resolves. */
export async function hashChunksInParallel(chunks: readonly Uint8Array[]): Promise<Uint8Array> {
  checkChunks(chunks)
  return offload(chunks)?.catch(() => hashChunks(chunks)) ?? hashChunks(chunks)
}
