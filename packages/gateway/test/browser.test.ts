import { BzzClient } from '@skep/client'
import { closing } from '@skep/testing'
import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { expect, test } from 'vitest'
import { start } from './http.js'

test.skipIf(!hasChromium())(
  'a browser uploads with the form, and with the client from an allowed origin only',
  async () => {
    const script = await bundle(
      "import { BzzClient } from '@skep/client'; globalThis.BzzClient = BzzClient",
      import.meta.dirname,
    )
    const app = closing(await servePage(script))
    const token = 'a-token-of-some-length'
    const [open, closed] = [await start({ origins: [app.url], token }), await start()]
    const page = await closing(await launchChromium()).newPage()

    await page.goto(`${open.url}/?token=${token}`)
    await page
      .locator('input[multiple]')
      .setInputFiles({ name: 'ä <b>.html', mimeType: 'text/html', buffer: Buffer.from('<h1>Hi</h1>') })
    await page.getByRole('button', { name: 'Upload encrypted' }).first().click()
    await page.waitForURL(/bzz-list:\/[\da-f]{128}\/$/)
    expect(await page.evaluate(() => document.referrer)).not.toContain(token)
    await page.getByRole('link', { name: 'ä <b>.html' }).click()
    await page.getByRole('heading', { name: 'Hi' }).waitFor()
    // A served page has the gateway's origin, but not its token.
    expect(await page.evaluate(async () => (await fetch('/bzz-raw:/', { method: 'POST', body: 'x' })).status)).toBe(401)

    await page.goto(app.url)
    const roundTrip = async ([url, token]) => {
      const bzz = new globalThis.BzzClient({ url, token })
      const root = await bzz.uploadDirectory([{ path: 'a/b.txt', content: new Blob(['from a page']) }], { pin: true })
      return (await bzz.download(root, { path: 'a/b.txt' })).text()
    }
    expect(await page.evaluate(roundTrip, [open.url, token])).toBe('from a page')
    expect(await new BzzClient({ url: open.url, token }).pins()).toHaveLength(1)
    await expect(page.evaluate(roundTrip, [closed.url])).rejects.toThrow('--corsdomain')
    await page.evaluate((url) => fetch(`${url}/bzz-raw:/`, { method: 'POST', mode: 'no-cors', body: 'x' }), closed.url)
    expect(await closed.store.holds.list()).toEqual([])
  },
)
