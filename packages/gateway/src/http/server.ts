import { once } from 'node:events'
import { createServer, IncomingMessage, ServerResponse } from 'node:http'
import type { AddressInfo, Socket } from 'node:net'
import { getRequestListener, type HttpBindings } from '@hono/node-server'
import { messageOf, SkepError } from '@skep/errors'
import { isWebSocket } from './guards.js'
import type { Routes } from './routes.js'

export interface Listener {
  address: AddressInfo
  /** Ends every connection, and resolves once the handlers have cleaned up after themselves. */
  close(): Promise<void>
}

/** Node hands over the socket for any `Upgrade`, which would lose the body of a client that merely offers HTTP/2. */
class Incoming extends IncomingMessage {
  get upgrade(): boolean {
    return isWebSocket(this)
  }
  set upgrade(_offered: boolean) {}
}

/** Serves `app`. WebSocket handshakes take the same way through it as other requests, and so meet the same guards. */
export async function listen(app: Routes, host: string, port: number, idleTime: number): Promise<Listener> {
  const respond = getRequestListener((head, node) => app.fetch(toRequest(head, node as HttpBindings), node), {
    overrideGlobalObjects: false,
  })
  const sockets = new Set<Socket>()
  const running = new Set<Promise<void>>()
  const handle = (incoming: IncomingMessage, outgoing: ServerResponse): void => {
    const done: Promise<void> = respond(incoming, outgoing)
      .catch(() => void incoming.socket.destroy())
      .finally(() => running.delete(done))
    running.add(done)
  }

  // An upload may take as long as it likes while it makes progress.
  const server = createServer({ IncomingMessage: Incoming, requestTimeout: 0, headersTimeout: 60_000 }, handle)
  server.timeout = idleTime
  server.keepAliveTimeout = 65_000
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))))
  server.on('upgrade', (incoming: IncomingMessage, _socket, head: Buffer) => {
    const { socket } = incoming
    socket.on('error', () => socket.destroy()).unshift(head)
    const outgoing = new ServerResponse(incoming)
    outgoing.shouldKeepAlive = false
    outgoing.once('finish', () => socket.destroySoon()).assignSocket(socket)
    handle(incoming, outgoing)
  })

  await once(server.listen(port, host), 'listening').catch((cause) => {
    throw new SkepError('LISTEN_FAILED', `The gateway could not serve HTTP (${messageOf(cause)}).`, {
      fix: 'Choose another port (--bzzport), or stop the program that has it.',
      cause,
    })
  })
  return {
    address: server.address() as AddressInfo,
    async close() {
      const closed = once(server.close(), 'close')
      for (const socket of sockets) socket.destroy()
      await Promise.all([closed, ...running])
    },
  }
}

/**
 * The adapter's own request begins to read the body as soon as its signal is looked at, and those bytes would be
 * missing from a handler that streams `incoming`. This one has no body: see `streamBody`.
 */
function toRequest({ url, method, headers }: Request, { outgoing }: HttpBindings): Request {
  const controller = new AbortController()
  outgoing.once('close', () => outgoing.writableFinished || controller.abort())
  return new Request(url, { method, headers, signal: controller.signal })
}
