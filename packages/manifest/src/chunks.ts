/** Work on all that is under a reference, raw or manifest. */
import { type ChunkSource, getBlobSize, keepBlob, listBlobChunks, parseReference } from '@skep/blobs'
import type { HexInput } from '@skep/hex'
import type { ReadOptions, Store } from '@skep/store'
import type { WalkOptions } from './cursor.js'
import type { Entry, FileEntry } from './entry.js'
import { openIfManifest } from './open.js'

/** For going through all the chunks below a reference. */
export interface ContentOptions extends Omit<WalkOptions, 'hold'> {
  /** Takes the reference for plain content even if it is a manifest's. */
  raw?: boolean
  /** Further manifests, of which only the nodes count: enough to list and compare them, but not to read their files. */
  outlines?: readonly HexInput[]
}

const BLOBS_PER_REQUEST = 128
const CHUNKS_PER_REQUEST = 512

/**
 * The address of every chunk under some references: their nodes and their files. What they share is mostly listed once.
 * Feeds and access manifests are not followed.
 */
export async function* listChunks(
  store: Store,
  references: readonly HexInput[],
  options: ContentOptions = {},
): AsyncGenerator<string> {
  for await (const { address } of chunksByBlob(store, references, options)) yield address
}

/**
 * Fetches all that is under some references into `hold`. If that fails, none of it stays held.
 * With `send` it also enters the outbox, as if it had been written here.
 */
export function keepContent(
  store: Store,
  references: readonly HexInput[],
  options: ContentOptions & { hold: string; send?: boolean },
): Promise<void> {
  const reading = { ...options, hold: undefined }
  return store.holds.stage(options.hold, async (hold) => {
    for await (const group of inGroups(chunksByBlob(store, references, reading), CHUNKS_PER_REQUEST)) {
      const chunks = await store.getMany(
        group.map(({ address }) => address),
        options.send ? reading : { ...reading, hold },
      )
      if (options.send)
        await store.putMany(
          chunks.filter((chunk) => chunk !== undefined),
          { hold },
        )
      // An erasure-coded blob is rebuilt, and any other is refused.
      for (const blob of new Set(group.flatMap(({ blob }, i) => (chunks[i] ? [] : blob))))
        await keepBlob(store, blob, { ...reading, hold })
    }
  })
}

/** Takes out of the hold with exactly this name whatever is not under `references`. Nothing may write to it meanwhile. */
export async function releaseExcept(
  store: Store,
  references: readonly HexInput[],
  options: ContentOptions & { hold: string },
): Promise<void> {
  const reading = { ...options, hold: undefined }
  const needed = new Set<string>()
  for await (const address of listChunks(store, references, reading)) needed.add(address)
  for await (const { hold, addresses } of store.holds.entries(options.hold)) {
    const unneeded = hold === options.hold ? addresses.filter((address) => !needed.has(address)) : []
    if (unneeded.length > 0) await store.holds.release(hold, unneeded)
  }
}

/** The entries with the true size of each file, which is in its root chunk. Those are fetched in groups. */
export async function* withSizes<T extends Entry>(
  store: ChunkSource,
  entries: Iterable<T> | AsyncIterable<T>,
  options: ReadOptions = {},
): AsyncGenerator<T & { size: number }> {
  for await (const group of inGroups(entries, BLOBS_PER_REQUEST)) {
    const files = group.filter((entry: Entry): entry is T & FileEntry => entry.type !== 'directory')
    const source = await preloadRoots(
      store,
      files.map(({ reference }) => reference),
      options,
    )
    for (const entry of group) {
      const { reference } = entry as Partial<FileEntry>
      yield { ...entry, size: reference === undefined ? 0 : await getBlobSize(source, reference, options) }
    }
  }
}

async function* chunksByBlob(
  store: Store,
  references: readonly HexInput[],
  options: ContentOptions,
): AsyncGenerator<{ blob: string; address: string }> {
  const seen = new Set<string>()
  const roots = new Set(references.map(parseReference))
  for (const root of new Set([...roots, ...(options.outlines ?? []).map(parseReference)])) {
    const manifest = options.raw ? undefined : await openIfManifest(store, root, options)
    const blobs = manifest?.references(seen, { ...options, files: roots.has(root) }) ?? [root]
    for await (const group of inGroups(blobs, BLOBS_PER_REQUEST)) {
      const source = await preloadRoots(store, group, options)
      for (const blob of group)
        for await (const address of listBlobChunks(source, blob, options)) yield { blob, address }
    }
  }
}

/** Fetches the root chunks of many blobs in one request, and gives a source that answers for those from memory. */
async function preloadRoots(
  store: ChunkSource,
  references: readonly string[],
  options: ReadOptions,
): Promise<ChunkSource> {
  const addresses = references.map((reference) => parseReference(reference).slice(0, 64))
  const chunks = await store.getMany(addresses, options)
  const roots = new Map(addresses.map((address, i) => [address, chunks[i]]))
  return {
    getMany: async (wanted, reading) =>
      wanted.every((address) => roots.has(address))
        ? wanted.map((address) => roots.get(address))
        : store.getMany(wanted, reading),
  }
}

async function* inGroups<T>(items: Iterable<T> | AsyncIterable<T>, size: number): AsyncGenerator<T[]> {
  const group: T[] = []
  for await (const item of items) if (group.push(item) === size) yield group.splice(0)
  if (group.length > 0) yield group
}
