/** The answering side of a pull. */
import { checkpointOf, rivalsIn, standingOf } from '@skep/store/internal'
import { toWire } from './chunks.js'
import { printOf, readIntact } from './intake.js'
import { CHUNKS_PER_FRAME, RIVALS_PER_DELIVERY } from './limits.js'
import { openSource, type StreamSource } from './providers.js'
import { checkReceipt, signStatement } from './receipts.js'
import type { Side } from './side.js'
import type { Exchange } from './wire/exchange.js'
import { malformed, violation } from './wire/fields.js'
import { fromBitVector, LAST_POSITION, type Message, toBitVector } from './wire/messages.js'

/** A range is read in parts, so that a peer who is slow to take them ties up little memory. */
const CHUNKS_PER_READ = 4 * CHUNKS_PER_FRAME

export async function answerRange(side: Side, request: Message<'getRange'>, exchange: Exchange): Promise<void> {
  const { store, signer, hooks, peer, session } = side
  const { stream, from, to } = request
  if (from < 1 || to < from) throw violation(malformed('it asked for an empty range'))
  const { addresses, position } = await nextPage(openSource(side.providers, stream), from, to, exchange.signal)
  const notes = session.version === 1 ? undefined : await notesOn(side, addresses)
  // After a loss of power, positions that were not flushed would be given to other chunks.
  await store.flush()
  const range = { store: store.id, stream, from, to: position, addresses }
  const handover = await signStatement({ kind: 'handover', ...range }, signer)
  await exchange.send({ type: 'offeredHashes', last: position, addresses, signature: handover })
  if (notes !== undefined) await exchange.send(notes)

  const wanted = fromBitVector(addresses, (await exchange.receive('wantedHashes')).bits)
  const signed = new Set(notes?.prints.map(({ at }) => addresses[at]))
  let roomForRivals = RIVALS_PER_DELIVERY
  for (let at = 0; at === 0 || at < wanted.length; at += CHUNKS_PER_READ) {
    const chunks = await readIntact(store, wanted.slice(at, at + CHUNKS_PER_READ))
    const forkable = chunks.map(({ address }) => address).filter((address) => signed.has(address))
    const rivals = (await rivalsIn(store, forkable)).slice(0, roomForRivals)
    roomForRivals -= rivals.length
    const attachments = chunks.length > 0 ? await hooks.attach?.(chunks, peer) : undefined
    await exchange.sendChunks(toWire([...chunks, ...rivals], attachments), at + CHUNKS_PER_READ < wanted.length)
  }
  const { signature } = await exchange.receive('receipt')
  side.onReceipt(checkReceipt({ kind: 'takeover', ...range, signer: peer.key, signature }))
}

/** What an address alone does not say: which signed chunk is at it, and whether it is only a mirror's copy. */
async function notesOn({ store }: Side, addresses: readonly string[]): Promise<Message<'offerNotes'>> {
  const standings = await standingOf(store, addresses)
  const signed = await readIntact(
    store,
    addresses.filter((_, i) => standings[i]?.isSigned),
  )
  const places = new Map(addresses.map((address, at) => [address, at]))
  const copies = addresses.filter((_, i) => standings[i]?.isCopy ?? true)
  return {
    type: 'offerNotes',
    checkpoint: await checkpointOf(store),
    copies: toBitVector(addresses, copies),
    prints: signed.map((chunk) => ({ at: places.get(chunk.address) as number, print: printOf(chunk) })),
  }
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
