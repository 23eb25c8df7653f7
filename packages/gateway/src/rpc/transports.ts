import type { Duplex } from 'node:stream'
import type { Pss } from '@skep/pss'
import { createWebSocketStream, type WebSocket } from 'ws'
import { createRoutes, type Routes } from '../http/routes.js'
import { acceptWebSocket } from '../http/websocket.js'
import type { Methods } from './params.js'
import { pssMethods } from './pss.js'
import { LARGEST_REQUEST, Session } from './session.js'
import { splitJson } from './split.js'
import { type Mounter, swarmfsMethods } from './swarmfs.js'

/** JSON-RPC on a WebSocket at `/rpc`. Mounting is not among its methods: no page or remote caller may touch folders. */
export function rpcRoutes(pss: Pss): Routes {
  const methods = pssMethods(pss)
  const routes = createRoutes()
  routes.get('/rpc', (exchange) =>
    acceptWebSocket(exchange, LARGEST_REQUEST, (socket) => serveWebSocket(socket, methods)),
  )
  return routes
}

/**
 * Serves JSON-RPC on one connection to an IPC socket, until that ends. It asks for no token, so the socket must be one
 * that only its owner can reach.
 */
export function serveIpc(socket: Duplex, { pss, mounts }: { pss: Pss; mounts?: Mounter }): void {
  // A script may close its side as soon as it has asked, and still wants the answer.
  socket.allowHalfOpen = true
  socket.setEncoding('utf8').on('error', () => {})
  const channel = {
    requests: splitJson(socket.iterator({ destroyOnReturn: false }), LARGEST_REQUEST),
    send: (json: string) => void socket.write(`${json}\n`),
    backlog: () => socket.writableLength,
    destroy: () => void socket.destroy(),
  }
  const methods = { ...pssMethods(pss), ...(mounts && swarmfsMethods(mounts)) }
  void new Session(channel, methods).run().then(() => socket.end(channel.destroy))
}

function serveWebSocket(socket: WebSocket, methods: Methods): void {
  async function* requests(): AsyncGenerator<string> {
    const messages = createWebSocketStream(socket, { readableObjectMode: true, readableHighWaterMark: 1 })
    for await (const message of messages) yield String(message)
  }
  const channel = {
    requests: requests(),
    send: (json: string) => socket.send(json),
    backlog: () => socket.bufferedAmount,
    destroy: () => socket.terminate(),
  }
  void new Session(channel, methods).run()
}
