import { buffer } from 'node:stream/consumers'
import { checkLimit } from '@skep/errors/internal'
import type { Exchange } from './routes.js'

/** The body of the request as it arrives. Throws if it is cut short or passes `limit` bytes. */
export async function* streamBody(exchange: Exchange, limit: number): AsyncGenerator<Uint8Array> {
  const { incoming } = exchange.env
  checkLimit('request body size', Number(incoming.headers['content-length'] ?? 0), limit)
  let size = 0
  // The socket must outlive a refusal, so that the client can be told of it.
  for await (const piece of incoming.iterator({ destroyOnReturn: false })) {
    size += piece.length
    checkLimit('request body size', size, limit)
    yield piece
  }
}

/** The whole of a small body. */
export function readBody(exchange: Exchange, limit: number): Promise<Uint8Array> {
  return buffer(streamBody(exchange, limit))
}
