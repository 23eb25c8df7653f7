import { supportedBackends } from '@skep/keccak-native'
import { available, startProgram } from '@skep/testing'
import { describe, expect, test } from 'vitest'

/** Hashes seeded inputs of every shape in a new process, after `prelude` has run. */
async function hashWith(hasher: string, { prelude = '', flags = [], batches = 40 } = {}) {
  const program = `
    import { createHash } from 'node:crypto'
    import { hashBackend, keccak256, nativeBackend } from '@skep/keccak'
    import { hashChunks, keyStream } from '@skep/keccak/swarm'
    import { seededRandom } from '@skep/testing/data'
    ${prelude}
    const { int, pick, bytes } = seededRandom(4)
    const results = createHash('sha256')
    for (let batch = 0; batch < ${batches}; batch++) {
      results.update(hashChunks(Array.from({ length: batch }, () => bytes(8 + pick([4096, int(4097), int(130)])))))
      results.update(keyStream(bytes(32), int(2 ** 31), batch === 0 ? 2000 : batch))
    }
    for (let length = 0; length < 140; length++) results.update(keccak256(bytes(length)))
    console.log(JSON.stringify({ backend: nativeBackend() ?? hashBackend(), results: results.digest('hex') }))`
  const options = { cwd: import.meta.dirname, env: { SKEP_HASHER: hasher } }
  const args = [...flags, '--input-type=module', '-e', program]
  const { stdout, stderr } = await startProgram(process.execPath, args, options).ended
  return stderr || JSON.parse(stdout)
}

// The prelude runs after the imports, so this also shows that importing compiles nothing.
test.each([
  ['is missing', 'delete globalThis.WebAssembly'],
  ['refuses the module', 'WebAssembly.Module = function () { throw new WebAssembly.CompileError() }'],
])('JavaScript gives the same results where WebAssembly %s', async (_, prelude) => {
  const expected = await hashWith('wasm', { batches: 10 })
  expect(await hashWith('wasm', { prelude, batches: 10 })).toEqual({ ...expected, backend: 'javascript' })
})

test('WebAssembly takes over where addons cannot be loaded', async () => {
  expect(await hashWith('', { flags: ['--no-addons'], batches: 1 })).toMatchObject({ backend: 'wasm-simd' })
})

test('a hasher that does not work here is refused by name', async () => {
  expect(await hashWith('avx9')).toMatch(/SKEP_HASHER must be one that works here \(wasm.*\), but is "avx9"/)
})

describe.skipIf(!available('The native addon', supportedBackends().length > 0))('the native addon', () => {
  test('is used without being asked for', async () => {
    expect(await hashWith('', { batches: 1 })).toMatchObject({ backend: supportedBackends()[0] })
  })

  test.each(supportedBackends())('gives the results of the WebAssembly with its %s kernel', async (backend) => {
    expect(await hashWith(backend)).toEqual({ ...(await hashWith('wasm')), backend })
  })
})
