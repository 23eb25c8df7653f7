import { concatBytes } from '@skep/hex'
import { checkSize } from '@skep/internal/bytes'
import { keccak256 } from './keccak.js'
import { CAPACITY, HASH_SIZE, kernel } from './kernel.js'

const SPAN_SIZE = 8
const PAYLOAD_SIZE = 4096
/** A payload is 2⁷ segments of 32 bytes. */
const LEVELS = 7
const BATCH_SIZE = CAPACITY / PAYLOAD_SIZE

let zeroSubtrees: Uint8Array[] | undefined

/** The addresses of content chunks, each given as `span ‖ payload`: 32 bytes for each, end to end. */
export function hashChunks(chunks: readonly Uint8Array[]): Uint8Array {
  checkChunks(chunks)
  const addresses = new Uint8Array(chunks.length * HASH_SIZE)
  for (let first = 0; first < chunks.length; first += BATCH_SIZE) {
    addresses.set(hashBatch(chunks.slice(first, first + BATCH_SIZE)), first * HASH_SIZE)
  }
  return addresses
}

export function checkChunks(chunks: readonly Uint8Array[]): void {
  for (const chunk of chunks) checkSize('The chunk data (span and payload)', chunk, SPAN_SIZE, SPAN_SIZE + PAYLOAD_SIZE)
}

/**
 * Hashes the trees of several chunks side by side, with one call of the kernel for each level. Only nodes with some of
 * the payload below them are in memory. The result is a view of the kernel's memory.
 */
function hashBatch(chunks: readonly Uint8Array[]): Uint8Array {
  // First, since making these uses the kernel too.
  zeroSubtrees ??= hashZeroSubtrees()
  const { memory, hash } = kernel()

  let nodes = 0
  const widths = chunks.map((chunk) => {
    const payload = chunk.subarray(SPAN_SIZE)
    const width = Math.max(1, Math.ceil(payload.length / HASH_SIZE))
    const start = nodes * HASH_SIZE
    nodes += width
    memory.set(payload, start)
    memory.fill(0, start + payload.length, nodes * HASH_SIZE)
    return width
  })

  for (const zero of zeroSubtrees) {
    nodes = pairUp(memory, widths, nodes, zero)
    hash(nodes, 2 * HASH_SIZE)
  }

  for (let i = chunks.length - 1; i >= 0; i--) {
    const chunk = chunks[i] as Uint8Array
    const start = i * (SPAN_SIZE + HASH_SIZE)
    memory.copyWithin(start + SPAN_SIZE, i * HASH_SIZE, (i + 1) * HASH_SIZE)
    for (let at = 0; at < SPAN_SIZE; at++) memory[start + at] = chunk[at] as number
  }
  hash(chunks.length, SPAN_SIZE + HASH_SIZE)
  return memory.subarray(0, chunks.length * HASH_SIZE)
}

/**
 * Gives the last node of each odd-sized level the sibling `zero`, moving later chunks up to make room. Turns `widths`
 * into counts of pairs, and returns their sum.
 */
function pairUp(memory: Uint8Array, widths: number[], nodes: number, zero: Uint8Array): number {
  let gaps = 0
  for (const width of widths) gaps += width & 1
  const pairs = (nodes + gaps) / 2
  for (let i = widths.length - 1, end = nodes; i >= 0; i--) {
    const width = widths[i] as number
    const start = end - width
    if (width & 1) memory.set(zero, (end + --gaps) * HASH_SIZE)
    if (gaps > 0) memory.copyWithin((start + gaps) * HASH_SIZE, start * HASH_SIZE, end * HASH_SIZE)
    widths[i] = (width + 1) >> 1
    end = start
  }
  return pairs
}

/** For each level from the segments up, the node that has only padding below it. */
function hashZeroSubtrees(): Uint8Array[] {
  let node: Uint8Array = new Uint8Array(HASH_SIZE)
  const nodes = [node]
  while (nodes.length < LEVELS) {
    node = keccak256(concatBytes([node, node]))
    nodes.push(node)
  }
  return nodes
}
