/** Writes a store's bookkeeping afresh, so that it agrees with itself after rows have been lost. */
import type { Batch, Index } from '@skep/shed'
import type { Core } from '../core.js'
import { readTotals } from '../db/ledger.js'
import { GROUP_SIZE, type HoldRecord, type Tables, type Totals, UNSENT } from '../db/tables.js'
import { writePrivate } from '../private-space.js'
import { UNSURE } from '../unsure.js'
import { RECOVERED } from '../write.js'
import { type Gathered, gather } from './gather.js'

/** Numbers go on this far beyond the last that is known, since lost writes may have used those in between. */
const SKIPPED = 1 << 16
const ROWS_PER_WRITE = 4096

type Step = (batch: Batch) => void

/** It only adds to what `gather` goes by until all is written, so it can be cut short and run again. */
export async function reconcile(core: Core, signal: AbortSignal | undefined): Promise<void> {
  const { tables } = core
  const found = await gather(tables, signal)
  const { records, log } = found
  const totals = await firstTotals(tables, found)
  const holds = await nameHolds(tables, found)
  const cache = new Map<number, string>()
  const unclaimed: string[] = []
  const unsure = new Set<string>()

  for (const [address, record] of records) {
    // Nothing needs it and its bytes are gone.
    if (record.size === 0 && record.claims.length === 0) records.delete(address)
    if (!records.has(address)) continue
    record.position ||= ++totals.position
    record.rivals = record.signed && (await tables.forks.get(address))?.rivals.length
    totals.chunks++
    totals.bytes += record.size
    for (const [id, , send] of record.claims) {
      const hold = holds.get(id)
      if (hold === undefined) continue
      Object.assign(hold, { chunks: hold.chunks + 1, bytes: hold.bytes + record.size })
      if (send && (record.signed || record.size === 0)) unsure.add(hold.name)
    }
    if (record.claims.length > 0) record.used = undefined
    else {
      if (record.used === undefined) unclaimed.push(address)
      record.used = ++totals.serial
      cache.set(record.used, address)
      totals.cachedChunks++
      totals.cachedBytes += record.size
    }
  }
  const entries: [[number, number], null][] = []
  for (const [key, entry] of log) {
    const [hold, released] = [holds.get(entry.hold), entry.released?.addresses.length ?? 0]
    if (released === 0) entry.released = undefined
    else entries.push([[UNSENT, key], null])
    if (entry.addresses.length === 0) log.delete(key)
    if (entry.addresses.length > released) entries.push([[entry.hold, key], null])
    if (entry.send) totals.lastToSend = Math.max(totals.lastToSend, key)
    if (entry.send && hold) hold.lastToSend = Math.max(hold.lastToSend, key)
  }
  const arrivals = groupArrivals(found)

  const write = async (steps: Step[]): Promise<void> => {
    for (let at = 0; at < steps.length; at += ROWS_PER_WRITE) {
      signal?.throwIfAborted()
      await tables.shed.transaction((batch) => {
        for (const step of steps.slice(at, at + ROWS_PER_WRITE)) step(batch)
      })
    }
  }
  const put = <K, V>(index: Index<K, V>, rows: Iterable<[K, V]>): Promise<void> =>
    write(
      [...rows].map(
        ([key, value]) =>
          (batch) =>
            index.put(key, value, batch),
      ),
    )
  const replace = async <K, V>(index: Index<K, V>, rows: Iterable<[K, V]>): Promise<void> => {
    const wanted = new Set([...rows].map(([key]) => String(key)))
    const others = (await index.list()).filter(([key]) => !wanted.has(String(key)))
    await put(index, rows)
    await write(
      others.map(
        ([key]) =>
          (batch) =>
            index.delete(key, batch),
      ),
    )
  }
  await write([...unsure].map((name) => (batch) => writePrivate(tables, batch, `${UNSURE}/${name}`, new Uint8Array(0))))
  await tables.totals.put(totals)
  await put(tables.holds, holds)
  await put(
    tables.holdIds,
    [...holds.values()].map(({ id, name }): [string, number] => [name, id]),
  )
  await put(tables.records, records)
  await replace(tables.log, log)
  await replace(tables.holdEntries, entries)
  await replace(tables.arrivals, arrivals)
  await replace(tables.cache, cache)
  await holdRecovered(core, unclaimed)
}

async function firstTotals(tables: Tables, { records, log, lastPosition }: Gathered): Promise<Totals> {
  const old = await readTotals(tables)
  let { serial } = old
  const see = (...numbers: (number | undefined)[]): void => {
    for (const number of numbers) serial = Math.max(serial, number ?? 0)
  }
  for (const [key, { hold }] of log) see(key, hold)
  for (const { used } of records.values()) see(used)
  for await (const [id] of tables.holds.entries()) see(id)
  for await (const [, { cursor, forks }] of tables.remotes.entries()) see(cursor, forks)
  const counts = { lastToSend: 0, chunks: 0, bytes: 0, cachedChunks: 0, cachedBytes: 0 }
  return { ...old, ...counts, position: lastPosition + SKIPPED, serial: serial + SKIPPED }
}

/** Every hold, with nothing counted yet. One whose name is lost is called `recovered/<its number>`. */
async function nameHolds(tables: Tables, { log }: Gathered): Promise<Map<number, HoldRecord>> {
  const names = new Map((await tables.holdIds.list()).map(([name, id]) => [id, name]))
  const holds = new Map(await tables.holds.list())
  const claimed = [...log.values()].filter(
    ({ addresses, released }) => addresses.length > (released?.addresses.length ?? 0),
  )
  for (const id of [...names.keys(), ...claimed.map(({ hold }) => hold)]) {
    const name = names.get(id) || `${RECOVERED}/${id}`
    if (!holds.has(id)) holds.set(id, { id, name, chunks: 0, bytes: 0, pins: 0, lastToSend: 0 })
  }
  const taken = new Set<string>()
  for (const hold of [...holds.values()].sort((a, b) => b.id - a.id)) {
    if (taken.has(hold.name)) hold.name = `${RECOVERED}/${hold.id}`
    taken.add(hold.name)
    Object.assign(hold, { chunks: 0, bytes: 0, lastToSend: 0 })
  }
  // Work that seems unfinished may have been finished by a write that is lost.
  for (const [id] of await tables.staged.list()) await tables.staged.delete(id)
  return holds
}

function groupArrivals({ records }: Gathered): Map<number, string[]> {
  const groups = new Map<number, string[]>()
  let [group, addresses]: [number, string[]] = [0, []]
  for (const [address, record] of [...records].sort(([, a], [, b]) => b.position - a.position)) {
    if (group === 0 || group - record.position >= GROUP_SIZE) [group, addresses] = [record.position, []]
    while (addresses.length < group - record.position) addresses.unshift('')
    addresses.unshift(address)
    record.group = group
    groups.set(group, addresses)
  }
  return groups
}

/** Chunks that nothing says anything about are kept, since a lost write may have held them. */
async function holdRecovered(core: Core, addresses: string[]): Promise<void> {
  while (addresses.length > 0) {
    const some = addresses.splice(0, ROWS_PER_WRITE)
    await core.transact(async (ledger) => {
      const hold = await ledger.ensureHold(RECOVERED)
      await ledger.records.load(some)
      for (const address of some) {
        const record = ledger.records.peek(address)
        if (record !== undefined) ledger.claim(address, record, hold, false)
      }
    })
  }
}
