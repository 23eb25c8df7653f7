import type { Chunk } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import type { ForkNews } from '@skep/store'
import { mergeCheckpoints } from '@skep/store/internal'
import { receiveChunks, toWire, withRivals } from './chunks.js'
import { findEnd } from './feed-end.js'
import type { Account } from './intake.js'
import { openSource } from './providers.js'
import { answerRange } from './ranges.js'
import { pushStatement, signStatement } from './receipts.js'
import type { ChunkService, Side } from './side.js'
import type { Exchange } from './wire/exchange.js'
import { malformed, violation } from './wire/fields.js'
import { type Message, toBitVector } from './wire/messages.js'
import type { Request } from './wire/requests.js'

/** Answers one request from the peer. */
export async function answer(side: Side, service: ChunkService, request: Request, exchange: Exchange): Promise<void> {
  const { signal } = exchange
  const rivals: Chunk[] = []
  const onRivals = side.session.version === 1 ? undefined : (more: readonly Chunk[]) => void rivals.push(...more)
  const deliver = (chunks: readonly (Chunk | undefined)[]): Promise<void> =>
    exchange.sendChunks(toWire(withRivals(chunks, rivals)))
  switch (request.type) {
    case 'retrieve':
      return deliver(await service.getMany(request.addresses, { signal, hops: request.hops, onRivals }))
    case 'watch':
      return deliver([await service.watch(request.address, { signal, hops: request.hops, onRivals })])
    case 'findEnd': {
      const { length, chunks } = await findEnd(side.store, service, request, { signal, hops: request.hops, onRivals })
      await exchange.send({ type: 'feedEnd', length })
      return deliver(chunks)
    }
    case 'push':
      return confirm(side, exchange, (account) => answerPush(side, service, request, exchange, account))
    case 'offer':
      return confirm(side, exchange, (account) => answerOffer(side, service, request, exchange, account))
    case 'streamInfo': {
      if (request.streams.length > 0) checkListing(side)
      const sources = request.streams.map((stream) => openSource(side.providers, stream))
      const streams = sources.map(async (source) => ({ cursor: await source.cursor(), bounded: !!source.bounded }))
      return exchange.send({ type: 'streamDescriptors', streams: await Promise.all(streams) })
    }
    case 'getRange':
      checkListing(side)
      return answerRange(side, request, exchange)
    case 'keeps': {
      const isKept = await side.local.keeps(request.checkpoints, { signal, untilLost: request.untilLost })
      return exchange.send({ type: 'verdict', isKept })
    }
    case 'forks':
      return exchange.send({ type: 'forkNews', ...(await forksFor(side, request.cursor, signal)) })
    case 'publish':
      return side.notices.onPublish(request, side.isMirror)
    case 'subscribe':
      return side.notices.onSubscribe(request, exchange)
  }
}

/** Follows an answer with the checkpoints for what it has kept. */
async function confirm(side: Side, exchange: Exchange, keep: (account: Account) => Promise<void>): Promise<void> {
  const checkpoints: string[] = []
  await keep({ ...side.account, onCheckpoint: (checkpoint) => checkpoints.push(checkpoint) })
  if (side.session.version === 1) return
  await exchange.send({ type: 'checkpoints', checkpoints: mergeCheckpoints([], checkpoints) })
}

async function answerPush(
  { store, signer, hooks, peer }: Side,
  service: ChunkService,
  { count, hops }: Message<'push'>,
  exchange: Exchange,
  account: Account,
): Promise<void> {
  const delivery = await receiveChunks(exchange, store)
  const { chunks, attachments } = delivery
  if (chunks.length !== count) throw violation(malformed('it pushed fewer chunks than it announced'))
  const verdicts = await hooks.admit?.(delivery, peer)
  const refused = verdicts && chunks.find((_, i) => !verdicts[i])
  if (refused) {
    throw new SkepError('NOT_AUTHORIZED', `Chunk ${refused.address} was not admitted.`, {
      details: { permanent: true },
    })
  }
  const rivals = await service.putMany(chunks, { signal: exchange.signal, hops, attachments, account })
  await exchange.sendChunks(toWire(rivals.slice(0, count)))
  await exchange.send({ type: 'receipt', signature: await signStatement(pushStatement(store.id, chunks), signer) })
}

async function answerOffer(
  { store, intake }: Side,
  service: ChunkService,
  { addresses }: Message<'offer'>,
  exchange: Exchange,
  account: Account,
): Promise<void> {
  const lacking = service.forwards ? addresses : await intake.lacking(addresses, account, { claims: () => true })
  await store.flush()
  await exchange.send({ type: 'wantedHashes', bits: toBitVector(addresses, lacking) })
}

/** A peer that may not list the store hears only of forks in chunks that it has sent. */
async function forksFor(side: Side, cursor: string, signal: AbortSignal): Promise<ForkNews> {
  const news = await side.local.forks(cursor, { signal })
  if (side.mayList) return news
  const isOwnHold = side.account.client !== undefined
  return { ...news, addresses: isOwnHold ? await side.intake.heldFor(news.addresses, side.account) : [] }
}

function checkListing({ mayList }: Side): void {
  if (mayList) return
  throw new SkepError('NOT_AUTHORIZED', 'This node does not let clients list its store.', {
    fix: 'Read what you need by its address, without pulling.',
    details: { permanent: true },
  })
}
