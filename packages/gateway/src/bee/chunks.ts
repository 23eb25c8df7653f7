import {
  type Chunk,
  contentAddress,
  MAX_CHUNK_SIZE,
  PAYLOAD_SIZE,
  readSingleOwnerChunk,
  recoverOwner,
  SPAN_SIZE,
  singleOwnerAddress,
} from '@skep/chunk'
import { messageOf, SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { TaskQueue } from '@skep/internal/async'
import { decodeStamp } from '@skep/postage'
import type { PutOptions } from '@skep/store'
import type { WebSocket } from 'ws'
import { readBody } from '../http/body.js'
import { HttpError } from '../http/errors.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import { acceptWebSocket } from '../http/websocket.js'
import type { BeeContext } from './context.js'
import { BYTES } from './downloads.js'
import { BATCH_HEADER } from './postage.js'
import { hexParameter, json } from './protocol.js'
import { findTag } from './tags.js'

/** Keeps the chunks that clients upload one by one. */
export const CHUNKS_HOLD = 'chunks'
export const LARGEST_CONTENT: number = SPAN_SIZE + PAYLOAD_SIZE
const STAMP_SIZE = 113
const CLOSE = { unsupportedData: 1003, internalError: 1011 } as const
/** A close frame has room for 123 bytes. */
const LONGEST_REASON = 123

/** Stores one chunk, paid as the request's headers say, and gives the answer. */
export type ChunkUpload = (chunk: Chunk, ifTaken?: PutOptions['ifTaken']) => Promise<Response>

/** Checks the headers of POST `/chunks` or `/soc`. A stamp wins over a batch id. */
export async function beginChunkUpload({ store, postage }: BeeContext, exchange: Exchange): Promise<ChunkUpload> {
  const given = exchange.req.header('Swarm-Postage-Stamp')
  const stamp = given ? decodeStamp(given) : undefined
  const paid = stamp ? store : postage.paidBy(await postage.batchOf(exchange))
  const tag = (await findTag(store, exchange.req.header('Swarm-Tag')))?.uid
  return async (chunk, ifTaken) => {
    const options = { hold: CHUNKS_HOLD, tag, ifTaken }
    await (stamp ? postage.putStamped(chunk, stamp, options) : paid.put(chunk, options))
    // The client may take the answer for a receipt, and drop its own copy.
    await store.flush()
    return json({ reference: chunk.address }, 201, tag === undefined ? {} : { 'Swarm-Tag': String(tag) })
  }
}

/** `/chunks` and `/chunks/stream`. */
export function chunkRoutes(context: BeeContext): Routes {
  const { store, postage } = context
  return createRoutes()
    .post('/chunks', async (exchange) => {
      const upload = await beginChunkUpload(context, exchange)
      const data = await readBody(exchange, MAX_CHUNK_SIZE)
      return upload(data.length > LARGEST_CONTENT ? toSignedChunk(data) : toContentChunk(data))
    })
    .get('/chunks/stream', async (exchange) => {
      const { req } = exchange
      const batch = req.header(BATCH_HEADER) ? await postage.batchOf(exchange) : undefined
      const tag = (await findTag(store, req.header('Swarm-Tag') ?? req.query('swarm-tag')))?.uid
      const options = { hold: CHUNKS_HOLD, tag }
      const keep = async (message: Uint8Array): Promise<void> => {
        // The batch is read again, since it can be diluted or expire while the socket is open.
        if (batch) await postage.paidBy(await postage.ownBatch(batch.id)).put(toContentChunk(message), options)
        else {
          const stamp = decodeStamp(message.subarray(0, STAMP_SIZE))
          await postage.putStamped(toContentChunk(message.subarray(STAMP_SIZE)), stamp, options)
        }
        await store.flush()
      }
      return acceptWebSocket(exchange, STAMP_SIZE + LARGEST_CONTENT, (socket) => receiveChunks(socket, keep))
    })
    .get('/chunks/:address', async (exchange) => {
      const { method, raw } = exchange.req
      const local = method === 'HEAD'
      const chunk = await store.get(hexParameter(exchange, 'address', 32), { signal: raw.signal, local })
      if (chunk === undefined) throw new HttpError(404, 'chunk not found')
      // A signed chunk that others have seen must not be lost here, or its slot could be signed twice.
      await store.flush()
      return bytes(chunk.data)
    })
}

export function bytes(data: Uint8Array, headers: Record<string, string> = {}): Response {
  return new Response(Buffer.from(data), {
    headers: { 'Content-Type': BYTES, 'Content-Length': String(data.length), 'Cache-Control': 'no-cache', ...headers },
  })
}

/** For a chunk that is known to be valid. */
export function isSigned({ address, data }: Chunk): boolean {
  return data.length > LARGEST_CONTENT || contentAddress(data) !== address
}

function toContentChunk(data: Uint8Array): Chunk {
  if (data.length < SPAN_SIZE)
    throw new SkepError('MALFORMED', `A chunk begins with a span of ${SPAN_SIZE} bytes, but this has ${data.length}.`)
  checkLimit('size of a content chunk', data.length, LARGEST_CONTENT)
  return { address: contentAddress(data), data }
}

function toSignedChunk(data: Uint8Array): Chunk {
  try {
    return { address: singleOwnerAddress(readSingleOwnerChunk({ data }).id, recoverOwner({ data })), data }
  } catch (cause) {
    throw new SkepError('MALFORMED', 'This is too long for a content chunk, and is no signed chunk.', { cause })
  }
}

/** Answers each message with an empty one, in order, once it is kept. The first failure closes the socket. */
function receiveChunks(socket: WebSocket, keep: (message: Uint8Array) => Promise<void>): void {
  const turns = new TaskQueue()
  let [waiting, hasFailed] = [0, false]
  const fail = (code: number, reason: string): void => {
    hasFailed = true
    socket.close(code, reason.replace(/[^ -~]/g, '?').slice(0, LONGEST_REASON))
  }
  socket.on('message', (message: Buffer, isBinary) => {
    // The client is held back by TCP while chunks wait.
    if (waiting++ === 0) socket.pause()
    void turns.run(async () => {
      try {
        if (hasFailed) return
        if (!isBinary) return fail(CLOSE.unsupportedData, 'A chunk must be a binary message.')
        await keep(message)
        socket.send(Buffer.alloc(0))
      } catch (error) {
        fail(CLOSE.internalError, messageOf(error))
      } finally {
        if (--waiting === 0) socket.resume()
      }
    })
  })
}
