/** The push service: copies into a graph what another device lists in its catalogue. */
import { isSkepError, SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { decodeUtf8, encodeUtf8, type HexInput } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { FeedParams, Scope } from '@skep/structure'
import { readOptions } from '@skep/structure/internal'
import type { Entry } from '@skep/tree'
import type { SignedMap } from '@skep/tree/internal'
import type { Snapshot } from '@skep/tree/signed'
import { decodeListing, isListing, keyOf, type Listing } from './catalogue.js'
import { DEFAULT_MAX_SIZE, openCatalogue, readChecked } from './content.js'
import { parseId } from './id.js'

/** What to copy from another graph. */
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

/** What a pull has copied. */
export interface PullResult {
  /** The IDs that are new here. */
  added: string[]
  /** Blobs that are listed, but that no remote has. The next pull asks for them again. */
  missing: string[]
}

/** What a follower needs of the graph that it copies into. */
export interface Destination {
  scope: Scope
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
}

/** Blobs are listed this many at a time, so that a pull that is cut short keeps most of its work. */
const BATCH_SIZE = 64

/** Follows one catalogue. Its place is kept in the store, so that work follows what is new, also after a restart. */
export class Follower {
  readonly #into: Destination
  readonly #options: FollowOptions
  readonly #map: SignedMap
  readonly #placeKey: string
  #rescan: boolean
  #isFollowing = false

  constructor(into: Destination, feed: FeedParams, options: FollowOptions) {
    const secret = options.secret === undefined ? into.secret : (options.secret ?? undefined)
    this.#into = into
    this.#options = options
    this.#map = openCatalogue({ store: into.scope.store, feed, secret }, into.scope)
    this.#placeKey = `${into.path}/${this.#map.log.user.slice(2)}/${this.#map.log.topic}`
    this.#rescan = options.rescan ?? false
  }

  async pull(): Promise<PullResult> {
    const [read, result] = [
      { ...readOptions(this.#options), hold: undefined },
      { added: [], missing: [] },
    ]
    const revision = await this.#map.log.revision(read)
    await this.#pull(await this.#map.snapshot(read), revision, result, read)
    return result
  }

  /** Pulls now, after each write to the catalogue, and whenever a blob comes that was missing. */
  async *follow(): AsyncGenerator<string, never> {
    this.#isFollowing = true
    const added: string[] = []
    const pulls = this.#map.track(
      (latest, read, revision) => this.#pull(latest, revision, { added, missing: [] }, read),
      readOptions(this.#options),
    )
    try {
      for (;;) yield* await pulls.next().then(() => added.splice(0))
    } finally {
      await pulls.return(undefined as never)
    }
  }

  /** @param revision - That of the log before `latest` was read. A fork that is settled later changes what its version was. */
  async #pull(latest: Snapshot, revision: string, result: PullResult, read: ReadOptions): Promise<void> {
    const batch: Listing[] = []
    for await (const entry of this.#newIn(latest, read)) {
      const listing = this.#decode(entry)
      if (listing === undefined || this.#options.filter?.({ id: listing.id, size: parseId(listing.id).size }) === false)
        continue
      if (batch.push(listing) === BATCH_SIZE) await this.#copy(batch.splice(0), result, read)
    }
    if (batch.length > 0) await this.#copy(batch, result, read)
    if (result.missing.length > 0) return
    await this.#into.scope.store.private.put(this.#placeKey, encodeUtf8(`${latest.version} ${revision}`.trim()))
    this.#rescan = false
  }

  /** The listings that have come since the last complete pull. */
  async *#newIn(latest: Snapshot, read: ReadOptions): AsyncGenerator<Entry> {
    const place = this.#rescan ? undefined : await this.#into.scope.store.private.get(this.#placeKey)
    const [version, revision = ''] = place ? decodeUtf8(place).split(' ') : []
    if (version !== undefined && revision === (await this.#map.log.revision(read))) {
      try {
        const earlier = await this.#map.snapshot({ ...read, version: Number(version) })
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

  async #copy(offered: readonly Listing[], { added, missing }: PullResult, read: ReadOptions): Promise<void> {
    const listings = await this.#into.wanted(offered, read)
    const failures = new Map<string, SkepError>()
    const onError = (index: number, error: unknown): void => {
      if (!isSkepError(error, 'CHUNK_MISSING') && !isBadRecord(error)) throw error
      failures.set((listings[index] as Listing).id, error as SkepError)
    }
    const sources = listings.map((listing) => this.#fetch(listing, read))
    added.push(...(await this.#into.take(sources, onError, read)))
    for (const [id, error] of failures) {
      if (error.code === 'CHUNK_MISSING') missing.push(id)
      // A follower that is offline tries again, and does not blame the writer.
      if (this.#isFollowing && missing.includes(id) && !(await this.#into.scope.isLost(error, read))) throw error
      this.#report(error, id)
    }
  }

  async *#fetch(listing: Listing, read: ReadOptions): AsyncGenerator<Uint8Array> {
    checkLimit('size of a followed blob', parseId(listing.id).size, this.#options.maxSize ?? DEFAULT_MAX_SIZE)
    yield* readChecked(this.#into.scope.store, listing, read)
  }

  #decode(entry: Entry): Listing | undefined {
    try {
      return decodeListing(entry)
    } catch (error) {
      return void this.#report(error as SkepError)
    }
  }

  #report(cause: SkepError, id?: string): void {
    this.#into.scope.report(
      new SkepError(cause.code, cause.message, { cause, details: { ...cause.details, id } }),
      this.#map.log,
    )
  }
}
