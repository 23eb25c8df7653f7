import { type Operation, parentsOf } from '../format/operation.js'

/** An operation, all of whose ancestors are known. */
export interface Node extends Operation {
  id: string
  /** One more than that of its deepest parent. */
  depth: number
  /** Its bit in the `ancestors` of later nodes. It depends on the order of arrival, and so decides nothing. */
  index: number
  ancestors: Uint32Array
}

/** Whether the author of `later` had seen `earlier`. */
export function follows(later: Node, earlier: Node): boolean {
  return (((later.ancestors[earlier.index >> 5] ?? 0) >>> (earlier.index & 31)) & 1) === 1
}

/** Those of `nodes` that follow none of the others. */
export function earliest(nodes: readonly Node[]): Node[] {
  return nodes.filter((node) => !nodes.some((other) => follows(node, other)))
}

/** Those of `nodes`, which have parents before children, that none of the others follows. */
export function latest(nodes: readonly Node[]): Node[] {
  const found: Node[] = []
  for (const node of nodes.toReversed()) if (!found.some((later) => follows(later, node))) found.push(node)
  return found
}

/** The operations of one control log. It only grows. */
export class Graph {
  readonly #nodes = new Map<string, Node>()

  get size(): number {
    return this.#nodes.size
  }

  has(id: string): boolean {
    return this.#nodes.has(id)
  }

  /** All the parents of `operation` must be here. */
  add(id: string, operation: Operation): void {
    this.#nodes.set(id, this.nodeOf(id, operation))
  }

  /** The node that {@link add} would make. */
  nodeOf(id: string, operation: Operation): Node {
    const index = this.#nodes.size
    const ancestors = new Uint32Array((index + 31) >> 5)
    let depth = 0
    for (const parent of parentsOf(operation).map((parent) => this.#nodes.get(parent) as Node)) {
      for (let i = 0; i < parent.ancestors.length; i++)
        ancestors[i] = (ancestors[i] as number) | (parent.ancestors[i] as number)
      ancestors[parent.index >> 5] = (ancestors[parent.index >> 5] as number) | (1 << (parent.index & 31))
      depth = Math.max(depth, parent.depth + 1)
    }
    return { ...operation, id, depth, index, ancestors }
  }

  /** Parents before children, in an order that every device agrees on. */
  sorted(): Node[] {
    return [...this.#nodes.values()].sort((a, b) => a.depth - b.depth || (a.id < b.id ? -1 : 1))
  }
}

/** The ids of the operations that some tips stand for: they, and those that the same device made before them. */
export function chainsOf(nodes: ReadonlyMap<string, Node>, tips: readonly string[]): Set<string> {
  const kept = new Set<string>()
  for (const tip of tips) {
    const author = nodes.get(tip)?.author
    for (let node = nodes.get(tip); node && node.author === author && !kept.has(node.id); ) {
      kept.add(node.id)
      node = nodes.get(node.previous ?? '')
    }
  }
  return kept
}

/** The fewest ids for which {@link chainsOf} gives all of `nodes`. */
export function tipsOf(nodes: readonly Node[]): string[] {
  const continued = new Set(nodes.map(({ author, previous }) => `${author}/${previous}`))
  return nodes.filter(({ author, id }) => !continued.has(`${author}/${id}`)).map(({ id }) => id)
}

/** Adds `value` to the list that `groups` has for `key`. */
export function addTo<K, V>(groups: Map<K, V[]>, key: K, value: V): void {
  const group = groups.get(key)
  if (group) group.push(value)
  else groups.set(key, [value])
}
