import { PAYLOAD_SIZE } from '@skep/chunk'
import type { HexInput } from '@skep/hex'
import type { Store } from '@skep/store'
import { loadRoots, RecoveringTree } from './erasure/tree.js'
import { type GetBlobOptions, join, loadLeaves, type ReadBlobOptions, stream } from './join.js'
import { blobHold, parseReference } from './reference.js'
import { type BlobSpace, holdPrefix, storeOf } from './space.js'
import { type ChunkSource, loadChunks, type Node, Tree, type TreeOptions } from './tree.js'

/** A blob's reference, or its root chunk as `span ‖ payload`, which is how a feed update carries one. */
export type BlobInput = HexInput | { root: Uint8Array }

/**
 * Reads a blob, or a range of it, into memory. Only the chunks of the range are fetched.
 * @throws {@link SkepError} `CHUNK_MISSING`, `MALFORMED` or `LIMIT_EXCEEDED`, or what the store throws.
 */
export async function getBlob(
  store: ChunkSource | BlobSpace,
  blob: BlobInput,
  options: GetBlobOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  return join(await openTree(store, blob, options), options)
}

/**
 * {@link getBlob} for the records of a structure, which are never erasure-coded. It does not look for replicas of a
 * missing root, and leaves the code for recovery out of an app's bundle.
 */
export async function getRecord(
  store: ChunkSource,
  blob: BlobInput,
  options: GetBlobOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  if (isRoot(blob)) return join(new Tree(store, undefined, blob.root, options), options)
  const reference = parseReference(blob)
  const [root] = await loadChunks(store, [reference.slice(0, 64)], options)
  return join(new Tree(store, reference, root as Uint8Array, options), options)
}

/** {@link getBlob} for many small blobs, whose roots are fetched in one request. */
export async function getBlobs(
  place: ChunkSource | BlobSpace,
  references: readonly HexInput[],
  options: GetBlobOptions = {},
): Promise<Uint8Array<ArrayBuffer>[]> {
  const [store, parsed] = [storeOf(place), references.map(parseReference)]
  const roots = await loadRoots(store, parsed, options)
  return Promise.all(roots.map(async (root, i) => join(new RecoveringTree(store, parsed[i], root, options), options)))
}

/** Streams a blob, or a range of it, in constant memory. */
export async function* readBlob(
  store: ChunkSource | BlobSpace,
  blob: BlobInput,
  options: ReadBlobOptions = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  yield* stream(await openTree(store, blob, options), options)
}

/** Reads the root chunk alone. */
export async function getBlobSize(
  store: ChunkSource | BlobSpace,
  blob: BlobInput,
  options: TreeOptions = {},
): Promise<number> {
  return (await openTree(store, blob, options)).root.size
}

/** The address of every chunk of a blob, parents before children, with parities but not replicas. Only parents are read. */
export async function* listBlobChunks(
  store: ChunkSource | BlobSpace,
  blob: BlobInput,
  options: TreeOptions = {},
): AsyncGenerator<string> {
  const tree = await openTree(store, blob, options)
  async function* walk(node: Node): AsyncGenerator<string> {
    yield* node.addresses
    for (const child of node.size > PAYLOAD_SIZE ? tree.children(node, 0, Infinity) : []) {
      if (child.size <= PAYLOAD_SIZE && !child.mayBeWrapped) yield child.reference.slice(0, 64)
      else yield* walk((await tree.load([child]))[0] as Node)
    }
    yield* tree.paritiesOf(node)
  }
  yield* walk(tree.root)
}

/**
 * Fetches all of a blob and keeps it for use offline, in `hold` or else its own. If that fails, none of it stays held.
 * An erasure-coded blob is kept with its parities and replicas, and whatever of it is lost is rebuilt.
 */
export async function keepBlob(
  store: Store | BlobSpace,
  reference: HexInput,
  options: Omit<ReadBlobOptions, 'offset' | 'length'> = {},
): Promise<void> {
  await storeOf(store).holds.stage(options.hold ?? holdPrefix(store) + blobHold(reference), async (hold) => {
    const tree = await openTree(store, reference, { ...options, hold })
    for await (const _ of loadLeaves(tree, { ...options, hold }));
    await tree.keepRedundancy()
  })
}

async function openTree(
  place: ChunkSource | BlobSpace,
  blob: BlobInput,
  options: TreeOptions,
): Promise<RecoveringTree> {
  const store = storeOf(place)
  if (isRoot(blob)) return new RecoveringTree(store, undefined, blob.root, options)
  const reference = parseReference(blob)
  const [root] = await loadRoots(store, [reference], options)
  return new RecoveringTree(store, reference, root as Uint8Array, options)
}

function isRoot(blob: BlobInput): blob is { root: Uint8Array } {
  return typeof blob === 'object' && blob !== null && 'root' in blob
}
