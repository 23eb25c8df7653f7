/** Finds what a store knows of the forks of one feed. */
import { splitBlob } from '@skep/blobs'
import { type Chunk, readSingleOwnerChunk, singleOwnerAddress } from '@skep/chunk'
import { isSkepError } from '@skep/errors'
import type { Fork, ReadOptions, Store } from '@skep/store'
import type { FeedFork } from './format.js'
import type { FeedIdentity } from './identity.js'
import { toUpdate, unwrap } from './payload.js'
import { digestOf, type RuledSlot, type Ruling, type Side } from './ruling.js'
import { digestOfChunk, leastOf } from './rulings.js'
import type { Slots } from './slots.js'

/** All that is known of a feed's forks. */
export interface Survey {
  /** The ruling in force, and then any that other devices made at the same time as one. */
  rulings: [Ruling, ...Ruling[]]
  /** Every side that a ruling or the store has, by index. The winners are those of the ruling in force. */
  slots: Map<number, RuledSlot>
  /** The indexes that the ruling in force does not settle, rising. */
  open: number[]
  /** The store's chunks for those slots, first the one that it gives. */
  stored: Map<number, Chunk[]>
  /** The store's forks among the rulings themselves. */
  rivalRulings: Chunk[][]
}

export async function survey(source: Slots<unknown>, options: ReadOptions): Promise<Survey> {
  const { store, identity, head, rulings } = source
  const current = await source.ruling(options)
  const stored = await findForks(store, identity, () => head.find({ local: true }))
  const ruled = await findForks(store, rulings.identity, () => rulings.head.known())
  const rivals: Ruling[] = []
  for (const chunk of [...ruled.values()].flat()) {
    const ruling = await rulings.open(chunk, options).catch((error) => source.scope.excuse(error, identity, options))
    if (ruling !== undefined && ruling.id !== current.id) rivals.push(ruling)
  }

  const slots = new Map<number, RuledSlot>()
  const copies = new Set<number>()
  const add = (index: number, side: Side, until: number): void => {
    const slot = slots.get(index) ?? { winner: current.slots.get(index)?.winner, sides: [], until }
    slots.set(index, slot)
    slot.until = Math.max(slot.until, until)
    const at = slot.sides.findIndex(({ digest }) => digest === side.digest)
    const known = slot.sides[at]
    if (known === undefined) slot.sides.push(side)
    // A device that gets a copy before its ruling takes it for a write of its own.
    else if (side.origin < known.origin) {
      slot.sides[at] = { ...known, origin: side.origin }
      copies.add(index)
    }
  }
  for (const ruling of [current, ...rivals])
    for (const [index, { sides, until }] of ruling.slots) for (const side of sides) add(index, side, until)
  // What this store has at a ruled index may be a side that no other device has seen.
  const others = [...slots.keys()].filter((index) => !stored.has(index))
  const addresses = others.map((index) => identity.address(index))
  for (const [i, chunk] of (await store.getMany(addresses, { local: true })).entries())
    if (chunk !== undefined) stored.set(others[i] as number, [chunk])
  for (const [index, chunks] of stored)
    for (const chunk of chunks) add(index, sideOf(readSingleOwnerChunk(chunk).wrapped, index), 0)

  // A copy of what has turned out to be a copy has the same origin as that.
  for (const [index, { sides }] of [...slots].sort(([a], [b]) => a - b)) {
    for (const side of sides) {
      const first = slots.get(side.origin)?.sides.find(({ digest }) => digest === side.digest)
      if (first) add(index, { ...side, origin: first.origin }, 0)
    }
  }

  const latest = (ruled.get(rulings.count - 1) ?? []).map(digestOfChunk)
  const isOpen = (index: number, { sides, winner }: RuledSlot): boolean =>
    copies.has(index) ||
    sides.length > (current.slots.get(index)?.sides.length ?? 0) ||
    rivals.some(({ id, slots }) => latest.includes(id) && slots.get(index)?.winner?.digest !== winner?.digest)
  const open = [...slots].flatMap(([index, slot]) => (isOpen(index, slot) ? index : [])).sort((a, b) => a - b)
  return { rulings: [current, ...rivals], slots, open, stored, rivalRulings: [...ruled.values()] }
}

export function sideOf(wrapped: Uint8Array, origin: number, isSpent = false): Side {
  return { digest: digestOf(wrapped), reference: splitBlob(wrapped).reference, origin, isSpent }
}

/** What a side wraps, from the store's own chunks if it is among them. */
export async function wrappedOf(
  source: Slots<unknown>,
  chunks: readonly Chunk[] | undefined,
  { digest, reference }: Side,
  options: ReadOptions,
): Promise<Uint8Array> {
  const chunk = chunks?.find((one) => digestOfChunk(one) === digest)
  return chunk ? readSingleOwnerChunk(chunk).wrapped : source.wrappedAt(reference, options)
}

export async function listForks(source: Slots<unknown>, options: ReadOptions): Promise<FeedFork[]> {
  const { store, identity, scope } = source
  const { slots, open, stored } = await survey(source, options)
  const forks: FeedFork[] = []
  for (const index of open) {
    const { sides, winner } = slots.get(index) as RuledSlot
    const fork: FeedFork = { index, updates: [] }
    for (const side of new Set([winner ?? [], sides].flat())) {
      try {
        const wrapped = await wrappedOf(source, stored.get(index), side, options)
        fork.updates.push(toUpdate(index, await unwrap(store, wrapped, identity.key, options)))
      } catch (error) {
        await scope.excuse(error, { user: identity.user, index }, options)
      }
    }
    forks.push(fork)
  }
  return forks
}

/** Once all is settled, has the store give the winners too, for readers such as Bee that know no rulings. */
export async function endStoredForks(source: Slots<unknown>, { slots, stored, rivalRulings }: Survey): Promise<void> {
  const winners = rivalRulings.map(leastOf)
  for (const [index, chunks] of stored) {
    const winner = chunks.find((chunk) => digestOfChunk(chunk) === slots.get(index)?.winner?.digest)
    if (chunks.length > 1) winners.unshift(winner ?? (chunks[0] as Chunk))
  }
  for (const winner of winners) {
    // A side that has come since the survey is not in the ruling, and must stay.
    const seen = [...stored.values(), ...rivalRulings].find((chunks) => chunks.includes(winner))
    const fork = await source.store.forks.get(winner.address)
    if (fork === undefined || fork.rivals.length + 1 !== seen?.length) continue
    await source.store.forks.resolve(winner).catch((error) => {
      // Another call, or another tab, has ended it meanwhile.
      if (!isSkepError(error, 'NOT_FOUND')) throw error
    })
  }
}

/** The store's forks in one feed. An address does not tell its index, so each is tried. */
async function findForks(
  store: Store,
  identity: FeedIdentity,
  length: () => Promise<number>,
): Promise<Map<number, Chunk[]>> {
  const owned = new Map<string, Fork>()
  for await (const fork of store.forks.list()) {
    if (singleOwnerAddress(fork.current.data.subarray(0, 32), identity.user) === fork.address)
      owned.set(fork.address, fork)
  }
  const found = new Map<number, Chunk[]>()
  for (let index = owned.size && (await length()); index-- > 0 && found.size < owned.size; ) {
    const fork = owned.get(identity.address(index))
    if (fork !== undefined) found.set(index, [fork.current, ...fork.rivals])
  }
  return found
}
