import { closing } from '@skep/testing'
import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { expect, test } from 'vitest'

const script = `
  import { ChannelManager } from '@skep/channels'
  import { createSigner } from '@skep/secp256k1'
  import { openStore } from '@skep/store'
  globalThis.seen = []
  globalThis.ready = openStore({ name: 'chat' }).then(async (store) => {
    const channels = new ChannelManager({ store, signer: createSigner('01'.repeat(32)) })
    await channels.createChannel('chat')
    const [channelInfo] = await channels.getMatchingChannelInfos()
    channels.live({ channelInfo }).subscribe(({ added }) => seen.push(...added.map(({ id }) => id)))
    return channels
  })`

test.skipIf(!hasChromium())(
  'two tabs with one key post at once, and each sees every entry once',
  { timeout: 120_000 },
  async () => {
    const site = closing(await servePage(await bundle(script, import.meta.dirname)))
    const context = await closing(await launchChromium()).newContext()
    const tabs = [await context.newPage(), await context.newPage()]
    await Promise.all(tabs.map((tab) => tab.goto(site.url).then(() => tab.evaluate('ready.then(() => {})'))))
    const postAll = async (name) => {
      for (let i = 0; i < 40; i++) await (await ready).postToChannel('chat', `${name}/${i}`)
    }
    await Promise.all(tabs.map((tab, name) => tab.evaluate(postAll, name)))

    for (const tab of tabs) {
      const objects = await tab.evaluate(async () => (await ready).getObjects())
      expect([objects.length, new Set(objects.map(({ data }) => data)).size]).toEqual([80, 80])
      await expect.poll(() => tab.evaluate('seen.toSorted()'), { timeout: 30_000 }).toEqual(objects.map(({ id }) => id))
    }
  },
)
