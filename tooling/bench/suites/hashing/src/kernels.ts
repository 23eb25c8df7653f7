import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { inTurns, report } from '@skep/bench'
import { supportedBackends } from '@skep/keccak-native'

const speedOf = (kernel: string) => async (): Promise<number> => {
  const program = [...process.execArgv, join(import.meta.dirname, 'kernel-speed.ts')]
  const env = { ...process.env, SKEP_HASHER: kernel, SKEP_THREADS: '1' }
  return Number(execFileSync(process.execPath, program, { env }))
}

/** Reports each native kernel that works here against the WebAssembly. The target is for the one that Skep would choose. */
export async function compareKernels(): Promise<void> {
  const native = supportedBackends()
  if (native.length === 0) return console.log('  The native addon is not compiled, so it is not measured.')

  const measurements = Object.fromEntries(['wasm', ...native].map((kernel) => [kernel, speedOf(kernel)]))
  const speeds = await inTurns(3, measurements)
  for (const [kernel, speed] of Object.entries(speeds)) {
    report(`hashBlob with SKEP_HASHER=${kernel}`, speed, 'MB/s')
    const target = kernel === native[0] ? { atLeast: 2.2 } : undefined
    if (kernel !== 'wasm') report('  against the WebAssembly', speed / (speeds.wasm as number), 'times', target)
  }
}
