import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { listExamples } from '@skep/checks/examples'
import { listLibraries, ROOT } from '@skep/checks/workspace'
import { describe, expect, test } from 'vitest'
import { manifestIn, newProject, PNPM, run } from './projects.js'

const NPM_INSTALL = ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline']
const PNPM_INSTALL = [...PNPM, 'install', '--no-frozen-lockfile', '--prefer-offline']
const TSC = [join(ROOT, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', '--target', 'es2023']

async function expectExamplesToWork(project, examples, flags = []) {
  for (const { name, source } of examples) writeFileSync(join(project, `${name}.ts`), source)
  await run(project, [...TSC, ...flags, ...examples.map(({ name }) => `${name}.ts`)])
  for (const { name, output } of examples) {
    mkdirSync(join(project, name))
    expect.soft(await run(join(project, name), [process.execPath, `../${name}.js`]), name).toBe(output.join('\n'))
  }
}

async function expectCommandToWork(project) {
  const skep = (...args) => run(project, [join(project, 'node_modules/.bin/skep'), '--datadir', 'data', ...args])
  await skep('timeline', 'add', 'news', 'installed')
  await skep('doc', 'set', 'notes', 'title', 'installed')
  expect(await skep('timeline', 'read', 'news')).toContain('installed')
  expect(await skep('doc', 'get', 'notes', 'title')).toBe('installed')
}

// These download other projects' packages and take minutes, so they run in CI and on request.
describe.skipIf(!process.env.SKEP_REQUIRE_ALL)('installing', { timeout: 900_000 }, () => {
  describe.each([
    ['npm', NPM_INSTALL],
    ['pnpm', PNPM_INSTALL],
  ])('tarballs with %s', (_, install) => {
    test("the README's example needs three packages, and nothing heavy comes along", async () => {
      const project = await newProject(['store', 'secp256k1', 'timeline'])
      await run(project, install)

      await expectExamplesToWork(project, listExamples().slice(0, 1))
      const installed = readdirSync(join(project, 'node_modules'), { recursive: true })
      expect(installed.filter((path) => /automerge|libp2p|viem/.test(path))).toEqual([])
    })

    test("every package's example type-checks and runs, and so does the command", async () => {
      const { rxjs, '@types/node': types } = manifestIn(ROOT).devDependencies
      const names = [...listLibraries().map(({ name }) => name), 'cli']
      const project = await newProject(names, { rxjs, '@types/node': types })
      await run(project, install)

      await expectExamplesToWork(project, listExamples(), ['--types', 'node', '--skipLibCheck'])
      await expectCommandToWork(project)
    })
  })

  test('the git URL with npm gives a working command', async () => {
    const project = await newProject()
    const commit = await run(ROOT, ['git', 'rev-parse', 'HEAD'])
    await run(project, [...NPM_INSTALL, `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}#${commit}`])

    await expectCommandToWork(project)
  })
})
