import { createRequire } from 'node:module'

/** A kernel of the addon: for eight hashes at once, for four, or for two with the vectors that any processor has. */
export type NativeBackend = 'avx512' | 'avx2' | 'portable'

/**
 * Replaces `count` messages of `length` bytes, end to end at the start of `memory`, by their digests. `memory` needs room
 * for eight more messages, which may be spoiled.
 */
export type NativeHash = (memory: Uint8Array, count: number, length: number) => void

/** The kernels that this processor runs, fastest first. There are none if the addon was not compiled or does not load. */
export function loadKernels(): Partial<Record<NativeBackend, NativeHash>> {
  try {
    return createRequire(import.meta.url)('../build/keccak.node')
  } catch {
    return {}
  }
}
