import { getBlob } from '@skep/blobs'
import { assembleSingleOwnerChunk, type Chunk, readSingleOwnerChunk, singleOwnerAddress } from '@skep/chunk'
import { createFeedManifest, FeedReader } from '@skep/feeds'
import { resolveUpdate } from '@skep/feeds/internal'
import { concatBytes, fromHex, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { keccak256 } from '@skep/keccak'
import type { Store } from '@skep/store'
import { chunkMissing } from '@skep/store/internal'
import { readBody } from '../http/body.js'
import { serveContent } from '../http/content.js'
import { HttpError } from '../http/errors.js'
import { parseCount } from '../http/numbers.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import { beginProtection } from './access.js'
import { Arrivals } from './arrivals.js'
import { beginChunkUpload, bytes, LARGEST_CONTENT } from './chunks.js'
import type { BeeContext } from './context.js'
import { BYTES } from './downloads.js'
import { pinOnce } from './pins.js'
import { answerWith, bytesParameter, flagHeader, hexParameter, json } from './protocol.js'
import { subscribe } from './subscriptions.js'

type Feed = { user: string; topic: string }

/** `/soc`, `/gsoc` and `/feeds`. */
export function signedRoutes(context: BeeContext): Routes {
  const { store, postage, onClose } = context
  const arrivals = new Arrivals(store)
  onClose(() => arrivals.close())

  /** Answers with the content under a root chunk, or with that chunk alone. */
  async function serveRoot(exchange: Exchange, root: Uint8Array, headers: Record<string, string>): Promise<Response> {
    // A signed chunk that others have seen must not be lost here, or its slot could be signed twice.
    await store.flush()
    if (flagHeader(exchange, 'Swarm-Only-Root-Chunk')) return bytes(root, headers)
    return serveContent(exchange, store, { root }, { contentType: BYTES, mutable: true, headers })
  }

  async function serveFeed(exchange: Exchange): Promise<Response> {
    const { signal } = exchange.req.raw
    const feed = feedOf(exchange)
    const index = await findLatest(store, feed, parseCount('after', exchange.req.query('after')) ?? 0, signal)
    if (index === undefined) throw new HttpError(404, 'The feed has no update.')
    const { signature, wrapped } = readSingleOwnerChunk(await getChunk(store, updateAddress(feed, index), signal))
    const reference = await referenceIn(store, index, wrapped, signal)
    const headers = {
      'Swarm-Feed-Index': toHex(indexBytes(index)),
      'Swarm-Feed-Index-Next': toHex(indexBytes(index + 1)),
      'Swarm-Soc-Signature': toHex(signature),
      'Swarm-Feed-Resolved-Version': reference === undefined ? 'v2' : 'v1',
    }
    if (reference === undefined) return serveRoot(exchange, wrapped, headers)
    if (flagHeader(exchange, 'Swarm-Only-Root-Chunk'))
      return serveRoot(exchange, (await getChunk(store, reference.slice(0, 64), signal)).data, headers)
    await store.flush()
    return serveContent(exchange, store, reference, { contentType: BYTES, mutable: true, headers })
  }

  return createRoutes()
    .post('/soc/:owner/:id', async (exchange) => {
      const [owner, id] = [hexParameter(exchange, 'owner', 20), bytesParameter(exchange, 'id', 32)]
      const signature = fromHex(exchange.req.query('sig') ?? '', { name: 'The query parameter "sig"', length: 65 })
      const upload = await beginChunkUpload(context, exchange)
      const wrapped = await readBody(exchange, LARGEST_CONTENT)
      const assemble = async (): Promise<Chunk> => assembleSingleOwnerChunk({ owner, id, signature, wrapped })
      const chunk = await assemble().catch(answerWith({ INVALID_SIGNATURE: 401 }))
      return arrivals.post(chunk, () => upload(chunk, 'replace'))
    })
    .get('/soc/:owner/:id', async (exchange) => {
      const address = singleOwnerAddress(bytesParameter(exchange, 'id', 32), hexParameter(exchange, 'owner', 20))
      const { signature, wrapped } = readSingleOwnerChunk(await getChunk(store, address, exchange.req.raw.signal))
      return serveRoot(exchange, wrapped, { 'Swarm-Soc-Signature': toHex(signature) })
    })
    .get('/gsoc/subscribe/:address', (exchange) => {
      const address = hexParameter(exchange, 'address', 32)
      return subscribe(exchange, (send) => arrivals.listen(address, send))
    })
    .post('/feeds/:owner/:topic', async (exchange) => {
      const [feed, pins] = [feedOf(exchange), flagHeader(exchange, 'Swarm-Pin')]
      const paid = postage.paidBy(await postage.batchOf(exchange))
      const protect = await beginProtection(context, exchange, async () => paid)
      const manifest = await createFeedManifest(paid, feed)
      if (pins) await pinOnce(store, manifest, { signal: exchange.req.raw.signal })
      const { reference, headers } = await protect(manifest)
      return json({ reference }, 201, headers)
    })
    .get('/feeds/:owner/:topic', serveFeed)
}

function feedOf(exchange: Exchange): Feed {
  return { user: `0x${hexParameter(exchange, 'owner', 20)}`, topic: hexParameter(exchange, 'topic', 32) }
}

async function getChunk(store: Store, address: string, signal: AbortSignal): Promise<Chunk> {
  const chunk = await store.get(address, { signal })
  if (chunk === undefined) throw chunkMissing(address)
  return chunk
}

/** The end of the run of updates that has the index `after`. A client may have left a gap before that. */
async function findLatest(store: Store, feed: Feed, after: number, signal: AbortSignal): Promise<number | undefined> {
  const length = await new FeedReader({ store, feed }).length({ signal })
  if (length > after) return length - 1
  let next = after
  if (after > length) while (await store.get(updateAddress(feed, next), { signal })) next++
  return next > after ? next - 1 : undefined
}

/** What an update of the first generation, a time and a reference, points at. */
async function referenceIn(
  store: Store,
  index: number,
  wrapped: Uint8Array,
  signal: AbortSignal,
): Promise<string | undefined> {
  const span = viewOf(wrapped).getBigUint64(0, true)
  if (span !== 40n && span !== 72n) return undefined
  const payload = await getBlob(store, { root: wrapped })
  const timestamp = 1000 * Number(viewOf(payload).getBigUint64(0))
  return resolveUpdate(store, { index, payload, timestamp, reference: toHex(payload.subarray(8)) }, { signal })
}

function updateAddress({ user, topic }: Feed, index: number): string {
  return singleOwnerAddress(keccak256(concatBytes([fromHex(topic), indexBytes(index)])), user)
}

function indexBytes(index: number): Uint8Array {
  const encoded = new Uint8Array(8)
  viewOf(encoded).setBigUint64(0, BigInt(index))
  return encoded
}
