import { closing } from '@skep/testing'
import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { expect, test } from 'vitest'

const PAGE = `
  import { Graph } from '@skep/graph'
  import { createSigner } from '@skep/secp256k1'
  import { openStore } from '@skep/store'

  const [store, signer] = [await openStore({ name: 'tabs' }), createSigner('01'.repeat(32))]
  const graph = new Graph({ store, signer, feed: { user: signer.address } })
  window.added = []
  graph.additions().subscribe((id) => added.push(id))
  await graph.contains('id1b')
  window.label = async (tab) => {
    for (let i = 0; i < 10; i++) await graph.addStory({ type: 'label', rel: [await graph.add('' + i)], body: { tab } })
  }
  window.count = async () => [added.length, (await graph.type('label')).size, await graph.rebuild()]
`

test.skipIf(!hasChromium())('two tabs with one key add the same blobs and different stories at once', async () => {
  const { url } = closing(await servePage(await bundle(PAGE, import.meta.dirname)))
  const context = await closing(await launchChromium()).newContext()
  const tabs = [await context.newPage(), await context.newPage()]
  for (const tab of tabs) await tab.goto(url).then(() => tab.waitForFunction('window.count'))

  await Promise.all(tabs.map((tab, i) => tab.evaluate(`label(${i})`)))

  for (const tab of tabs) {
    await tab.waitForFunction('added.length >= 30')
    expect(await tab.evaluate('count()')).toEqual([30, 20, 0])
  }
})
