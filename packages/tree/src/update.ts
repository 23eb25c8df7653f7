import { listBlobChunks } from '@skep/blobs'
import type { Chunk } from '@skep/chunk'
import { compareBytes } from '@skep/hex'
import type { ReadOptions, Store } from '@skep/store'
import { type Change, isEntry, overlay } from './entry.js'
import { Cutter, type Item, isLink, type Link, lastKey, type Node } from './node.js'
import type { Created, Nodes, Visit } from './nodes.js'
import { successor } from './range.js'
import { descend } from './search.js'

/** An item to put into a level, or a bare key to take out of it. */
type Edit = Change | Link

/** Applies one batch of changes, from the leaves up: the nodes that one level loses and gains are the next one's edits. */
export class Update {
  readonly #nodes: Nodes
  readonly #old: Visit | undefined
  readonly #options: ReadOptions
  readonly #created = new Map<string, Created>()
  readonly #removed = new Set<string>()

  constructor(nodes: Nodes, old: Visit | undefined, options: ReadOptions) {
    this.#nodes = nodes
    this.#old = old
    this.#options = options
  }

  /** Resolves to the new root. `changes` are sorted, and there is at least one. */
  async run(changes: readonly Change[]): Promise<string | undefined> {
    let edits: readonly Edit[] = changes
    for (let level = 0; ; level++) {
      const { gone, made } = await this.#rewrite(level, edits)
      if (level >= (this.#old?.node.level ?? 0) && made.length <= 1) return this.#shorten(made[0]?.reference)
      edits = overlay<Edit>(gone, made)
    }
  }

  /** The chunks of the new nodes, children before parents. */
  chunks(): Chunk[] {
    return [...this.#created.values()].flatMap(({ chunks }) => chunks)
  }

  /** The addresses that only the old tree uses. */
  async released(store: Store): Promise<string[]> {
    const addresses = new Set<string>()
    for (const reference of this.#removed) {
      // A node with a plain reference is always one chunk.
      if (reference.length === 64) addresses.add(reference)
      else for await (const address of listBlobChunks(store, reference, this.#options)) addresses.add(address)
    }
    for (const { address } of this.chunks()) addresses.delete(address)
    return [...addresses]
  }

  async #rewrite(level: number, edits: readonly Edit[]): Promise<{ gone: Edit[]; made: Link[] }> {
    const gone: Edit[] = []
    const groups: Item[][] = []
    const cutter = new Cutter(level)
    const add = (items: readonly Edit[]): void => {
      for (const item of items) {
        if ((isLink(item) || isEntry(item)) && cutter.add(item)) groups.push(cutter.take())
      }
    }

    const old = this.#old
    if (old === undefined || level > old.node.level) add(edits)
    else {
      const isLast = (node: Node): boolean => compareBytes(lastKey(node), old.place.key) === 0
      // Edits beyond the end all go to the last node, so one of them finds it for all.
      const inside = edits.findIndex(({ key }) => compareBytes(key, old.place.key) > 0) + 1 || edits.length
      const keys = edits.slice(0, inside).map(({ key }) => key)
      const homes = await descend(this.#nodes, old, keys, level, this.#options)
      let [at, node] = [0, homes[0]?.node]
      while (node !== undefined) {
        const from = at
        while (homes[at]?.node.reference === node.reference) at++
        if (isLast(node)) at = edits.length
        this.#discard(node.reference)
        gone.push({ key: lastKey(node) })
        add(overlay<Edit>(node.items, edits.slice(from, at)))
        // Until a cut falls where an old one did, the items that are left over run on into the next node.
        node = cutter.isEmpty || isLast(node) ? homes[at]?.node : await this.#next(old, node, homes[at])
      }
    }
    if (!cutter.isEmpty) groups.push(cutter.take())
    return { gone, made: this.#nodes.create(level, groups).map((created) => this.#keep(created)) }
  }

  async #next(root: Visit, node: Node, loaded: Visit | undefined): Promise<Node> {
    if (loaded?.place.after && compareBytes(loaded.place.after, lastKey(node)) === 0) return loaded.node
    return ((await descend(this.#nodes, root, [successor(lastKey(node))], node.level, this.#options))[0] as Visit).node
  }

  /** The root is the lowest node that is alone in its level, so branches with one link are taken off the top. */
  async #shorten(top: string | undefined): Promise<string | undefined> {
    for (let reference = top; reference !== undefined; ) {
      const { node } = this.#created.get(reference) ?? (await this.#nodes.root(reference, this.#options))
      if (node.level === 0 || node.items.length > 1) return reference
      this.#discard(reference)
      reference = (node.items[0] as Link).reference
    }
    return undefined
  }

  #keep(created: Created): Link {
    const { reference, count } = created.node
    if (!this.#removed.delete(reference)) this.#created.set(reference, created)
    return { key: lastKey(created.node), reference, count }
  }

  #discard(reference: string): void {
    if (!this.#created.delete(reference)) this.#removed.add(reference)
  }
}
