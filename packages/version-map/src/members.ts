import { getBlob } from '@skep/blobs'
import type { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { collect } from '@skep/internal/async'
import { observe, type ReadOptions, type Store } from '@skep/store'
import {
  type FeedFork,
  type FeedParams,
  type Foundation,
  type LogConfig,
  Scope,
  type SpaceConfig,
} from '@skep/structure'
import { feedBelow, type Pages, readerConfig, unlessUnavailable } from '@skep/structure/internal'
import { PerWriter } from '@skep/structure/internal/many-writers'
import type { Entry, ScanOptions } from '@skep/tree'
import { type MapFormat, SignedMap } from '@skep/tree/internal'
import type { Snapshot } from '@skep/tree/signed'
import { merge, type Observable } from 'rxjs'
import { LARGEST_OBJECT } from './objects.js'
import { decodeObjectEntry, keyOf } from './records.js'

/** One writer's map, as it was when a query began. */
export interface View {
  author: string
  snapshot: Snapshot
}

const NAME = 'skep/version-map'

/** The maps of all the writers that are read as one. What one of them got wrong is reported, and stops no other. */
export abstract class Members {
  abstract readonly scope: Scope
  abstract readonly foundation: Foundation
  /** Whether there can be more than one writer. */
  protected abstract readonly hasOthers: boolean

  /** The map that this device writes. */
  abstract own(): SignedMap

  /** The latest version of each map. */
  abstract views(options: ReadOptions): Promise<View[]>

  /** Emits at once, and again whenever a map changes. */
  abstract changes(options: ReadOptions): Observable<unknown>

  /** The maps whose versions a new one has to follow. */
  protected abstract others(): SignedMap[] | Promise<SignedMap[]>

  /** How the versions that a key has signed are attributed. */
  authorOf(user: string): string {
    return user
  }

  /** The other writers' maps, as far as this store can open them without a remote. */
  async sourcesHere(signal: AbortSignal | undefined): Promise<View[]> {
    const options = { signal, local: true }
    const views = (await this.others()).map((map) =>
      viewOf(map, options)
        .catch(unlessUnavailable)
        .catch((error) => this.excuse(map.log.user, error, options)),
    )
    return (await Promise.all(views)).filter((view) => view !== undefined)
  }

  /** The entries in a range of one map, without those that do not decode. */
  async *scan<T>(
    { author, snapshot }: View,
    range: ScanOptions,
    decode: (entry: Entry) => T,
  ): Pages<T & { author: string }> {
    try {
      for await (const entries of snapshot.pages(range)) {
        const page = entries.flatMap((entry) => {
          try {
            return [{ ...decode(entry), author }]
          } catch (error) {
            this.scope.report(error as SkepError, { user: author })
            return []
          }
        })
        if (page.length > 0) yield page
      }
    } catch (error) {
      await this.excuse(author, error, range)
    }
  }

  /** The entries with a prefix in all the maps, one map after another. */
  async list<T>(
    prefix: Uint8Array,
    options: ReadOptions,
    decode: (entry: Entry) => T,
  ): Promise<(T & { author: string })[]> {
    const lists = (await this.views(options)).map((view) => collect(this.scan(view, { ...options, prefix }, decode)))
    return (await Promise.all(lists)).flat(2) as (T & { author: string })[]
  }

  /** Reports a writer's fault so that the others can be read. A lone writer's is thrown, as is any other error. */
  async excuse(user: string, error: unknown, options: ReadOptions): Promise<undefined> {
    if (!this.hasOthers && !(await this.scope.isLost(error, options))) throw error
    return this.scope.excuse(error, { user, hasOthers: true }, options)
  }
}

/** The map of the feed that the app names, and those of its `sources`. */
export class ListedMembers extends Members implements Foundation {
  readonly scope: Scope
  readonly foundation: Foundation = this
  readonly problems: Observable<SkepError>
  readonly hold: string
  protected readonly hasOthers: boolean
  readonly #maps: [SignedMap, ...SignedMap[]]

  constructor(config: LogConfig & { sources?: readonly (FeedParams | string)[] }) {
    super()
    this.scope = new Scope(config)
    const { store, feed, sources = [] } = config
    if (!Array.isArray(sources)) throw invalidArgument('sources', 'an array of addresses or feeds', sources)
    const format = formatIn(store)
    const own = new SignedMap(config, format, this.scope)
    this.problems = this.scope.problems
    this.hold = own.log.hold
    const pathOf = (one: FeedParams): string => JSON.stringify(feedBelow(one, NAME))
    const feeds = new Map(
      sources.map((one) => (typeof one === 'string' ? { ...feed, user: one } : one)).map((one) => [pathOf(one), one]),
    )
    feeds.delete(pathOf(feed))
    const hold = `${this.hold}/sources`
    const others = [...feeds.values()].map(
      (feed) => new SignedMap({ ...readerConfig(config), feed, hold }, format, this.scope),
    )
    this.#maps = [own, ...others]
    this.hasOthers = others.length > 0
  }

  own(): SignedMap {
    return this.#maps[0]
  }

  async views(options: ReadOptions): Promise<View[]> {
    const views = this.#maps.map((map) =>
      viewOf(map, options).catch((error) => this.excuse(map.log.user, error, options)),
    )
    return (await Promise.all(views)).filter((view) => view !== undefined)
  }

  changes({ signal, ...options }: ReadOptions): Observable<void> {
    return merge(
      ...this.#maps.map(({ log }) => observe((signal) => log.track(async () => {}, { ...options, signal }), signal)),
    )
  }

  forks(options?: ReadOptions): Promise<FeedFork[]> {
    return this.#maps[0].log.forks(options)
  }

  async keepOffline(options: ReadOptions = {}): Promise<void> {
    await Promise.all(
      this.#maps.map(({ log }) => log.keepOffline(options).catch((error) => this.excuse(log.user, error, options))),
    )
  }

  async drop(): Promise<void> {
    for (const map of this.#maps.toReversed()) await map.drop()
  }

  close(): void {
    this.scope.close()
  }

  protected others(): SignedMap[] {
    return this.#maps.slice(1)
  }
}

/** The maps of all the keys that write in a space. */
export class SpaceMembers extends Members {
  readonly scope: Scope
  readonly foundation: PerWriter<SignedMap>
  protected readonly hasOthers = true
  /** The keys whose maps had anything when they were last read, so that a write need not look at all of the space's. */
  #authors: string[] | undefined

  constructor(config: SpaceConfig) {
    super()
    this.foundation = new PerWriter(config, NAME, (one, scope) => new SignedMap(one, formatIn(one.store), scope))
    this.scope = this.foundation.scope
  }

  own(): SignedMap {
    return this.foundation.own()
  }

  async views(options: ReadOptions): Promise<View[]> {
    const all = await this.foundation.each((map) => viewOf(map, options), options)
    const views = all.filter(({ snapshot }) => !snapshot.isBlank)
    this.#authors = views.map(({ author }) => author)
    return views
  }

  changes({ signal, ...options }: ReadOptions): Observable<unknown> {
    return observe((signal) => this.foundation.changes({ ...options, signal }), signal)
  }

  override authorOf(user: string): string {
    return this.foundation.space?.memberOf(user) ?? user
  }

  protected async others(): Promise<SignedMap[]> {
    if (this.#authors === undefined) await this.views({ local: true }).catch(unlessUnavailable)
    const { self } = this.foundation
    return (this.#authors ?? []).filter((user) => user !== self).map((user) => this.foundation.of(user))
  }
}

function formatIn(store: Store): MapFormat {
  const keep = async (entry: Entry, options: ReadOptions): Promise<void> => {
    if (entry.key[0] !== keyOf('objects')[0]) return
    await getBlob(store, decodeObjectEntry(entry).reference, { ...options, maxSize: LARGEST_OBJECT })
  }
  return { name: NAME, title: 'version map', keep }
}

async function viewOf(map: SignedMap, options: ReadOptions): Promise<View> {
  return { author: map.log.user, snapshot: await map.snapshot({ ...options, version: undefined }) }
}
