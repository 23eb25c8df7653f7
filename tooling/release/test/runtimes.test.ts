import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { format } from 'node:util'
import { BROWSER_PACKAGES } from '@skep/checks/bundles'
import { listExamples } from '@skep/checks/examples'
import { listLibraries, ROOT } from '@skep/checks/workspace'
import { fillFolder, SLOW_TESTS } from '@skep/testing'
import { bundle } from '@skep/testing/browser'
import { BROWSERS, launchBrowser, openPage } from '@skep/testing/browsers'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { manifestIn, NPM_INSTALL, newProject, run, tool, tryCommand } from './projects.js'

const TSC = [join(ROOT, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', '--target', 'es2023']

const RUNTIMES = {
  'Node 20': [tool('node20/bin/node')],
  'Node 22': [tool('node22/bin/node')],
  'Node 24': [tool('node24/bin/node')],
  Bun: [tool('node_modules/.bin/bun'), '--no-install'],
  Deno: [tool('node_modules/.bin/deno'), 'run', '--allow-all', '--cached-only', '--node-modules-dir=manual'],
}

const examples = listExamples()
/** A page cannot start a node, as the other examples do. The tests of bundling run those packages against one. */
const inBrowsers = examples.filter(
  ({ name, source }) =>
    (name === 'skep' || BROWSER_PACKAGES.some((library) => library.name === name)) &&
    !/'node:|@skep\/gateway|startNode/.test(source),
)
const outputOf = (some) => some.flatMap(({ name, output }) => [`# ${name}`, ...output]).join('\n')

/** Starting a runtime for each example would take minutes, so one program runs them in turn. */
const programOf = (some, before = () => '') =>
  some.map(({ name }) => `console.log('# ${name}'); ${before(name)}; await import('./examples/${name}.js')`).join('\n')

/** What the installed packages, with the libraries that they leave to the app, need from a registry. */
function othersNeeded() {
  const { rxjs, '@types/node': types } = manifestIn(ROOT).devDependencies
  const imported = examples.flatMap(({ name, source }) =>
    [...source.matchAll(/from '((?!@skep|node:)(?:@[^/]+\/)?[^/']+)/g)].flatMap(([, other]) => {
      const { dependencies, devDependencies } = manifestIn(name === 'skep' ? ROOT : join(ROOT, 'packages', name))
      const ranges = { ...dependencies, ...devDependencies }
      return [other, `@types/${other}`].flatMap((each) => (/\d/.test(ranges[each] ?? '') ? [[each, ranges[each]]] : []))
    }),
  )
  return { ...Object.fromEntries(imported), rxjs, '@types/node': types }
}

describe.skipIf(!SLOW_TESTS)('the packed packages', { timeout: 900_000 }, () => {
  let project
  beforeAll(async () => {
    project = mkdtempSync(join(tmpdir(), 'skep-test-'))
    newProject([...listLibraries().map(({ name }) => name), 'cli'], othersNeeded(), project)
    await run(project, NPM_INSTALL)
    const sources = Object.fromEntries(examples.map(({ name, source }) => [`examples/${name}.ts`, source]))
    await run(fillFolder(project, sources), [...TSC, '--types', 'node', '--skipLibCheck', ...Object.keys(sources)])
  }, 900_000)
  afterAll(() => rmSync(project, { recursive: true, force: true }))

  test('give a working command', async () => {
    expect(await tryCommand(project)).toMatch(/installed.*\ninstalled$/s)
  })

  test.each(Object.keys(RUNTIMES))('run every example under %s', async (runtime) => {
    const folderOf = (name) => join(project, 'runs', runtime, name)
    for (const { name } of examples) mkdirSync(folderOf(name), { recursive: true })
    const program = programOf(examples, (name) => `process.chdir(${JSON.stringify(folderOf(name))})`)
    // Bun and Deno would print objects in their own ways.
    const source = `import { format } from 'node:util'\nconsole.log = (...all) => process.stdout.write(format(...all) + '\\n')\n`
    writeFileSync(join(project, 'main.js'), source + program)

    expect(await run(project, [...RUNTIMES[runtime], 'main.js'])).toBe(outputOf(examples))
  })

  describe.each(BROWSERS)('in %s', (name) => {
    let browser
    beforeAll(async () => {
      browser = await launchBrowser(name)
    })
    afterAll(() => browser?.close())

    test.each([
      ['on a page', "import('/examples.js')"],
      ['in a worker', "new Worker('/examples.js', { type: 'module' })"],
    ])('run their examples %s', async (_, start) => {
      const program = `
        const printed = []
        console.log = (...values) => printed.push(structuredClone(values))
        try {
          ${programOf(inBrowsers)}
        } catch (error) {
          printed.push([String(error), error.stack])
        }
        new BroadcastChannel('printed').postMessage(printed)`
      const script = `
        globalThis.printed = new Promise((resolve) => {
          globalThis.channel = Object.assign(new BroadcastChannel('printed'), { onmessage: ({ data }) => resolve(data) })
        })
        ${start}`
      const page = await openPage(browser, script, { '/examples.js': await bundle(program, project) })

      const printed = await page.evaluate('printed')
      expect(printed.map((values) => format(...values)).join('\n')).toBe(outputOf(inBrowsers))
    })
  })
})
