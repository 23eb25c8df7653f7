import { UNSENT } from '../db/tables.js'
import { type PushSelection, selects } from '../names.js'
import type { Store } from '../store.js'

/** What a store has yet to send to one remote that it remembers. */
export interface Debt {
  /** What `outbox.forget` takes. */
  id: string
  /** Where it was last reached, if that is known. */
  place?: string
  push: PushSelection
  chunks: number
  bytes: number
  /** The part of `bytes` that no hold has, and that the store keeps only until remotes have it. */
  releasedBytes: number
}

/** What each remembered remote is owed. It reads the record of every chunk that waits, so it suits a report. */
export async function listDebts(store: Store): Promise<Debt[]> {
  const { remotes, log, holds, records } = store.internals.core.tables
  const debts: Debt[] = []
  for (const [, { id, place, push, cursor }] of await remotes.list()) {
    const debt = { id, ...(place && { place }), push, chunks: 0, bytes: 0, releasedBytes: 0 }
    for await (const [, entry] of log.entries({ gt: cursor })) {
      if (!entry.send || !selects(push, (await holds.get(entry.hold))?.name ?? entry.released?.from ?? '')) continue
      for (const record of await records.getMany(entry.addresses)) {
        if (record === undefined) continue
        debt.chunks++
        debt.bytes += record.size
        if (record.claims.every(([hold]) => hold === UNSENT)) debt.releasedBytes += record.size
      }
    }
    debts.push(debt)
  }
  return debts
}
