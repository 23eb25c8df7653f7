import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '@skep/checks/workspace'
import { describeFolder, fillFolder, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { vendor } from '../src/vendor.js'
import { manifestIn, newProject, run } from './projects.js'

const projectWith = (manifest, files = {}) =>
  fillFolder(tempFolder(), { 'package.json': JSON.stringify(manifest), ...files })
const tarball = (name) => expect.stringMatching(new RegExp(`^file:vendor/skep-${name}-.+-[0-9a-f]{10}\\.tgz$`))
const buildsIn = (folder) => parse(readFileSync(join(folder, 'pnpm-workspace.yaml'), 'utf8')).allowBuilds

test('the command lists a package with those that it needs, and a second run changes nothing', async () => {
  const project = projectWith({ dependencies: { rxjs: '7' } })
  const command = [process.execPath, '--import', 'tsx', 'tooling/release/src/vendor-command.ts', project]

  expect(await run(ROOT, [...command, 'hex'])).toContain('has 2 Skep packages')
  const first = describeFolder(project)
  vendor(project, [])

  expect(manifestIn(project)).toEqual({
    dependencies: { '@skep/errors': tarball('errors'), '@skep/hex': tarball('hex'), rxjs: '7' },
  })
  expect(describeFolder(project)).toEqual(first)
})

test("a project that 0.1.0 vendored loses its overrides and old tarballs, and none of the user's", () => {
  const old = { '@skep/errors': 'file:vendor/skep-errors-0.1.0.tgz' }
  const project = projectWith(
    { dependencies: old, pnpm: { overrides: { ...old, rxjs: '7' } } },
    { 'vendor/skep-errors-0.1.0.tgz': '', 'vendor/skep-plugin.tgz': '' },
  )

  vendor(project, [])

  expect(manifestIn(project)).toEqual({
    dependencies: { '@skep/errors': tarball('errors') },
    pnpm: { overrides: { rxjs: '7' } },
  })
  expect(readdirSync(join(project, 'vendor'))).toEqual([expect.stringMatching(/^skep-errors-.*-/), 'skep-plugin.tgz'])
})

test('a development dependency stays one, unless the app needs it', () => {
  const project = projectWith({ devDependencies: { '@skep/zbase32': '*', '@skep/errors': '*' } })

  vendor(project, ['@skep/hex'])

  expect(Object.keys(manifestIn(project).dependencies)).toEqual(['@skep/errors', '@skep/hex'])
  expect(manifestIn(project).devDependencies).toEqual({ '@skep/zbase32': tarball('zbase32') })
})

test.each(['utf8', 'utf16le'])(
  'a package.json in %s with a byte-order mark keeps its tabs and line ends',
  (encoding) => {
    const project = fillFolder(tempFolder(), { 'package.json': Buffer.from('\ufeff{\r\n\t"name": "é"\r\n}', encoding) })

    vendor(project, ['errors'])

    expect(readFileSync(join(project, 'package.json'), 'utf8')).toMatch(/^\{\r\n\t"name": "é",\r\n\t"dependencies"/)
  },
)

test.each([
  ['an unknown name', { 'package.json': '{}' }, 'stor', /no package @skep\/stor\. Choose from: .*store/],
  ['a folder that is no project', {}, 'hex', /no package\.json in .*npm init/],
  ['a broken package.json', { 'package.json': '{,}' }, 'hex', /package\.json is not JSON/],
  ['broken settings of pnpm', { 'package.json': '{}', 'pnpm-workspace.yaml': '[' }, 'hex', /yaml is not YAML/],
])('%s is refused before anything is written', (_, files, name, message) => {
  const project = fillFolder(tempFolder(), files)
  const before = describeFolder(project)

  expect(() => vendor(project, ['errors', name])).toThrow(message)
  expect(describeFolder(project)).toEqual(before)
})

test("pnpm's workspace learns which scripts to run, and keeps what the user decided", () => {
  const settings = '# Ours\nallowBuilds:\n  secp256k1: true\n'
  const workspace = fillFolder(tempFolder(), { 'pnpm-workspace.yaml': settings })
  mkdirSync(join(workspace, 'app'))

  newProject(['store'], {}, join(workspace, 'app'))

  expect(buildsIn(workspace)).toEqual({ secp256k1: true, 'classic-level': false })
  expect(readFileSync(join(workspace, 'pnpm-workspace.yaml'), 'utf8')).toContain(settings)
  expect(readdirSync(join(workspace, 'app'))).toEqual(['package.json', 'vendor'])
})

test('a project of another package manager gets no settings of pnpm', () => {
  const project = projectWith({}, { 'yarn.lock': '' })

  expect(vendor(project, ['shed']).manager).toBe('yarn')
  expect(existsSync(join(project, 'pnpm-workspace.yaml'))).toBe(false)
})
