import { SkepError } from '@skep/errors'
import { receiveChunks, toWire } from './chunks.js'
import { readIntact } from './intake.js'
import { CHUNKS_PER_FRAME } from './limits.js'
import { openSource, type StreamSource } from './providers.js'
import { checkReceipt, pushStatement, signStatement } from './receipts.js'
import type { ChunkService, Side } from './side.js'
import { type Exchange, violation } from './wire/exchange.js'
import { malformed } from './wire/fields.js'
import { fromBitVector, LAST_POSITION, type Message, toBitVector } from './wire/messages.js'
import type { Request } from './wire/requests.js'

/** A range is read in parts, so that a peer who is slow to take them ties up little memory. */
const CHUNKS_PER_READ = 4 * CHUNKS_PER_FRAME

/** Answers one request from the peer. */
export async function answer(side: Side, service: ChunkService, request: Request, exchange: Exchange): Promise<void> {
  const { signal } = exchange
  switch (request.type) {
    case 'retrieve': {
      const chunks = await service.getMany(request.addresses, { signal, hops: request.hops })
      return exchange.sendChunks(toWire(chunks.filter((chunk) => chunk !== undefined)))
    }
    case 'watch':
      return exchange.sendChunks(toWire([await service.watch(request.address, { signal, hops: request.hops })]))
    case 'push':
      return answerPush(side, service, request, exchange)
    case 'offer': {
      const bits = toBitVector(request.addresses, await side.intake.lacking(request.addresses))
      await side.store.flush()
      return exchange.send({ type: 'wantedHashes', bits })
    }
    case 'streamInfo': {
      const sources = request.streams.map((stream) => openSource(side.providers, stream))
      const streams = sources.map(async (source) => ({ cursor: await source.cursor(), bounded: !!source.bounded }))
      return exchange.send({ type: 'streamDescriptors', streams: await Promise.all(streams) })
    }
    case 'getRange':
      return answerRange(side, request, exchange)
  }
}

async function answerPush(
  { store, signer, hooks, peer }: Side,
  service: ChunkService,
  { count, hops }: Message<'push'>,
  exchange: Exchange,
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
  const rivals = await service.putMany(chunks, { signal: exchange.signal, hops, attachments })
  await exchange.sendChunks(toWire(rivals))
  await exchange.send({ type: 'receipt', signature: await signStatement(pushStatement(store.id, chunks), signer) })
}

async function answerRange(side: Side, { stream, from, to }: Message<'getRange'>, exchange: Exchange): Promise<void> {
  const { store, signer, hooks, peer } = side
  if (from < 1 || to < from) throw violation(malformed('it asked for an empty range'))
  const { addresses, position } = await nextPage(openSource(side.providers, stream), from, to, exchange.signal)
  // After a loss of power, positions that were not flushed would be given to other chunks.
  await store.flush()
  const range = { store: store.id, stream, from, to: position, addresses }
  const handover = await signStatement({ kind: 'handover', ...range }, signer)
  await exchange.send({ type: 'offeredHashes', last: position, addresses, signature: handover })

  const wanted = fromBitVector(addresses, (await exchange.receive('wantedHashes')).bits)
  for (let at = 0; at === 0 || at < wanted.length; at += CHUNKS_PER_READ) {
    const chunks = await readIntact(store, wanted.slice(at, at + CHUNKS_PER_READ))
    const attachments = chunks.length > 0 ? await hooks.attach?.(chunks, peer) : undefined
    await exchange.sendChunks(toWire(chunks, attachments), at + CHUNKS_PER_READ < wanted.length)
  }
  const { signature } = await exchange.receive('receipt')
  side.onReceipt(checkReceipt({ kind: 'takeover', ...range, signer: peer.key, signature }))
}

/** A range of history is answered at once, even if it is empty. An open one waits until it has something. */
async function nextPage(
  source: StreamSource,
  from: number,
  to: number,
  signal: AbortSignal,
): Promise<{ addresses: string[]; position: number }> {
  for (let since = from - 1; ; ) {
    signal.throwIfAborted()
    const page = await source.page(since, to)
    if (page.addresses.length > 0) return page
    if (page.position > since) since = page.position
    else if (to === LAST_POSITION) await source.waitFor(since, signal)
    else return { addresses: [], position: to }
  }
}
