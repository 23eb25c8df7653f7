import { invalidArgument } from '@skep/errors/internal'

/** One kernel of `@skep/keccak-native`, whose `NativeHash` has the contract. */
export interface Native {
  backend: 'avx512' | 'avx2' | 'portable'
  hash(memory: Uint8Array, count: number, length: number): void
}

/** The kernel of `@skep/keccak-native` that `SKEP_HASHER` names, or else its fastest, if it is installed and compiled. */
export function loadNative(): Native | undefined {
  const asked = readSetting()
  if (asked === 'wasm') return undefined
  const kernels = Object.entries(loadKernels()).map(([backend, hash]) => ({ backend, hash }) as Native)
  if (!asked) return kernels[0]
  const chosen = kernels.find(({ backend }) => backend === asked)
  if (chosen !== undefined) return chosen
  const choices = ['wasm', ...kernels.map(({ backend }) => backend)]
  throw invalidArgument('SKEP_HASHER', `one that works here (${choices.join(', ')})`, asked)
}

/** Deno throws unless it may read the environment. */
function readSetting(): string | undefined {
  try {
    return process.env.SKEP_HASHER?.trim().toLowerCase()
  } catch {
    return undefined
  }
}

/** An imported `createRequire` would be followed by bundlers, which would then fail for want of the package. */
function loadKernels(): Record<string, Native['hash']> {
  try {
    const load = process.getBuiltinModule('node:module').createRequire(import.meta.url)
    return load('@skep/keccak-native/internal').loadKernels()
  } catch {
    return {}
  }
}
