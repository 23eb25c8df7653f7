import type { Pss } from '@skep/pss'
import { createWebSocketStream, type WebSocket } from 'ws'
import { createRoutes, type Routes } from '../http/routes.js'
import { acceptWebSocket } from '../http/websocket.js'
import type { Methods } from './params.js'
import { pssMethods } from './pss.js'
import { LARGEST_REQUEST, Session } from './session.js'

/** JSON-RPC on a WebSocket at `/rpc`. Mounting is not among its methods: no page or remote caller may touch folders. */
export function rpcRoutes(pss: Pss): Routes {
  const routes = createRoutes()
  routes.get('/rpc', (exchange) =>
    acceptWebSocket(exchange, LARGEST_REQUEST, (socket) => serveWebSocket(socket, pssMethods(pss))),
  )
  return routes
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
