import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { ROOT } from '@skep/checks/workspace'
import { startProgram, tempFolder } from '@skep/testing'
import { describe, expect, test } from 'vitest'

const manifestOf = (folder) => JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8'))
const PNPM = ['npx', '-y', manifestOf('.').packageManager]
const NPM_INSTALL = ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline']

/** Runs a program as a user's shell would: without the settings of the package manager that is running the tests. */
async function run(cwd, [command, ...args]) {
  const inherited = Object.keys(process.env).filter((name) =>
    /^(p?npm_(?!config_(registry|nodedir))|NODE_PATH|INIT_CWD)/i.test(name),
  )
  const env = Object.fromEntries(inherited.map((name) => [name, undefined]))
  const { code, stdout, stderr } = await startProgram(command, args, { cwd, env }).ended
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${code}:\n${stdout}${stderr}`)
  return stdout.trim()
}

function emptyProject() {
  const folder = tempFolder()
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
  return folder
}

test("the root package, which ships the command, has the command's version and dependencies", () => {
  const pick = ({ version, dependencies, optionalDependencies }) => ({ version, dependencies, optionalDependencies })
  expect(pick(manifestOf('.'))).toEqual(pick(manifestOf('apps/cli')))
})

// These download other projects' packages and take minutes, so they run in CI and on request.
describe.skipIf(!process.env.SKEP_REQUIRE_ALL)('installing', { timeout: 900_000 }, () => {
  test.each([
    ['npm', NPM_INSTALL],
    ['pnpm', [...PNPM, 'install', '--no-frozen-lockfile', '--prefer-offline']],
  ])(
    "tarballs with %s: the README's example type-checks and runs, and nothing heavy comes along",
    async (_, install) => {
      const project = emptyProject()
      await run(ROOT, [
        ...PNPM,
        'exec',
        'tsx',
        'tooling/release/src/vendor.ts',
        project,
        'store',
        'secp256k1',
        'timeline',
      ])
      await run(project, install)
      const example = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))[1]
      writeFileSync(join(project, 'example.ts'), example)

      await run(project, [
        join(ROOT, 'node_modules/.bin/tsc'),
        '--strict',
        '--module',
        'nodenext',
        '--target',
        'es2022',
        'example.ts',
      ])
      expect(await run(project, [process.execPath, 'example.js'])).toBe(/\/\/ → (.*)/.exec(example)[1])
      expect(
        readdirSync(join(project, 'node_modules'), { recursive: true }).filter((path) =>
          /automerge|libp2p|viem/.test(path),
        ),
      ).toEqual([])
    },
  )

  test('the git URL with npm gives a working command', async () => {
    const project = emptyProject()
    const commit = await run(ROOT, ['git', 'rev-parse', 'HEAD'])
    await run(project, [...NPM_INSTALL, `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}#${commit}`])
    const skep = (...args) => run(project, [join(project, 'node_modules/.bin/skep'), '--datadir', 'data', ...args])

    await skep('timeline', 'add', 'news', 'installed')
    await skep('doc', 'set', 'notes', 'title', 'installed')
    expect([await skep('timeline', 'read', 'news'), await skep('doc', 'get', 'notes', 'title')]).toEqual([
      expect.stringContaining('installed'),
      'installed',
    ])
  })
})
