import { getBlob } from '@skep/blobs'
import type { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { observe, type ReadOptions } from '@skep/store'
import {
  type AppendOptions,
  type FeedFork,
  type FeedParams,
  type Foundation,
  type LogConfig,
  Scope,
} from '@skep/structure'
import { collect, feedBelow, type Pages, readerConfig, unlessUnavailable } from '@skep/structure/internal'
import type { Entry, ScanOptions } from '@skep/tree'
import { SignedMap } from '@skep/tree/internal'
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
export class Members implements Foundation {
  readonly scope: Scope
  readonly problems: Observable<SkepError>
  readonly hold: string
  /** The map of the feed that the app names, and then those of the sources. */
  readonly maps: [SignedMap, ...SignedMap[]]

  constructor(config: LogConfig & { sources?: readonly (FeedParams | string)[] }) {
    this.scope = new Scope(config)
    const { store, feed, sources = [] } = config
    if (!Array.isArray(sources)) throw invalidArgument('sources', 'an array of addresses or feeds', sources)
    const keep = async (entry: Entry, options: ReadOptions): Promise<void> => {
      if (entry.key[0] !== keyOf('objects')[0]) return
      await getBlob(store, decodeObjectEntry(entry).reference, { ...options, maxSize: LARGEST_OBJECT })
    }
    const format = { name: NAME, title: 'version map', keep }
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
    this.maps = [own, ...others]
  }

  /** The latest version of each map. */
  async views(options: ReadOptions): Promise<View[]> {
    const views = this.maps.map((map) =>
      viewOf(map, options).catch((error) => this.excuse(map.log.user, error, options)),
    )
    return (await Promise.all(views)).filter((view) => view !== undefined)
  }

  /** The maps of the sources, as far as this store can open them without a remote. */
  async sourcesHere(signal: AbortSignal | undefined): Promise<View[]> {
    const options = { signal, local: true }
    const views = this.maps.slice(1).map((map) =>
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
    if (this.maps.length === 1 && !(await this.scope.isLost(error, options))) throw error
    return this.scope.excuse(error, { user, hasOthers: true }, options)
  }

  /** Emits at once for each map, and again whenever it changes. */
  changes({ signal, ...options }: ReadOptions): Observable<void> {
    return merge(
      ...this.maps.map(({ log }) => observe((signal) => log.track(async () => {}, { ...options, signal }), signal)),
    )
  }

  forks(options?: AppendOptions): Promise<FeedFork[]> {
    return this.maps[0].log.forks(options)
  }

  async keepOffline(options: ReadOptions = {}): Promise<void> {
    await Promise.all(
      this.maps.map(({ log }) => log.keepOffline(options).catch((error) => this.excuse(log.user, error, options))),
    )
  }

  async drop(): Promise<void> {
    for (const map of this.maps.toReversed()) await map.drop()
  }

  close(): void {
    this.scope.close()
  }
}

async function viewOf(map: SignedMap, options: ReadOptions): Promise<View> {
  return { author: map.log.user, snapshot: await map.snapshot({ ...options, version: undefined }) }
}
