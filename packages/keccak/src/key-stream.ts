import { checkInteger } from '@skep/errors/internal'
import { checkSize, viewOf } from '@skep/internal/bytes'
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
  const { memory, hash } = kernel()
  const view = viewOf(memory)
  const stream = new Uint8Array(blocks * HASH_SIZE)
  for (let done = 0; done < blocks; done += BATCH_SIZE) {
    const count = Math.min(BATCH_SIZE, blocks - done)
    for (let i = 0; i < count; i++) {
      memory.set(key, i * SEED_SIZE)
      view.setUint32(i * SEED_SIZE + KEY_SIZE, firstBlock + done + i, true)
    }
    hash(count, SEED_SIZE)
    hash(count, HASH_SIZE)
    stream.set(memory.subarray(0, count * HASH_SIZE), done * HASH_SIZE)
  }
  return stream
}
