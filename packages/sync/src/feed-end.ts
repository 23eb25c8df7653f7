import { type Chunk, singleOwnerAddress } from '@skep/chunk'
import { fromHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { keccak256 } from '@skep/keccak'
import type { FeedSearch, Store } from '@skep/store'
import { probeForEnd } from '@skep/store/internal'
import type { ChunkService, RequestOptions } from './side.js'
import { LAST_POSITION } from './wire/messages.js'

/** Where Bee's sequence feeds have the update at `index`. */
function slotAddress({ user, topic }: FeedSearch, index: number): string {
  const slot = new Uint8Array(40)
  slot.set(fromHex(topic))
  viewOf(slot).setBigUint64(32, BigInt(index))
  return singleOwnerAddress(keccak256(slot), user)
}

/** The addresses of the updates that come along with a feed's end. */
export function tailAddresses(search: FeedSearch, length: number): string[] {
  const count = Math.max(0, Math.min(length - search.from, Math.max(search.tail, 1)))
  return Array.from({ length: count }, (_, i) => slotAddress(search, length - count + i))
}

/** Searches this store, which is quick, and then goes on with `service`, which may ask other nodes. */
export async function findEnd(
  store: Store,
  service: ChunkService,
  search: FeedSearch,
  { onRivals, ...options }: RequestOptions,
): Promise<{ length: number; chunks: (Chunk | undefined)[] }> {
  const addressesOf = (indexes: readonly number[]): string[] => indexes.map((index) => slotAddress(search, index))
  const here = await probeForEnd(search.from, (indexes) => store.hasMany(addressesOf(indexes)))
  const found = await probeForEnd(here, async (indexes) =>
    (await service.getMany(addressesOf(indexes), options)).map((chunk) => chunk !== undefined),
  )
  const length = Math.min(found, LAST_POSITION)
  return { length, chunks: await service.getMany(tailAddresses(search, length), { ...options, onRivals }) }
}
