/** How the rivals of a signed chunk reach every store that has one of them. */
import { isSkepError } from '@skep/errors'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import { backoff, delay } from '@skep/internal/async'
import type { Core } from '../core.js'
import { readTotals } from '../db/ledger.js'
import type { ForkRecord } from '../db/tables.js'
import { follow } from '../follow.js'
import { PrivateSpace } from '../private-space.js'
import type { Reads } from '../reads.js'
import { checkpoint, keeps } from './checkpoints.js'
import type { Connection } from './connection.js'
import { askRemote } from './fetch.js'
import type { ForkNews } from './remote.js'

const FORKS_PER_ANSWER = 256
const MOST_STRANGERS = 4096

/** The forks as of the latest, oldest first. Everyone who is connected asks for them at the same moment. */
const lists = /* @__PURE__ */ new WeakMap<Core, { latest: number; forks: Promise<Numbered[]> }>()

type Numbered = Required<Omit<ForkRecord, 'rivals'>>

/** The forks that have gained a rival after the one numbered `since`, oldest first. */
export async function forksSince(core: Core, since: number): Promise<Numbered[]> {
  const { lastFork: latest = 0 } = await readTotals(core.tables)
  let list = lists.get(core)
  if (list?.latest !== latest) {
    // Forks from before they were numbered come first, in the order of their keys.
    const forks = core.tables.forks
      .list()
      .then((rows) => rows.map(([, { address, serial }], i) => ({ address, serial: serial ?? (i + 1) / 2 ** 32 })))
      .then((all) => all.sort((a, b) => a.serial - b.serial))
    list = { latest, forks }
    lists.set(core, list)
    forks.catch(() => lists.delete(core))
  }
  return (await list.forks).filter(({ serial }) => serial > since)
}

/** What `Remote.forks` asks of a store. The cursor has a checkpoint, since a restored store uses numbers again. */
export async function tellForks(core: Core, cursor: string, signal: AbortSignal | undefined): Promise<ForkNews> {
  const [reached = '', number] = cursor.split(' ')
  const since = (await keeps(core, [reached])) ? Number(number) : 0
  let news: Numbered[] = []
  for await (const forks of follow(
    core,
    ({ forked }) => forked.length > 0,
    () => forksSince(core, since),
    signal,
  )) {
    news = forks.slice(0, FORKS_PER_ANSWER)
    if (news.length > 0) break
  }
  const mark = await core.transact(async (ledger) => checkpoint(core, ledger))
  await core.tables.shed.flush()
  return { addresses: news.map(({ address }) => address), cursor: `${mark} ${news.at(-1)?.serial}` }
}

/** Fetches the rivals that a remote finds for chunks that are here, until `signal` aborts. It never rejects. */
export async function followForks(core: Core, reads: Reads, connection: Connection, stop: AbortSignal): Promise<void> {
  const space = new PrivateSpace(core.tables)
  const fetchRivals = async (addresses: readonly string[]): Promise<void> => {
    if (addresses.length > 0) await reads.accept(await askRemote(core, connection, addresses, { signal: stop }).result)
  }
  // Forked chunks that were not here when the news came. One may have been on its way.
  const strangers = new Set<string>()
  const arrivals = core.changes.subscribe(({ added }) => {
    if (strangers.size > 0) fetchRivals(added.filter((address) => strangers.delete(address))).catch(() => {})
  })

  for (let failures = 1; !stop.aborted; failures++) {
    try {
      const id = await connection.call(stop, async (remote, signal) => remote.identify?.({ signal })).result
      const key = `skep/sync/forks/${core.tables.id}/${encodeURIComponent(id ?? '-')}`
      for (let cursor = decodeUtf8((await space.get(key)) ?? new Uint8Array(0)); ; failures = 1) {
        const news = await connection.call(stop, async (remote, signal) => remote.forks?.(cursor, { signal })).result
        if (news === undefined) return arrivals.unsubscribe()
        if (strangers.size > MOST_STRANGERS) strangers.clear()
        for (const address of news.addresses) strangers.add(address)
        const isHere = await core.tables.records.hasMany(news.addresses)
        await fetchRivals(news.addresses.filter((address, i) => isHere[i] && strangers.delete(address)))
        cursor = news.cursor
        await space.put(key, encodeUtf8(cursor))
      }
    } catch (error) {
      if (isSkepError(error, 'CLOSED') || (isSkepError(error) && error.details.permanent)) break
      await delay(backoff(failures), stop).catch(() => {})
    }
  }
  arrivals.unsubscribe()
}
