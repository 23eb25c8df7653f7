import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { fileURLToPath } from 'node:url'
import sirv from 'sirv'

export interface WebServer {
  url: string
  close(): Promise<void>
}

/** Serves the built app on loopback, and tells it where the node is. It never sees any of the app's data. */
export async function serveApp(port: number, node: string): Promise<WebServer> {
  // With `dev`, files are looked up for each request, so a new build shows at the next reload.
  const files = sirv(fileURLToPath(new URL('../dist', import.meta.url)), { dev: true, etag: true })
  const policy = [
    "default-src 'self'",
    "script-src 'self' 'wasm-unsafe-eval'",
    `connect-src 'self' ${node}`,
    "object-src 'none'",
    "frame-ancestors 'none'",
  ]
  const server = createServer((request, response) => {
    response.setHeader('Content-Security-Policy', policy.join('; '))
    response.setHeader('X-Content-Type-Options', 'nosniff')
    if (request.url !== '/config.json') return files(request, response)
    response.writeHead(200, { 'Content-Type': 'application/json', 'Cache-Control': 'no-cache' })
    response.end(JSON.stringify({ node }))
  })
  await once(server.listen(port, '127.0.0.1'), 'listening')
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async close() {
      if (!server.listening) return
      server.close().closeAllConnections()
      await once(server, 'close')
    },
  }
}
