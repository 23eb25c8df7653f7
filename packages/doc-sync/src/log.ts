import { getBlob } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { type FeedParams, type FeedReader, type FeedUpdate, feedTopic } from '@skep/feeds'
import { badUpdate } from '@skep/feeds/internal'
import { parseUser } from '@skep/secp256k1'
import { isUnavailable, type ReadOptions, type Store } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import { type DocRecord, decodeRecord, decodeSnapshot } from './format.js'
import type { Replica } from './replica.js'

type Entry = DocRecord & { index: number }

/** What the logs of one document share. */
export interface LogContext {
  store: Store
  replica: Pick<Replica<unknown>, 'apply' | 'applySnapshot' | 'hasSaved'>
  /** For each feed, how many of its records the replica has. */
  positions: Map<string, number>
  hold: string
  report(problem: SkepError): void
  /** Called when records were passed over, so that the store cannot give the document again by itself. */
  skipped(): void
}

export const LARGEST_SNAPSHOT: number = 256 << 20
/** A reader that is no further behind than this reads records, even past a snapshot. */
const SHORT_GAP = 64
/** Records are applied in groups of up to about this many bytes. */
const GROUP_SIZE = 4 << 20

/** The feed that has the records of the document called `feed`, which is thus free for other structures too. */
export function dataFeedOf(feed: FeedParams): FeedParams {
  if (typeof feed !== 'object' || feed === null) throw invalidArgument('feed', '{ user, name }', feed)
  return { user: parseUser(feed.user), topic: feedTopic({ topic: feedTopic(feed), name: 'skep/doc' }) }
}

/** Reads one writer's records into a replica. Reads may overlap, since a change that comes twice is ignored. */
export class Log {
  readonly feed: FeedReader
  /** Names the feed without giving away a private one's name. */
  readonly id: string
  readonly #context: LogContext
  readonly #reported = new Set<number>()

  constructor(feed: FeedReader, context: LogContext) {
    this.feed = feed
    this.id = idOf(feed)
    this.#context = context
    feed.problems.subscribe((problem) => this.#reportOnce(problem))
  }

  get position(): number {
    return this.#context.positions.get(this.id) ?? 0
  }

  advance(position: number): void {
    if (position > this.position) this.#context.positions.set(this.id, position)
  }

  /** Reads up to `length`, or to the end. If some record cannot be had, those before it that are here still count. */
  async read(options: ReadOptions, length?: number): Promise<void> {
    const holding = { ...options, hold: this.#context.hold }
    try {
      const end = length ?? (await this.feed.length(options))
      if (end <= this.position) return
      if (this.position === 0 || end - this.position > SHORT_GAP) await this.#leap(end, holding)
      await this.#walk(end, holding)
    } catch (error) {
      if (isUnavailable(error)) await this.#salvage()
      throw error
    }
  }

  /** The newest record before `end` that decodes. */
  async latest(end: number, options: ReadOptions): Promise<Entry | undefined> {
    for await (const update of this.feed.iterate({ ...options, to: end, reverse: true })) {
      const entry = this.#decode(update)
      if (entry !== undefined) return entry
    }
    return undefined
  }

  /** Applies updates that are not in the feed's own order, such as the rivals of a fork. */
  async absorb(updates: readonly FeedUpdate[], options: ReadOptions): Promise<void> {
    for (const entry of updates.flatMap((update) => this.#decode(update) ?? [])) {
      if (entry.changes.length === 0 && entry.snapshot) await this.#applySnapshot(entry.snapshot, options)
      else this.#apply([entry])
    }
  }

  /** Moves on to the latest snapshot, if there is one ahead. The records can stand in for one that cannot be had. */
  async #leap(end: number, options: ReadOptions): Promise<void> {
    const snapshot = (await this.latest(end, options))?.snapshot
    if (snapshot === undefined || snapshot.index < this.position || snapshot.index >= end) return
    try {
      const made = await this.latest(snapshot.index + 1, options)
      const isKnown = made?.index === snapshot.index && this.#context.replica.hasSaved(made.heads)
      if (!isKnown && !(await this.#applySnapshot(snapshot, options))) return
    } catch (error) {
      if (isUnavailable(error)) return
      throw error
    }
    this.advance(snapshot.index + 1)
    this.#context.skipped()
  }

  async #walk(end: number, options: ReadOptions): Promise<void> {
    let [group, size]: [Entry[], number] = [[], 0]
    const flush = (position: number): void => {
      this.#apply(group)
      this.advance(position)
      ;[group, size] = [[], 0]
    }
    for await (const update of this.feed.iterate({ ...options, from: this.position, to: end })) {
      const entry = this.#decode(update)
      if (entry?.snapshot && entry.changes.length === 0 && entry.index >= this.position) {
        flush(entry.index)
        // Its own snapshot may have been released, but the latest has all that it had.
        await this.#leap(end, options)
        if (entry.index >= this.position) await this.#applySnapshot(entry.snapshot, options)
      } else if (entry !== undefined) group.push(entry)
      size += update.payload.length
      if (size >= GROUP_SIZE) flush(update.index + 1)
    }
    flush(end)
  }

  async #salvage(): Promise<void> {
    const group: Entry[] = []
    let index = this.position
    for (; ; index++) {
      const update = await this.feed.get(index, { local: true, hold: this.#context.hold }).catch(() => undefined)
      const entry = update && this.#decode(update)
      if (update === undefined || entry?.changes.length === 0) break
      if (entry !== undefined) group.push(entry)
    }
    this.#apply(group)
    this.advance(index)
  }

  /** False if it is unsound. */
  async #applySnapshot(
    { index, reference }: { index: number; reference: string },
    options: ReadOptions,
  ): Promise<boolean> {
    const { store, replica, skipped } = this.#context
    try {
      const bytes = await getBlob(store, reference, { ...options, hold: undefined, maxSize: LARGEST_SNAPSHOT })
      if (replica.applySnapshot(decodeSnapshot(bytes))) skipped()
      return true
    } catch (error) {
      this.#report(index, error)
      return false
    }
  }

  /** All at once if they are sound, which is far quicker, and otherwise by halves until the bad ones stand alone. */
  #apply(entries: readonly Entry[]): void {
    if (entries.length === 0) return
    try {
      const [changes, seals] = [entries.flatMap((entry) => entry.changes), entries.flatMap((entry) => entry.seals)]
      this.#context.replica.apply({ changes, seals })
    } catch (error) {
      if (entries.length === 1) this.#report((entries[0] as Entry).index, error)
      else for (const half of halves(entries)) this.#apply(half)
    }
  }

  #decode({ index, payload }: FeedUpdate): Entry | undefined {
    try {
      return { ...decodeRecord(payload), index }
    } catch (error) {
      this.#report(index, error)
      return undefined
    }
  }

  #report(index: number, error: unknown): void {
    if (!(error instanceof SkepError && isBadRecord(error))) throw error
    this.#reportOnce(badUpdate(this.feed.user, index, error))
  }

  #reportOnce(problem: SkepError): void {
    const index = problem.details.index as number
    if (this.#reported.has(index)) return
    this.#reported.add(index)
    this.#context.report(problem)
  }
}

export function idOf({ user, topic }: FeedReader): string {
  return `${user.slice(2)}/${topic}`
}

function halves<T>(items: readonly T[]): T[][] {
  return [items.slice(0, items.length >> 1), items.slice(items.length >> 1)]
}
