/**
 * A ruling is a writer's word on what its feed has where the slots alone cannot say: at indexes that it signed more than
 * once, and below a fresh start. Each ruling repeats those before it. docs/formats/feeds.md describes the bytes.
 */
import { contentAddress } from '@skep/chunk'
import { unsupportedVersion } from '@skep/errors'
import { fromHex, toHex } from '@skep/hex'
import { encodeFields, FieldReader } from '@skep/internal/fields'
import type { Cut } from './keyring.js'

/** One of the updates that were signed for an index. */
export interface Side {
  /** The address of the chunk that it wraps, which tells it from the others. */
  digest: string
  /** A blob of that chunk. A store gives one chunk for each slot, and this is the way to any other. */
  reference: string
  /** The index at which it was first written. That is a lower one if this is a copy. */
  origin: number
  /** Whether it need not be repeated if it loses, because it only merged other writes, or was given up. */
  isSpent: boolean
}

export interface RuledSlot {
  /** The one that readers see. Without one, they pass over the index. */
  winner: Side | undefined
  sides: Side[]
  /** The length of the feed once this was settled. */
  until: number
}

export interface Ruling {
  /** Equal for equal rulings, and empty where a feed has none. */
  id: string
  /** The index for the ruling that builds on this one. At a later index, that would replace others unseen. */
  next: number
  /** The updates below this index were dropped, and may exist nowhere. */
  start: number
  /** The feed has at least this length. */
  end: number
  slots: ReadonlyMap<number, RuledSlot>
  /** Set if this is a cut, which overrides the writer's own word. The feed then ends at `end`. */
  read?: Cut['read']
}

const VERSION = 1

export const NO_RULING: Ruling = { id: '', next: 0, start: 0, end: 0, slots: /* @__PURE__ */ new Map() }

export function digestOf(wrapped: Uint8Array): string {
  return contentAddress(wrapped)
}

export function encodeRuling({ start, slots }: Pick<Ruling, 'start' | 'slots'>): Uint8Array {
  const fields: (number | Uint8Array)[] = [VERSION, start]
  for (const [index, { winner, sides, until }] of [...slots].sort(([a], [b]) => a - b)) {
    // Sorted, so that two devices which settle a fork alike sign the same bytes.
    const sorted = sides.toSorted((a, b) => (a.digest < b.digest ? -1 : 1))
    fields.push(index, until, sorted.findIndex(({ digest }) => digest === winner?.digest) + 1, sorted.length)
    for (const side of sorted) fields.push(fromHex(side.digest + side.reference), side.origin, Number(side.isSpent))
  }
  return encodeFields(fields)
}

export function decodeRuling(payload: Uint8Array, id: string): Ruling {
  const reader = new FieldReader(payload, 'Its ruling on forks')
  const version = reader.uint()
  if (version !== VERSION) throw unsupportedVersion('ruling on forks', version, VERSION)
  const start = reader.uint()
  const slots = new Map<number, RuledSlot>()
  let end = 0
  while (!reader.done) {
    const [index, until, winner, count] = [reader.uint(), reader.uint(), reader.uint(), reader.uint()]
    if (index < end || winner > count) throw reader.malformed('has a slot out of order, or an unknown winner')
    const sides: Side[] = []
    while (sides.length < count) {
      const [hashes, origin, isSpent] = [toHex(reader.bytes()), reader.uint(), reader.uint() === 1]
      if (hashes.length !== 128) throw reader.malformed('has hashes of the wrong size')
      sides.push({ digest: hashes.slice(0, 64), reference: hashes.slice(64), origin, isSpent })
    }
    slots.set(index, { winner: sides[winner - 1], sides, until })
    end = index + 1
  }
  return { id, next: 0, start, end: Math.max(start, end), slots }
}
