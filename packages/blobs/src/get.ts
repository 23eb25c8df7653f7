import { PAYLOAD_SIZE } from '@skep/chunk'
import { checkInteger, checkLimit } from '@skep/errors'
import type { HexInput } from '@skep/hex'
import type { Store } from '@skep/store'
import { blobHold, parseReference } from './reference.js'
import { type Child, type ChunkSource, loadRoots, type Node, Tree, type TreeOptions } from './tree.js'

/** A blob's reference, or its root chunk as `span ‖ payload`, which is how a feed update carries one. */
export type BlobInput = HexInput | { root: Uint8Array }

/** `timeout` applies to each request to a remote, not to the whole read. */
export interface ReadBlobOptions extends TreeOptions {
  /** The first byte to read. */
  offset?: number
  /** How many bytes to read, if there are that many. All the rest by default. */
  length?: number
  /** Called with the number of bytes that have been read, and the number that will be. */
  onProgress?(bytes: number, total: number): void
}

export interface GetBlobOptions extends ReadBlobOptions {
  /** Refuses to read more than this into memory: a few chunks can claim any size. 1 GiB by default. */
  maxSize?: number
}

/** Groups of leaves that are being fetched ahead of the reader, each of up to 512 KiB. */
const READ_AHEAD = 4
const PARENTS_PER_REQUEST = 16

/**
 * Reads a blob, or a range of it, into memory. Only the chunks of the range are fetched.
 * @throws {@link SkepError} `CHUNK_MISSING`, `MALFORMED` or `LIMIT_EXCEEDED`, or what the store throws.
 */
export async function getBlob(
  store: ChunkSource,
  blob: BlobInput,
  options: GetBlobOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  return join(await openTree(store, blob, options), options)
}

/** {@link getBlob} for many small blobs, whose roots are fetched in one request. */
export async function getBlobs(
  store: ChunkSource,
  references: readonly HexInput[],
  options: GetBlobOptions = {},
): Promise<Uint8Array<ArrayBuffer>[]> {
  const parsed = references.map(parseReference)
  const roots = await loadRoots(store, parsed, options)
  return Promise.all(roots.map(async (root, i) => join(new Tree(store, parsed[i], root, options), options)))
}

/** Streams a blob, or a range of it, in constant memory. */
export async function* readBlob(
  store: ChunkSource,
  blob: BlobInput,
  options: ReadBlobOptions = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  yield* stream(await openTree(store, blob, options), options)
}

/** Reads the root chunk alone. */
export async function getBlobSize(store: ChunkSource, blob: BlobInput, options: TreeOptions = {}): Promise<number> {
  return (await openTree(store, blob, options)).root.size
}

/** The address of every chunk of a blob, parents before children, with parities but not replicas. Only parents are read. */
export async function* listBlobChunks(
  store: ChunkSource,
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
    yield* await tree.paritiesOf(node)
  }
  yield* walk(tree.root)
}

/**
 * Fetches all of a blob and keeps it for use offline, in `hold` or else its own. If that fails, none of it stays held.
 * An erasure-coded blob is kept with its parities and replicas, and whatever of it is lost is rebuilt.
 */
export async function keepBlob(
  store: Store,
  reference: HexInput,
  options: Omit<ReadBlobOptions, 'offset' | 'length'> = {},
): Promise<void> {
  await store.holds.stage(options.hold ?? blobHold(reference), async (hold) => {
    const tree = await openTree(store, reference, { ...options, hold })
    for await (const _ of stream(tree, { ...options, hold }));
    if (tree.root.level > 0) await keepRedundancy(tree, tree.root)
  })
}

async function keepRedundancy(tree: Tree, parent: Node): Promise<void> {
  for (const child of tree.children(parent, 0, Infinity)) {
    if (child.size > PAYLOAD_SIZE) await keepRedundancy(tree, (await tree.load([child]))[0] as Node)
  }
  await tree.keepRedundancy(parent)
}

async function openTree(store: ChunkSource, blob: BlobInput, options: TreeOptions): Promise<Tree> {
  if (typeof blob === 'object' && blob !== null && 'root' in blob) return new Tree(store, undefined, blob.root, options)
  const reference = parseReference(blob)
  const [root] = await loadRoots(store, [reference], options)
  return new Tree(store, reference, root as Uint8Array, options)
}

function rangeOf({ root }: Tree, { offset = 0, length }: ReadBlobOptions): [start: number, end: number] {
  const start = Math.min(checkInteger('offset', offset), root.size)
  return [start, length === undefined ? root.size : Math.min(start + checkInteger('length', length), root.size)]
}

async function join(tree: Tree, options: GetBlobOptions): Promise<Uint8Array<ArrayBuffer>> {
  const [start, end] = rangeOf(tree, options)
  checkLimit('size of a blob read into memory', end - start, options.maxSize ?? 2 ** 30)
  if (tree.root.size <= PAYLOAD_SIZE && options.onProgress === undefined) return copyRange([tree.root], start, end)
  const content = new Uint8Array(end - start)
  let size = 0
  for await (const piece of stream(tree, options)) {
    content.set(piece, size)
    size += piece.length
  }
  return content
}

async function* stream(tree: Tree, options: ReadBlobOptions): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const [start, end] = rangeOf(tree, options)
  if (start === end) return
  const pending: Promise<Node[]>[] = []
  let done = 0
  const next = async (): Promise<Uint8Array<ArrayBuffer>> => {
    const piece = copyRange(await (pending.shift() as Promise<Node[]>), start, end)
    done += piece.length
    options.onProgress?.(done, end - start)
    return piece
  }

  try {
    if (tree.root.size <= PAYLOAD_SIZE) pending.push(Promise.resolve([tree.root]))
    else {
      for await (const leaves of leafGroups(tree, tree.root, start, end)) {
        const loading = tree.load(leaves)
        // Its failure is thrown when its turn comes.
        loading.catch(() => {})
        if (pending.push(loading) > READ_AHEAD) yield await next()
      }
    }
    while (pending.length > 0) yield await next()
  } finally {
    // Reads into a hold must not land after the caller has given that up.
    if (options.hold !== undefined) await Promise.allSettled(pending)
  }
}

/** The leaves below `parent` that have content in the range, in order, a parent's worth at a time. */
async function* leafGroups(tree: Tree, parent: Node, start: number, end: number): AsyncGenerator<Child[]> {
  const children = tree.children(parent, start, end)
  const parents = children.filter(({ size }) => size > PAYLOAD_SIZE)
  for (let at = 0; at < parents.length; at += PARENTS_PER_REQUEST) {
    for (const node of await tree.load(parents.slice(at, at + PARENTS_PER_REQUEST)))
      yield* leafGroups(tree, node, start, end)
  }
  // Only the last child can be smaller than the others, so any leaves come after all parents.
  if (parents.length < children.length) yield children.slice(parents.length)
}

/** What consecutive leaves have of the range. Bytes that a payload lacks are zeros. */
function copyRange(leaves: readonly Node[], start: number, end: number): Uint8Array<ArrayBuffer> {
  const [first, last] = [leaves[0] as Node, leaves.at(-1) as Node]
  const [from, to] = [Math.max(start, first.start), Math.min(end, last.start + last.size)]
  const content = new Uint8Array(to - from)
  for (const leaf of leaves) {
    const skip = Math.max(0, from - leaf.start)
    content.set(leaf.payload.subarray(skip, Math.min(leaf.size, to - leaf.start)), leaf.start + skip - from)
  }
  return content
}
