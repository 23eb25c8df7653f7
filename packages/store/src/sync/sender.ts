import type { Chunk } from '@skep/chunk'
import { isSkepError } from '@skep/errors'
import { withDeadline } from '@skep/internal/async'
import type { Core } from '../core.js'
import { readTotals } from '../db/ledger.js'
import type { PushSelection } from '../names.js'
import type { Reads } from '../reads.js'
import { countSent } from '../tags.js'
import { checkChunks } from '../write.js'
import { mergeCheckpoints, seriesOf } from './checkpoints.js'
import type { Call, Connection } from './connection.js'
import { whileMoving } from './fetch.js'
import type { Outbox } from './outbox.js'
import { CHUNKS_PER_CALL, type Parcel, pack, packForks } from './parcels.js'
import { Progress, rewind } from './progress.js'
import type { Remote } from './remote.js'

/** This many chunks are worth a round trip to save sending them twice. */
const WORTH_AN_OFFER = 16

export interface SenderParts {
  core: Core
  reads: Reads
  outbox: Outbox
  connection: Connection
}

export interface SenderEvents {
  /** There is something to send, or to send again. */
  onOwing(): void
  /** The remote has every selected write up to `cursor`, and has just confirmed so many chunks. */
  onProgress(cursor: number | undefined, chunks: number): void
  /** The remote says that it has lost something, or its word on that has broken off with `error`. */
  onAlarm(error?: unknown): void
}

/** Moves one remote's cursor through the outbox, and back to the start whenever the remote has lost anything. */
export class Sender {
  /** Set to have the remote asked, before any more progress is reported, whether it still has all that it confirmed. */
  isInDoubt = true
  readonly progress: Progress
  readonly #parts: SenderParts
  readonly #push: PushSelection
  readonly #timeout: number
  readonly #events: SenderEvents
  /** The remote may have the entries up to this one, from an attempt that broke off or from before a loss. */
  #offerUntil = 0
  #alarm: { series: string | undefined; call: Call<unknown> } | undefined

  constructor(parts: SenderParts, push: PushSelection, timeout: number, events: SenderEvents) {
    this.#parts = parts
    this.#push = push
    this.#timeout = timeout
    this.#events = events
    this.progress = new Progress(parts.core, push)
  }

  /** Finds out who the remote is, and where it had got to. */
  async identify(): Promise<void> {
    const { core, outbox, connection } = this.#parts
    this.isInDoubt = true
    this.#offerUntil = (await readTotals(core.tables)).serial
    const id = await this.#call('identify itself', async (remote, signal) => remote.identify?.({ signal }))
    connection.id = id
    if (id === undefined) return
    await this.progress.register(id, connection.remote.place)
    await outbox.sweep()
  }

  /** Sends all that the remote is owed. */
  async drain(): Promise<void> {
    do await this.#check()
    while (!(await this.#sendOn()))
  }

  /** Hands chunks to the remote, keeps as forks the rivals that it answers with, and resolves to its checkpoints. */
  async deliver(all: readonly Chunk[], options: { signal?: AbortSignal; offer?: boolean } = {}): Promise<string[]> {
    const { core, reads, connection } = this.#parts
    const checkpoints: string[] = []
    const onCheckpoint = (checkpoint: string): void => void (connection.remote.keeps && checkpoints.push(checkpoint))
    let chunks = all
    if (options.offer && connection.remote.offer && all.length >= WORTH_AN_OFFER) {
      // A signed chunk is always sent, since the one at its address may be a rival.
      const records = await core.tables.records.getMany(all.map(({ address }) => address))
      const content = all.filter((_, i) => records[i] && !records[i].signed).map(({ address }) => address)
      const had = new Set(content)
      const offer = async (remote: Remote, signal: AbortSignal) => remote.offer?.(content, { signal, onCheckpoint })
      for (const address of (await this.#call('consider an offer', offer, options.signal)) ?? content)
        had.delete(address)
      chunks = all.filter(({ address }) => !had.has(address))
    }
    if (chunks.length === 0) return checkpoints

    const put = (remote: Remote, signal: AbortSignal) => remote.putMany(chunks, { signal, onCheckpoint })
    const answer = await this.#call(`store ${chunks.length} chunks`, put, options.signal)
    if (Array.isArray(answer) && answer.length > 0) {
      const sent = new Set(chunks.map(({ address }) => address))
      const rivals = answer.filter((rival: Chunk) => sent.has(rival?.address))
      await reads.accept(await checkChunks(core, rivals))
    }
    return checkpoints
  }

  async close(): Promise<void> {
    if (this.progress.close()) await this.#parts.outbox.sweep()
  }

  /** Loads the cursor and, if in doubt, sets it back unless the remote stands by its checkpoints. */
  async #check(): Promise<void> {
    const { core, connection } = this.#parts
    const wasInDoubt = this.isInDoubt
    this.isInDoubt = false
    const { cursor, checkpoints } = await this.progress.load()
    if (!wasInDoubt || !connection.remote.keeps || checkpoints?.length === 0) return
    // A cursor without checkpoints was never checked, so it proves nothing.
    const isKept =
      checkpoints !== undefined &&
      (await this.#call('say what it has', async (remote, signal) => remote.keeps?.(checkpoints, { signal })))
    if (!isKept) {
      if (cursor > 0) this.#events.onOwing()
      this.#offerUntil = (await readTotals(core.tables)).serial
      await this.progress.update((record) => rewind(Object.assign(record, { checkpoints: [], forks: 0 }), 0))
    } else if (checkpoints.length > 1) {
      const vouchedFor = checkpoints.slice(0, -1)
      await this.progress.update((record) => {
        record.checkpoints = record.checkpoints?.filter((one) => !vouchedFor.includes(one))
      })
      await this.#parts.outbox.sweep()
    }
    await this.progress.load()
  }

  /** Sends parcels, reading the next while one is under way. False if it stopped because the cursor needs checking. */
  async #sendOn(): Promise<boolean> {
    const { core } = this.#parts
    for (let next = pack(this.#parts, this.#push, this.progress.current.cursor); ; ) {
      const parcel = await next
      const { entries, chunks, cursor, isLast } = parcel
      if (!isLast) {
        next = pack(this.#parts, this.#push, cursor)
        next.catch(() => {})
      }
      if (chunks.length > 0) this.#events.onOwing()
      if (entries.some(([, { tag }]) => tag)) await core.transact((ledger) => countSent(ledger, entries, 'sent'))
      const checkpoints = await this.deliver(chunks, { offer: (entries[0]?.[0] ?? 0) <= this.#offerUntil })
      const isSound = (await this.#advance(parcel, checkpoints)) && (!isLast || (await this.#sendForks()))
      const isConfirmed = isSound && !this.isInDoubt
      this.#events.onProgress(isConfirmed ? cursor : undefined, chunks.length)
      if (!isConfirmed) return false
      this.#armAlarm()
      if (isLast) return true
    }
  }

  async #advance({ entries, cursor }: Parcel, checkpoints: readonly string[]): Promise<boolean> {
    const progress = this.progress
    const since = progress.current.cursor
    if (entries.length === 0) {
      progress.current.cursor = cursor
      return true
    }
    const isAdvanced = await progress.update(async (record, ledger) => {
      await countSent(ledger, entries, 'synced')
      if (record.cursor >= cursor) return
      record.cursor = cursor
      if (checkpoints.length > 0) record.checkpoints = mergeCheckpoints(record.checkpoints ?? [], checkpoints)
    })
    // One more of the same series settles any doubt. A new one vouches for nothing before it: the remote has restarted,
    // or lost something.
    if (checkpoints.length > 0) this.isInDoubt = progress.current.checkpoints?.length !== 1
    if (isAdvanced && !this.isInDoubt) await this.#parts.outbox.sweep(since, cursor)
    return isAdvanced
  }

  /** Only to a remote that keeps rivals side by side. Another might let one replace the chunk that it has. */
  async #sendForks(): Promise<boolean> {
    if (!this.#parts.connection.remote.forks) return true
    const { cursor, forks: since = 0 } = this.progress.current
    const { chunks, last } = await packForks(this.#parts, this.#push, since)
    if (last === since) return true
    const checkpoints: string[] = []
    while (chunks.length > 0) checkpoints.push(...(await this.deliver(chunks.splice(0, CHUNKS_PER_CALL))))
    return this.progress.update((record) => {
      Object.assign(record, { forks: last, cursor: Math.max(record.cursor, cursor) })
      if (checkpoints.length > 0) record.checkpoints = mergeCheckpoints(record.checkpoints ?? [], checkpoints)
      this.isInDoubt ||= (record.checkpoints?.length ?? 0) > 1
    })
  }

  /** Has the remote speak up as soon as it loses anything. One request serves for a whole series of checkpoints. */
  #armAlarm(): void {
    const { connection } = this.#parts
    const checkpoint = this.progress.current.checkpoints?.at(-1)
    if (checkpoint === undefined || this.#alarm?.series === seriesOf(checkpoint) || !connection.remote.keeps) return
    this.#alarm?.call.cancel()
    const call = connection.call(undefined, async (remote, signal) =>
      remote.keeps?.([checkpoint], { signal, untilLost: true }),
    )
    this.#alarm = { series: seriesOf(checkpoint), call }
    const ring = (error?: unknown): void => {
      if (this.#alarm?.call !== call || isSkepError(error, 'CLOSED')) return
      this.#alarm = undefined
      this.#events.onAlarm(error)
    }
    call.result.then(() => ring(), ring)
  }

  #call<T>(what: string, task: (remote: Remote, signal: AbortSignal) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const { connection } = this.#parts
    const options = whileMoving({ signal, timeout: this.#timeout }, [connection])
    return withDeadline(`a remote to ${what}`, options, (deadline) => connection.call(deadline, task).result)
  }
}
