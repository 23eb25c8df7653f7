import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { startProgram, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { installLibraries } from '../src/bundles.js'
import { listExamples } from '../src/examples.js'
import { ROOT } from '../src/workspace.js'

test.each(listExamples())('the example of $name prints what it says, and exits', async ({ source, output }) => {
  const cwd = installLibraries(tempFolder())
  writeFileSync(join(cwd, 'example.mts'), source)

  const program = startProgram(process.execPath, [join(ROOT, 'node_modules/tsx/dist/cli.mjs'), 'example.mts'], { cwd })

  expect(await program.ended).toMatchObject({ code: 0, stderr: '' })
  expect(output).not.toEqual([])
  expect(program.lines).toEqual(output)
})

test("the README shows the starter's very code", () => {
  const read = (path) => readFileSync(join(ROOT, path), 'utf8')
  expect(read('README.md')).toContain(read('tooling/starter/template/src/main.tsx'))
})
