import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { format } from 'node:util'
import { closing, SLOW_TESTS, startProgram, tempFolder } from '@skep/testing'
import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { BROWSER_PACKAGES, installLibraries, measureBundle } from '../src/bundles.js'
import { ROOT } from '../src/workspace.js'

/** In place of the README examples that start a node, which a page cannot do. `node` is what `skep node` printed. */
const WITH_NODE = {
  client: `
    import { BzzClient } from '@skep/client'
    import { PssClient } from '@skep/client/pss'
    const bzz = new BzzClient({ url: node.http })
    const site = await bzz.uploadDirectory([{ path: 'a.txt', content: 'hello' }], { defaultPath: 'a.txt' })
    console.log(await (await bzz.download(site)).text()) // → hello
    console.log(await new PssClient({ url: node.http }).stringToTopic('chat')) // → 31e06f7d`,
  network: `
    import { getBlob, putBlob } from '@skep/blobs'
    import { connect } from '@skep/network'
    import { openStore } from '@skep/store'
    const address = node.addresses.find((address) => address.includes('/ws'))
    const [laptop, phone] = [await openStore({ name: 'laptop' }), await openStore({ name: 'phone' })]
    const reference = await putBlob(laptop, 'hello')
    await connect(laptop, address).flushed({ timeout: 100_000 })
    await connect(phone, address).ready({ timeout: 100_000 })
    console.log(new TextDecoder().decode(await getBlob(phone, reference))) // → hello`,
  pss: `
    import { stringToTopic } from '@skep/pss'
    console.log(stringToTopic('chat')) // → 31e06f7d`,
}

const importAll = (entries) => entries.map((entry, i) => `export * as entry${i} from '${entry}'\n`).join('')

async function runNode(origin) {
  const flags = ['--datadir', tempFolder(), '--port', '0', '--bzzport', '0', '--corsdomain', origin, '--json']
  const { lines } = startProgram(process.execPath, [join(ROOT, 'apps/cli/bin/skep.js'), 'node', ...flags])
  await expect.poll(() => lines[0]).toBeDefined()
  return lines[0]
}

test.each(BROWSER_PACKAGES)(
  '$name bundles with default settings, and brings no more than it needs',
  async ({ name, entries }) => {
    // A module of Node's would fail to resolve here.
    const { modules, warnings } = await measureBundle(importAll(entries), installLibraries(tempFolder()))
    const brings = (pattern) => modules.some((path) => pattern.test(path))
    expect(warnings).toEqual([])
    expect({
      automerge: brings(/node_modules\/@automerge\//),
      libp2p: brings(/node_modules\/libp2p\//),
      viem: brings(/node_modules\/viem\//),
      polyfills: brings(/node_modules\/(buffer|process|events|util|readable-stream|[\w-]+-browserify)\//),
      nodeCode: brings(/packages\/[\w-]+\/dist\/.*\.node\.js$/),
    }).toEqual({
      automerge: ['doc-sync', 'app', 'react'].includes(name),
      libp2p: ['network', 'app', 'react'].includes(name),
      viem: name === 'postage',
      polyfills: false,
      nodeCode: false,
    })
  },
)

test('an app with a store, a signer and a timeline loads at most 66 KB gzipped at once, and 78 KB in all', async () => {
  const app = `
    export { createSigner } from '@skep/secp256k1'
    export { openStore } from '@skep/store'
    export { TimelineReader, TimelineWriter } from '@skep/timeline'`
  const { eager, lazy } = await measureBundle(app, installLibraries(tempFolder()))
  expect(eager).toBeLessThanOrEqual(66_000)
  expect(eager + lazy).toBeLessThanOrEqual(78_000)
})

describe.skipIf(!SLOW_TESTS || !hasChromium())('in Chromium', () => {
  let browser
  beforeAll(async () => {
    browser = await launchChromium()
  })
  afterAll(() => browser?.close())

  test.each(BROWSER_PACKAGES)(
    'every entry of $name loads, and its example prints what it should',
    async ({ name, folder, entries }) => {
      const example = WITH_NODE[name] ?? /```ts\n(.*?)```/s.exec(readFileSync(join(folder, 'README.md'), 'utf8'))[1]
      const expected = [...example.matchAll(/\/\/ → (.*)/g)].map((match) => match[1])
      const source = `${importAll(entries)}${example}\nconsole.info('done')`
      const site = closing(await servePage(await bundle(source, installLibraries(tempFolder()))))

      const page = await closing(await browser.newContext()).newPage()
      if (WITH_NODE[name]?.includes('node.'))
        await page.addInitScript(`globalThis.node = ${await runNode(new URL(site.url).origin)}`)
      const printed = []
      const ended = new Promise((resolve, reject) => {
        page.on('pageerror', reject)
        page.on('console', (message) => {
          if (message.type() === 'log') printed.push(Promise.all(message.args().map((value) => value.jsonValue())))
          if (message.type() === 'info') resolve()
        })
      })
      await Promise.all([page.goto(site.url, { timeout: 0 }), ended])

      expect(expected).not.toEqual([])
      expect((await Promise.all(printed)).flatMap((values) => format(...values).split('\n'))).toEqual(expected)
    },
  )
})
