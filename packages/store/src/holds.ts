import { parseAddress } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { randomBytes, toHex } from '@skep/hex'
import { markFreeing } from '@skep/shed/internal'
import type { Cache } from './cache.js'
import type { Core } from './core.js'
import type { Ledger } from './db/ledger.js'
import { GROUP_SIZE, type HoldRecord } from './db/tables.js'
import { checkName } from './names.js'
import { heldAddresses, moveEntry, release, releaseEntry } from './release.js'
import { rewindForRename } from './sync/progress.js'

/** A hold and its size. A chunk that several holds have counts in each. */
export interface HoldInfo {
  name: string
  chunks: number
  bytes: number
  /** How many times it is pinned. */
  pins: number
}

/** Chunks that joined one hold together. */
export interface HoldEntry {
  hold: string
  /** Rises in the order of writing. */
  position: number
  /** Empty if all were released and only wait to be sent. */
  addresses: string[]
  /** Whether they were written here, and so go to remotes. */
  send: boolean
}

/** Work on a large hold goes in transactions of this many log entries, so that other writers get their turn. */
const ENTRIES_PER_STEP = 32
/** Another tab may be in the middle of an upload, but not for this long. */
const ABANDONED_AFTER = 24 * 60 * 60 * 1000

/** Named sets of chunks that the store keeps. Names are paths, and `notes` also stands for `notes/drafts`. */
export class Holds {
  readonly #core: Core
  readonly #cache: Cache

  /** @internal */
  constructor(core: Core, cache: Cache) {
    this.#core = core
    this.#cache = cache
  }

  /** The hold with exactly this name. */
  async get(name: string): Promise<HoldInfo | undefined> {
    const { holdIds, holds } = this.#core.tables
    const id = await holdIds.get(checkName('hold', name))
    const record = id === undefined ? undefined : await holds.get(id)
    return record && toInfo(record)
  }

  /** The holds at and below `parent`, or all of them, by name. */
  async list(parent?: string): Promise<HoldInfo[]> {
    return (await listHolds(this.#core, parent)).map(toInfo).sort((a, b) => (a.name < b.name ? -1 : 1))
  }

  /** The holds that have a chunk. The sum of their `pins` is the chunk's pin counter. */
  async of(address: string): Promise<HoldInfo[]> {
    const { records, holds } = this.#core.tables
    const claims = (await records.get(parseAddress(address)))?.claims ?? []
    return (await holds.getMany(claims.map(([id]) => id))).flatMap((record) => (record ? [toInfo(record)] : []))
  }

  /** What the holds at and below `parent` have, or what all have, in the order of writing, after position `since`. */
  async *entries(parent?: string, options: { since?: number; limit?: number } = {}): AsyncGenerator<HoldEntry> {
    const { log, holdEntries } = this.#core.tables
    const { since = 0, limit } = options
    const names = new Map<number, string>()
    const keys: number[] = []
    for (const { id, name } of await listHolds(this.#core, parent)) {
      names.set(id, name)
      for await (const [[, key]] of holdEntries.entries({ prefix: [id], gt: [id, since], limit })) keys.push(key)
    }
    keys.sort((a, b) => a - b).splice(limit ?? keys.length)
    for (let start = 0; start < keys.length; start += GROUP_SIZE) {
      const page = keys.slice(start, start + GROUP_SIZE)
      for (const [i, entry] of (await log.getMany(page)).entries()) {
        const [hold, addresses] = entry ? [names.get(entry.hold), heldAddresses(entry)] : []
        if (entry && hold && addresses) yield { hold, position: page[i] as number, addresses, send: entry.send }
      }
    }
  }

  /** The position of the last entry at or below `parent`, or 0. */
  async position(parent: string): Promise<number> {
    let position = 0
    for (const { id } of await listHolds(this.#core, parent)) {
      position = Math.max(position, (await this.#core.tables.holdEntries.last({ prefix: [id] }))?.[0][1] ?? 0)
    }
    return position
  }

  /** Takes some chunks out of one hold. Those that no other hold has become cache, once they have been sent. */
  async release(name: string, addresses: readonly string[]): Promise<void> {
    const parsed = addresses.map(parseAddress)
    await this.#core.transact(async (ledger) => {
      const hold = await ledger.findHold(checkName('hold', name))
      if (hold === undefined) return
      const remotes = await this.#core.cursors()
      await ledger.records.load(parsed)
      for (const address of parsed) await release(ledger, address, hold, remotes)
    })
    await this.#cache.trim()
  }

  /**
   * Releases all that the holds at and below `parent` have, and deletes them. False if there were none.
   * @param options - With `erase`, signed chunks that were written here for no remote are deleted, not cached. A writer
   * then cannot build on a history whose only copy is about to be evicted.
   */
  async drop(parent: string, options: { erase?: boolean } = {}): Promise<boolean> {
    const holds = await listHolds(this.#core, checkName('hold', parent))
    for (const { id } of holds) await this.#drop(id, { sendFirst: true, erase: options.erase })
    return holds.length > 0
  }

  /**
   * Runs `work`, which writes to the temporary hold that it is given, and then moves all that to the hold `name`.
   * If it fails, or the process dies, nothing stays held.
   * @param name - Or, where only the result tells the name, a `parent` to work below and a function that gives it.
   */
  async stage<T>(
    name: string | { parent: string; name: (result: T) => string },
    work: (hold: string) => Promise<T>,
  ): Promise<T> {
    const parent = checkName('hold', typeof name === 'string' ? name : name.parent)
    const staging = await this.begin(parent)
    try {
      const result = await work(staging.name)
      await this.commit(staging.id, typeof name === 'string' ? name : checkName('hold', name.name(result)))
      return result
    } catch (error) {
      await this.abort(staging.id)
      throw error
    }
  }

  /** Counts one more pin on a hold, which must exist, and resolves to the count. */
  pin(name: string): Promise<number> {
    return this.#core.transact(async (ledger) => {
      const hold = await this.#require(ledger, name)
      hold.pins++
      ledger.holds.set(hold.id, hold)
      return hold.pins
    })
  }

  /** Counts one pin less, and resolves to the count. The hold is dropped with its last pin. */
  async unpin(name: string): Promise<number> {
    const { id, pins } = await this.#core.transact(async (ledger) => {
      const hold = await this.#require(ledger, name)
      if (hold.pins === 0) throw new SkepError('NOT_FOUND', `The hold "${name}" is not pinned.`)
      hold.pins--
      markFreeing(ledger.batch)
      ledger.holds.set(hold.id, hold)
      // Its name is free at once, so that a pin made meanwhile starts a new hold.
      if (hold.pins === 0) markStaged(ledger, hold, name)
      return hold
    })
    if (pins === 0) await this.#drop(id, { sendFirst: true })
    return pins
  }

  /** @internal Makes a temporary hold. It is below `parent`, so that a link which selects that sends it too. */
  begin(parent: string): Promise<HoldRecord> {
    return this.#core.transact(async (ledger) => {
      const hold = await ledger.ensureHold(temporaryName(parent))
      ledger.tables.staged.put(hold.id, Date.now(), ledger.batch)
      return hold
    })
  }

  /** @internal A new name costs one write; joining a hold that exists costs one for each chunk. */
  async commit(id: number, name: string): Promise<void> {
    await this.#drain(id, async (ledger, hold, keys) => {
      await rewindForRename(this.#core, ledger, hold, name)
      const target = await ledger.findHold(name)
      if (target === undefined) {
        ledger.renameHold(hold, name)
        return 'done'
      }
      for (const key of keys) await moveEntry(ledger, key, hold, target)
      return 'more'
    })
  }

  /** @internal Whatever prevents this also prevented the work, and the next opening tries again. */
  async abort(id: number): Promise<void> {
    await this.#drop(id, { sendFirst: false }).catch(() => {})
  }

  /** @internal Drops the holds of work that a crash cut short. */
  async dropAbandoned(): Promise<void> {
    const { staged, shed } = this.#core.tables
    for (const [id, startedAt] of await staged.list()) {
      if (!shed.shared || Date.now() - startedAt > ABANDONED_AFTER) await this.abort(id)
    }
  }

  async #drop(id: number, { sendFirst, erase }: { sendFirst: boolean; erase?: boolean }): Promise<void> {
    await this.#drain(
      id,
      async (ledger, hold, keys) => {
        const remotes = sendFirst ? await this.#core.cursors() : []
        for (const key of keys) await releaseEntry(ledger, key, hold, remotes, erase)
        return 'more'
      },
      () => this.#cache.makeRoom(),
    )
    await this.#cache.makeRoom()
    await this.#cache.trim()
  }

  /** Passes a hold's entries to `step`, newest first so that pointers go before their data, then deletes the hold. */
  async #drain(
    id: number,
    step: (ledger: Ledger, hold: HoldRecord, keys: number[]) => Promise<'done' | 'more'>,
    between?: () => Promise<void>,
  ): Promise<void> {
    const takeStep = async (ledger: Ledger): Promise<boolean> => {
      const hold = await ledger.holds.get(id)
      if (hold === undefined) return false
      const rows = await ledger.tables.holdEntries.list({ prefix: [id], reverse: true, limit: ENTRIES_PER_STEP })
      const keys = rows.map(([[, key]]) => key)
      if ((await step(ledger, hold, keys)) === 'done') return false
      if (rows.length < ENTRIES_PER_STEP) ledger.renameHold(hold, undefined)
      return rows.length === ENTRIES_PER_STEP
    }
    while (await this.#core.transact(takeStep)) await between?.()
  }

  async #require(ledger: Ledger, name: string): Promise<HoldRecord> {
    const hold = await ledger.findHold(checkName('hold', name))
    if (hold === undefined) throw new SkepError('NOT_FOUND', `There is no hold "${name}".`, { details: { hold: name } })
    return hold
  }
}

export async function listHolds({ tables }: Core, parent: string | undefined): Promise<HoldRecord[]> {
  const prefix = parent === undefined ? undefined : checkName('hold', parent)
  const ids = (await tables.holdIds.list({ prefix })).map(([, id]) => id)
  return (await tables.holds.getMany(ids)).filter((hold) => hold !== undefined)
}

function markStaged(ledger: Ledger, hold: HoldRecord, parent: string): void {
  ledger.renameHold(hold, temporaryName(parent))
  ledger.tables.staged.put(hold.id, Date.now(), ledger.batch)
}

function temporaryName(parent: string): string {
  return `${parent}/~${toHex(randomBytes(8))}`
}

function toInfo({ name, chunks, bytes, pins }: HoldRecord): HoldInfo {
  return { name, chunks, bytes, pins }
}
