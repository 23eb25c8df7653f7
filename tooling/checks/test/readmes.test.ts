import { execFile } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { installLibraries } from '../src/bundles.js'
import { listLibraries, ROOT } from '../src/workspace.js'

const libraries = listLibraries()
const readmes = [...libraries, { name: 'Skep', folder: ROOT }].filter(({ folder }) =>
  existsSync(join(folder, 'README.md')),
)

test('every package has a README', () => {
  expect(libraries.filter((library) => !readmes.includes(library))).toEqual([])
})

test.each(readmes)('the first example of $name prints what its `// →` comments say, and exits', async ({ folder }) => {
  const example = /```ts\n(.*?)```/s.exec(readFileSync(join(folder, 'README.md'), 'utf8'))[1]
  const expected = [...example.matchAll(/\/\/ → (.*)/g)].map((match) => match[1])
  const cwd = installLibraries(tempFolder())
  writeFileSync(join(cwd, 'example.mts'), example)

  const tsx = join(ROOT, 'node_modules/tsx/dist/cli.mjs')
  const { stdout } = await promisify(execFile)(process.execPath, [tsx, 'example.mts'], { cwd, timeout: 100_000 })

  expect(expected).not.toEqual([])
  expect(stdout.trimEnd().split('\n')).toEqual(expected)
})
