/** Puts the leaves of a tree together. */
import { PAYLOAD_SIZE } from '@skep/chunk'
import { checkInteger, checkLimit } from '@skep/errors/internal'
import type { Child, Node, Tree, TreeOptions } from './tree.js'

/** `timeout` applies to each request to a remote, not to the whole read. */
export interface ReadBlobOptions extends TreeOptions {
  /** The first byte to read. */
  offset?: number
  /** How many bytes to read, if there are that many. All the rest by default. */
  length?: number
  /** Called with the number of bytes that have been read, and the number that will be. */
  onProgress?(bytes: number, total: number): void
}

/** For reading into memory. */
export interface GetBlobOptions extends ReadBlobOptions {
  /** Refuses to read more than this into memory: a few chunks can claim any size. 1 GiB by default. */
  maxSize?: number
}

/** Groups of leaves that are being fetched ahead of the reader, each of up to 512 KiB. */
const READ_AHEAD = 4
const PARENTS_PER_REQUEST = 16

function rangeOf({ root }: Tree, { offset = 0, length }: ReadBlobOptions): [start: number, end: number] {
  const start = Math.min(checkInteger('offset', offset), root.size)
  return [start, length === undefined ? root.size : Math.min(start + checkInteger('length', length), root.size)]
}

export async function join(tree: Tree, options: GetBlobOptions): Promise<Uint8Array<ArrayBuffer>> {
  const [start, end] = rangeOf(tree, options)
  checkLimit('size of a blob read into memory', end - start, options.maxSize ?? 2 ** 30)
  const content = new Uint8Array(end - start)
  if (tree.root.size <= PAYLOAD_SIZE && options.onProgress === undefined) return copyInto(content, start, [tree.root])
  for await (const { leaves } of loadLeaves(tree, options)) copyInto(content, start, leaves)
  return content
}

export async function* stream(tree: Tree, options: ReadBlobOptions): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  for await (const { leaves, from, to } of loadLeaves(tree, options))
    yield copyInto(new Uint8Array(to - from), from, leaves)
}

/** Consecutive leaves, and the part of the range that they cover. */
interface Run {
  leaves: readonly Node[]
  from: number
  to: number
}

export async function* loadLeaves(tree: Tree, options: ReadBlobOptions): AsyncGenerator<Run> {
  const [start, end] = rangeOf(tree, options)
  if (start === end) return
  const pending: Promise<Node[]>[] = []
  const next = async (): Promise<Run> => {
    const leaves = await (pending.shift() as Promise<Node[]>)
    const [first, last] = [leaves[0] as Node, leaves.at(-1) as Node]
    const to = Math.min(end, last.start + last.size)
    options.onProgress?.(to - start, end - start)
    return { leaves, from: Math.max(start, first.start), to }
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

/** Fills in what the leaves have of `content`, which begins at byte `from` of the blob. Bytes that a payload lacks stay zeros. */
function copyInto(content: Uint8Array<ArrayBuffer>, from: number, leaves: readonly Node[]): Uint8Array<ArrayBuffer> {
  for (const { start, size, payload } of leaves) {
    const [skip, end] = [Math.max(0, from - start), Math.min(size, from + content.length - start)]
    content.set(skip === 0 && end === payload.length ? payload : payload.subarray(skip, end), start + skip - from)
  }
  return content
}
