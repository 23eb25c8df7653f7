import { type ChunkSource, type GetBlobOptions, getBlob, splitBlob } from '@skep/blobs'
import type { FeedUpdate } from '@skep/structure'

/** 2004 to 2242. */
const LIKELY_SECONDS = [2 ** 30, 2 ** 33] as const

/**
 * The blob that an update points at, or `undefined` if its payload is the content itself. Nothing marks which was
 * meant, so this decides as Bee does, by which of the two is in the store. Code that knows which kind it wrote can use
 * the update's `reference` or `payload` directly.
 */
export async function resolveUpdate(
  store: ChunkSource,
  update: FeedUpdate,
  options: GetBlobOptions = {},
): Promise<string | undefined> {
  const { payload, reference, timestamp = 0 } = update
  if (reference === undefined) return undefined
  const [alone, target] = await store.getMany([splitBlob(payload).reference, reference.slice(0, 64)], options)
  const seconds = timestamp / 1000
  const isLikely = seconds >= LIKELY_SECONDS[0] && seconds < LIKELY_SECONDS[1]
  return alone === undefined && (target !== undefined || isLikely) ? reference : undefined
}

/** What an update stands for, as Bee would serve it: the blob that it points at, or else its payload. */
export async function getUpdateContent(
  store: ChunkSource,
  update: FeedUpdate,
  options: GetBlobOptions = {},
): Promise<Uint8Array> {
  const reference = await resolveUpdate(store, update, options)
  return reference === undefined ? update.payload : getBlob(store, reference, options)
}
