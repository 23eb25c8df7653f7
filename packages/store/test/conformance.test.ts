import { createMemoryBackend } from '@skep/shed'
import { withPassword } from '@skep/store'
import { tempFolder } from '@skep/testing'
import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { beforeAll, describe, expect, test } from 'vitest'
import { cases, runCase } from './conformance/index.js'

const names = Object.keys(cases)

describe.each([
  ['memory', () => ({ backend: createMemoryBackend() })],
  ['LevelDB', () => ({ name: tempFolder() })],
])('a store on %s', (_, newPlace) => {
  test.each(names)('%s', async (name) => expect(await runCase(name, newPlace)).toBe('passed'))
})

describe('an encrypted store', () => {
  // A few cases, between them using every hidden key, since each opening stretches the password.
  test.each(names.filter((name) => /dropped|private space|both sides/.test(name)))('%s', async (name) => {
    expect(await runCase(name, () => ({ name: tempFolder(), encryption: withPassword('open sesame') }))).toBe('passed')
  })
})

describe.skipIf(!hasChromium())('a store on IndexedDB', () => {
  let page
  beforeAll(async () => {
    const script = `
      import { runCase } from './conformance/index.js'
      globalThis.run = (name) => runCase(name, () => ({ name: crypto.randomUUID() }))`
    const [site, browser] = [await servePage(await bundle(script, import.meta.dirname)), await launchChromium()]
    page = await browser.newPage()
    await page.goto(site.url)
    return () => browser.close().finally(site.close)
  })

  test.each(names)('%s', async (name) => expect(await page.evaluate((each) => run(each), name)).toBe('passed'))
})
