import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import type { Plugin } from 'vite'

/** Adds a service worker to the build, so that the page itself opens with no network. Skep keeps the data. */
export function offline(): Plugin {
  let base = '/'
  return {
    name: 'offline',
    apply: 'build',
    configResolved(config) {
      base = config.base
    },
    transformIndexHtml: () => [{ tag: 'script', children: `navigator.serviceWorker?.register('${base}offline.js')` }],
    generateBundle(_, bundle) {
      const files = ['./', ...Object.keys(bundle).filter((file) => file.startsWith('assets/'))]
      const id = createHash('sha256').update(files.join()).digest('hex').slice(0, 16)
      const worker = readFileSync(new URL('service-worker.js', import.meta.url), 'utf8')
      this.emitFile({
        type: 'asset',
        fileName: 'offline.js',
        source: `const BUILD = ${JSON.stringify({ id, files })}\n${worker}`,
      })
    },
  }
}
