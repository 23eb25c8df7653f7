import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { type FeedParams, FeedReader, type FeedReaderConfig, feedTopic } from '@skep/feeds'
import { parseUser } from '@skep/secp256k1'
import { isUnavailable, observe, type ReadOptions, untilAvailable } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { Entry, ScanOptions } from '@skep/tree'
import { SignedMapReader, type Snapshot } from '@skep/tree/signed'
import { merge, type Observable, Subject } from 'rxjs'
import { checkFormat, keyOf } from './records.js'

/** One writer's map, as it was when a query began. */
export interface View {
  author: string
  snapshot: Snapshot
}

type Sources = readonly (FeedParams | string)[]

/** A feed of its own below the named one, which a timeline or a document can then use too. */
export function mapFeed(feed: FeedParams): FeedParams {
  if (typeof feed !== 'object' || feed === null)
    throw invalidArgument('feed', '{ user, name } or { user, topic }', feed)
  return { user: parseUser(feed.user), topic: feedTopic(feed), name: 'skep/version-map' }
}

/** The maps of all the writers that are read as one. What one of them got wrong is reported, and stops no other. */
export class Members {
  readonly problems: Observable<SkepError>
  readonly #problems = new Subject<SkepError>()
  readonly #configs: FeedReaderConfig[]
  readonly #maps: SignedMapReader[]
  readonly #checked = new WeakSet<Snapshot>()

  /** @param own - Reads the map of `config.feed`, in place of a new reader. */
  constructor({ store, feed, secret, sources = [] }: FeedReaderConfig & { sources?: Sources }, own?: SignedMapReader) {
    if (!Array.isArray(sources)) throw invalidArgument('sources', 'an array of addresses or feeds', sources)
    const feeds = [feed, ...sources].map((one) => mapFeed(typeof one === 'string' ? { ...feed, user: one } : one))
    const distinct = new Map(feeds.map((one) => [`${one.user}/${one.topic}`, one]))
    this.#configs = [...distinct.values()].map((one) => ({ store, secret, feed: one }))
    this.#maps = this.#configs.map((config, i) => (i === 0 && own ? own : new SignedMapReader(config)))
    this.problems = merge(this.#problems, ...this.#maps.map((map) => map.problems))
  }

  /** The latest version of each map. */
  async views(options: ReadOptions): Promise<View[]> {
    const views = await Promise.all(this.#maps.map((map) => this.#view(map, options)))
    return views.filter((view) => view !== undefined)
  }

  /** The maps of the sources, as far as this store can open them without a remote. */
  async sourcesHere(signal: AbortSignal | undefined): Promise<View[]> {
    const views = this.#maps.slice(1).map((map) => this.#view(map, { signal, local: true }).catch(unlessUnavailable))
    return (await Promise.all(views)).filter((view) => view !== undefined)
  }

  /** Refuses a map in a format that this release does not know. */
  async check(snapshot: Snapshot, options: ReadOptions): Promise<Snapshot> {
    if (snapshot.version === 0 || (this.#checked.has(snapshot) && options.hold === undefined)) return snapshot
    checkFormat(await snapshot.get(keyOf('format'), options))
    this.#checked.add(snapshot)
    return snapshot
  }

  /** The entries in a range of one map, without those that do not decode. */
  async *scan<T>({ author, snapshot }: View, range: ScanOptions, decode: (entry: Entry) => T): AsyncGenerator<T> {
    try {
      for await (const entry of snapshot.entries(range)) {
        let record: T
        try {
          record = decode(entry)
        } catch (error) {
          this.#problems.next(badMap(author, error as SkepError))
          continue
        }
        yield record
      }
    } catch (error) {
      this.excuse(author, error)
    }
  }

  /** The entries with a prefix in all the maps, one map after another. */
  async list<T>(
    prefix: Uint8Array,
    options: ReadOptions,
    decode: (entry: Entry) => T,
  ): Promise<(T & { author: string })[]> {
    const lists = (await this.views(options)).map(async (view) => {
      const records: (T & { author: string })[] = []
      for await (const record of this.scan(view, { ...options, prefix }, decode))
        records.push({ ...record, author: view.author })
      return records
    })
    return (await Promise.all(lists)).flat()
  }

  /** Reports a writer's fault so that the others can be read. Any other error is thrown, as is that of a lone writer. */
  excuse(author: string, error: unknown): undefined {
    if (!isBadRecord(error)) throw error
    if (this.#maps.length === 1) throw badMap(author, error as SkepError)
    this.#problems.next(badMap(author, error as SkepError))
  }

  /** Emits once for each map when its end is known, and again whenever it is written to. */
  changes({ signal, ...options }: ReadOptions): Observable<void> {
    async function* changesOf(config: FeedReaderConfig, signal: AbortSignal): AsyncGenerator<void> {
      const feed = new FeedReader(config)
      const from = await untilAvailable(config.store, () => feed.length({ ...options, signal }), signal)
      yield
      for await (const _ of feed.follow({ ...options, from, signal })) yield
    }
    return merge(...this.#configs.map((config) => observe((ended) => changesOf(config, ended), signal)))
  }

  async #view(map: SignedMapReader, options: ReadOptions): Promise<View | undefined> {
    try {
      return { author: map.user, snapshot: await this.check(await map.snapshot(options), options) }
    } catch (error) {
      return this.excuse(map.user, error)
    }
  }
}

export function unlessUnavailable(error: unknown): undefined {
  if (!isUnavailable(error)) throw error
}

function badMap(user: string, cause: SkepError): SkepError {
  return new SkepError(cause.code, `The version map of ${user} is not sound. ${cause.message}`, {
    cause,
    details: { ...cause.details, user },
  })
}
