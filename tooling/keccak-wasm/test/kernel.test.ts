import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { EMBEDDED_FILE, embeddedSource } from '../src/embed.js'
import { generateKernel } from '../src/kernel.js'

test('the module in @skep/keccak is exactly what the generator gives', () => {
  expect(readFileSync(EMBEDDED_FILE, 'utf8').replaceAll('\r\n', '\n')).toBe(embeddedSource())
})

test('the module imports nothing, so it can touch only its own memory', () => {
  expect(WebAssembly.Module.imports(new WebAssembly.Module(generateKernel()))).toEqual([])
})

test('the module is within the 4 KB that older Chrome compiles synchronously on the main thread', () => {
  expect(generateKernel().length).toBeLessThan(4096)
})
