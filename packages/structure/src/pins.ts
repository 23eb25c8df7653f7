/**
 * A pin fixes what a log has: the digest of each update, in a blob of which a reader fetches only the part that it needs.
 * A length alone would let a removed writer sign other content below it. docs/formats/spaces.md describes the bytes.
 */
import { getBlob, putBlob } from '@skep/blobs'
import { type Chunk, PAYLOAD_SIZE } from '@skep/chunk'
import { isSkepError, SkepError } from '@skep/errors'
import { concatBytes, fromHex, toHex } from '@skep/hex'
import type { ReadOptions, Store } from '@skep/store'
import { chunkMissing, isBadRecord } from '@skep/store/internal'
import type { Cut } from './keyring.js'
import type { Log } from './log.js'
import { digestOf } from './ruling.js'
import { readOptions } from './scope.js'
import type { Slots } from './slots.js'

/** The updates of a log from `start` to before `end`, whose digests are in the blob at `reference`. */
export interface Pin {
  start: number
  end: number
  /** Empty if there are none. */
  reference: string
}

const DIGEST_SIZE = 32
const DIGESTS_PER_PAGE = PAYLOAD_SIZE / DIGEST_SIZE
const NO_DIGEST = '0000000000000000000000000000000000000000000000000000000000000000'
/** A writer can make its log seem to have any length, so a scan ends after this many updates that nobody has. */
const MOST_MISSING = 1024
const COPIES_PER_WRITE = 256

/**
 * Fetches a log's updates, as its rulings have them, and pins them. It puts a copy of each into `hold` too, under its
 * digest, so that the writer cannot take one away by signing its slot again.
 * @param options - `to` is the index to stop before; by default the log's length.
 */
export async function pinLog(log: Log<unknown>, options: ReadOptions & { hold: string; to?: number }): Promise<Pin> {
  const { store, identity } = log.slots
  const { hold, signal } = options
  const digests: Uint8Array[] = []
  const copies: Chunk[] = []
  let start: number | undefined
  for await (const { index, wrapped } of scan(log.slots, options)) {
    start ??= index
    while (start + digests.length < index) digests.push(new Uint8Array(DIGEST_SIZE))
    const address = digestOf(wrapped)
    digests.push(fromHex(address))
    if (copies.push({ address, data: wrapped }) === COPIES_PER_WRITE) await store.putMany(copies.splice(0), { hold })
  }
  if (start === undefined) return { start: 0, end: 0, reference: '' }
  await store.putMany(copies, { hold })
  const reference = await putBlob(store, concatBytes(digests), { hold, signal, encrypt: identity.key !== undefined })
  return { start, end: start + digests.length, reference }
}

/** The index after the last record that is readable and that `counts`. */
export async function endWhere<T>(log: Log<T>, counts: (record: T) => boolean, options: ReadOptions): Promise<number> {
  let end = 0
  for await (const { index, wrapped } of scan(log.slots, options)) {
    try {
      if (counts(await log.slots.decode(index, wrapped, options))) end = index + 1
    } catch (error) {
      if (!isBadRecord(error) && !isSkepError(error, 'CHUNK_MISSING', 'KEY_MISSING')) throw error
    }
  }
  return end
}

/** The cut that keeps what all of `pins` have in common. With no pins, it keeps nothing. */
export function pinnedCut(store: Store, pins: readonly Pin[]): Cut {
  const readers = pins.map((pin) => digestReader(store, pin))
  const start = Math.max(0, ...pins.map((pin) => pin.start))
  const end = pins.length === 0 ? 0 : Math.min(...pins.map((pin) => pin.end))
  return {
    id: `pinned ${pins.map(({ reference }) => reference.slice(0, 64)).sort()}`,
    start,
    end,
    async read(index, found, options) {
      if (index < start || index >= end) return undefined
      const [digest = NO_DIGEST, ...others] = await Promise.all(readers.map((digestAt) => digestAt(index, options)))
      if (digest === NO_DIGEST || others.some((other) => other !== digest)) return undefined
      if (found !== undefined && digestOf(found) === digest) return found
      const copy = await store.get(digest, options)
      if (copy === undefined) throw chunkMissing(digest)
      return copy.data
    },
  }
}

/** A cut that fixes only a length, for as long as there is no pin. `log` must have no cut of its own. */
export function lengthCut({ slots }: Log<unknown>, end: number): Cut {
  return {
    id: `until ${end}`,
    start: 0,
    end,
    async read(index, _found, options) {
      const [slot] = index < end ? await slots.fetch([index], options) : []
      return slot && slots.open(slot, options)
    },
  }
}

async function* scan(
  source: Slots<unknown>,
  given: ReadOptions & { to?: number },
): AsyncGenerator<{ index: number; wrapped: Uint8Array }> {
  const options = { ...readOptions(given), hold: undefined }
  const to = Math.min(given.to ?? Infinity, await source.end(options))
  let missing = 0
  for await (const slot of source.range({ ...options, from: 0, to })) {
    let wrapped: Uint8Array | undefined
    try {
      wrapped = await source.open(slot, options)
    } catch (error) {
      if (!isBadRecord(error) && !isSkepError(error, 'CHUNK_MISSING')) throw error
    }
    if (wrapped !== undefined) yield { index: slot.index, wrapped }
    else if (slot.chunk === undefined && ++missing > MOST_MISSING) return
  }
}

function digestReader(store: Store, pin: Pin): (index: number, options: ReadOptions) => Promise<string> {
  let last: { page: number; hold: string | undefined; bytes: Uint8Array } | undefined
  return async (index, options) => {
    const page = Math.floor((index - pin.start) / DIGESTS_PER_PAGE)
    let known = last
    if (known?.page !== page || known.hold !== options.hold) {
      const range = { offset: page * PAYLOAD_SIZE, length: PAYLOAD_SIZE }
      known = { page, hold: options.hold, bytes: await getBlob(store, pin.reference, { ...options, ...range }) }
      last = known
    }
    const at = ((index - pin.start) % DIGESTS_PER_PAGE) * DIGEST_SIZE
    if (at + DIGEST_SIZE > known.bytes.length) throw new SkepError('MALFORMED', 'Its pin has too few digests.')
    return toHex(known.bytes.subarray(at, at + DIGEST_SIZE))
  }
}
