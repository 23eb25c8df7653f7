/** What the sync protocol needs of a store, beyond what any remote does. */
import type { Chunk } from '@skep/chunk'
import { salvage } from '../db/checksum.js'
import type { Store } from '../store.js'
import { checkpoint } from './checkpoints.js'
import { rivalsOf } from './rivals.js'
import { type Consignment, receive } from './serve.js'

/** Why a chunk is in a store. */
export interface Standing {
  size: number
  isSigned: boolean
  isHeld: boolean
  /** Whether the hold that was asked about has it. */
  isInHold: boolean
  /** Whether nothing keeps it but that mirrors have sent it. */
  isCopy: boolean
}

/** The standing of each chunk, or `undefined` for one that is not here or whose record is damaged. */
export async function standingOf(
  store: Store,
  addresses: readonly string[],
  hold?: string,
): Promise<(Standing | undefined)[]> {
  const { records, holdIds, log } = store.internals.core.tables
  const id = hold === undefined ? undefined : await holdIds.get(hold)
  const found = (await salvage(records, addresses)).map((record) => (typeof record === 'object' ? record : undefined))
  const keys = [...new Set(found.flatMap((record) => record?.claims.map(([, key]) => key) ?? []))]
  const entries = keys.length > 0 ? await log.getMany(keys) : []
  const copied = new Set(keys.filter((_, i) => entries[i]?.copied))
  return found.map(
    (record) =>
      record && {
        size: record.size,
        isSigned: record.signed === true,
        isHeld: record.claims.length > 0,
        isInHold: record.claims.some(([holder]) => holder === id),
        isCopy: record.claims.every(([, key]) => copied.has(key)),
      },
  )
}

/** {@link receive} for a store. */
export function receiveInto(store: Store, hold: string, consignment: Consignment): ReturnType<typeof receive> {
  return receive(store.internals.core, hold, consignment)
}

/** A checkpoint for the positions that the store has given so far. Flush before handing it out. */
export function checkpointOf(store: Store): Promise<string> {
  const { core } = store.internals
  return core.transact(async (ledger) => checkpoint(core, ledger))
}

export function rivalsIn(store: Store, addresses: readonly string[]): Promise<Chunk[]> {
  return rivalsOf(store.internals.core, addresses)
}
