/** What one call to a remote carries. */
import type { Chunk } from '@skep/chunk'
import { isSkepError } from '@skep/errors'
import type { Core } from '../core.js'
import { readTotals } from '../db/ledger.js'
import type { LogEntry } from '../db/tables.js'
import { type PushSelection, selects } from '../names.js'
import type { Reads } from '../reads.js'
import { heldAddresses } from '../release.js'
import { forksSince } from './fork-news.js'
import { rivalsOf } from './rivals.js'

/** A call carries whole log entries until it has this many chunks, so never twice as many. */
export const CHUNKS_PER_CALL = 512

export interface Source {
  core: Core
  reads: Reads
}

/** The selected log entries after one cursor and up to another, with their chunks. */
export interface Parcel {
  entries: [number, LogEntry][]
  chunks: Chunk[]
  cursor: number
  isLast: boolean
}

/** @param skips - Leaves out selected entries too, by their key and the name of their hold. */
export async function pack(
  { core, reads }: Source,
  push: PushSelection,
  since: number,
  skips?: (key: number, hold: string) => boolean,
): Promise<Parcel> {
  const { tables } = core
  const { serial } = await readTotals(tables)
  const entries: Parcel['entries'] = []
  const names = new Map<number, string | undefined>()
  let count = 0
  for await (const [key, entry] of tables.log.entries({ gt: since, lte: serial })) {
    if (!entry.send) continue
    if (push !== 'all' || skips) {
      if (!names.has(entry.hold)) names.set(entry.hold, (await tables.holds.get(entry.hold))?.name)
      // The hold may have been dropped, or joined to another, since the entry was read.
      const name = names.get(entry.hold) ?? (await holdNameOf(core, key))
      if (name === undefined || !selects(push, name) || skips?.(key, name)) continue
    }
    entries.push([key, entry])
    count += entry.addresses.length
    if (count >= CHUNKS_PER_CALL) return { entries, chunks: await read(reads, entries), cursor: key, isLast: false }
  }
  return { entries, chunks: await read(reads, entries), cursor: serial, isLast: true }
}

/** All sides of the forks after number `since` of which one side was written here, for `push`. */
export async function packForks(
  { core, reads }: Source,
  push: PushSelection,
  since: number,
): Promise<{ chunks: Chunk[]; last: number }> {
  const forks = await forksSince(core, since)
  const ours: string[] = []
  for (const { address } of forks) {
    const written = (await core.tables.records.get(address))?.claims.filter(([, , send]) => send) ?? []
    const names = await Promise.all(written.map(([, key]) => holdNameOf(core, key)))
    if (names.some((name) => name !== undefined && selects(push, name))) ours.push(address)
  }
  const current = (await reads.getMany(ours, { local: true }, true)).filter((chunk) => chunk !== undefined)
  return { chunks: [...current, ...(await rivalsOf(core, ours))], last: forks.at(-1)?.serial ?? since }
}

async function holdNameOf({ tables: { log, holds } }: Core, key: number): Promise<string | undefined> {
  const entry = await log.get(key)
  return entry && ((await holds.get(entry.hold))?.name ?? entry.released?.from)
}

/** A damaged chunk stops the outbox, since what follows may point to it, unless its hold no longer wants it. */
async function read(reads: Reads, entries: Parcel['entries']): Promise<Chunk[]> {
  const addresses = new Set(entries.flatMap(([, entry]) => entry.addresses))
  for (;;) {
    try {
      return (await reads.getMany([...addresses], { local: true }, true)).filter((chunk) => chunk !== undefined)
    } catch (error) {
      if (!isSkepError(error, 'CHUNK_CORRUPT')) throw error
      const address = error.details.address as string
      if (entries.some(([, entry]) => heldAddresses(entry).includes(address))) await reads.getMany([address], {})
      else addresses.delete(address)
      if (addresses.has(address) && (await reads.readLocal(address)) === undefined) throw error
    }
  }
}
