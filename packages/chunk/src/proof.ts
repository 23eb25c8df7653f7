import { checkInteger } from '@skep/errors/internal'
import { concatBytes, type HexInput, toHex } from '@skep/hex'
import { checkSize } from '@skep/internal/bytes'
import { keccak256 } from '@skep/keccak'
import { parseAddress } from './address.js'
import { HASH_SIZE, hasSize, MAX_CONTENT_SIZE, PAYLOAD_SIZE, SPAN_SIZE } from './chunk.js'

/** Shows that 32 bytes lie at one place in a content chunk, to someone who has only its address. */
export interface InclusionProof {
  /** The segment's place, 0 to 127: it starts at byte `32 * index` of the payload. */
  readonly index: number
  /** 32 bytes, with zeros where the payload has ended. */
  readonly segment: Uint8Array
  /** The seven nodes beside the path to the root, from the segment's neighbour up. */
  readonly siblings: readonly Uint8Array[]
  /** The chunk's first 8 bytes. */
  readonly span: Uint8Array
}

const SEGMENTS = PAYLOAD_SIZE / HASH_SIZE
const LEVELS = 7

/** The proof for segment `index` of `span ‖ payload`. It shares no memory with `data`. */
export function createInclusionProof(data: Uint8Array, index: number): InclusionProof {
  checkSize('The chunk data (span and payload)', data, SPAN_SIZE, MAX_CONTENT_SIZE)
  checkInteger('The segment index', index, { max: SEGMENTS - 1 })
  const padded = new Uint8Array(MAX_CONTENT_SIZE)
  padded.set(data)

  const node = (level: number, position: number): Uint8Array => {
    if (level > 0) return parent(node(level - 1, 2 * position), node(level - 1, 2 * position + 1))
    return padded.slice(SPAN_SIZE + position * HASH_SIZE, SPAN_SIZE + (position + 1) * HASH_SIZE)
  }
  const siblings = Array.from({ length: LEVELS }, (_, level) => node(level, (index >> level) ^ 1))
  return { index, segment: node(0, index), siblings, span: padded.slice(0, SPAN_SIZE) }
}

/**
 * Whether `proof` leads to `address`. A malformed proof gives `false`.
 * @throws {@link SkepError} `INVALID_ARGUMENT` for a malformed address.
 */
export function verifyInclusionProof(address: HexInput, proof: InclusionProof): boolean {
  const expected = parseAddress(address)
  if (!isWellFormed(proof)) return false
  const root = proof.siblings.reduce(
    (node, sibling, level) => ((proof.index >> level) & 1 ? parent(sibling, node) : parent(node, sibling)),
    proof.segment,
  )
  return toHex(parent(proof.span, root)) === expected
}

/** Without exact sizes, an inner node could pass as a segment, or bytes could move between neighbours. */
function isWellFormed(proof: InclusionProof): boolean {
  return (
    Number.isInteger(proof?.index) &&
    proof.index >= 0 &&
    proof.index < SEGMENTS &&
    hasSize(proof.span, SPAN_SIZE, SPAN_SIZE) &&
    Array.isArray(proof.siblings) &&
    proof.siblings.length === LEVELS &&
    [proof.segment, ...proof.siblings].every((node) => hasSize(node, HASH_SIZE, HASH_SIZE))
  )
}

function parent(left: Uint8Array, right: Uint8Array): Uint8Array {
  return keccak256(concatBytes([left, right]))
}
