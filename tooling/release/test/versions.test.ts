import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { listPackages, ROOT } from '@skep/checks/workspace'
import { fillFolder, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { setVersion } from '../src/version.js'
import { manifestIn } from './projects.js'

const versionsIn = (root) =>
  [root, ...listPackages(root).map(({ folder }) => folder)].map((folder) => manifestIn(folder).version)

test("the root package, which ships the command, has the command's version and dependencies", () => {
  const pick = ({ version, dependencies, optionalDependencies }) => ({ version, dependencies, optionalDependencies })
  expect(pick(manifestIn(ROOT))).toEqual(pick(manifestIn(join(ROOT, 'apps/cli'))))
})

test('all packages have one version, which is the latest in the changelog', () => {
  const [, latest] = /^## (\d.*)$/m.exec(readFileSync(join(ROOT, 'CHANGELOG.md'), 'utf8'))
  expect(new Set(versionsIn(ROOT).filter(Boolean))).toEqual(new Set([latest]))
})

test('a release gives its version to what has one, and needs a section in the changelog', () => {
  const manifest = JSON.stringify({ version: '1.0.0' }, null, 2)
  const root = fillFolder(tempFolder(), {
    'CHANGELOG.md': '## Unreleased\n\nMore.\n\n## 1.0.0\n',
    'package.json': manifest,
    'packages/hex/package.json': manifest,
    'apps/demo/package.json': '{}',
  })
  expect(() => setVersion(root, 'v1.1')).toThrow('must be like 1.2.3')

  setVersion(root, '1.1.0')

  expect(() => setVersion(root, '1.2.0')).toThrow('no section "Unreleased"')
  expect(versionsIn(root)).toEqual(['1.1.0', '1.1.0', undefined])
  expect(readFileSync(join(root, 'CHANGELOG.md'), 'utf8')).toBe('## 1.1.0\n\nMore.\n\n## 1.0.0\n')
})
