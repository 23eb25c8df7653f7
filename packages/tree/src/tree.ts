import { listBlobChunks, parseReference, type Secret } from '@skep/blobs'
import { currentSecret } from '@skep/blobs/internal'
import { invalidArgument } from '@skep/errors/internal'
import { compareBytes, type HexInput } from '@skep/hex'
import { collect } from '@skep/internal/async'
import type { Chunk, PutOptions, ReadOptions, Store } from '@skep/store'
import { type SpaceAccess, spaceOf } from '@skep/structure'
import { type Difference, type DiffOptions, differences, Frontier } from './diff.js'
import { type Change, checkKey, copyChanges, type Entry, lowerBound, sameValue, sortChanges } from './entry.js'
import { childrenOf, Nodes, type Visit } from './nodes.js'
import { OrderedMap, type ScanOptions } from './ordered-map.js'
import { createProof } from './proof.js'
import type { Interval } from './range.js'
import { descend, entryAt, scan, valueIn } from './search.js'
import { Update } from './update.js'

/** Which tree to open, and how its new nodes are stored. */
export interface TreeConfig {
  store: Store
  /** The tree to open. An empty one by default. */
  root?: HexInput
  /** 32 bytes that encrypt the nodes that are written. Reading needs only the root, which then has a key in it. */
  secret?: Secret
}

/** A tree in a space. Its nodes are encrypted under the key of the moment, so equal trees may have different roots. */
export interface SpaceTreeConfig extends Pick<TreeConfig, 'root'> {
  space: SpaceAccess
}

/** Where the new nodes of a change are kept, and how the old ones are read. */
export interface WriteOptions extends Omit<ReadOptions, 'hold'>, Pick<PutOptions, 'tag'> {
  /** The hold that keeps the new nodes. `tree` by default, which in a space is below the space's. */
  hold?: string
}

/** A new tree that has yet to be stored. */
export interface TreeUpdate {
  /** It can be read once `chunks` are in the store. */
  tree: Tree
  /** What the new tree has and the old one lacks, children before parents. */
  chunks: Chunk[]
  /** The addresses that the old tree has and the new one lacks, for `store.holds.release`. */
  released: string[]
}

/** How {@link Tree.merge} decides where the two trees differ. */
export interface MergeOptions extends WriteOptions {
  /** The tree that both came from, which tells a delete on one side from a put on the other. Empty by default. */
  base?: Tree
  /**
   * Gives the value of a key that both sides changed, or `undefined` to delete it. By default a value beats a delete
   * and the greater bytes beat the lesser, so that both sides get the same root.
   */
  resolve?(conflict: Record<'base' | 'ours' | 'theirs', Uint8Array | undefined> & Pick<Entry, 'key'>): Change['value']
}

/** An ordered map of bytes to bytes, in chunks. It never changes: a write gives a new tree that shares most of them. */
export class Tree extends OrderedMap {
  /** The same for all trees with the same entries and secret, however they came about. `undefined` if it is empty. */
  readonly root: string | undefined
  readonly #store: Store
  readonly #space: SpaceAccess | undefined
  readonly #nodes: Nodes

  constructor(config: TreeConfig | SpaceTreeConfig)
  /** @internal */
  constructor(config: TreeConfig | SpaceTreeConfig, nodes: Nodes)
  constructor(config: TreeConfig | SpaceTreeConfig, nodes?: Nodes) {
    super()
    this.#space = spaceOf(config)
    const { store = this.#space?.store as Store, secret = this.#space?.keyring, root } = config as Partial<TreeConfig>
    if (typeof store?.getMany !== 'function') throw invalidArgument('store', 'what openStore resolves to', store)
    const key = secret === undefined || 'current' in Object(secret) ? secret : currentSecret(secret)
    this.root = root === undefined ? undefined : parseReference(root)
    this.#store = store
    this.#nodes = nodes ?? new Nodes(store, key)
  }

  /** The tree at another root, with the same store and secret. The two share a cache. */
  withRoot(root: HexInput | undefined): Tree {
    return new Tree(this.#space ? { space: this.#space, root } : { store: this.#store, root }, this.#nodes)
  }

  async getMany(keys: readonly Uint8Array[], options: ReadOptions = {}): Promise<(Uint8Array | undefined)[]> {
    return (await this.locate(keys, options)).map(({ value }) => value)
  }

  /** @internal The rank and the value of each key. */
  async locate(keys: readonly Uint8Array[], options: ReadOptions): Promise<{ rank: number; value?: Uint8Array }[]> {
    for (const key of keys) checkKey(key)
    const root = keys.length === 0 ? undefined : await this.#open(options)
    if (root === undefined) return keys.map(() => ({ rank: 0 }))
    const leaves = await descend(this.#nodes, root, keys, 0, options)
    return keys.map((key, i) => {
      const leaf = leaves[i] as Visit
      return { rank: leaf.place.rank + lowerBound(leaf.node.items, key), value: valueIn(leaf, key) }
    })
  }

  /** Puts and deletes, stores the new nodes atomically, and resolves to the new tree. Of changes to one key, the last counts. */
  async batch(changes: Iterable<Change>, options: WriteOptions = {}): Promise<Tree> {
    const { hold = this.#space ? `${this.#space.hold}/tree` : 'tree', tag, ...read } = options
    const { tree, chunks } = await this.prepare(changes, read)
    await this.#store.putMany(chunks, { hold, tag })
    await this.#space?.include(
      chunks.map(({ address }) => address),
      read,
    )
    return tree
  }

  /** Resolves to a tree in which `key` has `value`. This one stays as it is. For several changes, {@link batch} costs less. */
  put(key: Uint8Array, value: Uint8Array, options: WriteOptions = {}): Promise<Tree> {
    if (value === undefined) return Promise.reject(invalidArgument('The value', 'a Uint8Array', value))
    return this.batch([{ key, value }], options)
  }

  /** Resolves to a tree without `key`, which need not be there. This one stays as it is. */
  delete(key: Uint8Array, options: WriteOptions = {}): Promise<Tree> {
    return this.batch([{ key }], options)
  }

  /** {@link batch} without the storing, for a caller that stores the chunks atomically with something else. */
  async prepare(changes: Iterable<Change>, options: ReadOptions = {}): Promise<TreeUpdate> {
    const sorted = copyChanges(sortChanges(changes))
    await this.#space?.authorize(options)
    return this.prepareSorted(sorted, options)
  }

  /** @internal For changes that are checked and sorted, and that nobody else has. */
  async prepareSorted(changes: readonly Change[], options: ReadOptions): Promise<TreeUpdate> {
    if (changes.length === 0) return { tree: this, chunks: [], released: [] }
    const update = new Update(this.#nodes, await this.#open(options), options)
    const tree = this.withRoot(await update.run(changes))
    return { tree, chunks: update.chunks(), released: await update.released(this.#store) }
  }

  /** What changes from this tree to `other`, by key. Subtrees that both have are not read. */
  async *diff(other: Tree, options: DiffOptions = {}): AsyncGenerator<Difference> {
    if (!(other instanceof Tree)) throw invalidArgument('The other tree', 'a Tree', other)
    if (this.root === other.root) return
    const [ours, theirs] = await Promise.all([this.#open(options), other.#open(options)])
    const [left, right] = [new Frontier(this.#nodes, ours, options), new Frontier(other.#nodes, theirs, options)]
    yield* differences(left, right, options.reverse ?? false)
  }

  /** Stores a tree with the changes of both, and resolves to it. The cost follows the difference between the two. */
  async merge(other: Tree, options: MergeOptions = {}): Promise<Tree> {
    const { base = this.withRoot(undefined), resolve = greater, hold: _, ...read } = options
    const found = await collect(this.diff(other, read))
    const keys = found.map(({ key }) => key)
    const originals = await base.getMany(keys, read)
    const changes = found.flatMap(({ key, before: ours, after: theirs }, i) => {
      const original = originals[i]
      if (sameValue(original, theirs)) return []
      return [{ key, value: sameValue(original, ours) ? theirs : resolve({ key, base: original, ours, theirs }) }]
    })
    return this.batch(changes, options)
  }

  /**
   * What `verifyProof` needs to show the value of `key` under this root, or that it has none.
   * It discloses the other entries of the same leaf.
   */
  async prove(key: Uint8Array, options: ReadOptions = {}): Promise<Uint8Array[]> {
    return this.root === undefined ? [] : createProof(this.#store, this.root, key, options)
  }

  /** The address of every chunk of the tree, parents before children. With `hold`, this keeps it for use offline. */
  async *addresses(options: ReadOptions = {}): AsyncGenerator<string> {
    const root = await this.#open(options)
    for (const pending = root ? [root] : []; pending.length > 0; ) {
      const visit = pending.pop() as Visit
      const { reference, level } = visit.node
      yield* reference.length === 64 ? [reference] : listBlobChunks(this.#store, reference, options)
      if (level > 0) pending.push(...(await this.#nodes.visit(childrenOf(visit), options)))
    }
  }

  /** @internal */
  async size({ start, end }: Interval, options: ReadOptions): Promise<number> {
    const [first, last] = await Promise.all([
      this.#rankOf(start, options),
      end ? this.#rankOf(end, options) : this.#open(options).then((root) => root?.node.count ?? 0),
    ])
    return Math.max(0, last - first)
  }

  /** @internal */
  async nth({ start }: Interval, index: number, options: ReadOptions): Promise<Entry | undefined> {
    const root = await this.#open(options)
    return root && entryAt(this.#nodes, root, (await this.#rankOf(start, options)) + index, options)
  }

  /** @internal */
  protected async *scan(interval: Interval, options: ScanOptions): AsyncGenerator<Entry[]> {
    const { reverse = false, limit: wanted = Infinity, expected = options.limit ?? 1 } = options
    const root = await this.#open(options)
    if (root !== undefined) yield* scan(this.#nodes, root, { ...interval, reverse, wanted, expected }, options)
  }

  async #rankOf(key: Uint8Array | undefined, options: ReadOptions): Promise<number> {
    return (await this.locate(key ? [key] : [], options))[0]?.rank ?? 0
  }

  async #open(options: ReadOptions): Promise<Visit | undefined> {
    return this.root === undefined ? undefined : this.#nodes.root(this.root, options)
  }
}

function greater({ ours, theirs }: { ours?: Uint8Array; theirs?: Uint8Array }): Uint8Array | undefined {
  return ours && theirs && compareBytes(ours, theirs) > 0 ? ours : (theirs ?? ours)
}
