import { closing } from '@skep/testing'
import { bundle } from '@skep/testing/browser'
import { hasBrowser, launchBrowser, openPage } from '@skep/testing/browsers'
import { expect, test } from 'vitest'

// The clock jumps whenever it is read, so the count of turns does not depend on the machine's speed.
const program = `
  import { getBlob, hashBlob, splitBlob } from '@skep/blobs'
  let now = 0
  performance.now = () => (now += 1000)

  async function turnsDuring(work) {
    const { port1, port2 } = new MessageChannel()
    let turns = 0
    port1.onmessage = () => port2.postMessage(++turns)
    port2.postMessage(0)
    await work()
    port1.close()
    return turns
  }

  globalThis.measure = async () => {
    const [content, secret] = [new Uint8Array(1 << 20).map((_, i) => i >> 12), new Uint8Array(32)]
    const { reference, chunks } = splitBlob(content, { secret })
    const source = { getMany: async (addresses) => addresses.map((address) => chunks.find((c) => c.address === address)) }
    return [
      await turnsDuring(() => hashBlob(content)),
      await turnsDuring(() => hashBlob(content, { secret })),
      await turnsDuring(() => getBlob(source, reference)),
    ]
  }`

test.skipIf(!hasBrowser('Chromium'))(
  'a page runs other tasks while a blob is hashed, encrypted or decrypted',
  async () => {
    const page = await openPage(closing(await launchBrowser('Chromium')), await bundle(program, import.meta.dirname))

    expect(Math.min(...(await page.evaluate('measure()')))).toBeGreaterThanOrEqual(3)
  },
)
