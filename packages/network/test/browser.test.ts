import { getBlob } from '@skep/blobs'
import { closing } from '@skep/testing'
import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { startProxy } from '@skep/testing/proxy'
import { expect, test } from 'vitest'
import { newNode, withoutId } from './setup.js'

const APP = `
  import { getBlob, putBlob } from '@skep/blobs'
  import { connect } from '@skep/network'
  import { openStore } from '@skep/store'
  globalThis.app = openStore({ name: 'app' }).then((store) => ({ store, connect, getBlob, putBlob }))`

test('the browser entry bundles as it is, without TCP or the DHT', async () => {
  const script = await bundle(`export * from '@skep/network'`, import.meta.dirname)

  expect(script).toContain('@libp2p/websockets')
  expect(script).not.toMatch(/@libp2p\/(tcp|kad-dht)|from "node:/)
})

test.skipIf(!hasChromium())(
  'two tabs start while the node is down, write offline, and sync when it is up',
  async () => {
    const { node, store, tcp, ws } = await newNode()
    await node.close()
    const { url } = closing(await servePage(await bundle(APP, import.meta.dirname)))
    const context = await closing(await launchChromium()).newContext()
    const tabs = [await context.newPage(), await context.newPage()]
    const errors = []
    const references = []
    for (const [i, tab] of tabs.entries()) {
      await tab.on('pageerror', (error) => errors.push(error)).goto(url)
      const start = async ([address, text]) => {
        const { store, connect, putBlob } = await app
        globalThis.connection = connect(store, address)
        await store.get('ab'.repeat(32))
        return putBlob(store, text)
      }
      references.push(await tab.evaluate(start, [ws, `tab ${i} `.repeat(100_000)]))
    }

    const back = await newNode({ store, listen: [withoutId(ws)] })
    for (const tab of tabs) await tab.evaluate(() => connection.flushed())

    for (const reference of references) expect(await getBlob(store, reference)).toHaveLength(600_000)
    await expect.poll(() => back.node.contacts()).toHaveLength(2)
    await tabs[0].evaluate(() => connection.setOnline(false))
    await expect.poll(() => back.node.contacts()).toHaveLength(1)
    await back.node.close()
    await expect.poll(() => tabs[1].evaluate(() => connection.current.state)).toBe('retrying')
    await expect(
      tabs[0].evaluate(async (address) => void (await app).connect((await app).store, address), tcp),
    ).rejects.toThrow('/ws')
    expect(errors).toEqual([])
  },
)

test.skipIf(!hasChromium())('a page hears messages, and reconnects when it is online or shown again', async () => {
  const { node, store, ws } = await newNode()
  const proxy = closing(await startProxy(ws))
  const { url } = closing(await servePage(await bundle(APP, import.meta.dirname)))
  const context = await closing(await launchChromium()).newContext()
  const page = await context.newPage()
  await page.goto(url)
  await page.evaluate(async (address) => {
    const { store, connect } = await app
    globalThis.heard = []
    store.messages.subscribe('to the page').subscribe((bytes) => heard.push(new TextDecoder().decode(bytes)))
    globalThis.connection = connect(store, address)
    await connection.ready()
    await store.get('ab'.repeat(32))
  }, proxy.address)
  const heardByNode = []
  store.messages.subscribe('from the page').subscribe((bytes) => heardByNode.push(Buffer.from(bytes).toString()))

  store.messages.publish('to the page', 'down')
  await page.evaluate(async () => (await app).store.messages.publish('from the page', 'up'))
  await expect.poll(async () => [await page.evaluate('heard'), heardByNode]).toEqual([['down'], ['up']])

  await node.close()
  await expect.poll(() => page.evaluate('connection.current.state')).toBe('retrying')
  // From here on no pause between attempts ends by itself, so only an event can bring the page back.
  await page.evaluate(() => {
    const real = setTimeout
    globalThis.pauses = 0
    globalThis.setTimeout = (work, time, ...rest) => {
      if (!(time >= 50 && time <= 5000) || connection.current.state !== 'retrying') return real(work, time, ...rest)
      pauses++
      return 0
    }
  })
  for (const wake of [`dispatchEvent(new Event('online'))`, `document.dispatchEvent(new Event('visibilitychange'))`]) {
    await expect.poll(() => page.evaluate('pauses')).toBeGreaterThan(0)
    const back = await newNode({ store, listen: [withoutId(ws)] })
    await page.evaluate(wake)
    await page.evaluate('connection.ready().then(() => { pauses = 0 })')
    await back.node.close()
  }
})
