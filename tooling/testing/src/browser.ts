import { existsSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { delimiter, join } from 'node:path'
import { build } from 'esbuild'
import { type Browser, chromium } from 'playwright-core'
import { available } from './available.js'

function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  )
  return process.env.CHROMIUM_PATH ?? candidates.find((path) => existsSync(path))
}

/** Whether Chromium is on the PATH, or named by `CHROMIUM_PATH`. */
export function hasChromium(): boolean {
  return available('Chromium', findChromium() !== undefined)
}

/** The system's Chromium, which can reach loopback and nothing else. */
export function launchChromium(): Promise<Browser> {
  const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost', '--disable-quic']
  return chromium.launch({ executablePath: findChromium(), args })
}

/** Bundles a module for browsers with default settings. Its imports are resolved from `folder`. */
export async function bundle(source: string, folder: string, options: { minify?: boolean } = {}): Promise<string> {
  const stdin = { contents: source, resolveDir: folder, loader: 'ts' as const }
  const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', write: false, ...options })
  return outputFiles[0]?.text ?? ''
}

/** Serves, on loopback, a blank page that runs `script`. */
export async function servePage(script: string): Promise<{ url: string; close(): void }> {
  const server = createServer((request, response) => {
    const isScript = request.url === '/main.js'
    response.setHeader('Content-Type', isScript ? 'text/javascript' : 'text/html')
    response.end(
      isScript ? script : '<!doctype html><meta charset="utf-8"><script type="module" src="/main.js"></script>',
    )
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => void server.close().closeAllConnections(),
  }
}
