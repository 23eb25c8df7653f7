import { toHex } from '@skep/hex'
import { hashChunks } from '@skep/keccak/swarm'
import { closing, pattern } from '@skep/testing'
import { bundle } from '@skep/testing/browser'
import { BROWSERS, hasBrowser, launchBrowser, openPage } from '@skep/testing/browsers'
import { expect, test } from 'vitest'

const program = `
  import { toHex } from '@skep/hex'
  import { hashBackend, nativeBackend } from '@skep/keccak'
  import { hashChunks } from '@skep/keccak/swarm'
  const chunk = Uint8Array.from({ length: 3000 }, (_, i) => i % 255)
  document.title = (nativeBackend() ?? hashBackend()) + ' ' + toHex(hashChunks([chunk]))`

const policy = (scriptSources: string) => `
  document.head.append(
    Object.assign(document.createElement('meta'), { httpEquiv: 'Content-Security-Policy', content: "script-src ${scriptSources}" }),
  )`

for (const name of BROWSERS) {
  test.skipIf(!hasBrowser(name))(`a plain bundle hashes in ${name}, also where WebAssembly is forbidden`, async () => {
    const browser = closing(await launchBrowser(name))
    const titleUnder = async (scriptSources: string) => {
      const script = await bundle(policy(scriptSources) + program, import.meta.dirname, { minify: true })
      return (await openPage(browser, script)).title()
    }

    const address = toHex(hashChunks([pattern(3000)]))
    expect(await titleUnder("'self' 'wasm-unsafe-eval'")).toBe(`wasm-simd ${address}`)
    expect(await titleUnder("'self'")).toBe(`javascript ${address}`)
  })
}
