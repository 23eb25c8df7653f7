import { concatBytes, viewOf } from '@skep/hex'
import { keccak256 } from './keccak.js'

/** The addresses of content chunks (`span ‖ payload`), 32 bytes each, end to end. */
export function hashChunks(chunks: readonly Uint8Array[]): Uint8Array {
  return concatBytes(
    chunks.map((chunk) => {
      const tree = new Uint8Array(4096)
      tree.set(chunk.subarray(8))
      for (let size = 4096; size > 32; size /= 2) {
        for (let at = 0; at < size; at += 64) tree.set(keccak256(tree.subarray(at, at + 64)), at / 2)
      }
      return keccak256(concatBytes([chunk.subarray(0, 8), tree.subarray(0, 32)]))
    }),
  )
}

/** Blocks of the key stream of chunk encryption, 32 bytes each. */
export function keyStream(key: Uint8Array, firstBlock: number, blocks: number): Uint8Array {
  const stream = new Uint8Array(blocks * 32)
  const seed = concatBytes([key, new Uint8Array(4)])
  for (let i = 0; i < blocks; i++) {
    viewOf(seed).setUint32(32, firstBlock + i, true)
    stream.set(keccak256(keccak256(seed)), i * 32)
  }
  return stream
}
