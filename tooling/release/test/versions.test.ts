import { cpSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { listPackages, ROOT } from '@skep/checks/workspace'
import { tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { manifestIn, run } from './projects.js'

test("the root package, which ships the command, has the command's version and dependencies", () => {
  const pick = ({ version, dependencies, optionalDependencies }) => ({ version, dependencies, optionalDependencies })
  expect(pick(manifestIn(ROOT))).toEqual(pick(manifestIn(join(ROOT, 'apps/cli'))))
})

test('a changeset for one package gives all of them, and the root, one new version', async () => {
  const copy = tempFolder()
  const published = listPackages().filter(({ name }) => name !== 'demo')
  const manifests = ['.', ...published.map(({ folder }) => relative(ROOT, folder))].map((path) =>
    join(path, 'package.json'),
  )
  for (const path of [...manifests, 'pnpm-workspace.yaml', '.changeset/config.json'])
    cpSync(join(ROOT, path), join(copy, path))
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction')
  writeFileSync(join(copy, '.changeset/fix.md'), "---\n'@skep/hex': patch\n---\n\nMend something.\n")

  await run(copy, ['npm', 'run', 'release:version'])

  const [major, minor, patch] = manifestIn(ROOT).version.split('.').map(Number)
  const versions = new Set(manifests.map((path) => manifestIn(join(copy, path, '..')).version))
  expect([...versions]).toEqual([`${major}.${minor}.${patch + 1}`])
})
