import { keccak_256 } from '@noble/hashes/sha3.js'
import { loadNative } from '#native'
import { KERNEL_BASE64, WORKSPACE } from './kernel.generated.js'

/** The kernels that are built in: WebAssembly with SIMD, or plain JavaScript. */
export type HashBackend = 'wasm-simd' | 'javascript'

export const HASH_SIZE = 32
/** The longest message that fits, with its padding, in one Keccak-256 block. */
export const MAX_MESSAGE_SIZE = 135
/** The bytes of `Kernel.memory` that callers may fill. */
export const CAPACITY = 65_536

/** Hashes many short messages in a workspace that all callers share. They never yield while they use it. */
export interface Kernel {
  readonly native?: ReturnType<typeof nativeBackend>
  readonly memory: Uint8Array
  /**
   * Replaces `count` messages of `length` bytes, end to end at the start of `memory`, by their digests. There is at
   * least one message, and several only if they are no shorter than a digest. The bytes after the digests are spoiled.
   */
  hash(count: number, length: number): void
}

interface KernelExports {
  memory: WebAssembly.Memory
  hash(offset: number, count: number, length: number): void
}

let instance: Kernel | undefined

export function kernel(): Kernel {
  instance ??= nativeKernel() ?? simdKernel() ?? portableKernel()
  return instance
}

/**
 * Which of the built-in kernels works here. `'javascript'` gives the same results several times slower; it is chosen where
 * WebAssembly or its SIMD is missing, or a Content Security Policy lacks `'wasm-unsafe-eval'`. Neither is used if there is
 * a {@link nativeBackend}.
 */
export function hashBackend(): HashBackend {
  return simdKernel() ? 'wasm-simd' : 'javascript'
}

/**
 * The kernel of the optional package `@skep/keccak-native` that does the hashing, or `undefined` if none does: in a
 * browser, where the package is not installed or was not compiled, or with `SKEP_HASHER=wasm` in the environment.
 * @throws {@link SkepError} `INVALID_ARGUMENT` if `SKEP_HASHER` names a kernel that does not work here. So does any hashing.
 */
export function nativeBackend(): 'avx512' | 'avx2' | 'portable' | undefined {
  return kernel().native
}

function nativeKernel(): Kernel | undefined {
  const native = loadNative()
  if (native === undefined) return undefined
  const memory = new Uint8Array(CAPACITY + 8 * MAX_MESSAGE_SIZE)
  return { native: native.backend, memory, hash: (count, length) => native.hash(memory, count, length) }
}

function simdKernel(): Kernel | undefined {
  try {
    const code = Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0))
    const { memory, hash } = new WebAssembly.Instance(new WebAssembly.Module(code)).exports as unknown as KernelExports
    return {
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
    memory,
    hash(count, length) {
      for (let i = 0; i < count; i++)
        memory.set(keccak_256(memory.subarray(i * length, (i + 1) * length)), i * HASH_SIZE)
    },
  }
}
