import type { Chunk } from '@skep/chunk'
import { isSkepError } from '@skep/errors'
import { withDeadline } from '@skep/internal/async'
import type { Core } from '../core.js'
import { readTotals } from '../db/ledger.js'
import type { LogEntry, RemoteRecord } from '../db/tables.js'
import { type PushSelection, selects } from '../names.js'
import type { Reads } from '../reads.js'
import { heldAddresses } from '../release.js'
import { countSent } from '../tags.js'
import { checkChunks } from '../write.js'
import type { Connection } from './connection.js'
import { isSameSelection, type Outbox } from './outbox.js'

/** A call carries whole log entries until it has this many chunks, so never twice as many. */
export const CHUNKS_PER_CALL = 512

export interface SenderParts {
  core: Core
  reads: Reads
  outbox: Outbox
  connection: Connection
}

/** The selected log entries after one cursor and up to another, with their chunks. */
interface Parcel {
  entries: [number, LogEntry][]
  chunks: Chunk[]
  cursor: number
  isLast: boolean
}

/** Moves one remote's cursor through the outbox. */
export class Sender {
  readonly #parts: SenderParts
  readonly #push: PushSelection
  readonly #timeout: number
  /** Stands in for a database row if the remote has no id. */
  readonly #anonymous: RemoteRecord
  #remote: RemoteRecord

  constructor(parts: SenderParts, push: PushSelection, timeout: number) {
    this.#parts = parts
    this.#push = push
    this.#timeout = timeout
    this.#anonymous = { id: '', push, cursor: 0 }
    this.#remote = this.#anonymous
    parts.core.anonymous.add(this.#anonymous)
  }

  /** Finds out who the remote is, and where it had got to. */
  async identify(): Promise<void> {
    const { core, outbox, connection } = this.#parts
    const id = await withDeadline(
      'a remote to identify itself',
      { timeout: this.#timeout },
      (deadline) => connection.call(deadline, async (remote, signal) => remote.identify?.({ signal })).result,
    )
    if (id === undefined) return
    this.#remote = await outbox.register(id, this.#push)
    core.anonymous.delete(this.#anonymous)
    await outbox.sweep()
  }

  /** Sends all that the remote is owed, reading the next parcel while one is under way. */
  async drain(onProgress: (cursor: number, chunks: number) => void): Promise<void> {
    const { tables } = this.#parts.core
    // Another tab may have sent some.
    const stored = this.#remote === this.#anonymous ? undefined : await tables.remotes.get(this.#remote.id)
    if (stored && isSameSelection(stored.push, this.#push))
      this.#remote.cursor = Math.max(this.#remote.cursor, stored.cursor)

    for (let next = this.#pack(this.#remote.cursor); ; ) {
      const { entries, chunks, cursor, isLast } = await next
      if (!isLast) {
        next = this.#pack(cursor)
        next.catch(() => {})
      }
      if (entries.some(([, { tag }]) => tag))
        await this.#parts.core.transact((ledger) => countSent(ledger, entries, 'sent'))
      await this.deliver(chunks)
      await this.#advance(entries, cursor)
      onProgress(cursor, chunks.length)
      if (isLast) return
    }
  }

  /** Hands chunks to the remote, and keeps as forks the rivals that it answers with. */
  async deliver(chunks: readonly Chunk[], signal?: AbortSignal): Promise<void> {
    if (chunks.length === 0) return
    const { core, reads, connection } = this.#parts
    const answer = await withDeadline(
      `a remote to store ${chunks.length} chunks`,
      { signal, timeout: this.#timeout },
      (deadline) => connection.call(deadline, (remote, signal) => remote.putMany(chunks, { signal })).result,
    )
    if (!Array.isArray(answer) || answer.length === 0) return
    const sent = new Set(chunks.map(({ address }) => address))
    await reads.accept(
      await checkChunks(
        core,
        answer.filter((rival: Chunk) => sent.has(rival?.address)),
      ),
    )
  }

  async close(): Promise<void> {
    if (this.#parts.core.anonymous.delete(this.#anonymous)) await this.#parts.outbox.sweep()
  }

  async #pack(since: number): Promise<Parcel> {
    const { tables } = this.#parts.core
    const { serial } = await readTotals(tables)
    const entries: Parcel['entries'] = []
    const names = new Map<number, string | undefined>()
    let count = 0
    for await (const [key, entry] of tables.log.entries({ gt: since, lte: serial })) {
      if (!entry.send) continue
      if (this.#push !== 'all') {
        if (!names.has(entry.hold)) names.set(entry.hold, (await tables.holds.get(entry.hold))?.name)
        // The hold may have been dropped, or joined to another, since the entry was read.
        const name = names.get(entry.hold) ?? (await this.#currentName(key))
        if (name === undefined || !selects(this.#push, name)) continue
      }
      entries.push([key, entry])
      count += entry.addresses.length
      if (count >= CHUNKS_PER_CALL) return { entries, chunks: await this.#read(entries), cursor: key, isLast: false }
    }
    return { entries, chunks: await this.#read(entries), cursor: serial, isLast: true }
  }

  async #currentName(key: number): Promise<string | undefined> {
    const { log, holds } = this.#parts.core.tables
    const entry = await log.get(key)
    return entry && ((await holds.get(entry.hold))?.name ?? entry.released?.from)
  }

  /** A damaged chunk stops the outbox, since what follows may point to it, unless its hold no longer wants it. */
  async #read(entries: Parcel['entries']): Promise<Chunk[]> {
    const { reads } = this.#parts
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

  async #advance(entries: Parcel['entries'], cursor: number): Promise<void> {
    const remote = this.#remote
    const since = remote.cursor
    remote.cursor = cursor
    if (entries.length === 0) return
    await this.#parts.core.transact(async (ledger) => {
      await countSent(ledger, entries, 'synced')
      ledger.changes.outbox = true
      const stored = remote === this.#anonymous ? undefined : await ledger.tables.remotes.get(remote.id)
      if (stored && isSameSelection(stored.push, remote.push) && stored.cursor < cursor) {
        ledger.tables.remotes.put(remote.id, { ...stored, cursor }, ledger.batch)
      }
    })
    await this.#parts.outbox.sweep(since, cursor)
  }
}
