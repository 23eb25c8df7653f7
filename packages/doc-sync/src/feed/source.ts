import { isSkepError, SkepError } from '@skep/errors'
import { linkedController } from '@skep/internal/async'
import { isUnavailable, type ReadOptions, type Store } from '@skep/store'
import { isDistant } from '@skep/store/internal'
import { type Format, Log, type LogConfig, type Scope } from '@skep/structure'
import { MOST_SKIPPED } from '@skep/structure/internal'
import type { Replica } from '../crdt/replica.js'
import { fetchBlob, LARGEST_SNAPSHOT, ParcelWalk, releaseSnapshots, snapshotHold, unlessUnusable } from './blobs.js'
import { type DocRecord, decodeRecord } from './format.js'
import { type Entry, type Intake, isOutage } from './intake.js'

/** How far one feed has been read. */
export interface Progress {
  /** The index of the next record. */
  position: number
  /** The version that the last record which was taken reaches. */
  heads: string[]
  /** Records before that whose data could not be had. */
  late: number[]
  /** It holds only until a fork of the feed is settled. */
  revision: string
}

/** What the feeds of one document share. */
export interface SourceContext {
  store: Store
  scope: Scope
  replica: Replica<unknown>
  intake: Intake
  /** By each feed's id. */
  progress: Map<string, Progress>
  /** Whether this device writes the document, and so may refer to what the records of others refer to. */
  isWriter: boolean
  /** Called when records were passed over, so that the store cannot give the document again by itself. */
  skipped(): void
}

export const FORMAT_NAME = 'skep/doc'

/** A reader that is no further behind than this reads records, even past a snapshot. */
const SHORT_GAP = 64
/** Records are applied in groups of up to about this many bytes or operations. */
const GROUP_SIZE = 4 << 20
const MOST_LATE = 4096
/** How many of the records after a snapshot are fetched beside it. */
const MOST_AHEAD = 4096

/** Shared, because every keystroke ends a read, and a new error would capture a stack each time. */
export const OVER: SkepError = /* @__PURE__ */ new SkepError('CLOSED', 'The read is over.')
const AGAIN = /* @__PURE__ */ new SkepError('CLOSED', 'The read begins again.')

/** Reads one writer's records into a replica. Reads may overlap, since a change that comes twice is ignored. */
export class Source {
  readonly log: Log<DocRecord>
  /** Names the feed without giving away a private one's name. */
  readonly id: string
  /** The document that the feed's own changes are made in. */
  readonly scope: string
  readonly #context: SourceContext
  readonly #isWritten: boolean
  /** Aborts the reads that are under way. */
  #reads = new AbortController()

  /** @param holdOf - Gives the name of its hold. */
  constructor(
    config: LogConfig,
    scope: string,
    holdOf: (feed: { user: string; id: string }) => string,
    context: SourceContext,
  ) {
    const format: Format<DocRecord> = {
      name: FORMAT_NAME,
      decode: ({ payload, index }) => decodeRecord(payload, index, this.author),
      needs: (record) => record.needs,
      keep: ({ from, to }, options) => this.#keep(from, to, options),
    }
    const { user, topic } = new Log(config, format, context.scope)
    this.id = `${user.slice(2)}/${topic}`
    this.log = new Log({ ...config, hold: holdOf({ user, id: this.id }) }, format, context.scope)
    this.scope = scope
    this.#context = context
    this.#isWritten = config.signer !== undefined
  }

  /** How the actor ids of the feed's own changes end. */
  get author(): string {
    return this.log.user.slice(2) + this.scope
  }

  get position(): number {
    return this.#context.progress.get(this.id)?.position ?? 0
  }

  get heads(): string[] {
    return this.#context.progress.get(this.id)?.heads ?? []
  }

  /** Notes a record that this device has just written. */
  wrote(index: number, heads: string[]): void {
    const progress = this.#context.progress.get(this.id)
    if (progress?.position === index && this.#context.replica.has(heads))
      Object.assign(progress, { position: index + 1, heads })
  }

  /** Keeps the reads that are under way from taking in what they have fetched. They begin again unless it `ends`. */
  interrupt({ ends = false }: { ends?: boolean } = {}): void {
    this.#reads.abort(ends ? OVER : AGAIN)
    this.#reads = new AbortController()
  }

  /** Reads up to `length`, or to the end. If some record cannot be had, those before it that are here still count. */
  async read(given: ReadOptions, length?: number): Promise<void> {
    const life = linkedController(given.signal, this.#reads.signal)
    try {
      await this.#read({ ...given, signal: life.signal }, length)
    } catch (error) {
      if (life.signal.reason === AGAIN) await this.read(given, length)
      else if (life.signal.reason !== OVER || given.signal?.aborted) throw error
    } finally {
      life.abort(OVER)
    }
  }

  /** The newest record before `end` that decodes and that `accepts`, if it is near. */
  async latest(
    end: number,
    options: ReadOptions,
    accepts = (_: DocRecord): boolean => true,
  ): Promise<Entry | undefined> {
    const from = Math.max(0, end - MOST_SKIPPED - 1)
    for await (const entry of this.log.iterate({ ...options, from, to: end, reverse: true }))
      if (accepts(entry.value)) return entry
    return undefined
  }

  /** {@link latest} among the records that this store has, whatever it lacks of those after them. */
  async latestHere(end: number, accepts: (record: DocRecord) => boolean): Promise<Entry | undefined> {
    const near = Array.from({ length: Math.min(end, MOST_SKIPPED) }, (_, i) => end - 1 - i)
    for (const index of this.position > 0 ? [...near, this.position - 1] : near) {
      const value = await this.log.get(index, { local: true }).catch((error) => void unlessUnusable(error))
      if (value && accepts(value)) return { index, value }
    }
    return undefined
  }

  /** The record that `entry` and those since build on, and that needs no others. */
  async baseOf(entry: Entry, options: ReadOptions): Promise<Entry | undefined> {
    const index = entry.index - entry.value.needs
    const value =
      index === entry.index
        ? entry.value
        : await this.log.get(index, options).catch((error) => void unlessUnusable(error))
    return value?.needs === 0 ? { index, value } : undefined
  }

  async #read(given: ReadOptions, length?: number): Promise<void> {
    const options = { ...given, hold: this.log.hold, sure: false }
    const readWhatIsHere = async (error: unknown): Promise<never> => {
      if (isUnavailable(error) && !given.local)
        await this.#read({ ...given, local: true, sure: false }).catch(unlessUnusable)
      throw error
    }
    const end = length ?? (await this.log.length(given).catch(readWhatIsHere))
    const progress = await this.#progress(given)
    const late = [...progress.late]
    if (end > progress.position && (progress.position === 0 || end - progress.position > SHORT_GAP)) {
      const last = await this.latest(end, options).catch((error) => void unlessUnusable(error))
      if (last) await Promise.all([this.#leap(progress, last, options), this.#fetchTail(progress, last, options)])
    }
    await this.#walk(progress, progress.position, end, options)
    // The new records may be waiting for the late ones, so they are tried again with those.
    if (late.some((index) => progress.late.includes(index)))
      for (const [from, to] of rangesOf(progress.late)) await this.#walk(progress, from, to, options)
  }

  async #progress(options: ReadOptions): Promise<Progress> {
    const revision = await this.log.revision(options)
    const known = this.#context.progress.get(this.id)
    const progress = known?.revision === revision ? known : { position: 0, heads: [], late: [], revision }
    this.#context.progress.set(this.id, progress)
    return progress
  }

  /** Passes over the records that the replica has no need of. They can stand in for a snapshot that cannot be had. */
  async #leap(progress: Progress, last: Entry, options: ReadOptions): Promise<void> {
    const { intake, replica, skipped } = this.#context
    if (last.value.version === 1 && last.value.snapshot)
      await intake.leap(last.value.snapshot, options).catch(unlessUnusable)
    const base = await this.baseOf(last, options)
    if (base === undefined || base.index <= progress.position) return
    const isKnown = replica.hasSaved(last.value.heads)
    const setbacks = isKnown ? [] : await intake.take([base], options)
    const outage = setbacks.find(({ error }) => isOutage(error))
    if (outage) throw outage.error
    if (setbacks.length > 0) return
    if (isKnown) for (const { value } of [base, last]) intake.offer(value)
    const reached = isKnown ? last : base
    if (reached.index >= progress.position) progress.heads = headsOf(reached.value)
    progress.position = Math.max(progress.position, isKnown ? last.index + 1 : base.index)
    progress.late = []
    skipped()
  }

  /** Over a network, fetches the records that `last` needs in one request. What fails is left for the walk to meet. */
  async #fetchTail({ position }: Progress, last: Entry, options: ReadOptions): Promise<void> {
    const { store, replica } = this.#context
    if (options.local || !isDistant(store) || last.value.version === 1 || replica.hasSaved(last.value.heads)) return
    const from = Math.max(position, last.index - last.value.needs + 1)
    const length = Math.min(last.index - from, MOST_AHEAD)
    const addresses = Array.from({ length }, (_, i) => this.log.address(from + i))
    await store.getMany(addresses, options).catch(() => {})
  }

  async #walk(progress: Progress, from: number, to: number, options: ReadOptions): Promise<void> {
    if (from >= to) return
    const { scope } = this.#context
    const missing = new Set<number>()
    /** The first record that has been neither read nor reported. */
    let next = from
    const reports = scope.problems.subscribe((problem) => {
      const { user, index } = problem.details
      if (user !== this.log.user || typeof index !== 'number') return
      next = Math.max(next, index + 1)
      if (isSkepError(problem, 'CHUNK_MISSING')) missing.add(index)
    })
    let [group, size, start]: [Entry[], number, number] = [[], 0, from]
    const flush = async (end: number): Promise<void> => {
      const [entries, first] = [group, start]
      ;[group, size, start] = [[], 0, end]
      const taken = await this.#take(
        entries,
        missing,
        progress.late.filter((index) => index < first),
        options,
      )
      const [base = -1, last] = [taken.findLast(({ value }) => value.needs === 0)?.index, taken.at(-1)]
      if (last && last.index + 1 >= progress.position) progress.heads = headsOf(last.value)
      const isIn = (index: number): boolean => index >= first && index < end
      const late = [...progress.late.filter((index) => !isIn(index)), ...[...missing].filter(isIn)]
      progress.late = late.filter((index) => index > base).slice(0, MOST_LATE)
      progress.position = Math.max(progress.position, end)
    }
    try {
      for await (const entry of this.log.iterate({ ...options, from, to })) {
        group.push(entry)
        next = Math.max(next, entry.index + 1)
        for (const change of entry.value.changes) size += Math.max(change.size, change.bytes.length)
        if (size >= GROUP_SIZE) await flush(entry.index + 1)
      }
      // The log ends early, without a word, if a record that was in the cache has gone from it.
      for (let index = next; index < Math.min(to, next + MOST_LATE); index++) missing.add(index)
      await flush(to)
    } catch (error) {
      const last = group.at(-1)
      if (last && isUnavailable(error)) await flush(last.index + 1)
      throw error
    } finally {
      reports.unsubscribe()
    }
  }

  /**
   * Adds the records that must wait to `missing`, and gives those that were taken.
   * @param late - Earlier records that are waiting.
   */
  async #take(
    entries: readonly Entry[],
    missing: Set<number>,
    late: readonly number[],
    options: ReadOptions,
  ): Promise<Entry[]> {
    const { intake, scope, isWriter } = this.#context
    const setbacks = await intake.take(entries, options)
    const taken = entries.filter(({ index }) => !setbacks.some((setback) => setback.index === index))
    const base = taken.findLast(({ value }) => value.needs === 0)?.index ?? -1
    for (const { index, error, isWaiting } of setbacks) {
      if (isWaiting && index < base) continue
      // Its writer is not at fault if it builds on a record that is missing, and that one has been reported.
      const isBehindGap = isWaiting && error.code === 'MALFORMED' && [...late, ...missing].some((gap) => gap < index)
      if (!isBehindGap) await scope.excuse(error, { user: this.log.user, index }, options)
      if (isWaiting) missing.add(index)
    }
    if (isWriter && !this.#isWritten && !options.local) await this.#prefetch(entries, options)
    return taken
  }

  /** A push never waits for the network, so what it might refer to is fetched now. */
  async #prefetch(entries: readonly Entry[], options: ReadOptions): Promise<void> {
    const { store, intake } = this.#context
    const note = intake.offeredSnapshot
    const cached = { ...options, hold: undefined }
    await new ParcelWalk(store, cached).fetch(entries.flatMap(({ value }) => value.links.slice(0, 1)))
    if (note && entries.some(({ value }) => value.snapshot === note))
      await fetchBlob(store, note.reference, LARGEST_SNAPSHOT, cached).catch(unlessUnusable)
  }

  /** Holds the latest snapshot, and the parcels that the records since lead to. */
  async #keep(from: number, to: number, options: ReadOptions & { hold: string }): Promise<void> {
    const { store } = this.#context
    const last = await this.latest(to, options)
    const base = last?.value.version === 1 ? last : last && (await this.baseOf(last, options))
    const about = { user: this.log.user, index: base?.index }
    if (base?.value.snapshot && base.index >= from) {
      const hold = snapshotHold(options.hold, base.index)
      await fetchBlob(store, base.value.snapshot.reference, LARGEST_SNAPSHOT, { ...options, hold }).then(
        async () => this.#isWritten || releaseSnapshots(store, options.hold, base.index, 1),
        (error) => this.#context.scope.excuse(error, about, options),
      )
    }
    let links: string[] = []
    for await (const { value } of this.log.iterate({ ...options, from: Math.max(from, base?.index ?? 0), to }))
      links.push(...value.links)
    const parcels = new ParcelWalk(store, options)
    while (links.length > 0) {
      const found = await parcels.fetch(links)
      links = found.flatMap(({ content }) => content.links)
      const holds = from === 0 ? [] : await Promise.all(links.map((link) => store.holds.of(link.slice(0, 64))))
      links = links.filter((_, i) => !holds[i]?.some(({ name }) => name === options.hold))
    }
    const outage = parcels.failures.find(isOutage)
    if (outage) throw outage
  }
}

/** A record's heads, without those that its own changes build on. */
function headsOf({ heads, changes }: DocRecord): string[] {
  const parents = new Set(changes.flatMap((change) => change.parents))
  return heads.filter((hash) => !parents.has(hash))
}

/** Runs of consecutive indexes, each as its first and the one after its last. */
function rangesOf(indexes: readonly number[]): [number, number][] {
  const ranges: [number, number][] = []
  for (const index of indexes.toSorted((a, b) => a - b)) {
    const last = ranges.at(-1)
    if (last?.[1] === index) last[1]++
    else ranges.push([index, index + 1])
  }
  return ranges
}
