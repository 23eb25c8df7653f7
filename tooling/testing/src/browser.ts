import { existsSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { delimiter, join } from 'node:path'
import { build } from 'esbuild'
import { type Browser, chromium } from 'playwright-core'
import { available } from './available.js'

/** With these, Chromium can reach loopback and nothing else. */
export const CHROMIUM_FLAGS: readonly string[] = [
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
  '--disable-quic',
]

/** The path of the first of these programs that is on the PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter)
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path))
}

export function findChromium(): string | undefined {
  return process.env.CHROMIUM_PATH ?? findProgram('chromium', 'chromium-browser', 'google-chrome')
}

/** Whether Chromium is on the PATH, or named by `CHROMIUM_PATH`. */
export function hasChromium(): boolean {
  return available('Chromium', findChromium() !== undefined)
}

/** The system's Chromium, which can reach loopback and nothing else. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: [...CHROMIUM_FLAGS] })
}

/** Bundles a module for browsers with default settings. Its imports are resolved from `folder`. */
export async function bundle(source: string, folder: string, options: { minify?: boolean } = {}): Promise<string> {
  const stdin = { contents: source, resolveDir: folder, loader: 'ts' as const }
  const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', write: false, ...options })
  return outputFiles[0]?.text ?? ''
}

/** Serves, on loopback, a blank page that runs `script`. `files` are more scripts, by paths such as `/worker.js`. */
export async function servePage(
  script: string,
  files: Record<string, string> = {},
): Promise<{ url: string; close(): void }> {
  const scripts = new Map(Object.entries({ ...files, '/main.js': script }))
  const server = createServer((request, response) => {
    const found = scripts.get(request.url ?? '')
    response.setHeader('Content-Type', found === undefined ? 'text/html' : 'text/javascript')
    response.end(found ?? '<!doctype html><meta charset="utf-8"><script type="module" src="/main.js"></script>')
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => void server.close().closeAllConnections(),
  }
}
