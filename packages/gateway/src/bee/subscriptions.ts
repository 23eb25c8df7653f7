import type { Exchange } from '../http/routes.js'
import { acceptWebSocket } from '../http/websocket.js'

/**
 * How long a message waits for its first subscriber. bee-js does not tell when a subscription is open, so programs send
 * straight after subscribing, which works on Bee because sending is slow there.
 */
export const SUBSCRIBING_TIME = 1000
const PING_INTERVAL = 30_000
const LARGEST_BACKLOG = 16 << 20
/** Subscribers have nothing to say. */
const LARGEST_INCOMING = 1024

/** A WebSocket with one binary message for each payload. `listen` returns the way to stop listening. */
export function subscribe(exchange: Exchange, listen: (send: (payload: Uint8Array) => void) => () => void): Response {
  return acceptWebSocket(exchange, LARGEST_INCOMING, (socket) => {
    const stop = listen((payload) => {
      if (socket.bufferedAmount > LARGEST_BACKLOG) socket.terminate()
      else socket.send(payload)
    })
    const pinging = setInterval(() => socket.ping(), PING_INTERVAL).unref()
    socket.once('close', () => {
      clearInterval(pinging)
      stop()
    })
  })
}
