import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { defineConfig, type Plugin } from 'vite'

/** Gives the service worker the list of built files. Skep's packages themselves need no plugin and no setting. */
const serviceWorker: Plugin = {
  name: 'service-worker',
  generateBundle(_, bundle) {
    const files = ['./', 'config.json', 'icon.svg', ...Object.keys(bundle).filter((file) => file.startsWith('assets/'))]
    const id = createHash('sha256').update(files.join()).digest('hex').slice(0, 16)
    const code = readFileSync(new URL('service-worker.js', import.meta.url), 'utf8')
    const source = `const BUILD = ${JSON.stringify({ id, files })}\n${code}`
    this.emitFile({ type: 'asset', fileName: 'service-worker.js', source })
  },
}

export default defineConfig({
  base: './',
  plugins: [serviceWorker],
  // Only to quieten the log: Automerge's WebAssembly is large, and the icons say "use client".
  build: {
    chunkSizeWarningLimit: 6000,
    rolldownOptions: {
      onLog: (level, log, print) => (log.code === 'MODULE_LEVEL_DIRECTIVE' ? undefined : print(level, log)),
    },
  },
})
