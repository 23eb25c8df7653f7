import { closing } from '@skep/testing'
import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { describe, expect, test } from 'vitest'

const app = `
  import { createSigner } from '@skep/secp256k1'
  import { openStore } from '@skep/store'
  import { TimelineReader, TimelineWriter } from '@skep/timeline'
  const store = await openStore({ name: 'app' })
  const signer = createSigner('11'.repeat(32))
  const feed = { user: signer.address, name: 'news' }
  Object.assign(globalThis, { store, reader: new TimelineReader({ store, feed }), writer: new TimelineWriter({ store, feed, signer }) })`

describe.skipIf(!hasChromium())('in a browser', () => {
  async function profile(prepare = '') {
    const site = closing(await servePage(await bundle(app, import.meta.dirname)))
    const context = await closing(await launchChromium()).newContext()
    await context.addInitScript(prepare)
    return async ({ quotaSize } = {}) => {
      const page = await context.newPage()
      const origin = new URL(site.url).origin
      if (quotaSize)
        await (await context.newCDPSession(page)).send('Storage.overrideQuotaForOrigin', { origin, quotaSize })
      await page.goto(site.url)
      await page.waitForFunction(() => globalThis.writer)
      return page
    }
  }
  const contents = async () => {
    const all = []
    for await (const { content } of reader.createIterator()) all.unshift(content)
    return all
  }

  test.each([
    ['with Web Locks', 500, ''],
    ['without Web Locks, as on plain HTTP', 40, 'delete Navigator.prototype.locks'],
  ])(
    'two tabs append at once %s: %i entries each, once each, and both hear of all',
    { timeout: 400_000 },
    async (_, count, prepare) => {
      const newTab = await profile(prepare)
      const tabs = [await newTab(), await newTab()]
      await tabs[0].evaluate(() => {
        globalThis.heard = []
        reader.live({ timestamp: 0 }).subscribe((chapters) => heard.push(...chapters.map(({ content }) => content)))
      })
      const append = async ([tab, count]) => {
        for (let i = 0; i < count; i++) await writer.addChapter({ content: `${tab}:${i}` })
      }
      await Promise.all(tabs.map((page, tab) => page.evaluate(append, [tab, count])))
      await tabs[1].evaluate(() => writer.addChapter({ content: 'last' }))

      const chain = await tabs[1].evaluate(contents)
      for (const tab of [0, 1])
        expect(chain.filter((entry) => entry.startsWith(tab))).toEqual(
          Array.from({ length: count }, (_, i) => `${tab}:${i}`),
        )
      await expect.poll(() => tabs[0].evaluate(() => heard)).toEqual(chain)
    },
  )

  test('a full quota is reported as that, and harms nothing', async () => {
    const page = await (await profile())({ quotaSize: 500_000 })
    await page.evaluate(() => writer.addChapter({ content: 'before' }))
    const fill = () => {
      const noise = Array.from({ length: 30 }, () => String(crypto.getRandomValues(new Uint32Array(10_000))))
      return writer.addChapter({ content: noise }).then(
        () => 'stored',
        (error) => error.code,
      )
    }
    expect(await page.evaluate(fill)).toBe('STORAGE_FULL')
    expect(await page.evaluate(contents)).toEqual(['before'])
  })
})
