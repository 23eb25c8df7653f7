/** The bytes of a node, and where one node ends and the next begins. docs/formats/tree.md describes both. */
import { SPAN_SIZE } from '@skep/chunk'
import { unsupportedVersion } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { compareBytes, fromHex, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { bytesSize, FieldReader, FieldWriter, uintSize } from '@skep/internal/fields'
import { checkSizes, type Entry, LARGEST_VALUE } from './entry.js'

/** What a branch says of a child. */
export interface Link {
  /** The child's last key. */
  key: Uint8Array
  reference: string
  /** The entries at or below the child. */
  count: number
}

export type Item = Entry | Link

/** A leaf, at level 0, has entries. A branch has links to nodes one level down. */
export interface Node {
  reference: string
  level: number
  items: Item[]
  count: number
}

const VERSION = 1
const HEADER_SIZE = 2
const DEEPEST = 48
/** A node ends once it has this many bytes, so it fits one chunk unless its last item is large. */
const FULL = 3584
export const LARGEST_NODE: number = LARGEST_VALUE + 8192

export function isLink(item: object): item is Link {
  return 'reference' in item
}

export function countOf(items: readonly Item[]): number {
  return items.reduce((sum, item) => sum + (isLink(item) ? item.count : 1), 0)
}

export function lastKey({ items }: Node): Uint8Array {
  return (items.at(-1) as Item).key
}

/** `span ‖ node`, so that a small node is the data of its chunk as it stands. */
export function encodeNode(level: number, items: readonly Item[]): Uint8Array {
  const size = items.reduce((sum, item) => sum + sizeOf(item), HEADER_SIZE)
  const data = new Uint8Array(SPAN_SIZE + size)
  viewOf(data).setUint32(0, size, true)
  const writer = new FieldWriter(data.subarray(SPAN_SIZE))
  writer.uint(VERSION)
  writer.uint(level)
  for (const item of items) {
    writer.bytes(item.key)
    writer.bytes(isLink(item) ? fromHex(item.reference) : item.value)
    if (isLink(item)) writer.uint(item.count)
  }
  return data
}

export function decodeNode(reference: string, bytes: Uint8Array): Node {
  const reader = new FieldReader(bytes)
  const version = reader.uint()
  if (version !== VERSION) throw unsupportedVersion('tree node', version, VERSION)
  const level = reader.uint()
  checkLimit('depth of a tree', level + 1, DEEPEST)
  const items: Item[] = []
  do {
    const [key, previous] = [reader.bytes(), items.at(-1)]
    if (previous && compareBytes(previous.key, key) >= 0) throw reader.malformed(`has key ${items.length} out of order`)
    const entry = { key, value: reader.bytes() }
    checkSizes(entry)
    items.push(level === 0 ? entry : { key, reference: toReference(entry.value, reader), count: reader.uint() })
  } while (!reader.done)
  return { reference, level, items, count: countOf(items) }
}

export function toReference(bytes: Uint8Array, reader: FieldReader): string {
  if (bytes.length === 32 || bytes.length === 64) return toHex(bytes)
  throw reader.malformed(`has a reference of ${bytes.length} bytes`)
}

/**
 * Cuts the items of one level into nodes. Whether a node ends depends only on the items in it, so equal contents are
 * cut alike, and the cuts after an edit soon fall where they did before.
 */
export class Cutter {
  readonly #level: number
  #items: Item[] = []
  #size = HEADER_SIZE

  constructor(level: number) {
    this.#level = level
  }

  get isEmpty(): boolean {
    return this.#items.length === 0
  }

  /** Adds an item, and returns whether the node ends with it. */
  add(item: Item): boolean {
    const before = this.#size
    this.#size += sizeOf(item)
    // With two links or more in a branch, each level is smaller than the one below.
    if (this.#items.push(item) === 1 && this.#level > 0) return false
    // The chance rises with the size, which keeps nodes near 2.5 KB where a fixed chance would scatter them.
    return (
      this.#size >= FULL || hashKey(item.key, this.#level) * 2 ** 14 < fourthPower(this.#size) - fourthPower(before)
    )
  }

  take(): Item[] {
    const items = this.#items
    this.#items = []
    this.#size = HEADER_SIZE
    return items
  }
}

function sizeOf(item: Item): number {
  const rest = isLink(item) ? bytesSize(item.reference.length / 2) + uintSize(item.count) : bytesSize(item.value.length)
  return bytesSize(item.key.length) + rest
}

/** By multiplication, which unlike `**` is exact in every engine. */
function fourthPower(size: number): number {
  return size * size * size * size
}

/** FNV-1a, then MurmurHash3's finaliser. It only places cuts: integrity rests on chunk addresses. */
function hashKey(key: Uint8Array, level: number): number {
  let hash = Math.imul(0x811c9dc5 ^ level, 0x01000193)
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ (key[i] as number), 0x01000193)
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b)
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35)
  return (hash ^ (hash >>> 16)) >>> 0
}
