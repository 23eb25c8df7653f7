import { fileURLToPath } from 'node:url'
import { SLOW_TESTS, startProgram } from '@skep/testing'
import { expect, test } from 'vitest'
import { TARGETS } from '../dist/targets/index.js'

const MAIN = fileURLToPath(new URL('../dist/main.js', import.meta.url))

test('every parser takes a mutated input, or refuses it with a SkepError', { timeout: 600_000 }, async () => {
  const { lines, ended } = startProgram(process.execPath, [MAIN, '--inputs', SLOW_TESTS ? '40' : '10'])
  const { code, stdout, stderr } = await ended
  expect(stdout + stderr).not.toContain('FAILED')
  expect(lines.map((line) => line.split(':')[0])).toEqual(Object.keys(TARGETS))
  expect(code).toBe(0)
})
