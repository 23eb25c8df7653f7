import { appendFileSync, cpSync, readdirSync } from 'node:fs'
import { createServer } from 'node:http'
import { join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { listLibraries, ROOT } from '@skep/checks/workspace'
import { closing, fillFolder, SLOW_TESTS, tempFolder } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { vendor } from '../src/vendor.js'
import { NPM_INSTALL, newProject, PNPM, run, tool, tryCommand } from './projects.js'

const pnpm = (program) => ({
  install: [...program, 'install', '--no-frozen-lockfile', '--prefer-offline'],
  frozen: (cache) => [...program, 'install', '--frozen-lockfile', '--store-dir', cache],
})
const [yarn1, yarn4] = ['yarn1', 'yarn4'].map((name) => [process.execPath, tool(`node_modules/${name}/bin/yarn.js`)])
const bun = tool('node_modules/.bin/bun')

/** `frozen` installs exactly what the lockfile says, through an empty cache. */
const MANAGERS = {
  npm: { install: NPM_INSTALL, frozen: (cache) => ['npm', 'ci', '--no-audit', '--cache', cache] },
  'pnpm 10': pnpm(PNPM),
  'pnpm 12': pnpm([tool('node_modules/.bin/pnpm')]),
  'Yarn 1': {
    install: [...yarn1, 'install', '--non-interactive'],
    frozen: (cache) => [...yarn1, 'install', '--non-interactive', '--frozen-lockfile', '--cache-folder', cache],
  },
  'Yarn 4': {
    install: [...yarn4, 'install', '--no-immutable'],
    frozen: () => [...yarn4, 'install', '--immutable'],
    cacheSetting: 'YARN_GLOBAL_FOLDER',
    node: [...yarn4, 'node'],
  },
  Bun: { install: [bun, 'install'], frozen: (cache) => [bun, 'install', '--frozen-lockfile', '--cache-dir', cache] },
}

const APP = `
  import { isUpgraded } from '@skep/hex'
  import { createSigner } from '@skep/secp256k1'
  import { openStore } from '@skep/store'
  import { TimelineWriter } from '@skep/timeline'

  const [store, signer] = [await openStore({ name: './data' }), createSigner()]
  const timeline = new TimelineWriter({ store, signer, feed: { user: signer.address, name: 'news' } })
  await timeline.addChapter({ content: 'installed' })
  console.log((await timeline.getLatestChapter()).content, isUpgraded)
  await store.close()`

/** Sends the project's requests for Skep's packages to a server that has none, and returns the list of them. */
async function watchRegistry(project) {
  const asked = []
  const server = closing(createServer((request, response) => response.writeHead(404).end(void asked.push(request.url))))
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const ours = `http://127.0.0.1:${server.address().port}/`
  const others = await run(project, ['npm', 'config', 'get', 'registry'])
  fillFolder(project, {
    '.npmrc': `@skep:registry=${ours}\n`,
    '.yarnrc': `registry "${others}"\n`,
    '.yarnrc.yml': JSON.stringify({
      npmRegistryServer: others,
      npmScopes: { skep: { npmRegistryServer: ours } },
      unsafeHttpWhitelist: ['127.0.0.1'],
    }),
  })
  return asked
}

/** A checkout in which one package has changed. Its version has not, which is the harder case for a cache. */
function laterCheckout() {
  const checkout = tempFolder()
  const paths = listLibraries().flatMap(({ folder }) => ['package.json', 'dist'].map((name) => join(folder, name)))
  for (const path of ['LICENSE', 'pnpm-workspace.yaml', ...paths.map((each) => relative(ROOT, each))])
    cpSync(join(ROOT, path), join(checkout, path), { recursive: true })
  appendFileSync(join(checkout, 'packages/hex/dist/index.js'), 'export const isUpgraded = true\n')
  return checkout
}

/** What a colleague gets who clones the project. */
function cloneOf(project) {
  const clone = tempFolder()
  const isIgnored = (path) => /node_modules|\.pnp\.|\.yarn$|data$/.test(relative(project, path))
  cpSync(project, clone, { recursive: true, filter: (path) => !isIgnored(path) })
  return clone
}

describe.skipIf(!SLOW_TESTS)('installing', { timeout: 900_000 }, () => {
  test.each(Object.keys(MANAGERS))(
    '%s adds, upgrades and reinstalls packages, and asks no registry for them',
    async (name) => {
      const { install, frozen, cacheSetting = 'XDG_CACHE_HOME', node = [process.execPath] } = MANAGERS[name]
      const project = fillFolder(newProject(['store']), { 'app.js': APP })
      const asked = await watchRegistry(project)
      await run(project, install)

      vendor(project, ['secp256k1', 'timeline'], { checkout: laterCheckout() })
      await run(project, install)
      expect(await run(project, [...node, 'app.js'])).toBe('installed true')

      const [clone, cache] = [cloneOf(project), tempFolder()]
      const settings = { [cacheSetting]: tempFolder() }
      await run(clone, frozen(cache), settings)
      expect(await run(clone, [...node, 'app.js'], settings)).toBe('installed true')

      expect(asked).toEqual([])
      expect(readdirSync(clone, { recursive: true }).filter((path) => /automerge|libp2p|viem/.test(path))).toEqual([])
    },
  )

  test.each(['pnpm 10', 'pnpm 12'])('%s compiles the native hasher, which is then used', async (name) => {
    const project = newProject(['keccak', 'keccak-native'])
    await run(project, MANAGERS[name].install)

    const program = "import('@skep/keccak').then(({ nativeBackend }) => console.log(nativeBackend()))"
    expect(await run(project, [process.execPath, '-e', program])).toMatch(/^(avx512|avx2|portable)$/)
  })

  test('the git URL with npm gives a working command', async () => {
    const project = newProject()
    const commit = await run(ROOT, ['git', 'rev-parse', 'HEAD'])
    await run(project, [...NPM_INSTALL, `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}#${commit}`])

    expect(await tryCommand(project)).toMatch(/installed.*\ninstalled$/s)
  })
})
