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
import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { decodeStamp, type Stamp } from '@skep/postage'
import type { PutOptions } from '@skep/store'
import { readBody } from '../http/body.js'
import { HttpError } from '../http/errors.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import { acceptWebSocket } from '../http/websocket.js'
import { beginProtection, PRIVATE, refuseProtection, reveal } from './access.js'
import { receiveChunks } from './chunk-stream.js'
import type { BeeContext } from './context.js'
import { BYTES } from './downloads.js'
import { BATCH_HEADER } from './postage.js'
import { hexParameter, json } from './protocol.js'
import { findTag } from './tags.js'

/** Keeps the chunks that clients upload one by one. */
const CHUNKS_HOLD = 'chunks'
export const LARGEST_CONTENT: number = SPAN_SIZE + PAYLOAD_SIZE
const STAMP_SIZE = 113

/** Stores one chunk, paid as the request's headers say, and gives the answer. */
export type ChunkUpload = (chunk: Chunk, ifTaken?: PutOptions['ifTaken']) => Promise<Response>

/** Checks the headers of POST `/chunks` or `/soc`. A stamp wins over a batch id. */
export async function beginChunkUpload(context: BeeContext, exchange: Exchange): Promise<ChunkUpload> {
  const { store, postage } = context
  const given = exchange.req.header('Swarm-Postage-Stamp')
  const stamp = given ? decodeStamp(given) : undefined
  const paid = stamp ? store : postage.paidBy(await postage.batchOf(exchange))
  // A client's stamp pays for its one chunk, and not for a history.
  const protect = await beginProtection(context, exchange, async () => postage.paidBy(await postage.batchOf(exchange)))
  const tag = (await findTag(store, exchange.req.header('Swarm-Tag')))?.uid
  return async (chunk, ifTaken) => {
    const options = { hold: CHUNKS_HOLD, tag, ifTaken }
    await (stamp ? postage.putStamped([{ chunk, stamp }], options) : paid.put(chunk, options))
    const { reference, headers } = await protect(chunk.address, tag)
    // The client may take the answer for a receipt, and drop its own copy.
    await store.flush()
    return json({ reference }, 201, { ...headers, ...(tag !== undefined && { 'Swarm-Tag': String(tag) }) })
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
      refuseProtection(exchange)
      const batch = req.header(BATCH_HEADER) ? await postage.batchOf(exchange) : undefined
      const tag = (await findTag(store, req.header('Swarm-Tag') ?? req.query('swarm-tag')))?.uid
      const options = { hold: CHUNKS_HOLD, tag }
      const keep = async (messages: readonly Uint8Array[]): Promise<void> => {
        // The batch is read again, since it can be diluted or expire while the socket is open.
        if (batch) await postage.paidBy(await postage.ownBatch(batch.id)).putMany(messages.map(toContentChunk), options)
        else await postage.putStamped(messages.map(toStampedChunk), options)
        await store.flush()
      }
      return acceptWebSocket(exchange, STAMP_SIZE + LARGEST_CONTENT, (socket) => receiveChunks(socket, keep))
    })
    .get('/chunks/:address', async (exchange) => {
      const { method, raw } = exchange.req
      const local = method === 'HEAD'
      const given = hexParameter(exchange, 'address', 32)
      const revealed = await reveal(context, exchange, given)
      const chunk = await store.get(revealed ?? given, { signal: raw.signal, local })
      if (chunk === undefined) throw new HttpError(404, 'chunk not found')
      // A signed chunk that others have seen must not be lost here, or its slot could be signed twice.
      await store.flush()
      return bytes(chunk.data, revealed === undefined ? {} : PRIVATE)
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

function toStampedChunk(message: Uint8Array): { chunk: Chunk; stamp: Stamp } {
  return { stamp: decodeStamp(message.subarray(0, STAMP_SIZE)), chunk: toContentChunk(message.subarray(STAMP_SIZE)) }
}

function toSignedChunk(data: Uint8Array): Chunk {
  try {
    return { address: singleOwnerAddress(readSingleOwnerChunk({ data }).id, recoverOwner({ data })), data }
  } catch (cause) {
    throw new SkepError('MALFORMED', 'This is too long for a content chunk, and is no signed chunk.', { cause })
  }
}
