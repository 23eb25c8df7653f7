import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import {
  acceptEpochUpdate,
  createEpochFeedManifest,
  type Epoch,
  type EpochFeedParams,
  EpochFeedReader,
  epochTopic,
} from '@skep/feeds/epoch'
import { normalizeHex } from '@skep/hex'
import { delay } from '@skep/internal/async'
import { openIfManifest } from '@skep/manifest'
import { readBody } from '../http/body.js'
import { HttpError } from '../http/errors.js'
import { parseCount } from '../http/numbers.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import type { Services } from '../services.js'
import { answerWith } from './answers.js'
import { parseLocator } from './locator.js'

const NOBODY = `0x${'00'.repeat(20)}`
/** Well above the largest update, so that one which is a little too large is refused by the feed's own rule. */
const LARGEST_BODY = 65_536
const BYTES = { 'Content-Type': 'application/octet-stream', 'Cache-Control': 'no-cache' }

/** `bzz-feed` and `bzz-feed-raw`: Swarm 0.5's epoch feeds, signed by the client. */
export function feedRoutes({ store, storeFor, resolve }: Services): Routes {
  async function feedOf(exchange: Exchange): Promise<EpochFeedParams> {
    const { address } = parseLocator(exchange)
    if (address === '') return feedInQuery(exchange)
    const { signal } = exchange.req.raw
    const manifest = await openIfManifest(store, await resolve(address, signal), { signal })
    const feed = await manifest?.feed({ signal })
    if (feed?.type === 'epoch') return { user: feed.user, topic: feed.topic }
    throw new HttpError(400, `${address} is not the manifest of an epoch feed.`)
  }

  return createRoutes()
    .get('/bzz-feed:/*', async (exchange) => {
      const reader = new EpochFeedReader({ store, feed: await feedOf(exchange) })
      const { signal } = exchange.req.raw
      const hint = exchange.req.query('hint.time') === undefined ? undefined : epochIn(exchange, 'hint.')
      if (exchange.req.query('meta') === '1') {
        const epoch = await reader.nextEpoch({ hint, signal })
        // When this second is full, an update signed for the next would be hidden from readers until then.
        const early = epoch.time * 1000 - Date.now()
        if (early > 0 && early <= 1000) await delay(early + 1, signal)
        return Response.json({ feed: { topic: `0x${reader.topic}`, user: reader.user }, epoch, protocolVersion: 0 })
      }
      const update = await reader.lookup({ time: numberIn(exchange, 'time') || undefined, hint, signal })
      if (update === undefined) throw new HttpError(404, 'The feed has no update by that time.')
      return new Response(Buffer.from(update.data), { headers: BYTES })
    })
    .post('/bzz-feed:/*', async (exchange) => {
      const feed = await feedOf(exchange)
      const target = await storeFor(exchange)
      const given = exchange.req.query('signature')
      if (given !== undefined || exchange.req.query('manifest') !== '1') {
        const signature = hexIn(exchange, 'signature', 65)
        if (signature === undefined) throw new HttpError(400, 'Give a signature to update a feed, or manifest=1.')
        const version = numberIn(exchange, 'protocolVersion') ?? 0
        if (version !== 0) throw invalidArgument('protocolVersion', '0', version)
        const update = { feed, signature, epoch: epochIn(exchange, ''), data: await readBody(exchange, LARGEST_BODY) }
        await acceptEpochUpdate(target, update)
          .catch(answerWith(403, 'INVALID_ARGUMENT', 'LIMIT_EXCEEDED'))
          .catch(answerWith(500, 'SLOT_TAKEN'))
      }
      return Response.json(await createEpochFeedManifest(target, feed))
    })
    .get('/bzz-feed-raw:/*', async (exchange) => {
      const address = normalizeHex(parseLocator(exchange).address, { name: 'The address', length: 32 })
      const chunk = await store.get(address, { signal: exchange.req.raw.signal })
      if (chunk === undefined) throw new SkepError('NOT_FOUND', `There is no chunk ${address}.`)
      // A signed chunk that others have seen must not be lost here, or its slot could be signed twice.
      await store.flush()
      return new Response(Buffer.from(chunk.data), { headers: BYTES })
    })
}

/** As in Swarm, a `topic` stands alone, and a `name` is combined only with `relatedcontent`. */
function feedInQuery(exchange: Exchange): EpochFeedParams {
  const topic =
    hexIn(exchange, 'topic', 32) ??
    epochTopic({ name: exchange.req.query('name'), topic: hexIn(exchange, 'relatedcontent', 32) })
  const user = exchange.req.query('user')
  return { topic, user: user ? `0x${normalizeHex(user, { name: 'user', length: 20 })}` : NOBODY }
}

function epochIn(exchange: Exchange, prefix: string): Epoch {
  return { time: numberIn(exchange, `${prefix}time`) ?? 0, level: numberIn(exchange, `${prefix}level`) ?? 0 }
}

function numberIn(exchange: Exchange, name: string): number | undefined {
  return parseCount(name, exchange.req.query(name))
}

function hexIn(exchange: Exchange, name: string, length: number): string | undefined {
  const text = exchange.req.query(name)
  if (text && !text.startsWith('0x')) throw invalidArgument(name, `0x and ${2 * length} hex digits`, text)
  return text ? normalizeHex(text, { name, length }) : undefined
}
