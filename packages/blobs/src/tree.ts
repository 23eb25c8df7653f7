import { contentAddress, decryptChunk, type Format, PAYLOAD_SIZE, SPAN_SIZE } from '@skep/chunk'
import { decryptSpan } from '@skep/chunk/internal'
import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { fromHex, toHex } from '@skep/hex'
import { yieldToPage } from '@skep/internal/async'
import type { ReadOptions, Store } from '@skep/store'
import { chunkMissing } from '@skep/store/internal'
import { branchesOf, childSize, readSpan } from './span.js'
import { isFullSubtree, isWrapper } from './swarm-0.5.js'

/** All that reading needs of a store. Chunks that are rebuilt from parities are given to `putMany`, if there is one. */
export type ChunkSource = Pick<Store, 'getMany'> & Partial<Pick<Store, 'putMany'>>

/** Taken by every read of a blob. `timeout` applies to each request to a remote. */
export interface TreeOptions extends ReadOptions {
  /**
   * The tree's format, which is otherwise detected. A plain tree can read both ways if it ends in a full leaf of
   * 32 bytes and then zeros, and a hostile remote can choose which; give the format to rule that out.
   */
  format?: Format
}

/** Where a subtree is, and which content its parent says that it covers. */
export interface Child {
  reference: string
  start: number
  size: number
  mayBeWrapped: boolean
  parent: Node
}

export interface Node {
  /** Its address, after that of its wrapper if it has one. */
  addresses: string[]
  start: number
  size: number
  level: number
  /** Decrypted. It may be padded, or lack trailing zeros: neither changes a chunk's address. */
  payload: Uint8Array
}

const LARGEST_BLOB = 2 ** 48
/** A few milliseconds of decrypting. */
const LEAVES_PER_STEP = 16

/** Loads and checks the nodes of one blob. */
export class Tree {
  readonly root: Node
  protected readonly rootData: Uint8Array
  protected readonly source: ChunkSource
  protected readonly options: TreeOptions
  protected readonly encrypted: boolean
  readonly #format: Format | undefined

  /** `reference` is left out for a root that has none, such as the one in a feed update. */
  constructor(source: ChunkSource, reference: string | undefined, data: Uint8Array, options: TreeOptions) {
    if (data.length < SPAN_SIZE) throw malformed(reference ?? 'root', 'has no span')
    const known = reference ?? contentAddress(data)
    this.rootData = data
    this.source = source
    this.options = options
    this.encrypted = known.length > 64
    this.#format = options.format ?? (this.encrypted ? detectFormat(data, keyOf(known)) : undefined)
    this.root = this.#decode(known, data, 0)
    if (this.encrypted && this.root.size > LARGEST_BLOB)
      throw malformed(known, 'does not open with the key in its reference')
    checkLimit('size of a blob', this.root.size, LARGEST_BLOB)
  }

  /** The children of a parent that have content from `start` up to `end`. */
  children(parent: Node, start: number, end: number): Child[] {
    const branches = branchesOf(parent.level, this.encrypted)
    const unit = childSize(parent.size, branches)
    const children: Child[] = []
    for (let i = Math.max(0, Math.floor((start - parent.start) / unit)); ; i++) {
      const offset = i * unit
      if (offset >= parent.size || parent.start + offset >= end) return children
      const size = Math.min(unit, parent.size - offset)
      const mayBeWrapped = size < unit && parent.level === 0 && isFullSubtree(size, branches)
      children.push({
        reference: this.#referenceAt(parent, i),
        start: parent.start + offset,
        size,
        mayBeWrapped,
        parent,
      })
    }
  }

  /** Loads children of one parent. */
  async load(children: readonly Child[]): Promise<Node[]> {
    const addresses = children.map(({ reference }) => reference.slice(0, 64))
    const datas = await this.loadListed((children[0] as Child).parent, addresses)
    const nodes: Node[] = []
    for (const [i, child] of children.entries()) {
      if (i % LEAVES_PER_STEP === LEAVES_PER_STEP - 1) await yieldToPage()
      const node = this.#decode(child.reference, datas[i] as Uint8Array, child.start)
      if (node.size !== child.size)
        throw malformed(child.reference, `spans ${node.size} bytes where its parent says ${child.size}`)
      nodes.push(
        child.mayBeWrapped && isWrapper(node.payload, node.size, this.#format) ? await this.#unwrap(node) : node,
      )
    }
    return nodes
  }

  /** The bytes of chunks that `parent` lists. */
  protected loadListed(_parent: Node, addresses: readonly string[]): Promise<Uint8Array[]> {
    return loadChunks(this.source, addresses, this.options)
  }

  async #unwrap(wrapper: Node): Promise<Node> {
    const { start, size } = wrapper
    const [node] = (await this.load([
      { reference: this.#referenceAt(wrapper, 0), start, size, mayBeWrapped: false, parent: wrapper },
    ])) as [Node]
    return { ...node, addresses: [...wrapper.addresses, ...node.addresses] }
  }

  #referenceAt(parent: Node, index: number): string {
    const size = this.encrypted ? 64 : 32
    const reference = toHex(parent.payload.subarray(index * size, (index + 1) * size)).padEnd(size * 2, '0')
    if (reference.startsWith(NO_ADDRESS))
      throw malformed(parent.addresses.at(-1) as string, `has too few references for its span of ${parent.size}`)
    return reference
  }

  #decode(reference: string, stored: Uint8Array, start: number): Node {
    if (stored.length > SPAN_SIZE + PAYLOAD_SIZE) throw malformed(reference, 'is a signed chunk')
    const data = this.encrypted ? decryptChunk(stored, keyOf(reference), { format: this.#format }) : stored
    if (data.length < SPAN_SIZE) throw malformed(reference, 'has no span')
    const { size, level } = readSpan(data)
    return { addresses: [reference.slice(0, 64)], start, size, level, payload: data.subarray(SPAN_SIZE) }
  }
}

const NO_ADDRESS = /* @__PURE__ */ '0'.repeat(64)

/** @throws {@link SkepError} `CHUNK_MISSING` */
export async function loadChunks(
  source: ChunkSource,
  addresses: readonly string[],
  options: ReadOptions,
): Promise<Uint8Array[]> {
  const chunks = await source.getMany(addresses, options)
  return addresses.map((address, i) => {
    const chunk = chunks[i]
    if (chunk === undefined) throw chunkMissing(address)
    return chunk.data
  })
}

/** The formats hide the span with different key stream. The wrong one gives 64 random bits, so the smaller is right. */
function detectFormat(root: Uint8Array, key: Uint8Array): Format {
  const sizeAs = (format: Format): number => readSpan(decryptSpan(root, key, format)).size
  return sizeAs('bee') <= sizeAs('swarm-0.5') ? 'bee' : 'swarm-0.5'
}

function keyOf(reference: string): Uint8Array {
  return fromHex(reference.slice(64))
}

/** Names the address alone: the rest of a reference is a key. */
function malformed(reference: string, problem: string): SkepError {
  const address = reference.slice(0, 64)
  return new SkepError('MALFORMED', `This is not a sound blob: chunk ${address} ${problem}.`, { details: { address } })
}
