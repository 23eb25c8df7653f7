import type { Chunk } from '@skep/chunk'
import type { Batch } from '@skep/shed'
import { markFreeing } from '@skep/shed/internal'
import { writeData } from './chunk-data.js'
import { Rows } from './rows.js'
import {
  type ChunkRecord,
  type Claim,
  GROUP_SIZE,
  type HoldRecord,
  type LogEntry,
  type Tables,
  type Totals,
  UNSENT,
} from './tables.js'

/** What a transaction changed, for subscribers here and in other tabs. */
export interface Changes {
  added: string[]
  forked: string[]
  tags: number[]
  /** The outbox grew, or a remote's cursor moved. */
  outbox: boolean
  /** Something that a checkpoint vouched for has gone. */
  lost?: boolean
}

const EMPTY: Totals = { position: 0, serial: 0, lastToSend: 0, chunks: 0, bytes: 0, cachedChunks: 0, cachedBytes: 0 }

export async function readTotals(tables: Tables): Promise<Totals> {
  return (await tables.totals.get()) ?? { ...EMPTY }
}

/**
 * One transaction on the tables. Its methods are the only ones that add, claim or remove a chunk, and between them they
 * keep two rules: a chunk has claims or a place in the cache, never both; and a claim and its log entry name each other.
 */
export class Ledger {
  readonly tables: Tables
  readonly batch: Batch
  readonly totals: Totals
  readonly records: Rows<string, ChunkRecord>
  readonly log: Rows<number, LogEntry>
  readonly holds: Rows<number, HoldRecord>
  readonly changes: Changes = { added: [], forked: [], tags: [], outbox: false }
  /** Marks the log entries that it makes from here on as copies from a mirror. */
  isCopying = false
  readonly #holdIds: Rows<string, number>
  readonly #arrivals: Rows<number, string[]>
  readonly #totalsBefore: Totals
  readonly #arriving: { address: string; record: ChunkRecord }[] = []
  /** Chunks that may have lost their last claim, or never had one. */
  readonly #unclaimed = new Set<string>()
  /** Whether it takes chunks out of holds or out of the store, which must work on a disk that is nearly full. */
  #isLettingGo = false
  #open: { key: number; entry: LogEntry } | undefined

  constructor(tables: Tables, batch: Batch, totals: Totals) {
    this.tables = tables
    this.batch = batch
    this.totals = totals
    this.records = new Rows(tables.records)
    this.log = new Rows(tables.log)
    this.holds = new Rows(tables.holds)
    this.#holdIds = new Rows(tables.holdIds)
    this.#arrivals = new Rows(tables.arrivals)
    this.#totalsBefore = { ...totals }
  }

  async findHold(name: string): Promise<HoldRecord | undefined> {
    const id = await this.#holdIds.get(name)
    return id === undefined ? undefined : this.holds.get(id)
  }

  async ensureHold(name: string): Promise<HoldRecord> {
    const known = await this.findHold(name)
    if (known !== undefined) return known
    const hold = { id: ++this.totals.serial, name, chunks: 0, bytes: 0, pins: 0, lastToSend: 0 }
    this.holds.set(hold.id, hold)
    this.#holdIds.set(name, hold.id)
    return hold
  }

  /** Gives `hold` a name that is free, or deletes the emptied hold for `undefined`. */
  renameHold(hold: HoldRecord, name: string | undefined): void {
    this.#isLettingGo = true
    this.#holdIds.set(hold.name, undefined)
    this.holds.set(hold.id, name === undefined ? undefined : Object.assign(hold, { name }))
    if (name !== undefined) this.#holdIds.set(name, hold.id)
    this.tables.staged.delete(hold.id, this.batch)
  }

  /** Stores a chunk whose address is free. Unless it is claimed, it goes to the cache. */
  add({ address, data }: Chunk, signed: boolean): ChunkRecord {
    const record: ChunkRecord = { position: 0, group: 0, size: data.length, claims: [] }
    if (signed) record.signed = true
    this.totals.chunks++
    this.totals.bytes += data.length
    this.#unclaimed.add(address)
    this.#arrive(address, record, data)
    return record
  }

  /** Stores other bytes at a taken address. They arrive anew, and keep the claims of the old ones. Call `resize` too. */
  async replace({ address, data }: Chunk, record: ChunkRecord): Promise<void> {
    await this.#depart(record)
    this.#arrive(address, record, data)
  }

  /** Accounts for a record that now stands for `size` bytes. */
  async resize(address: string, record: ChunkRecord, size: number): Promise<void> {
    const growth = size - record.size
    record.size = size
    this.records.set(address, record)
    this.totals.bytes += growth
    if (record.used !== undefined) this.totals.cachedBytes += growth
    for (const [id] of record.claims) this.#count(await this.holds.get(id), 0, growth)
  }

  /** Puts a chunk, which it does not have yet, in `hold`. Returns the log entry that it joined. */
  claim(address: string, record: ChunkRecord, hold: HoldRecord, send: boolean): LogEntry {
    const { key, entry } = this.#entryFor(hold, send)
    entry.addresses.push(address)
    this.#uncache(record)
    record.claims.push([hold.id, key, send ? 1 : 0])
    this.records.set(address, record)
    this.#count(hold, 1, record.size)
    return entry
  }

  /** Ends a claim, and takes the chunk out of that log entry. */
  async unclaim(address: string, record: ChunkRecord, claim: Claim): Promise<void> {
    const [hold, key] = claim
    record.claims.splice(record.claims.indexOf(claim), 1)
    this.records.set(address, record)
    this.#unclaimed.add(address)
    this.#count(await this.holds.get(hold), -1, -record.size)
    await this.strike(key, address)
  }

  /** Gives a claim to another hold, or to the outbox alone, without changing its place in the log. */
  async transfer(address: string, record: ChunkRecord, claim: Claim, to: HoldRecord | typeof UNSENT): Promise<void> {
    this.#count(await this.holds.get(claim[0]), -1, -record.size)
    if (to !== UNSENT) this.#count(to, 1, record.size)
    claim[0] = to === UNSENT ? UNSENT : to.id
    this.records.set(address, record)
  }

  /** Takes an address out of a log entry, and deletes the entry once it is empty. */
  async strike(key: number, address: string): Promise<void> {
    const entry = await this.log.get(key)
    if (entry === undefined) return
    entry.addresses = entry.addresses.filter((other) => other !== address)
    this.log.set(key, entry.addresses.length > 0 ? entry : undefined)
    if (entry.addresses.length > 0) return
    this.tables.holdEntries.delete([entry.hold, key], this.batch)
    if (entry.released) this.tables.holdEntries.delete([UNSENT, key], this.batch)
  }

  /** Moves a cached chunk to the recent end of the cache. */
  touch(address: string, record: ChunkRecord): void {
    this.#uncache(record)
    this.#unclaimed.add(address)
  }

  /** Deletes a chunk that has no claims. */
  async remove(address: string, record: ChunkRecord): Promise<void> {
    this.#isLettingGo = true
    this.#uncache(record)
    await this.#depart(record)
    if (record.rivals) this.tables.forks.delete(address, this.batch)
    this.records.set(address, undefined)
    this.totals.chunks--
    this.totals.bytes -= record.size
  }

  /** Adds everything that changed to the batch. */
  finish(): void {
    if (this.#isLettingGo && this.#arriving.length === 0) markFreeing(this.batch)
    this.#cacheUnclaimed()
    this.#groupArrivals()
    for (const rows of [this.records, this.log, this.holds, this.#holdIds, this.#arrivals]) rows.write(this.batch)
    const keys = Object.keys(EMPTY) as (keyof Totals)[]
    if (keys.some((key) => this.totals[key] !== this.#totalsBefore[key]))
      this.tables.totals.put(this.totals, this.batch)
  }

  #arrive(address: string, record: ChunkRecord, data: Uint8Array): void {
    record.position = ++this.totals.position
    writeData(this.tables, record.position, { address, data }, this.batch)
    this.records.set(address, record)
    this.#arriving.push({ address, record })
    this.changes.added.push(address)
  }

  async #depart({ position, group }: ChunkRecord): Promise<void> {
    this.tables.data.delete(position, this.batch)
    const addresses = await this.#arrivals.get(group)
    if (addresses === undefined) return
    addresses[addresses.length - 1 - (group - position)] = ''
    this.#arrivals.set(group, addresses.some(Boolean) ? addresses : undefined)
  }

  #groupArrivals(): void {
    for (let start = 0; start < this.#arriving.length; start += GROUP_SIZE) {
      const members = this.#arriving.slice(start, start + GROUP_SIZE)
      const group = this.#totalsBefore.position + start + members.length
      for (const { record } of members) record.group = group
      this.#arrivals.set(
        group,
        members.map(({ address }) => address),
      )
    }
  }

  #entryFor(hold: HoldRecord, send: boolean): { key: number; entry: LogEntry } {
    const open = this.#open
    if (open?.entry.hold === hold.id && open.entry.send === send && open.entry.addresses.length < GROUP_SIZE)
      return open
    const key = ++this.totals.serial
    this.#open = { key, entry: { hold: hold.id, send, addresses: [], ...(this.isCopying && { copied: true }) } }
    this.log.set(key, this.#open.entry)
    this.tables.holdEntries.put([hold.id, key], null, this.batch)
    if (send) {
      hold.lastToSend = key
      this.totals.lastToSend = key
      this.changes.outbox = true
    }
    return this.#open
  }

  #count(hold: HoldRecord | undefined, chunks: number, bytes: number): void {
    this.#isLettingGo ||= chunks < 0
    if (hold === undefined) return
    hold.chunks += chunks
    hold.bytes += bytes
    if (chunks < 0 && hold.losses !== undefined) {
      hold.losses++
      this.changes.lost = true
    }
    this.holds.set(hold.id, hold)
  }

  #cacheUnclaimed(): void {
    for (const address of this.#unclaimed) {
      const record = this.records.peek(address)
      if (record === undefined || record.claims.length > 0 || record.used !== undefined) continue
      record.used = ++this.totals.serial
      this.tables.cache.put(record.used, address, this.batch)
      this.records.set(address, record)
      this.totals.cachedChunks++
      this.totals.cachedBytes += record.size
    }
  }

  #uncache(record: ChunkRecord): void {
    if (record.used === undefined) return
    this.tables.cache.delete(record.used, this.batch)
    record.used = undefined
    this.totals.cachedChunks--
    this.totals.cachedBytes -= record.size
  }
}
