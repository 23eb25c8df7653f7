/** How a writer lets go of its feed, and how it goes on afterwards. Both run in the writer's turn. */
import { isSkepError } from '@skep/errors'
import { fromHex, toHex } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import { chunkMissing, hasAbsentRemote } from '@skep/store/internal'
import type { Dropped } from './head.js'
import type { Keeper } from './keeper.js'
import type { Slots } from './slots.js'

/** Lets go of the hold, and notes how long the feed was. */
export async function drop<T>({ store, head, format, rulings }: Slots<T>, hold: string): Promise<void> {
  const length = await head.find({ local: true })
  const addresses = Array.from({ length: await rulings.head.known() }, (_, i) => rulings.identity.address(i))
  const kept = (await store.getMany(addresses, { local: true })).map(
    (chunk, i) => (chunk && toHex(chunk.data)) ?? head.dropped?.rulings[i] ?? '',
  )
  if (length > 0) await head.setDropped({ length, rulings: kept })
  await store.holds.drop(hold, { erase: !format.lingers })
}

/** Holds again what a write at `index` builds on. True if nobody has that, so that it must start afresh. */
export async function resume<T>(
  source: Slots<T>,
  keeper: Keeper<T>,
  { index, dropped, afresh }: { index: number; dropped: Dropped; afresh: boolean },
  options: ReadOptions,
): Promise<boolean> {
  const { store, identity, head } = source
  const rulings = dropped.rulings.flatMap((hex, i) =>
    hex ? { address: source.rulings.identity.address(i), data: fromHex(hex) } : [],
  )
  await store.putMany(rulings, { hold: keeper.hold, ifTaken: 'fork' })
  if (afresh) return true
  const isWhole =
    (await store.has(identity.address(index - 1))) &&
    (await reclaim(source, keeper, index).then(
      () => true,
      (error) => !isSkepError(error, 'CHUNK_MISSING') && Promise.reject(error),
    ))
  if (!isWhole && !(await isElsewhere(source, keeper, index, options))) return true
  await head.setDropped(undefined)
  return false
}

/** Holds what this store has of a log that it had let go, and owes it to the remotes as if it were written now. */
export async function reclaim<T>({ store }: Slots<T>, keeper: Keeper<T>, length: number): Promise<void> {
  try {
    await keeper.keep({ from: 0, to: length, isWhole: true }, { local: true })
  } finally {
    for await (const { hold, addresses, send } of store.holds.entries(keeper.hold)) {
      const chunks = send ? [] : await store.getMany(addresses, { local: true })
      if (chunks.length > 0)
        await store.putMany(
          chunks.filter((chunk) => chunk !== undefined),
          { hold },
        )
    }
  }
}

/** To start afresh would hide what a remote may have, so one that cannot be asked is taken to have it. */
async function isElsewhere<T>(
  { store, scope, identity }: Slots<T>,
  keeper: Keeper<T>,
  length: number,
  options: ReadOptions,
): Promise<boolean> {
  if (!store.connected || options.local) return store.connected || (await store.outbox.remotes()).length > 0
  const last = identity.address(length - 1)
  try {
    if (!(await store.get(last, options))) throw chunkMissing(last)
    await keeper.keep({ from: 0, to: length, isWhole: false }, options)
    return true
  } catch (error) {
    if (!isSkepError(error, 'CHUNK_MISSING')) throw error
    return !(await scope.isLost(error, options)) || hasAbsentRemote(store, keeper.hold)
  }
}
