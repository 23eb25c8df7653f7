import { keccak_256 } from '@noble/hashes/sha3.js'
import { KERNEL_BASE64, WORKSPACE } from './kernel.generated.js'

export type HashBackend = 'wasm-simd' | 'javascript'

export const HASH_SIZE = 32
/** The longest message that fits, with its padding, in one Keccak-256 block. */
export const MAX_MESSAGE_SIZE = 135
/** The bytes of `Kernel.memory` that callers may fill. */
export const CAPACITY = 65_536

/** Hashes many short messages in a workspace that all callers share. They never yield while they use it. */
export interface Kernel {
  readonly backend: HashBackend
  readonly memory: Uint8Array
  /**
   * Replaces `count` messages of `length` bytes, end to end at the start of `memory`, by their digests. There is at
   * least one message, and several only if they are no shorter than a digest. An odd count may spoil 32 more bytes.
   */
  hash(count: number, length: number): void
}

interface KernelExports {
  memory: WebAssembly.Memory
  hash(offset: number, count: number, length: number): void
}

let instance: Kernel | undefined

export function kernel(): Kernel {
  instance ??= simdKernel() ?? portableKernel()
  return instance
}

/**
 * What does the hashing here. `'javascript'` gives the same results several times slower; it is chosen where WebAssembly
 * or its SIMD is missing, or a Content Security Policy lacks `'wasm-unsafe-eval'`.
 */
export function hashBackend(): HashBackend {
  return kernel().backend
}

function simdKernel(): Kernel | undefined {
  try {
    const code = Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0))
    const { memory, hash } = new WebAssembly.Instance(new WebAssembly.Module(code)).exports as unknown as KernelExports
    return {
      backend: 'wasm-simd',
      memory: new Uint8Array(memory.buffer, WORKSPACE),
      hash: (count, length) => hash(WORKSPACE, count, length),
    }
  } catch {
    return undefined
  }
}

function portableKernel(): Kernel {
  const memory = new Uint8Array(CAPACITY)
  return {
    backend: 'javascript',
    memory,
    hash(count, length) {
      for (let i = 0; i < count; i++)
        memory.set(keccak_256(memory.subarray(i * length, (i + 1) * length)), i * HASH_SIZE)
    },
  }
}
