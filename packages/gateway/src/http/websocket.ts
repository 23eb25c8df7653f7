import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response'
import { type WebSocket, WebSocketServer } from 'ws'
import { HttpError } from './errors.js'
import { isWebSocket } from './guards.js'
import type { Exchange } from './routes.js'

const KEEP_ALIVE = 30_000

/**
 * Answers a GET route with a WebSocket: `routes.get('/x', (exchange) => acceptWebSocket(exchange, 4096, serve))`.
 * The socket emits `close` when the gateway closes, and after a message above `maxPayload` bytes.
 */
export function acceptWebSocket(exchange: Exchange, maxPayload: number, serve: (socket: WebSocket) => void): Response {
  const { incoming, outgoing } = exchange.env
  if (!isWebSocket(incoming)) throw new HttpError(426, 'This route is a WebSocket.', { Upgrade: 'websocket' })
  const { socket } = incoming
  outgoing.detachSocket(socket)
  socket.setKeepAlive(true, KEEP_ALIVE)
  const server = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload })
  server.handleUpgrade(incoming, socket, Buffer.alloc(0), (webSocket) => {
    // A client that breaks the protocol is disconnected by the library, which leaves nothing to do here.
    serve(webSocket.on('error', () => {}))
  })
  return RESPONSE_ALREADY_SENT
}
