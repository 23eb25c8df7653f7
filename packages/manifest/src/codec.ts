/** The trie that both formats are read into, and what a format must supply. Nodes are never changed, only replaced. */
import type { Format } from '@skep/blobs'
import type { Entry } from './entry.js'
import type { JsonEntry } from './json.js'

/** What is at a path, as its format stores it, so that whatever is not edited is written back as it was. */
export interface Value {
  readonly reference?: string | undefined
  readonly metadata?: Readonly<Record<string, string>> | undefined
  readonly json?: JsonEntry
  /** Bee writes the site keys of a manifest that has no files yet with references of no bytes. */
  readonly isBare?: boolean
}

export interface Node {
  readonly value?: Value | undefined
  /** Sorted. No prefix begins as another does. */
  readonly edges: readonly Edge[]
  /** Stored nodes that were merged into this one when it was read. */
  readonly merged?: readonly string[]
}

export interface Edge {
  readonly prefix: string
  /** Mantaray's flag 8. It means nothing to a reader, but is hashed. */
  readonly isSlashed: boolean
  readonly to: Subtree
}

/** Stored, in memory, or both. */
export interface Subtree {
  readonly reference?: string | undefined
  /** What a mantaray parent says about a stored child. */
  readonly head?: { flags: number; metadata?: Record<string, string> | undefined }
  node?: Node
}

/** The references and values in one stored node. Those of Swarm 0.5 may overlap. */
export interface Decoded {
  value?: Value | undefined
  edges: Edge[]
}

export interface Codec {
  readonly format: Format
  readonly longestPrefix: number
  readonly largestNode: number
  /** Whether a leaf is written in its parent. Such a format also lists a path after the longer ones that begin with it. */
  readonly hasInlineLeaves: boolean
  /** How many leading bytes two keys may share in one edge. */
  sharedLength(a: string, b: string): number
  decode(bytes: Uint8Array, head: Subtree['head']): Decoded
  /** The children of `node` are stored already, or inline. */
  encode(node: Node): { bytes: Uint8Array; head?: Subtree['head'] }
  toValue(entry: Entry): Value
  /** `undefined` for a value that is about the manifest itself. */
  toEntry(path: string, value: Value): Entry | undefined
}
