import { loadKernels, type NativeBackend } from './addon.node.js'

export type { NativeBackend } from './addon.node.js'

/**
 * The kernels that work on this machine, fastest first. The list is empty if the addon was not compiled. Installing the
 * package is enough for Skep to use the first of them, so this is only for checking an install.
 *
 * @example
 * ```ts
 * if (supportedBackends().length === 0) console.warn('Hashing with WebAssembly')
 * ```
 */
export function supportedBackends(): NativeBackend[] {
  return Object.keys(loadKernels()) as NativeBackend[]
}
