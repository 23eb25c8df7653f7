import { checkLimit } from '@skep/errors/internal'
import type { ReadOptions } from '@skep/store'
import type { Node, Subtree, Value } from './codec.js'
import { NODES_PER_REQUEST, type Place, type Trie } from './trie.js'

/** Taken by every call that may read a whole manifest. */
export interface WalkOptions extends ReadOptions {
  /** Refuses a manifest with more nodes than this: a few chunks can spell any number of paths. 2²⁴ by default. */
  maxNodes?: number
}

/** A value, or a subtree that is yet to be opened. */
export type Step = { key: string; value: Value } | Place

/** Above the longest path that can be written, since moving a folder makes those in it longer. */
const LONGEST_KEY = 16_384
const SAMPLE_SIZE = 4096

/** Goes through a trie in order of key, opening only the subtrees that it is told to. It keeps none that it has left. */
export class Cursor {
  readonly #trie: Trie
  readonly #options: WalkOptions
  readonly #stack: Step[]
  readonly #ahead = new WeakMap<Subtree, Node>()
  #opened = 0
  /** Of the stored nodes that were opened lately. Gone once the rest has been counted. */
  #sample: string[] | undefined = []

  constructor(trie: Trie, start: Place | undefined, options: WalkOptions) {
    this.#trie = trie
    this.#options = options
    this.#stack = start ? [start] : []
  }

  get next(): Step | undefined {
    return this.#stack.at(-1)
  }

  skip(): void {
    this.#stack.pop()
  }

  /**
   * Replaces the next step, a subtree, by its value and its children.
   * @param how - `readAhead` picks the later subtrees that are worth fetching in the same request.
   */
  async open(how: { readAhead?(key: string): boolean; valueLast?: boolean } = {}): Promise<Node> {
    const { key, to } = this.#stack.pop() as Place
    this.#options.signal?.throwIfAborted()
    this.#check(key, ++this.#opened)
    if (this.#isRepetitive(to)) await this.#countAhead(how.readAhead ?? (() => true))
    const node = to.node ?? this.#ahead.get(to) ?? (await this.#fetch(to, how.readAhead))
    this.#ahead.delete(to)

    const { value, edges } = node
    if (value && how.valueLast) this.#stack.push({ key, value })
    for (const edge of edges.toReversed()) this.#stack.push({ key: key + edge.prefix, to: edge.to })
    if (value && !how.valueLast) this.#stack.push({ key, value })
    return node
  }

  #check(key: string, nodes: number): void {
    checkLimit('count of nodes in a manifest', nodes, this.#options.maxNodes ?? 2 ** 24)
    checkLimit('length of a stored path in bytes', key.length, LONGEST_KEY)
  }

  /** Whether the walk keeps meeting the same few nodes, as it would in a small manifest that spells endless paths. */
  #isRepetitive({ reference }: Subtree): boolean {
    if (reference === undefined || (this.#sample?.push(reference) ?? 0) < SAMPLE_SIZE) return false
    const isRepetitive = new Set(this.#sample).size < SAMPLE_SIZE / 8
    this.#sample = isRepetitive ? undefined : []
    return isRepetitive
  }

  /** Applies the limit to the rest of the walk now, reading each distinct node once. */
  async #countAhead(enters: (key: string) => boolean): Promise<void> {
    const counts = new Map<string | Subtree, number>()
    const count = async ({ key, to }: Place): Promise<number> => {
      let nodes = counts.get(to.reference ?? to)
      if (nodes !== undefined || !enters(key)) return nodes ?? 0
      nodes = 1
      this.#check(key, nodes)
      const { edges } = await (to.node ?? this.#fetch(to, undefined))
      for (const edge of edges) nodes += await count({ key: key + edge.prefix, to: edge.to })
      this.#check(key, nodes)
      counts.set(to.reference ?? to, nodes)
      return nodes
    }
    let total = this.#opened
    for (const step of this.#stack) total += 'to' in step ? await count(step) : 0
    this.#check('', total)
  }

  async #fetch(first: Subtree, readAhead: ((key: string) => boolean) | undefined): Promise<Node> {
    const later = this.#stack
      .slice(1 - NODES_PER_REQUEST)
      .flatMap((step) =>
        'to' in step && !step.to.node && !this.#ahead.has(step.to) && readAhead?.(step.key) ? step.to : [],
      )
    const [node, ...others] = await this.#trie.read([first, ...later], this.#options)
    for (const [i, subtree] of later.entries()) this.#ahead.set(subtree, others[i] as Node)
    return node as Node
  }
}

/** The keys at which two tries may differ, with the value that each has. Subtrees that they share are not read. */
export async function* compare(
  a: Cursor,
  b: Cursor,
): AsyncGenerator<[key: string, a: Value | undefined, b: Value | undefined]> {
  for (;;) {
    const [left, right] = [a.next, b.next]
    const key = left && (!right || left.key < right.key) ? left.key : right?.key
    if (key === undefined) return
    const [x, y] = [left?.key === key ? left : undefined, right?.key === key ? right : undefined]
    const [openA, openB] = [x && 'to' in x ? x.to : undefined, y && 'to' in y ? y.to : undefined]

    if (openA && openB && isSame(openA, openB)) {
      a.skip()
      b.skip()
    } else if (openA || openB) await Promise.all([openA && a.open(), openB && b.open()])
    else {
      if (x) a.skip()
      if (y) b.skip()
      yield [key, x && 'value' in x ? x.value : undefined, y && 'value' in y ? y.value : undefined]
    }
  }
}

function isSame(a: Subtree, b: Subtree): boolean {
  if (a === b) return true
  return a.reference !== undefined && a.reference === b.reference && JSON.stringify(a.head) === JSON.stringify(b.head)
}
