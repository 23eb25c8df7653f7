import { type ChunkSource, deriveKey, getBlobs, type Secret, splitBlob } from '@skep/blobs'
import { currentSecret } from '@skep/blobs/internal'
import { type Chunk, PAYLOAD_SIZE, SPAN_SIZE, toContentChunks } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { compareBytes, concatBytes, equalBytes } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import { countOf, decodeNode, encodeNode, type Item, LARGEST_NODE, type Link, lastKey, type Node } from './node.js'

/** Where a node is, and all that its ancestors say of it. */
export interface Place extends Link {
  level: number
  /** Every key in the node is above this. */
  after: Uint8Array | undefined
  /** How many entries of the tree come before the node. */
  rank: number
}

/** A checked node in its place. */
export interface Visit {
  place: Place
  node: Node
}

/** A new node, with the chunks that have yet to be stored. */
export interface Created {
  node: Node
  chunks: Chunk[]
}

/** Enough for the paths that are in use; about a megabyte. */
const CACHED_BRANCHES = 128

/** Makes, loads and checks the nodes of a tree and of the trees that are derived from it. */
export class Nodes {
  readonly #source: ChunkSource
  readonly #secret: Secret | undefined
  /** Leaves are not cached: their bytes go to callers, who may change them. */
  readonly #branches = new Map<string, Node>()

  constructor(source: ChunkSource, secret?: Secret) {
    this.#source = source
    this.#secret = secret
  }

  async root(reference: string, options: ReadOptions): Promise<Visit> {
    const node = (await this.#load([reference], options))[0] as Node
    const { level, count } = node
    return { node, place: { reference, level, count, key: lastKey(node), after: undefined, rank: 0 } }
  }

  /** Loads nodes in one request, and refuses any that is not what its ancestors say. */
  async visit(places: readonly Place[], options: ReadOptions): Promise<Visit[]> {
    const nodes = await this.#load(
      places.map(({ reference }) => reference),
      options,
    )
    return places.map((place, i) => {
      const node = nodes[i] as Node
      const problem = findMismatch(place, node)
      if (problem !== undefined) throw badNode(place.reference, new SkepError('MALFORMED', `It ${problem}.`))
      return { place, node }
    })
  }

  /** A node for each group of items. Those that are one plain chunk are hashed together, which is quicker. */
  create(level: number, groups: readonly Item[][]): Created[] {
    const drafts = groups.map((items) => {
      const data = encodeNode(level, items)
      return { items, data, secret: this.#secretFor(level, items, data.length - SPAN_SIZE) }
    })
    const plain = toContentChunks(drafts.filter(({ secret }) => !secret).map(({ data }) => data))
    let next = 0
    return drafts.map(({ items, data, secret }) => {
      const { reference, chunks } = secret
        ? splitBlob(data.subarray(SPAN_SIZE), { secret })
        : blobOf(plain[next++] as Chunk)
      return { node: { reference, level, items, count: countOf(items) }, chunks }
    })
  }

  /**
   * The chunks in the middle of a large node could equal those of another, and could then never be released safely.
   * Encrypting it under its first key makes them its own.
   */
  #secretFor(level: number, items: readonly Item[], size: number): Secret | undefined {
    if (size <= PAYLOAD_SIZE) return this.#secret
    const context = concatBytes([Uint8Array.of(level), (items[0] as Item).key])
    return deriveKey(currentSecret(this.#secret ?? new Uint8Array(32)), 'skep/tree-node', context)
  }

  async #load(references: readonly string[], { signal, timeout, local, hold }: ReadOptions): Promise<Node[]> {
    signal?.throwIfAborted()
    // A read into a hold has to reach the store.
    const cached = references.map((reference) => (hold === undefined ? this.#branches.get(reference) : undefined))
    const lacking = references.filter((_, i) => cached[i] === undefined)
    const blobs = lacking.length === 0 ? [] : await this.#fetch(lacking, { signal, timeout, local, hold })
    let next = 0
    return references.map((reference, i) => {
      try {
        return this.#remember(cached[i] ?? decodeNode(reference, blobs[next++] as Uint8Array))
      } catch (error) {
        throw badNode(reference, error as SkepError)
      }
    })
  }

  async #fetch(references: readonly string[], options: ReadOptions): Promise<Uint8Array[]> {
    try {
      return await getBlobs(this.#source, references, { ...options, maxSize: LARGEST_NODE })
    } catch (error) {
      if (!isBadRecord(error)) throw error
      // One at a time, to tell which it was.
      if (references.length > 1) for (const reference of references) await this.#fetch([reference], options)
      throw badNode(references[0] as string, error as SkepError)
    }
  }

  #remember(node: Node): Node {
    if (node.level === 0) return node
    this.#branches.delete(node.reference)
    this.#branches.set(node.reference, node)
    if (this.#branches.size > CACHED_BRANCHES) this.#branches.delete(this.#branches.keys().next().value as string)
    return node
  }
}

/** The places of a branch's children. */
export function childrenOf({ place, node }: Visit): Place[] {
  let { after, rank } = place
  return (node.items as Link[]).map(({ key, reference, count }) => {
    const child = { key, reference, count, level: node.level - 1, after, rank }
    after = key
    rank += count
    return child
  })
}

function blobOf(chunk: Chunk): { reference: string; chunks: Chunk[] } {
  return { reference: chunk.address, chunks: [chunk] }
}

function findMismatch(place: Place, node: Node): string | undefined {
  if (node.level !== place.level) return `is at level ${node.level}, where its parent needs level ${place.level}`
  if (node.count !== place.count) return `has ${node.count} entries, where its parent says ${place.count}`
  if (!equalBytes(lastKey(node), place.key)) return 'does not end with the key that its parent gives'
  if (place.after && compareBytes((node.items[0] as Item).key, place.after) <= 0)
    return 'has key 0 out of order with the node before it'
  return undefined
}

function badNode(reference: string, cause: SkepError): SkepError {
  const address = reference.slice(0, 64)
  const problem =
    cause.details.limit === LARGEST_NODE
      ? `The size of a tree node is ${cause.details.actual}, above the limit of ${LARGEST_NODE}.`
      : cause.message
  return new SkepError(cause.code, `Tree node ${address} cannot be used. ${problem}`, {
    cause,
    details: { ...cause.details, address },
  })
}
