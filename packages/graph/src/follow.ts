/** The push service: copies into a graph what another device lists in its catalogue. */
import { isSkepError, SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { type FeedParams, FeedReader } from '@skep/feeds'
import { decodeUtf8, encodeUtf8, type HexInput } from '@skep/hex'
import { backoff, delay, withDeadline } from '@skep/internal/async'
import { isUnavailable, type ReadOptions, type Store } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { Entry } from '@skep/tree'
import { SignedMapReader, type Snapshot } from '@skep/tree/signed'
import { catalogueFeed, checkFormat, decodeListing, isListing, keyOf, type Listing } from './catalogue.js'
import { DEFAULT_MAX_SIZE, readChecked } from './content.js'
import { parseId } from './id.js'

export interface FollowOptions extends Omit<ReadOptions, 'hold'> {
  /** The other graph's secret, if it is not this one's. `null` if it is public and this one is not. */
  secret?: HexInput | null
  /** Chooses which blobs to copy, before any of their bytes are fetched. */
  filter?(blob: { id: string; size: number }): boolean
  /** Larger blobs go to `problems` unread, since a few chunks can claim any size. 1 GiB by default. */
  maxSize?: number
  /** Looks at the whole catalogue again, in place of what is new. Use it after widening `filter` or `maxSize`. */
  rescan?: boolean
}

export interface PullResult {
  added: string[]
  /** Blobs that are listed, but that no remote has. The next pull asks for them again. */
  missing: string[]
}

/** What a follower needs of the graph that it copies into. */
export interface Destination {
  store: Store
  secret: HexInput | undefined
  /** Below which its places in other catalogues are kept, in the private space. */
  path: string
  /** Those of the blobs that are neither in the graph nor have been removed from it. */
  wanted(listings: readonly Listing[], options: ReadOptions): Promise<Listing[]>
  /** Adds those of the sources that can be read, and resolves to the IDs that are new. */
  take(
    sources: AsyncIterable<Uint8Array>[],
    onError: (index: number, error: unknown) => void,
    options: ReadOptions,
  ): Promise<string[]>
  report(problem: SkepError): void
}

/** Blobs are listed this many at a time, so that a pull that is cut short keeps most of its work. */
const BATCH_SIZE = 64

/** Follows one catalogue. Its place is kept in the store, so that work follows what is new, also after a restart. */
export class Follower {
  readonly #into: Destination
  readonly #options: FollowOptions
  readonly #map: SignedMapReader
  readonly #feed: FeedReader
  readonly #placeKey: string
  #rescan: boolean
  /** The version that the last pull read. */
  #seen = 0

  constructor(into: Destination, feed: FeedParams, options: FollowOptions) {
    const secret = options.secret === undefined ? into.secret : (options.secret ?? undefined)
    const config = { store: into.store, feed: catalogueFeed(feed), secret }
    this.#into = into
    this.#options = options
    this.#map = new SignedMapReader(config)
    this.#map.problems.subscribe((problem) => into.report(problem))
    this.#feed = new FeedReader(config)
    this.#placeKey = `${into.path}/${this.#feed.user.slice(2)}/${this.#feed.topic}`
    this.#rescan = options.rescan ?? false
  }

  /** Yields after each batch. */
  async *pull(): AsyncGenerator<PullResult> {
    const { store } = this.#into
    const { signal, timeout, local } = this.#options
    const read = { signal, timeout, local }
    const latest = await checkFormat(await this.#map.snapshot(read), read)
    this.#seen = latest.version
    let batch: Listing[] = []
    let isComplete = true
    const flush = async (): Promise<PullResult> => {
      const result = await this.#copy(batch, read)
      isComplete &&= result.missing.length === 0
      batch = []
      return result
    }
    for await (const entry of this.#newIn(latest, read)) {
      const listing = this.#decode(entry)
      if (listing === undefined || this.#options.filter?.({ id: listing.id, size: parseId(listing.id).size }) === false)
        continue
      if (batch.push(listing) === BATCH_SIZE) yield await flush()
    }
    if (batch.length > 0) yield await flush()
    if (!isComplete) return
    await store.private.put(this.#placeKey, encodeUtf8(String(latest.version)))
    this.#rescan = false
  }

  /** Pulls now, after each write to the catalogue, and with back-off for as long as anything is unavailable. */
  async *follow(): AsyncGenerator<string, never> {
    const { store } = this.#into
    const { signal, local } = this.#options
    for (let failures = 0; ; ) {
      let isComplete = true
      try {
        for await (const { added, missing } of this.pull()) {
          isComplete &&= missing.length === 0
          yield* added
        }
      } catch (error) {
        if (!isUnavailable(error)) throw error
        isComplete = false
      }
      failures = isComplete ? 0 : failures + 1
      const timeout = isComplete ? Infinity : backoff(failures)
      const next = this.#feed.address(this.#seen)
      try {
        await withDeadline('the next write', { signal, timeout }, (signal) => store.watch(next, { signal, local }))
        // The write may be the very one that could not be read.
        if (!isComplete) await delay(backoff(failures, { longest: 1000 }), signal)
      } catch (error) {
        if (!isSkepError(error, 'TIMEOUT') || signal?.aborted) throw error
      }
    }
  }

  /** The listings that have come since the last complete pull. */
  async *#newIn(latest: Snapshot, read: ReadOptions): AsyncGenerator<Entry> {
    const place = this.#rescan ? undefined : await this.#into.store.private.get(this.#placeKey)
    if (place !== undefined) {
      try {
        const earlier = await this.#map.snapshot({ ...read, version: Number(decodeUtf8(place)) })
        for await (const { key, after } of earlier.diff(latest, read))
          if (after !== undefined && isListing({ key })) yield { key, value: after }
        return
      } catch (error) {
        // The earlier version is gone, and the latest is all that is needed.
        if (!isSkepError(error, 'CHUNK_MISSING', 'NOT_FOUND')) throw error
      }
    }
    yield* latest.entries({ ...read, prefix: keyOf('blobs') })
  }

  async #copy(offered: readonly Listing[], read: ReadOptions): Promise<PullResult> {
    const listings = await this.#into.wanted(offered, read)
    const missing: string[] = []
    const onError = (index: number, error: unknown): void => {
      const { id } = listings[index] as Listing
      if (isSkepError(error, 'CHUNK_MISSING')) missing.push(id)
      else if (isBadRecord(error)) this.#report(error as SkepError, id)
      else throw error
    }
    const sources = listings.map((listing) => this.#fetch(listing, read))
    return { added: await this.#into.take(sources, onError, read), missing }
  }

  async *#fetch(listing: Listing, read: ReadOptions): AsyncGenerator<Uint8Array> {
    checkLimit('size of a followed blob', parseId(listing.id).size, this.#options.maxSize ?? DEFAULT_MAX_SIZE)
    yield* readChecked(this.#into.store, listing, read)
  }

  #decode(entry: Entry): Listing | undefined {
    try {
      return decodeListing(entry)
    } catch (error) {
      return void this.#report(error as SkepError)
    }
  }

  #report(cause: SkepError, id?: string): void {
    const { user } = this.#feed
    const details = { ...cause.details, user, id }
    this.#into.report(
      new SkepError(cause.code, `A blob from ${user} was skipped. ${cause.message}`, { cause, details }),
    )
  }
}
