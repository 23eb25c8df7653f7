import { type Chunk, PAYLOAD_SIZE, SPAN_SIZE, toContentChunksInParallel } from '@skep/chunk'
import { classifyChunks } from '@skep/chunk/internal'
import { SkepError } from '@skep/errors'
import type { Store } from '@skep/store'
import { RIVALS_PER_DELIVERY } from './limits.js'
import type { Exchange } from './wire/exchange.js'
import { malformed, violation } from './wire/fields.js'
import type { WireChunk } from './wire/messages.js'

/** Bytes that travel beside chunks, such as postage stamps, by the address of their chunk. */
export type Attachments = ReadonlyMap<string, Uint8Array>

/** What the `attach` hook gives: `null` marks a chunk that is not to be pushed. */
export type Attaching = ReadonlyMap<string, Uint8Array | null>

/** Valid chunks that a peer has sent together. Of several at one address, the later ones are rivals of the first. */
export interface Delivery {
  chunks: readonly Chunk[]
  attachments: Attachments
}

const NOTHING = /* @__PURE__ */ new Uint8Array(0)

export function toWire(chunks: readonly Chunk[], attachments?: Attaching): WireChunk[] {
  return chunks.map(({ address, data }) => ({ address, data, attachment: attachments?.get(address) ?? NOTHING }))
}

/** The chunks, and after them as many rivals as a delivery takes. */
export function withRivals(chunks: readonly (Chunk | undefined)[], rivals: readonly Chunk[]): Chunk[] {
  const found = chunks.filter((chunk) => chunk !== undefined)
  const addresses = new Set(rivals.length > 0 ? found.map(({ address }) => address) : [])
  return [...found, ...rivals.filter(({ address }) => addresses.has(address)).slice(0, RIVALS_PER_DELIVERY)]
}

/** The first chunk at each address. The others go to `onRivals`. */
export function withoutRivals(chunks: readonly Chunk[], onRivals?: (rivals: Chunk[]) => void): Map<string, Chunk> {
  const first = new Map<string, Chunk>()
  const rivals: Chunk[] = []
  for (const chunk of chunks) first.has(chunk.address) ? rivals.push(chunk) : first.set(chunk.address, chunk)
  if (rivals.length > 0) onRivals?.(rivals)
  return first
}

/**
 * Reads a delivery, and checks it. A chunk that is invalid, or not among those `expected`, ends
 * the connection. Content chunks come back marked as valid, so the store does not hash them again.
 */
export async function receiveChunks(exchange: Exchange, store: Store, expected?: readonly string[]): Promise<Delivery> {
  const received = await exchange.receiveChunks()
  const allowed = new Set(expected)
  const unasked = expected && received.find(({ address }) => !allowed.has(address))
  if (unasked) throw violation(malformed(`it sent chunk ${unasked.address} unasked`))

  const plausible = received.filter(({ data }) => data.length >= SPAN_SIZE && data.length <= SPAN_SIZE + PAYLOAD_SIZE)
  const hashed = await toContentChunksInParallel(plausible.map(({ data }) => data))
  const byData = new Map(hashed.map((chunk) => [chunk.data, chunk]))
  const attachments = new Map<string, Uint8Array>()
  const chunks = received.map(({ address, data, attachment }) => {
    if (attachment.length > 0) attachments.set(address, attachment.slice())
    const content = byData.get(data)
    return content?.address === address ? content : checkSigned({ address, data }, store)
  })
  return { chunks, attachments }
}

function checkSigned(chunk: Chunk, store: Store): Chunk {
  const others = store.validators.filter(({ kind }) => kind !== 'content')
  if (classifyChunks([chunk], others)[0] !== undefined) return chunk
  const { address } = chunk
  throw violation(
    new SkepError('CHUNK_INVALID', `The peer sent an invalid chunk ${address}.`, { details: { address } }),
  )
}
