import type { ReadOptions } from '@skep/store'
import { byKey, type Entry, sameValue } from './entry.js'
import { isLink } from './node.js'
import { childrenOf, type Nodes, type Place, type Visit } from './nodes.js'

/** A key whose value differs between two maps. The value is `undefined` in a map that lacks the key. */
export interface Difference {
  key: Uint8Array
  before: Uint8Array | undefined
  after: Uint8Array | undefined
}

/** The order of a comparison, and how its nodes are read. */
export interface DiffOptions extends ReadOptions {
  /** Goes from the highest key to the lowest. */
  reverse?: boolean
}

/** What is left of one tree, as subtrees and entries. The next is on top. */
export class Frontier {
  readonly #nodes: Nodes
  readonly #options: DiffOptions
  readonly #stack: (Place | Entry)[] = []

  constructor(nodes: Nodes, root: Visit | undefined, options: DiffOptions) {
    this.#nodes = nodes
    this.#options = options
    if (root !== undefined) this.#stack.push(root.place)
  }

  /** The next subtree, unless an entry or nothing is next. */
  get subtree(): Place | undefined {
    const top = this.#stack.at(-1)
    return top && isLink(top) ? top : undefined
  }

  get entry(): Entry | undefined {
    const top = this.#stack.at(-1)
    return top && !isLink(top) ? top : undefined
  }

  skip(): void {
    this.#stack.pop()
  }

  /** Replaces the next subtree by what is in its root. */
  async open(): Promise<void> {
    const visit = (await this.#nodes.visit([this.#stack.pop() as Place], this.#options))[0] as Visit
    const items = visit.node.level > 0 ? childrenOf(visit) : (visit.node.items as Entry[])
    for (const item of this.#options.reverse ? items : items.toReversed()) this.#stack.push(item)
  }
}

/** Walks two trees in step. A subtree that is next in both is passed over unread. */
export async function* differences(left: Frontier, right: Frontier, reverse: boolean): AsyncGenerator<Difference> {
  for (;;) {
    const [ours, theirs] = [left.subtree, right.subtree]
    if (ours && ours.reference === theirs?.reference) {
      left.skip()
      right.skip()
    } else if (ours || theirs) {
      const level = Math.max(ours?.level ?? 0, theirs?.level ?? 0)
      await Promise.all([ours?.level === level && left.open(), theirs?.level === level && right.open()])
    } else {
      const [a, b] = [left.entry, right.entry]
      if (a === undefined && b === undefined) return
      const order = a === undefined ? 1 : b === undefined ? -1 : reverse ? byKey(b, a) : byKey(a, b)
      const [before, after] = [order <= 0 ? a : undefined, order >= 0 ? b : undefined]
      if (before) left.skip()
      if (after) right.skip()
      if (sameValue(before?.value, after?.value)) continue
      yield { key: ((before ?? after) as Entry).key, before: before?.value, after: after?.value }
    }
  }
}
