import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { expect, onTestFinished, test } from 'vitest'

const script = `
  import { createContentChunk } from '@skep/chunk'
  import { openStore } from '@skep/store'
  const { transaction } = IDBDatabase.prototype
  IDBDatabase.prototype.transaction = function (...args) {
    globalThis.connection = this
    return transaction.apply(this, args)
  }
  const chunk = (i) => createContentChunk(Uint8Array.of(i))
  const opening = openStore({ name: 'notes' })
  globalThis.put = async (i) => (await opening).put(chunk(i))
  globalThis.has = async (...all) => (await (await opening).getMany(all.map((i) => chunk(i).address))).map(Boolean)`

test.skipIf(!hasChromium())(
  'a store goes on after the browser has closed its connection, or cleared its data',
  async () => {
    const [site, browser] = [await servePage(await bundle(script, import.meta.dirname)), await launchChromium()]
    onTestFinished(() => browser.close().finally(site.close))
    const page = await browser.newPage()
    await page.goto(site.url)
    await page.evaluate(() => put(1).then(() => connection.close()))
    expect(await page.evaluate(() => put(2).then(() => has(1, 2)))).toEqual([true, true])

    const session = await page.context().newCDPSession(page)
    await session.send('Storage.clearDataForOrigin', { origin: new URL(site.url).origin, storageTypes: 'indexeddb' })
    await page.evaluate(() => put(3))
    await page.reload()
    expect(await page.evaluate(() => has(1, 3))).toEqual([false, true])
  },
)
