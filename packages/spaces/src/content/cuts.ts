/** What counts of the logs of keys that may write no more, and how that is fixed. */
import { getBlob, putBlob } from '@skep/blobs'
import { isSkepError, type SkepError, type WaitOptions } from '@skep/errors'
import { withDeadline } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { Cut } from '@skep/structure'
import { endWhere, lengthCut, type Pin, pinLog, pinnedCut } from '@skep/structure/internal/pins'
import type { Replica } from '../control/replica.js'
import type { WritingKey } from '../control/writing.js'
import type { Pins } from '../format/operation.js'
import { decodeTable, encodeTable } from '../format/update.js'
import { LONGEST_DELAY, MOST_LOGS } from '../limits.js'
import { isHub, unlessOutage } from '../outage.js'
import { decodeItem, INVENTORY } from './inventory.js'
import type { Sealing } from './sealing.js'

const NO_PIN: Pin = { start: 0, end: 0, reference: '' }
const LARGEST_TABLE = 128 * (MOST_LOGS + 1)
/** How many logs are pinned side by side. */
const AT_ONCE = 16

/** Changes whenever the cuts of a key do. It is empty while the key may write. */
export function revisionOf({ user, endings }: WritingKey): string {
  const tables = tablesOf({ user, endings })
  if (tables.length > 0) return tables.map((table) => table.slice(0, 64)).join()
  return endings.length > 0 ? `until ${Math.min(...endings.map(({ until }) => until))}` : ''
}

function tablesOf({ user, endings }: Pick<WritingKey, 'user' | 'endings'>): string[] {
  return endings.flatMap(({ pins }) => pins.map((tables) => tables.get(user) as string)).sort()
}

export class Cuts {
  readonly #replica: Replica
  readonly #sealing: Sealing
  readonly #tables = new Map<string, Map<string, Pin>>()
  /** By user and topic. A cut by time has the length of the log that it was found for. */
  readonly #cuts = new Map<string, { revision: string; cut: Cut; length?: number; isAsked?: boolean }>()

  constructor(replica: Replica, sealing: Sealing) {
    this.#replica = replica
    this.#sealing = sealing
  }

  of(user: string, topic: string, options: ReadOptions): Cut | undefined | Promise<Cut> {
    const { writing } = this.#replica.state
    const key = writing.keys.get(user)
    if (key === undefined) return writing.claimed.has(user) ? pinnedCut(this.#replica.self.store, []) : undefined
    if (key.endings.length === 0) return undefined
    return tablesOf(key).length > 0 ? this.#pinned(key, topic, options) : this.#timed(key, topic, options)
  }

  /**
   * Fetches and pins all that some keys have written.
   * @param limit - Leaves out the updates that are dated later.
   * @throws {@link SkepError} `UNREACHABLE` if no remote can be asked, since what is here may be only a part.
   */
  async pin(keys: readonly WritingKey[], limit: number | undefined, given: ReadOptions): Promise<Pins['tables']> {
    const { self, hold } = this.#replica
    const options = { signal: given.signal, timeout: given.timeout, sure: !(await isHub(self.store)) }
    const tables: Pins['tables'][number][] = []
    for (const { user, endings } of keys) {
      // What an earlier ending has left out stays out.
      const limits = [limit ?? Infinity, ...endings.map((ending) => (ending.pins.length > 0 ? Infinity : ending.until))]
      const until = Math.min(...limits)
      const [table] = tablesOf({ user, endings: endings.filter((ending) => ending.until <= until) })
      if (table !== undefined) {
        tables.push({ user, table })
        continue
      }
      const pinOf = async (topic: string): Promise<[string, Pin]> => {
        const log = this.#sealing.uncut(user, topic)
        const to = until === Infinity ? undefined : await endWhere(log, ({ time }) => time <= until, options)
        return [topic, await pinLog(log, { ...options, hold, to })]
      }
      const pins = new Map([await pinOf(INVENTORY)])
      const topics = await this.#topicsOf(user, pins.get(INVENTORY) as Pin, options)
      while (topics.length > 0)
        for (const [topic, pin] of await Promise.all(topics.splice(0, AT_ONCE).map(pinOf))) pins.set(topic, pin)
      tables.push({ user, table: await putBlob(self.store, encodeTable(pins), { hold, encrypt: true }) })
    }
    return tables
  }

  /** {@link pin}, or `undefined` if that cannot be done at once. So nobody delays their removal by writing much. */
  pinSoon(keys: readonly WritingKey[], options: WaitOptions, limit?: number): Promise<Pins['tables'] | undefined> {
    const wait = { signal: options.signal, timeout: Math.min(options.timeout ?? Infinity, LONGEST_DELAY) }
    return withDeadline('the pins', wait, (signal) => this.pin(keys, limit, { signal })).catch(unlessOutage)
  }

  async #topicsOf(user: string, { start, end }: Pin, options: ReadOptions): Promise<string[]> {
    const log = this.#sealing.uncut(user, INVENTORY)
    const topics = new Set<string>()
    for (let index = start; index < end && topics.size < MOST_LOGS; index++) {
      try {
        const envelope = await log.get(index, options)
        const item = envelope && decodeItem(envelope.payload)
        for (const topic of item?.kind === 'logs' ? item.hashes : []) topics.add(topic)
      } catch (error) {
        if (!isBadRecord(error) && !isSkepError(error, 'CHUNK_MISSING', 'KEY_MISSING')) throw error
        this.#replica.report(error as SkepError)
      }
    }
    return [...topics].slice(0, MOST_LOGS)
  }

  async #pinned(key: WritingKey, topic: string, options: ReadOptions): Promise<Cut> {
    const [path, revision] = [`${key.user}/${topic}`, revisionOf(key)]
    const known = this.#cuts.get(path)
    if (known?.revision === revision) return known.cut
    const tables = await Promise.all(tablesOf(key).map((reference) => this.#table(reference, options)))
    const cut = pinnedCut(
      this.#replica.self.store,
      tables.map((table) => table.get(topic) ?? NO_PIN),
    )
    this.#cuts.set(path, { revision, cut })
    return cut
  }

  /** Until somebody has been online to pin a log, the dates of its updates decide. */
  async #timed(key: WritingKey, topic: string, given: ReadOptions): Promise<Cut> {
    const [path, revision] = [`${key.user}/${topic}`, revisionOf(key)]
    const options = { signal: given.signal, timeout: given.timeout, local: given.local }
    const log = this.#sealing.uncut(key.user, topic)
    const asks = this.#replica.self.store.connected && !options.local
    const known = this.#cuts.get(path)
    const isFresh = known?.revision === revision && (known.isAsked || !asks)
    if (isFresh && known.length === (await log.length({ local: true }))) return known.cut
    const until = Math.min(...key.endings.map((ending) => ending.until))
    const length = await log.length(options)
    const cut = lengthCut(log, await endWhere(log, ({ time }) => time <= until, options))
    this.#cuts.set(path, { revision, cut, length, isAsked: asks })
    return cut
  }

  async #table(reference: string, options: ReadOptions): Promise<Map<string, Pin>> {
    const { self, hold } = this.#replica
    const table =
      this.#tables.get(reference) ??
      decodeTable(await getBlob(self.store, reference, { ...options, hold, maxSize: LARGEST_TABLE }))
    this.#tables.set(reference, table)
    return table
  }
}
