import { closing } from '@skep/testing'
import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { expect, test } from 'vitest'

const PAGE = `
  import { createSigner } from '@skep/secp256k1'
  import { openStore } from '@skep/store'
  import { VersionMapWriter } from '@skep/version-map'

  const [store, signer] = [await openStore({ name: 'tabs' }), createSigner('01'.repeat(32))]
  const notes = new VersionMapWriter({ store, signer, feed: { user: signer.address }, types: { note: [] } })
  notes.observeVersions({ type: 'note' }).subscribe((entries) => { window.entries = entries })
  window.save = async (tab) => {
    for (let i = 0; i < 20; i++) await notes.put({ type: 'note', tab, i })
  }
`

test.skipIf(!hasChromium())('two tabs with one key save versions at once, and each sees them all', async () => {
  const { url } = closing(await servePage(await bundle(PAGE, import.meta.dirname)))
  const context = await closing(await launchChromium()).newContext()
  const tabs = [await context.newPage(), await context.newPage()]
  for (const tab of tabs) await tab.goto(url).then(() => tab.waitForFunction('window.entries'))

  await Promise.all(tabs.map((tab, i) => tab.evaluate(`save(${i})`)))

  for (const tab of tabs) await tab.waitForFunction('entries.length >= 40')
  const [first, second] = await Promise.all(tabs.map((tab) => tab.evaluate('entries.map(({ hash }) => hash)')))
  expect(new Set(first).size).toBe(40)
  expect(second).toEqual(first)
})
