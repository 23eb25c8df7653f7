import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { supportedBackends } from '@skep/keccak-native'
import { loadKernels } from '@skep/keccak-native/internal'
import { available, startModule, startProgram, tempFolder } from '@skep/testing'
import { describe, expect, test } from 'vitest'

/** The package as it is published, with no binary. */
function unpack() {
  const folder = tempFolder()
  for (const path of ['package.json', 'compile.js', 'src', 'dist'])
    cpSync(join(import.meta.dirname, '..', path), join(folder, path), { recursive: true })
  return folder
}

async function backendsIn(folder: string) {
  const program = "console.log((await import('@skep/keccak-native')).supportedBackends())"
  return (await startModule(program, folder).ended).stdout
}

test.each([
  ['is missing', 'no-such-compiler'],
  ['fails', 'false'],
])('installing succeeds, with a warning, where the compiler %s', async (_, CC) => {
  const cwd = unpack()

  const { code, stderr } = await startProgram(process.execPath, ['compile.js'], { cwd, env: { CC } }).ended

  expect(code).toBe(0)
  expect(stderr).toContain('Skep will hash with WebAssembly')
  expect(existsSync(join(cwd, 'build/keccak.node'))).toBe(false)
  expect(await backendsIn(cwd)).toBe('[]\n')
})

test('a binary for another machine counts as none', async () => {
  const folder = unpack()
  mkdirSync(join(folder, 'build'))
  writeFileSync(join(folder, 'build/keccak.node'), 'not a library')

  expect(await backendsIn(folder)).toBe('[]\n')
})

describe.skipIf(!available('The native addon', supportedBackends().length > 0))('a compiled addon', () => {
  test('always has the portable kernel, as its last choice', () => {
    expect(supportedBackends().at(-1)).toBe('portable')
  })

  test.each(Object.entries(loadKernels()))('stays inside the memory that it is given, with %s', (_, hash) => {
    for (const length of [0, 32, 36, 64, 135]) {
      const size = (9 + 8) * Math.max(length, 32)
      const guarded = new Uint8Array(size + 64)
      hash(guarded.subarray(0, size), 9, length)
      expect(guarded.subarray(size)).toEqual(new Uint8Array(64))
      expect(() => hash(guarded.subarray(0, size - 1), 9, length)).toThrow(RangeError)
    }
    const memory = new Uint8Array(4096)
    for (const args of [[memory, 1, 136], [memory, -1, 64], [new Uint16Array(4096), 1, 64], ['text', 1, 64], []])
      expect(() => hash(...args)).toThrow(RangeError)
  })
})
