import { join } from 'node:path'
import { startNode } from '@skep/network/node'
import { openStore } from '@skep/store'
import type { Plugin, ProxyOptions } from 'vite'

const FOLDER = '.skep'
/** Vite loads this file anew when it restarts, and a store can be open only once. */
const running = globalThis as { skepNode?: Promise<string> }

/** Runs a Skep node beside `vite` and `vite preview`, at the path `/skep`. It keeps encrypted chunks in `.skep`. */
export function localNode(): Plugin {
  return {
    name: 'skep-local-node',
    apply: 'serve',
    async config({ root = '.' }) {
      running.skepNode ??= start(join(root, FOLDER))
      const proxy = { '^/skep$': { target: await running.skepNode, ws: true, configure: admitOwnPages } }
      // The folder has the node's key. This list replaces Vite's own, so it repeats that.
      const deny = [
        `**/${FOLDER}/**`,
        '**/.git/**',
        '.env',
        '.env.*',
        '*.{crt,pem,key,p12,pfx,cer,der}',
        '.{npm,yarn}rc*',
      ]
      return { server: { proxy, fs: { deny }, watch: { ignored: [`**/${FOLDER}/**`] } } }
    },
  }
}

async function start(folder: string): Promise<string> {
  const store = await openStore({ name: folder })
  const listen = ['/ip4/127.0.0.1/tcp/0/ws']
  const node = await startNode({ store, listen, open: true, capacity: 1e9, listing: false })
  return `ws://127.0.0.1:${node.addresses[0]?.split('/')[4]}`
}

/** The node refuses pages that are not on this machine. Those that Vite itself has served to a phone should pass. */
const admitOwnPages: ProxyOptions['configure'] = (proxy) => {
  proxy.on('proxyReqWs', (request, { headers }) => {
    if (headers.origin === `https://${headers.host}`) request.removeHeader('origin')
  })
}
