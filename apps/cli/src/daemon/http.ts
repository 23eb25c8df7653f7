import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { messageOf, SkepError } from '@skep/errors'

/** Answers a request and resolves to `true`, or leaves it to the next handler. */
export type Handler = (request: IncomingMessage, response: ServerResponse) => boolean | Promise<boolean>

const LOOPBACK_NAMES = ['127.0.0.1', 'localhost']

/** Serves `handlers` on loopback. */
export async function serveHttp(port: number, handlers: readonly Handler[]): Promise<{ url: string; close(): void }> {
  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    // A page can point a name of its own at loopback, and would then be of the same origin as this server.
    const hosts = LOOPBACK_NAMES.map((name) => `${name}:${request.socket.localPort}`)
    const host = request.headers.host?.toLowerCase() ?? ''
    if (!hosts.includes(host) && !hosts.includes(`${host}:80`)) {
      return reply(response, 403, `This node answers only as ${hosts.join(' or ')}.\n`)
    }
    for (const handler of handlers) if (await handler(request, response)) return
    reply(response, 404, 'Not found.\n')
  }
  const server = createServer((request, response) => {
    answer(request, response).catch((error) =>
      response.headersSent ? response.destroy() : reply(response, 500, `${messageOf(error)}\n`),
    )
  })
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((cause) => {
    throw new SkepError('LISTEN_FAILED', `The node could not serve HTTP (${messageOf(cause)}).`, {
      fix: 'Choose another port with --bzzport, or stop the program that has it.',
      cause,
    })
  })
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  }
}

export function reply(
  response: ServerResponse,
  status: number,
  body: string,
  type = 'text/plain; charset=utf-8',
): void {
  response.writeHead(status, { 'Content-Type': type, 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' })
  response.end(body)
}
