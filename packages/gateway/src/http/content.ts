import { randomUUID } from 'node:crypto'
import { type BlobInput, getBlob, getBlobSize, readBlob } from '@skep/blobs'
import type { Store } from '@skep/store'
import { contentRange, parseRanges, type Range } from './ranges.js'
import type { Exchange } from './routes.js'
import { sendStream } from './send.js'
import { SNIFF_LENGTH, sniff } from './sniff.js'

export interface ContentOptions {
  /** Guessed from the content if it is missing, or is no header value. */
  contentType?: string | undefined
  filename?: string | undefined
  /** Whether the URL may lead to other content tomorrow, as through a feed or a name. */
  mutable?: boolean
  /** For the whole content, 200 by default. With any other, ranges and conditions are ignored. */
  status?: number
  /** Set on top of the others. */
  headers?: Record<string, string>
}

/** Answers a GET or HEAD with a blob: whole, in ranges, or with 304. */
export async function serveContent(
  exchange: Exchange,
  store: Store,
  blob: BlobInput,
  options: ContentOptions = {},
): Promise<Response> {
  const { req } = exchange
  const { signal } = req.raw
  const { filename, mutable = false, status = 200 } = options
  const size = await getBlobSize(store, blob, { signal })
  const etag = typeof blob === 'string' ? `"${blob}"` : undefined
  const headers = {
    ...(filename !== undefined && { 'Content-Disposition': contentDisposition(filename) }),
    ...(etag && { ETag: etag }),
    'Cache-Control': cacheControl(mutable),
    ...options.headers,
  }
  if (status === 200 && etag && isFresh(exchange, etag)) return new Response(null, { status: 304, headers })

  const type = /^[ -~]+$/.test(options.contentType ?? '')
    ? (options.contentType as string)
    : sniff(await getBlob(store, blob, { signal, length: SNIFF_LENGTH }))
  const read = (range?: Range): AsyncGenerator<Uint8Array> => readBlob(store, blob, { signal, ...range })
  const describe = (length: number, contentType = type): Record<string, string> => ({
    'Content-Type': contentType,
    ...headers,
    'Accept-Ranges': 'bytes',
    'Content-Length': String(length),
  })

  const isCurrent = status === 200 && (req.header('if-range') ?? etag) === etag
  const ranges = (isCurrent && parseRanges(req.header('range'), size)) || []
  const [range] = ranges
  if (range === undefined) return sendStream(exchange, status, describe(size), read())
  if (ranges.length === 1) {
    const partial = { ...describe(range.length), 'Content-Range': contentRange(range, size) }
    return sendStream(exchange, 206, partial, read(range))
  }

  const boundary = randomUUID()
  const pieces = ranges.flatMap((part) => [
    Buffer.from(`--${boundary}\r\nContent-Range: ${contentRange(part, size)}\r\nContent-Type: ${type}\r\n\r\n`),
    part,
    Buffer.from('\r\n'),
  ])
  pieces.push(Buffer.from(`--${boundary}--\r\n`))
  async function* body(): AsyncGenerator<Uint8Array> {
    for (const piece of pieces) yield* piece instanceof Uint8Array ? [piece] : read(piece)
  }
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0)
  return sendStream(exchange, 206, describe(length, `multipart/byteranges; boundary=${boundary}`), body())
}

export function cacheControl(mutable: boolean): string {
  return mutable ? 'no-cache' : 'max-age=2147483648, immutable'
}

/** The name goes out as UTF-8, as from Swarm and Bee. Nothing in it can end the quoted string or the header. */
export function contentDisposition(filename: string): string {
  const quoted = filename.replace(/\p{Cc}/gu, '_').replace(/["\\]/g, '\\$&')
  return `inline; filename="${Buffer.from(quoted).toString('latin1')}"`
}

/** Swarm's clients also send the tag without its quotes. */
export function isFresh(exchange: Exchange, etag: string): boolean {
  const tags = (exchange.req.header('if-none-match') ?? '').split(',').map((tag) => tag.trim().replace(/^W\//, ''))
  return tags.some((tag) => tag === '*' || tag === etag || `"${tag}"` === etag)
}
