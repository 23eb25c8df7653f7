/** Reads the writers' logs into a replica, and keeps what that takes for use offline. */
import { isSkepError, type SkepError } from '@skep/errors'
import { backoff, delay, linkedController } from '@skep/internal/async'
import { isUnavailable, type ReadOptions } from '@skep/store'
import type { Authored, LogSet } from '@skep/structure'
import { type Observable, Subject } from 'rxjs'
import type { Mark, Part, Piece, YjsRecord } from './format.js'
import type { Parts } from './parts.js'
import type { Logged, Replica } from './replica.js'

type Entry = Authored<YjsRecord>

export class LogReader {
  /** Emits for each record that has been read. */
  readonly marks: Observable<{ user: string; mark: Mark }>
  readonly #marks = new Subject<{ user: string; mark: Mark }>()
  readonly #logs: LogSet<YjsRecord>
  readonly #parts: Parts
  /** For each writer, the parts of its last checkpoint, and those of earlier ones that may still be held. */
  readonly #named = new Map<string, { index: number; parts: Part[]; replaced: Part[] }>()

  constructor(logs: LogSet<YjsRecord>, parts: Parts) {
    this.#logs = logs
    this.#parts = parts
    this.marks = this.#marks.asObservable()
  }

  /** Of the checkpoints whose parts `replica` has, the parts of the one that has most. */
  foundation(replica: Replica, isLive: (user: string) => boolean): Part[] {
    const sizeOf = (parts: readonly Part[]): number => parts.reduce((sum, { size }) => sum + size, 0)
    return [...this.#named]
      .filter(([user, { parts }]) => isLive(user) && parts.every(({ reference }) => replica.hasPart(reference)))
      .reduce<Part[]>((best, [, { parts }]) => (sizeOf(parts) > sizeOf(best) ? parts : best), [])
  }

  /** Takes in each writer's last checkpoint and the records after it, all at once. Resolves to whether there were any. */
  async load(replica: Replica, options: ReadOptions): Promise<boolean> {
    const fetching = new Map<string, Promise<Piece | undefined>>()
    const entries: Entry[] = []
    for await (const entry of this.#logs.iterate(() => 0, options)) {
      entries.push(entry)
      for (const part of entry.value.parts) {
        if (replica.hasPart(part.reference) || fetching.has(part.reference)) continue
        const about = { user: entry.user, index: entry.index, hasOthers: true }
        const piece = this.#parts.get(part, options).catch((error) => this.#logs.scope.excuse(error, about, options))
        piece.catch(() => {})
        fetching.set(part.reference, piece)
      }
    }
    const pieces: Logged[] = []
    for (const entry of entries) {
      for (const { reference } of entry.value.parts) {
        const piece = await fetching.get(reference)
        if (piece) pieces.push({ ...piece, about: aboutOf(entry), reference })
      }
      pieces.push({ ...entry.value, about: aboutOf(entry) })
    }
    options.signal?.throwIfAborted()
    replica.take(pieces)
    for (const entry of entries) this.#note(entry)
    return entries.length > 0
  }

  /** Takes in what there is and whatever is added, until `signal` aborts. */
  async follow(replica: Replica, signal: AbortSignal): Promise<void> {
    const { hold, scope } = this.#logs
    const checkpoints = new Map<string, { index: number; stop: AbortController }>()
    for await (const entry of this.#logs.follow({ signal, hold: `${hold}/read` })) {
      signal.throwIfAborted()
      const last = checkpoints.get(entry.user)
      // One that comes late, with its data or as the winner of a fork, adds nothing to a later checkpoint.
      if (last && entry.index < last.index) continue
      this.#note(entry)
      if (entry.value.parts.every(({ reference }) => replica.hasPart(reference)))
        replica.take([{ ...entry.value, about: aboutOf(entry) }])
      if (entry.value.needs > 0) continue
      last?.stop.abort()
      const stop = linkedController(signal)
      checkpoints.set(entry.user, { index: entry.index, stop })
      // On its own, so that a part which is slow or missing holds up no other record.
      this.#complete(replica, entry, stop.signal).catch((error) => {
        if (!stop.signal.aborted && isSkepError(error)) scope.report(error, aboutOf(entry))
      })
    }
  }

  /** Holds the parts of the checkpoints that have been read. Following does so too, but in its own time. */
  async keep(options: ReadOptions): Promise<void> {
    for (const [user, { parts }] of this.#named) {
      for (const part of parts)
        await this.#parts.keep(part, user, options).catch((error) => this.#logs.scope.excuse(error, { user }, options))
    }
  }

  #note({ user, index, value }: Entry): void {
    const { index: latest = 0, parts = [], replaced = [] } = this.#named.get(user) ?? {}
    const isGone = ({ reference }: Part): boolean => !value.parts.some((part) => part.reference === reference)
    // A slow read may end after a later checkpoint has been followed, and must not have the parts of that let go.
    if (value.needs === 0 && index >= latest)
      this.#named.set(user, { index, parts: value.parts, replaced: [...replaced, ...parts].filter(isGone) })
    this.#marks.next({ user, mark: value.mark })
  }

  /** Fetches and holds the parts of a checkpoint, however long that takes, and lets go of those that it replaces. */
  async #complete(replica: Replica, entry: Entry, signal: AbortSignal): Promise<void> {
    const { scope } = this.#logs
    const about = aboutOf(entry)
    const fetch = async (part: Part): Promise<Logged[]> => {
      const piece = replica.hasPart(part.reference) ? undefined : await this.#parts.get(part, { signal })
      await this.#parts.keep(part, entry.user, { signal }).catch(unlessDiskIsFull)
      return piece ? [{ ...piece, about, reference: part.reference }] : []
    }
    let hasRecord = entry.value.parts.every(({ reference }) => replica.hasPart(reference))
    for (let wanted = entry.value.parts, attempt = 1; wanted.length > 0; attempt++) {
      const results = await Promise.allSettled(wanted.map(fetch))
      signal.throwIfAborted()
      const pieces = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []))
      replica.take(hasRecord ? pieces : [...pieces, { ...entry.value, about }])
      hasRecord = true

      const errors = results.map((result) => (result.status === 'rejected' ? (result.reason as SkepError) : undefined))
      wanted = wanted.filter((_, i) => isUnavailable(errors[i]))
      for (const error of attempt === 1 ? errors : [])
        if (error && (!isUnavailable(error) || (await scope.isLost(error, {})))) scope.report(error, about)
      if (wanted.length === 0) break
      await delay(backoff(attempt, { longest: 5000 }), signal)
      const address = errors.find((error) => isSkepError(error, 'CHUNK_MISSING'))?.details.address
      if (wanted.length === 1 && typeof address === 'string') await scope.store.watch(address, { signal })
    }
    for (const part of this.#named.get(entry.user)?.replaced.splice(0) ?? [])
      await this.#parts.release(part, entry.user)
  }
}

function aboutOf({ user, index }: Entry): Logged['about'] {
  return { user, index }
}

/** A document can still be read then. */
function unlessDiskIsFull(error: unknown): void {
  if (!isSkepError(error, 'STORAGE_FULL', 'STORAGE_READ_ONLY')) throw error
}
