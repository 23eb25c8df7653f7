/**
 * The one way to settle forks. Each forked index gets a winner; the writes that lost are appended again, or merged by
 * their structure; and a ruling tells every reader. All of that is one atomic write, and may be repeated on any device.
 */

import { splitBlob } from '@skep/blobs'
import type { Chunk } from '@skep/chunk'
import type { SkepError } from '@skep/errors'
import { collect } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import { type Survey, sideOf, wrappedOf } from './forks.js'
import type { Divergence, Format, Recorded } from './format.js'
import { type Part, payloadOf, wrap } from './payload.js'
import type { RuledSlot, Ruling, Side } from './ruling.js'
import { digestOfChunk, leastOf, type RulingPart, rulingPart } from './rulings.js'
import type { Slots } from './slots.js'

type Placed = { index: number; side: Side }

/** What to write, at `length`, to settle all that the survey found open. */
export async function settle<T>(
  source: Slots<T>,
  found: Survey,
  length: number,
  { merge, repeats = !merge }: Pick<Format<T>, 'merge' | 'repeats'>,
  options: ReadOptions,
): Promise<{ parts: Part[]; ruling: RulingPart; from: number }> {
  const { slots, stored } = found
  await chooseWinners(source, found)
  // An earlier ruling may have known less of its winner than the survey does.
  for (const slot of slots.values()) slot.winner &&= slot.sides.find(({ digest }) => digest === slot.winner?.digest)
  const lost = repeats ? placeOnce(slots) : []
  // What is not repeated now is merged or given up, and no later ruling may bring it back.
  for (const slot of repeats ? [] : slots.values())
    slot.sides = slot.sides.map((side) => (side.digest === slot.winner?.digest ? side : { ...side, isSpent: true }))

  const blobs: Chunk[] = []
  for (const [index, chunks] of stored) {
    for (const side of found.open.includes(index) ? (slots.get(index) as RuledSlot).sides : [])
      if (chunks.some((chunk) => digestOfChunk(chunk) === side.digest))
        blobs.push(...splitBlob(await wrappedOf(source, chunks, side, options)).chunks)
  }
  const parts: Part[] = []
  const rule = (index: number, wrapped: Uint8Array, origin: number, isSpent: boolean): Side => {
    const side = sideOf(wrapped, origin, isSpent)
    slots.set(index, { winner: side, sides: [side], until: 0 })
    blobs.push(...splitBlob(wrapped).chunks)
    return side
  }
  const append = (part: Part, origin?: number): void => {
    const index = length + parts.push(part) - 1
    rule(index, part.wrapped, origin ?? index, origin === undefined)
  }
  for (const { index, side } of lost)
    append({ wrapped: await wrappedOf(source, stored.get(index), side, options), chunks: [] }, side.origin)

  const from = commonLength(found)
  const start = Math.max(...found.rulings.map((ruling) => ruling.start))
  const { next } = found.rulings[0]
  if (merge !== undefined) {
    // The blobs are read before the ruling is written, and a failure leaves them to the cache.
    await source.store.putMany(blobs, { hold: options.hold, send: false })
    const ruling = { id: '', next, start, end: length, slots }
    const { drafts, hides } = await merge(await divergenceOf(source, ruling, from, parts.length, options), options)
    for await (const slot of hides ? source.range({ ...options, from: firstOf(slots), to: length }, ruling) : []) {
      const wrapped = await source.open(slot, options)
      const record = wrapped && (await tryDecode(source, slot.index, wrapped, options))
      if (!wrapped || !record || !hides?.(record.value)) continue
      if (!slots.has(slot.index)) rule(slot.index, wrapped, slot.index, true)
      ;(slots.get(slot.index) as RuledSlot).winner = undefined
    }
    for (const draft of drafts) append(wrap(draft, payloadOf(draft), source.identity.key))
  }
  for (const [index, slot] of slots) if (index >= from || slot.until === 0) slot.until = length + parts.length
  return { parts, ruling: rulingPart({ next, start, slots }, blobs), from }
}

/**
 * A winner that some ruling has chosen stays. Otherwise the side that came from a remote wins, since others have read
 * it. Where that could make two devices choose each other's side for ever, both take the least in its place.
 */
async function chooseWinners(source: Slots<unknown>, { rulings, slots, open, stored }: Survey): Promise<void> {
  const chosen = (index: number): RuledSlot[] =>
    rulings.flatMap(({ slots }) => slots.get(index) ?? []).filter(({ sides, winner }) => sides.length > 1 || !winner)
  const areAtOdds = open.some((index) => new Set(chosen(index).map(({ winner }) => winner?.digest)).size > 1)
  let staysHere: boolean | undefined
  for (const index of open) {
    const slot = slots.get(index) as RuledSlot
    const [earlier] = areAtOdds ? [rulings[0].slots.get(index)] : chosen(index)
    const [here, rival] = stored.get(index) ?? []
    if (earlier !== undefined) slot.winner = earlier.winner
    else if (areAtOdds || here === undefined) slot.winner = slot.sides.reduce((a, b) => (a.digest < b.digest ? a : b))
    else {
      // A rival that was sent here was answered with this side, so its writer may be settling too.
      staysHere ??= rival && leastOf([here, rival]) === here && (await wasSentHere(source, here))
      const published = staysHere ? here : rival
      const isOurs = ({ digest }: Side): boolean => digest === digestOfChunk(published ?? here)
      slot.winner = slot.sides.find((side) => isOurs(side) === (published !== undefined)) ?? slot.sides[0]
    }
  }
}

async function wasSentHere({ store }: Slots<unknown>, { address }: Chunk): Promise<boolean> {
  return (await store.holds.of(address)).some(({ name }) => /^received(\/|$)/.test(name))
}

/** Changes winners so that no write has two slots, and returns the writes that have none. */
function placeOnce(slots: Map<number, RuledSlot>): Placed[] {
  const ordered = [...slots].sort(([a], [b]) => a - b)
  const keyOf = ({ origin, digest }: Side): string => `${origin}/${digest}`
  const waiting = new Map<string, Placed>()
  for (const [index, { sides }] of ordered)
    for (const side of sides) if (!side.isSpent && !waiting.has(keyOf(side))) waiting.set(keyOf(side), { index, side })

  const taken = ordered.filter(([, { winner }]) => winner && !winner.isSpent && !waiting.delete(keyOf(winner)))
  for (const [, slot] of taken) {
    slot.winner = slot.sides.find((side) => waiting.has(keyOf(side))) ?? waiting.values().next().value?.side
    if (slot.winner === undefined) continue
    waiting.delete(keyOf(slot.winner))
    if (!slot.sides.includes(slot.winner)) slot.sides.push(slot.winner)
  }
  return [...waiting.values()]
}

/** A device that wrote past an earlier settlement without hearing of it has parted from the others before that. */
function commonLength({ slots, open }: Survey): number {
  let from = open[0] as number
  for (const [index, { until }] of [...slots].sort(([a], [b]) => b - a)) if (index < from && until > from) from = index
  return from
}

function firstOf(slots: ReadonlyMap<number, RuledSlot>): number {
  return [...slots.keys()].reduce((a, b) => Math.min(a, b))
}

async function divergenceOf<T>(
  source: Slots<T>,
  ruling: Ruling,
  from: number,
  repeats: number,
  options: ReadOptions,
): Promise<Divergence<T>> {
  const length = ruling.end
  async function* stepsOf(from: number, to: number, withCopies: boolean): ReturnType<Divergence<T>['steps']> {
    for await (const slot of source.range({ ...options, from, to }, ruling)) {
      const { index } = slot
      const ruled = ruling.slots.get(index)
      const sides = ruled?.sides.toSorted(byRank(ruled)).filter(({ origin }) => withCopies || origin === index)
      const all = sides?.map(({ reference }) => source.wrappedAt(reference, options)) ?? [source.open(slot, options)]
      const records = await Promise.all(all.map(async (wrapped) => tryDecode(source, index, await wrapped, options)))
      const values = records.flatMap((record) => (record ? [record.value] : []))
      yield { index, values, isForked: (ruled?.sides.length ?? 1) > 1 }
    }
  }
  const to = length + repeats
  const tips: T[] = []
  for await (const { values } of stepsOf(length - 1, length, true)) tips.push(...values)
  const repeated = await collect(source.records({ ...options, from: length, to }, ruling))
  return {
    from,
    to,
    tips,
    repeated,
    steps: () => stepsOf(from, length, false),
    iterate: (range) =>
      source.records({ ...range, from: range.from ?? 0, to: Math.min(range.to ?? length, length) }, ruling),
  }
}

/** The winner first, and the others in an order that every device agrees on. */
function byRank({ winner }: RuledSlot): (a: Side, b: Side) => number {
  const rank = ({ digest }: Side): string => (digest === winner?.digest ? '' : digest)
  return (a, b) => (rank(a) < rank(b) ? -1 : 1)
}

/** Only a malformed record is left out. To leave out one whose data is missing would lose it for good. */
async function tryDecode<T>(
  source: Slots<T>,
  index: number,
  wrapped: Uint8Array | undefined,
  options: ReadOptions,
): Promise<Recorded<T> | undefined> {
  try {
    return wrapped && { index, value: await source.decode(index, wrapped, options) }
  } catch (error) {
    if (!isBadRecord(error)) throw error
    return void source.scope.report(error as SkepError, { user: source.identity.user, index })
  }
}
