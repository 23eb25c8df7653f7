import { checkInteger } from '@skep/errors/internal'
import { checkSize } from '@skep/internal/bytes'
import { CAPACITY, HASH_SIZE, kernel } from './kernel.js'

const KEY_SIZE = 32
const SEED_SIZE = KEY_SIZE + 4
const BATCH_SIZE = Math.floor(CAPACITY / SEED_SIZE)
const BLOCKS_PER_KEY = 2 ** 32

/**
 * `blocks` blocks of Swarm's key stream for a 32-byte key, in a new array.
 * Block i has 32 bytes: `keccak256(keccak256(key ‖ i))`, with i as four little-endian bytes.
 */
export function keyStream(key: Uint8Array, firstBlock: number, blocks: number): Uint8Array {
  checkSize('The key', key, KEY_SIZE)
  checkInteger('The first block', firstBlock, { max: BLOCKS_PER_KEY - 1 })
  checkInteger('The number of blocks', blocks, { max: BLOCKS_PER_KEY - firstBlock })
  const stream = new Uint8Array(blocks * HASH_SIZE)
  for (let done = 0; done < blocks; done += BATCH_SIZE)
    stream.set(borrowKeyStream(key, firstBlock + done, Math.min(BATCH_SIZE, blocks - done)), done * HASH_SIZE)
  return stream
}

/** {@link keyStream} of 1 to 1,820 blocks, unchecked. It is a view of the kernel's memory, good until the next hash. */
export function borrowKeyStream(key: Uint8Array, firstBlock: number, blocks: number): Uint8Array {
  const { memory, hash } = kernel()
  const end = blocks * SEED_SIZE
  memory.set(key)
  for (let filled = SEED_SIZE; filled < end; filled *= 2) memory.copyWithin(filled, 0, Math.min(filled, end - filled))
  for (let at = KEY_SIZE, block = firstBlock; at < end; at += SEED_SIZE, block++) {
    for (let byte = 0; byte < 4; byte++) memory[at + byte] = block >>> (8 * byte)
  }
  hash(blocks, SEED_SIZE)
  hash(blocks, HASH_SIZE)
  return memory.subarray(0, blocks * HASH_SIZE)
}
