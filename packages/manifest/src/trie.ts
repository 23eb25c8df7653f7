import { type ChunkSource, getBlobs } from '@skep/blobs'
import { checkLimit } from '@skep/errors/internal'
import { compareText } from '@skep/internal/bytes'
import type { ReadOptions } from '@skep/store'
import type { Codec, Decoded, Edge, Node, Subtree, Value } from './codec.js'

/** A subtree, and the key that leads to it. */
export interface Place {
  key: string
  to: Subtree
}

/** `merges` counts the stored nodes that reading one has drawn in. */
type Reading = ReadOptions & { merges?: string[] }

/** Only hand-written nodes overlap, and then in a few places. */
const MOST_MERGES = 256
/** How many nodes are read in one request. */
export const NODES_PER_REQUEST = 64

export function leaf(value?: Value): Subtree {
  return { node: { value, edges: [] } }
}

/** A radix trie whose nodes load when they are needed. An edit returns a new root, and shares the rest with the old. */
export class Trie {
  readonly codec: Codec
  readonly #source: ChunkSource

  constructor(source: ChunkSource, codec: Codec) {
    this.#source = source
    this.codec = codec
  }

  /** Keeps the node in memory. */
  async load(subtree: Subtree, options: Reading): Promise<Node> {
    subtree.node ??= (await this.read([subtree], options))[0] as Node
    return subtree.node
  }

  /** Reads stored nodes in one request, and does not keep them. */
  async read(subtrees: readonly Subtree[], options: Reading): Promise<Node[]> {
    const references = subtrees.map(({ reference }) => reference as string)
    if (options.merges)
      checkLimit('count of overlapping manifest nodes', options.merges.push(...references), MOST_MERGES)
    // Options that were meant for a file, such as a range, must not apply to the nodes on the way to it.
    const { signal, timeout, local, hold } = options
    const maxSize = this.codec.largestNode
    const contents = await getBlobs(this.#source, references, { signal, timeout, local, hold, maxSize })
    return Promise.all(contents.map((bytes, i) => this.parse(bytes, subtrees[i]?.head, options)))
  }

  async parse(bytes: Uint8Array, head: Subtree['head'], options: Reading): Promise<Node> {
    const decoded = this.codec.decode(bytes, head)
    return this.codec.hasInlineLeaves ? this.#untangle(decoded, options) : decoded
  }

  /** The edge that `key` begins to follow. */
  edgeFor({ edges }: Node, key: string): Edge | undefined {
    return edges.find(({ prefix }) => prefix[0] === key[0] && this.codec.sharedLength(prefix, key) > 0)
  }

  /** The subtree that has all the keys that begin with `prefix`, and no others. */
  async seek(root: Subtree, prefix: string, options: Reading): Promise<Place | undefined> {
    let place: Place = { key: '', to: root }
    while (place.key.length < prefix.length) {
      const rest = prefix.slice(place.key.length)
      const edge = this.edgeFor(place.to.node ?? (await this.load(place.to, options)), rest)
      if (edge === undefined || !(rest.startsWith(edge.prefix) || edge.prefix.startsWith(rest))) return undefined
      place = { key: place.key + edge.prefix, to: edge.to }
    }
    return place
  }

  async get(root: Subtree, key: string, options: Reading): Promise<Value | undefined> {
    const place = await this.seek(root, key, options)
    return place?.key === key ? (await this.load(place.to, options)).value : undefined
  }

  /** Puts all of `incoming` at `key`. Where both have a value, that of `incoming` stays. */
  async graft(root: Subtree, key: string, incoming: Subtree, options: Reading): Promise<Subtree> {
    const node = root.node ?? (await this.load(root, options))
    if (key === '') {
      const { value = node.value, edges } = await this.load(incoming, options)
      let merged: Subtree = { node: { value, edges: node.edges } }
      for (const { prefix, to } of edges) merged = await this.graft(merged, prefix, to, options)
      return merged
    }
    const old = this.edgeFor(node, key)
    if (old === undefined) return replaceEdge(node, undefined, this.#chain(key, incoming))
    const shared = this.codec.sharedLength(old.prefix, key)
    const below =
      shared === old.prefix.length ? old.to : { node: { edges: [toEdge(old.prefix.slice(shared), old.to)] } }
    const to = await this.graft(below, key.slice(shared), incoming, options)
    return replaceEdge(node, old, { prefix: key.slice(0, shared), isSlashed: isSlashed(key), to })
  }

  /** Takes out the value at `key`, or every key that begins with it. Returns `root` itself if there is none. */
  async cut(root: Subtree, key: string, what: 'value' | 'all', options: Reading): Promise<Subtree> {
    if (key === '' && what === 'all') return leaf()
    const node = await this.load(root, options)
    if (key === '') return node.value ? { node: { edges: node.edges } } : root
    const old = this.edgeFor(node, key)
    if (old === undefined || !(key.startsWith(old.prefix) || (what === 'all' && old.prefix.startsWith(key))))
      return root
    const to = await this.cut(old.to, key.slice(old.prefix.length), what, options)
    if (to === old.to) return root

    const { value, edges } = to.node as Node
    if (value !== undefined || edges.length > 1) return replaceEdge(node, old, { ...old, to })
    return replaceEdge(node, old, edges[0] && this.#chain(old.prefix + edges[0].prefix, edges[0].to))
  }

  /** An edge for a key of any length. */
  #chain(key: string, to: Subtree): Edge {
    const { longestPrefix } = this.codec
    if (key.length <= longestPrefix) return toEdge(key, to)
    return toEdge(key.slice(0, longestPrefix), { node: { edges: [this.#chain(key.slice(longestPrefix), to)] } })
  }

  /** Makes a proper node of entries in any order, of which some may begin alike, or have the empty path. */
  async #untangle({ edges: given }: Decoded, options: Reading): Promise<Node> {
    const reading = { ...options, merges: options.merges ?? [] }
    const edges: Edge[] = []
    for (const edge of given.filter(({ prefix }) => prefix !== '').sort(byPrefix)) {
      const last = edges.at(-1)
      if (last === undefined || this.codec.sharedLength(last.prefix, edge.prefix) === 0) edges.push(edge)
      else {
        const both = await this.graft({ node: { edges: [last] } }, edge.prefix, edge.to, reading)
        edges[edges.length - 1] = both.node?.edges[0] as Edge
      }
    }
    let whole: Subtree = { node: { edges } }
    for (const { prefix, to } of given) if (prefix === '') whole = await this.graft(whole, '', to, reading)
    return { ...(whole.node as Node), merged: reading.merges }
  }
}

function toEdge(prefix: string, to: Subtree): Edge {
  return { prefix, isSlashed: isSlashed(prefix), to }
}

function isSlashed(key: string): boolean {
  return key.indexOf('/') > 0
}

function replaceEdge({ value, edges: before }: Node, old: Edge | undefined, edge: Edge | undefined): Subtree {
  const edges = before.filter((other) => other !== old)
  if (edge !== undefined) edges.splice(edges.findLastIndex(({ prefix }) => prefix < edge.prefix) + 1, 0, edge)
  return { node: { value, edges } }
}

function byPrefix(a: Edge, b: Edge): number {
  return compareText(a.prefix, b.prefix)
}
