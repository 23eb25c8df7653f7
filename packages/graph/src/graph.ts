import { invalidArgument } from '@skep/errors/internal'
import { type AppendOptions, type FeedFork, type FeedParams, FeedReader, type FeedWriterConfig } from '@skep/feeds'
import { type ByteSource, equalBytes, toHex } from '@skep/hex'
import { isUnavailable, observe, type ReadOptions } from '@skep/store'
import type { Change, Entry } from '@skep/tree'
import { SignedMapWriter, type Snapshot } from '@skep/tree/signed'
import type { Observable } from 'rxjs'
import {
  catalogueFeed,
  checkFormat,
  decodeListing,
  findLinks,
  findListing,
  formatEntry,
  indexEntries,
  keyOf,
  type Listing,
  listingEntry,
  removalEntry,
} from './catalogue.js'
import { BlobHolds, getChecked, type Stored } from './content.js'
import { type Destination, Follower, type FollowOptions, type PullResult } from './follow.js'
import { parseId } from './id.js'
import { GraphReader } from './reader.js'
import { decodeStory, encodeStory, LARGEST_STORY, type PartialStory } from './story.js'

export type GraphConfig = FeedWriterConfig

/** How many blobs are stored, or fetched, at once. */
const PARALLEL = 8

/**
 * A store of blobs by ID that indexes the stories among them. Its catalogue is signed, so other devices can read it or
 * follow it. Any number of these, in any number of tabs, can share one key.
 */
export class Graph extends GraphReader {
  /** Keeps the catalogue and, in holds below it, the blobs. */
  readonly hold: string
  readonly #map: SignedMapWriter
  readonly #holds: BlobHolds
  readonly #destination: Destination

  constructor(config: GraphConfig) {
    const own = { ...config, feed: catalogueFeed(config.feed) }
    const map = new SignedMapWriter(own)
    super(config, map)
    const { store, secret } = config
    this.#map = map
    this.#holds = new BlobHolds(store, map.hold, secret)
    this.hold = map.hold
    this.#destination = {
      store,
      secret,
      path: `skep/graph/${map.user.slice(2)}/${new FeedReader(own).topic}`,
      wanted: async (listings, read) => {
        const latest = await map.snapshot(read)
        const known = await Promise.all(listings.map(({ id }) => isKnown(latest, id, read)))
        return listings.filter((_, i) => !known[i])
      },
      take: async (sources, onError, read) => (await this.#add(sources, read, onError)).added,
      report: (problem) => this.reports.next(problem),
    }
  }

  /** Stores bytes, text or a stream, of any size, and resolves to its ID. If it is a story, it is indexed too. */
  async add(source: ByteSource, options: AppendOptions = {}): Promise<string> {
    return (await this.addMany([source], options))[0] as string
  }

  /** {@link add} for all of the sources, or for none. */
  async addMany(sources: readonly ByteSource[], options: AppendOptions = {}): Promise<string[]> {
    if (!Array.isArray(sources)) throw invalidArgument('sources', 'an array', sources)
    return (await this.#add(sources, options)).ids
  }

  async addStory(story: PartialStory, options: AppendOptions = {}): Promise<string> {
    return this.add(encodeStory(story), options)
  }

  /**
   * Takes a blob out of the graph, and a story out of the index; stories about it stay. `store.collect()` then frees
   * its space. Following never brings it back, but {@link add} does. False if the graph did not have it.
   */
  async remove(id: string, options: AppendOptions = {}): Promise<boolean> {
    let listing: Listing | undefined
    await this.#write(options, async (latest, read) => {
      listing = await findListing(latest, id, read)
      if (listing === undefined) return []
      const links = await findLinks(latest, id, read)
      const entries = [listingEntry(listing), ...(links ? indexEntries(id, links) : [])]
      return [...entries.map(({ key }) => ({ key })), removalEntry(id)]
    })
    if (listing !== undefined) await this.#holds.drop(listing)
    return listing !== undefined
  }

  /**
   * Makes the index again from the blobs themselves, and lets go of any that a crash left stored but not listed.
   * Resolves to the number of index entries that were wrong.
   */
  async rebuild(options: AppendOptions = {}): Promise<number> {
    const { store } = this.#destination
    const tokens = new Set<string>()
    let changes: Change[] = []
    await this.#write(options, async (latest, read) => {
      const due = new Map<string, Entry>()
      for await (const entry of latest.entries({ ...read, prefix: keyOf('blobs') })) {
        const listing = decodeListing(entry)
        tokens.add(listing.token)
        const story = parseId(listing.id).size <= LARGEST_STORY && decodeStory(await getChecked(store, listing, read))
        for (const one of story ? indexEntries(listing.id, story) : []) due.set(toHex(one.key), one)
      }
      const stray: Change[] = []
      for await (const { key, value } of latest.entries({ ...read, gte: keyOf('sources') })) {
        const expected = due.get(toHex(key))
        if (expected === undefined) stray.push({ key })
        else if (equalBytes(expected.value, value)) due.delete(toHex(key))
      }
      changes = [...stray, ...due.values()]
      return changes
    })
    await this.#holds.sweep(tokens)
    return changes.length
  }

  /**
   * Copies the blobs that another graph has gained since the last pull. Each is checked against its ID and indexed
   * here; one that fails the check goes to `problems`. What the other graph removes stays in this one.
   */
  async pull(feed: FeedParams, options: FollowOptions = {}): Promise<PullResult> {
    const all: PullResult = { added: [], missing: [] }
    for await (const { added, missing } of new Follower(this.#destination, feed, options).pull()) {
      all.added.push(...added)
      all.missing.push(...missing)
    }
    return all
  }

  /** Goes on pulling for as long as it is read, and gives the ID of each blob that it adds. It outlasts outages. */
  follow(feed: FeedParams, options: FollowOptions = {}): AsyncGenerator<string, never> {
    return new Follower(this.#destination, feed, options).follow()
  }

  /** {@link follow} as an observable. It completes when the store closes. */
  live(feed: FeedParams, options: FollowOptions = {}): Observable<string> {
    return observe((signal) => this.follow(feed, { ...options, signal }), options.signal)
  }

  /** Where this store has seen different writes, because the key wrote on two devices. */
  forks(options: ReadOptions = {}): Promise<FeedFork[]> {
    return this.#map.forks(options)
  }

  /** Goes on after a fork, with the blobs of both devices. Call it on one only. Resolves to the number of forks. */
  async resolveForks(options: AppendOptions = {}): Promise<number> {
    const count = await this.#map.resolveForks(options)
    if (count > 0) await this.rebuild(options)
    return count
  }

  /** Lets go of the graph and its blobs in this store. Copies elsewhere stay, and a later write continues from those. */
  async drop(): Promise<void> {
    const { store, path } = this.#destination
    const places: string[] = []
    for await (const [key] of store.private.entries(path)) places.push(key)
    for (const key of places) await store.private.delete(key)
    await this.#map.drop()
  }

  /** @param onError - Given by a follower, which passes over sources that fail, and blobs that were removed. */
  async #add(
    sources: readonly ByteSource[],
    options: AppendOptions,
    onError?: (index: number, error: unknown) => void,
  ): Promise<{ ids: string[]; added: string[] }> {
    const stored: Stored[] = []
    let fresh = new Map<string, Stored>()
    let listed: Listing[] = []
    try {
      for (let start = 0; start < sources.length; start += PARALLEL) {
        const puts = sources.slice(start, start + PARALLEL).map((source) => this.#holds.put(source, options))
        const outcomes = await Promise.allSettled(puts)
        for (const outcome of outcomes) if (outcome.status === 'fulfilled') stored.push(outcome.value)
        for (const [i, outcome] of outcomes.entries()) {
          if (outcome.status === 'fulfilled') continue
          if (onError === undefined) throw outcome.reason
          onError(start + i, outcome.reason)
        }
      }
      await this.#write(options, async (latest, read) => {
        const listings = await Promise.all(stored.map(({ id }) => findListing(latest, id, read)))
        const removals = await latest.getMany(
          stored.map(({ id }) => keyOf('removed', id)),
          read,
        )
        listed = listings.filter((listing) => listing !== undefined)
        fresh = new Map(stored.flatMap((blob, i) => (listings[i] || (onError && removals[i]) ? [] : [[blob.id, blob]])))
        const revived = stored
          .filter((_, i) => removals[i] && !onError)
          .map(({ id }) => ({ key: keyOf('removed', id) }))
        return [...fresh.values()]
          .flatMap((blob): Change[] => [listingEntry(blob), ...(blob.links ? indexEntries(blob.id, blob.links) : [])])
          .concat(revived)
      })
    } catch (error) {
      await Promise.allSettled(stored.map((blob) => this.#holds.drop(blob)))
      throw error
    }
    for (const listing of listed) await this.#holds.keep(listing, options.signal)
    for (const blob of stored) if (fresh.get(blob.id) !== blob) await this.#holds.drop(blob)
    return { ids: stored.map(({ id }) => id), added: [...fresh.keys()] }
  }

  /** `build` runs again if another tab writes first. */
  async #write(
    options: AppendOptions,
    build: (latest: Snapshot, read: ReadOptions) => Promise<Change[]>,
  ): Promise<void> {
    const read = { signal: options.signal, timeout: options.timeout, local: options.local }
    await this.#map.batch(async (latest) => {
      await this.#reclaim(await checkFormat(latest, read))
      const changes = await build(latest, read)
      return latest.version === 0 && changes.length > 0 ? [...changes, formatEntry()] : changes
    }, options)
  }

  /** Holds the blobs of a graph again that was dropped, and is now being continued. */
  async #reclaim(catalogue: Snapshot): Promise<void> {
    if (catalogue.version === 0 || (await this.#destination.store.holds.get(this.hold))) return
    try {
      for await (const entry of catalogue.entries({ local: true, prefix: keyOf('blobs') }))
        await this.#holds.reclaim(decodeListing(entry))
    } catch (error) {
      if (!isUnavailable(error)) throw error
    }
  }
}

/** Whether the graph has the blob, or has had it. */
async function isKnown(catalogue: Snapshot, id: string, read: ReadOptions): Promise<boolean> {
  const values = await catalogue.getMany([keyOf('blobs', id), keyOf('removed', id)], read)
  return values.some((value) => value !== undefined)
}
