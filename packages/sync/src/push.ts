/** The asking side of pushes and offers. */
import type { Chunk } from '@skep/chunk'
import { receiveChunks, toWire } from './chunks.js'
import { BATCH_SIZE } from './limits.js'
import { checkReceipt, pushStatement } from './receipts.js'
import type { ChunkService, RequestOptions, Side } from './side.js'
import type { Exchange } from './wire/exchange.js'
import { fromBitVector } from './wire/messages.js'

/**
 * A push carries about this many windows, which is ten seconds of a slow link: little enough to lose when the link
 * breaks, and enough that waiting for each receipt leaves it idle for only a few percent of the time.
 */
const WINDOWS_PER_PUSH = 24
/** A peer of version 1 gives no checkpoints. The last chunk that it confirmed stands in for one. */
const SAMPLE = /^sample-([0-9a-f]{64}):$/

/** Resolves, with any rivals, once the peer has flushed the chunks and signed for them. */
export async function push(
  side: Side,
  all: readonly Chunk[],
  options: RequestOptions & { hops: number },
): Promise<Chunk[]> {
  const { session, store, hooks, peer, onReceipt } = side
  const rivals: Chunk[] = []
  for (let end = 0; end < all.length; ) {
    const start = end
    for (let room = WINDOWS_PER_PUSH * session.windowSize; room > 0 && end < Math.min(all.length, start + BATCH_SIZE); )
      room -= (all[end++] as Chunk).data.length
    const batch = all.slice(start, end)
    const attachments = new Map([...((await hooks.attach?.(batch, peer)) ?? []), ...(options.attachments ?? [])])
    const chunks = batch.filter(({ address }) => attachments.get(address) !== null)
    if (chunks.length === 0) continue
    const statement = pushStatement(peer.storeId, chunks)
    await session.ask({ type: 'push', hops: options.hops, count: chunks.length }, options.signal, async (exchange) => {
      await exchange.sendChunks(toWire(chunks, attachments))
      rivals.push(...(await receiveChunks(exchange, store, statement.addresses)).chunks)
      const { signature } = await exchange.receive('receipt')
      onReceipt(checkReceipt({ ...statement, signer: peer.key, signature }))
      await takeCheckpoints(side, exchange, statement.addresses.at(-1), options)
    })
  }
  return rivals
}

/** Resolves to those of up to 1,024 chunks that the peer lacks. */
export function offer(side: Side, addresses: readonly string[], options: RequestOptions): Promise<string[]> {
  return side.session.ask({ type: 'offer', addresses }, options.signal, async (exchange) => {
    const lacking = fromBitVector(addresses, (await exchange.receive('wantedHashes')).bits)
    await takeCheckpoints(side, exchange, lacking.length === 0 ? addresses.at(-1) : undefined, options)
    return lacking
  })
}

/** Whether a peer of version 1 has the chunks that stand in for these checkpoints. */
export async function hasSamples(
  peer: ChunkService & { offer(addresses: readonly string[], options: RequestOptions): Promise<string[]> },
  checkpoints: readonly string[],
  { signal }: RequestOptions,
): Promise<boolean> {
  const addresses = checkpoints.flatMap((checkpoint) => SAMPLE.exec(checkpoint)?.[1] ?? [])
  if (addresses.length < checkpoints.length) return false
  // A node of an overlay lacks most of what it has confirmed, but can fetch it.
  const elsewhere = await peer.getMany(await peer.offer(addresses, { signal }), { signal })
  return elsewhere.every((chunk) => chunk !== undefined)
}

async function takeCheckpoints(
  { session }: Side,
  exchange: Exchange,
  sample: string | undefined,
  { onCheckpoint }: RequestOptions,
): Promise<void> {
  const samples = sample === undefined ? [] : [`sample-${sample}:`]
  const checkpoints = session.version === 1 ? samples : (await exchange.receive('checkpoints')).checkpoints
  for (const checkpoint of checkpoints) onCheckpoint?.(checkpoint)
}
