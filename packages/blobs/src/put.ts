import { type Chunk, PAYLOAD_SIZE } from '@skep/chunk'
import { refuseOptions } from '@skep/errors/internal'
import { type ByteSource, encodeUtf8, type HexInput } from '@skep/hex'
import { ByteReader } from '@skep/internal/streams'
import type { Store } from '@skep/store'
import { listBlobChunks } from './get.js'
import { blobHold } from './reference.js'
import { type BlobSpace, holdPrefix, isSpace, storeOf } from './space.js'
import { cutLeaves, type Sealed, type SplitOptions, Splitter } from './splitter.js'

/** How content is cut and encrypted, and how to follow or stop the work. */
export interface HashOptions extends SplitOptions {
  signal?: AbortSignal
  /** Called with the number of content bytes that are done. */
  onProgress?(bytes: number): void
}

/** What {@link putBlob} takes beyond the options that decide the reference. */
export interface PutBlobOptions extends HashOptions {
  /** The hold that keeps the blob; by default one of its own, {@link blobHold}. With `null` it is only cached. */
  hold?: string | null
  /** The uid of an upload tag that counts its chunks. */
  tag?: number
}

/** Content is read, hashed and stored in pieces of this size. */
const PIECE_SIZE = 256 * PAYLOAD_SIZE

/** Pieces that are given to the hashing threads before the first is waited for, so that they never run dry. */
const HASH_AHEAD = 2

/** The chunks that one piece of content gives. The last has the reference. */
interface Piece {
  chunks: Chunk[]
  bytes: number
  reference?: string
}

/** The reference that {@link putBlob} would give, without storing anything. */
export async function hashBlob(source: ByteSource, options: HashOptions = {}): Promise<string> {
  let reference = ''
  for await (const piece of split(source, options)) {
    options.onProgress?.(piece.bytes)
    reference = piece.reference ?? ''
  }
  return reference
}

/**
 * Stores content of any size in constant memory, and resolves to its reference.
 * If it fails, is aborted or the process dies, none of it stays held.
 *
 * Given a space in place of a store, it encrypts the blob under the space's present key and makes it part of the space.
 * The reference then opens it, so pass that on only through the space's structures.
 * @throws {@link SkepError} `NOT_AUTHORIZED` for one who may not write in the space.
 *
 * @example
 * ```ts
 * const reference = await putBlob(store, file.stream(), { encrypt: true })
 * const start = await getBlob(store, reference, { length: 100 })
 * ```
 */
export async function putBlob(
  place: Store | BlobSpace,
  source: ByteSource,
  options: PutBlobOptions = {},
): Promise<string> {
  refuseOptions(options, ['space'], 'Give the space in place of the store.')
  if (!isSpace(place)) return put(place, '', source, options)
  refuseOptions(options, ['secret', 'encrypt'], 'The space encrypts it, so leave that out.')
  const { signal } = options
  await place.authorize({ signal })
  const reference = await put(place.store, holdPrefix(place), source, { ...options, secret: place.keyring })
  await place.include(listBlobChunks(place.store, reference, { signal, format: options.format }), { signal })
  return reference
}

/** @param prefix - Of the name of the blob's own hold. */
async function put(store: Store, prefix: string, source: ByteSource, options: PutBlobOptions): Promise<string> {
  const name = (reference: string): string => prefix + blobHold(reference)
  const { hold, tag, onProgress } = options
  const pieces = split(source, options)
  const write = async (piece: Piece, into: string | null): Promise<void> => {
    options.signal?.throwIfAborted()
    await store.putMany(piece.chunks, { hold: into, tag })
    onProgress?.(piece.bytes)
  }
  const writeAll = async (first: Piece, into: string | null): Promise<string> => {
    let piece = first
    // The next piece is read and hashed while this one is written.
    while (piece.reference === undefined) {
      const [written, next] = await Promise.allSettled([write(piece, into), pieces.next()])
      if (written.status === 'rejected') throw written.reason
      if (next.status === 'rejected') throw next.reason
      piece = next.value.value
    }
    await write(piece, into)
    return piece.reference
  }

  try {
    const first: Piece = (await pieces.next()).value
    if (hold === null) return await writeAll(first, null)
    if (first.reference !== undefined) return await writeAll(first, hold ?? name(first.reference))
    return await store.holds.stage(hold ?? { parent: `${prefix}blob`, name }, (staging) => writeAll(first, staging))
  } finally {
    await pieces.return(undefined)
  }
}

/** The chunks of content that is in memory, root last, for storing atomically with something else. */
export function splitBlob(
  content: Uint8Array | string,
  options: SplitOptions = {},
): { reference: string; chunks: Chunk[] } {
  const splitter = new Splitter(options)
  const leaves = splitter.add(splitter.seal(cutLeaves(typeof content === 'string' ? encodeUtf8(content) : content)))
  const { reference, chunks } = splitter.finish()
  const all = leaves.concat(chunks)
  // Replicas come after the root.
  if (options.redundancy)
    all.push(...all.splice(all.map(({ address }) => address).lastIndexOf(reference.slice(0, 64)), 1))
  return { reference, chunks: all }
}

/** Drops a blob's own hold. `store.collect()` then frees its space. False if it had none. */
export function removeBlob(place: Store | BlobSpace, reference: HexInput): Promise<boolean> {
  return storeOf(place).holds.drop(holdPrefix(place) + blobHold(reference))
}

async function* split(source: ByteSource, options: HashOptions): AsyncGenerator<Piece> {
  const splitter = new Splitter(options)
  const reader = new ByteReader(source)
  try {
    const sealing: { leaves: Promise<Sealed>; bytes: number }[] = []
    const next = async (): Promise<Piece> => {
      const { leaves, bytes } = sealing.shift() as (typeof sealing)[number]
      return { chunks: splitter.add(await leaves), bytes }
    }
    for (let bytes = 0, isLast = false; !isLast; ) {
      const content = await reader.read(PIECE_SIZE)
      options.signal?.throwIfAborted()
      isLast = content.length < PIECE_SIZE
      bytes += content.length
      const leaves = splitter.sealInParallel(cutLeaves(content))
      // Its failure is thrown when its turn comes.
      leaves.catch(() => {})
      sealing.push({ leaves, bytes })
      while (sealing.length > (isLast ? 1 : HASH_AHEAD)) yield await next()
    }
    const { chunks, bytes } = await next()
    const last = splitter.finish()
    yield { chunks: chunks.concat(last.chunks), bytes, reference: last.reference }
  } finally {
    await reader.close()
  }
}
