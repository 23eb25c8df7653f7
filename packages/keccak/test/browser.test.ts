import { existsSync } from 'node:fs'
import { toHex } from '@skep/hex'
import { hashChunks } from '@skep/keccak/swarm'
import { available, closing, pattern } from '@skep/testing'
import { build } from 'esbuild'
import { chromium } from 'playwright-core'
import { expect, test } from 'vitest'

const executablePath = process.env.CHROMIUM_PATH ?? '/usr/bin/chromium'

const program = `
  import { toHex } from '@skep/hex'
  import { hashBackend } from '@skep/keccak'
  import { hashChunks } from '@skep/keccak/swarm'
  const chunk = Uint8Array.from({ length: 3000 }, (_, i) => i % 255)
  document.title = hashBackend() + ' ' + toHex(hashChunks([chunk]))`

test.skipIf(!available('Chromium', existsSync(executablePath)))(
  'a plain bundle hashes on the main thread of a browser, also where a policy forbids WebAssembly',
  async () => {
    const { outputFiles } = await build({
      stdin: { contents: program, resolveDir: import.meta.dirname },
      bundle: true,
      minify: true,
      write: false,
    })
    const browser = closing(await chromium.launch({ executablePath, args: ['--host-resolver-rules=MAP * ~NOTFOUND'] }))
    const titleUnder = async (scriptSources: string) => {
      const page = await browser.newPage()
      await page.setContent(`
        <meta http-equiv="Content-Security-Policy" content="script-src ${scriptSources}">
        <script>${outputFiles[0].text}</script>`)
      return page.title()
    }

    const address = toHex(hashChunks([pattern(3000)]))
    expect(await titleUnder("'unsafe-inline' 'wasm-unsafe-eval'")).toBe(`wasm-simd ${address}`)
    expect(await titleUnder("'unsafe-inline'")).toBe(`javascript ${address}`)
  },
)
