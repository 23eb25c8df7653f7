import { closing } from '@skep/testing'
import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { expect, test } from 'vitest'

const APP = `
import { DocSynchronizer, DocWriter } from '@skep/doc-sync'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'

globalThis.start = async () => {
  const [store, signer] = [await openStore({ name: 'notes' }), createSigner('01'.repeat(32))]
  const params = { store, signer, feed: { user: signer.address, name: 'notes' } }
  let early
  try { DocWriter.create(params) } catch (error) { early = error.code }
  globalThis.doc = await DocSynchronizer.init({ ...params, doc: { todos: [] } })
  globalThis.first = doc.value
  return early
}
globalThis.add = async (from) => {
  for (let i = from; i < from + 10; i++) {
    doc.change((d) => d.todos.push(i))
    await doc.push()
  }
}`

test.skipIf(!hasChromium())(
  'bundles with default settings, two tabs edit one document, and a reload loses nothing',
  async () => {
    const { url } = closing(await servePage(await bundle(APP, import.meta.dirname)))
    const context = await closing(await launchChromium()).newContext()
    const tabs = [await context.newPage(), await context.newPage()]
    for (const tab of tabs) await tab.goto(url)
    expect(await Promise.all(tabs.map((tab) => tab.evaluate('start()')))).toEqual(['NOT_READY', 'NOT_READY'])
    await Promise.all(tabs.map((tab, i) => tab.evaluate(`add(${i * 10})`)))
    const todos = (tab) => tab.evaluate('doc.value.todos.toSorted((a, b) => a - b)')
    for (const tab of tabs) await expect.poll(() => todos(tab), { timeout: 30_000 }).toEqual([...Array(20).keys()])
    await tabs[1].close()
    // The edit has no time to be pushed, and is there in the first value after the reload.
    await tabs[0].evaluate('doc.stop(); doc.change((d) => d.todos.push(20))')
    await tabs[0].reload()
    await tabs[0].evaluate('start()')
    expect(await tabs[0].evaluate('first.todos.length')).toBe(21)
    await expect.poll(() => tabs[0].evaluate('localStorage.length'), { timeout: 30_000 }).toBe(0)
  },
  120_000,
)
