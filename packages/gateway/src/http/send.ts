import { pipeline } from 'node:stream/promises'
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response'
import type { Exchange } from './routes.js'

/**
 * Streams an answer at the client's pace. A failure before the first piece is thrown, and so becomes an error answer.
 * A later one cuts the connection, so that no client can take what it got for the whole.
 */
export async function sendStream(
  exchange: Exchange,
  status: number,
  headers: Record<string, string>,
  pieces: AsyncGenerator<Uint8Array>,
): Promise<Response> {
  if (exchange.req.method === 'HEAD') return new Response(null, { status, headers })
  const { outgoing } = exchange.env
  const first = await pieces.next()
  try {
    outgoing.writeHead(status, headers)
    if (!first.done) outgoing.write(first.value)
    await pipeline(pieces, outgoing)
  } catch {
    outgoing.destroy()
  } finally {
    await pieces.return(undefined)
  }
  return RESPONSE_ALREADY_SENT
}
