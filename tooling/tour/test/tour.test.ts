import { join } from 'node:path'
import { startProgram } from '@skep/testing'
import { expect, test } from 'vitest'

test('the tour stores files on the SIMD path and reads them back', async () => {
  const cwd = join(import.meta.dirname, '../../..')
  const { stdout } = await startProgram(process.execPath, ['--import=tsx', 'tooling/tour/src/main.ts'], { cwd }).ended
  expect(stdout).toMatch(/wasm-simd.*pnpm-lock.yaml, \d+ bytes, identical.*: 0 problems/s)
})
