import { closing } from '@skep/testing'
import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { expect, test } from 'vitest'

const program = `
  import { createSigner } from '@skep/secp256k1'
  import { Sites } from '@skep/sites'
  import { openStore } from '@skep/store'
  globalThis.ready = openStore({ name: 'sites' }).then((store) => {
    globalThis.store = store
    globalThis.sites = new Sites({ store, signer: createSigner('11'.repeat(32)) })
  })`

test.skipIf(!hasChromium())('two tabs write to one site and prune it, and nothing is lost', async () => {
  const server = closing(await servePage(await bundle(program, import.meta.dirname)))
  const context = await closing(await launchChromium()).newContext()
  const tabs = [await context.newPage(), await context.newPage()]
  for (const tab of tabs) await tab.goto(server.url).then(() => tab.evaluate('ready'))
  const url = await tabs[0].evaluate('sites.createSite()')

  const write = async ([url, tab]) => {
    for (let i = 0; i < 5; i++) {
      await sites.writeFile(`${url}${tab}-${i}`, `${tab}-${i}`)
      await sites.prune(url)
    }
  }
  await Promise.all(tabs.map((tab, i) => tab.evaluate(write, [url, i])))
  const contents = await tabs[1].evaluate(async (url) => {
    await store.collect()
    return Promise.all((await sites.listFiles(url)).map((name) => sites.readFile(url + name)))
  }, url)
  expect(contents).toEqual([0, 1].flatMap((tab) => [0, 1, 2, 3, 4].map((i) => `${tab}-${i}`)))
})
