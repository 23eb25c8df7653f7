import { invalidArgument } from '@skep/errors/internal'
import type { AppendOptions, FeedParams, FeedWriterConfig } from '@skep/feeds'
import { type ByteSource, equalBytes, type HexInput, toHex } from '@skep/hex'
import { observe, type ReadOptions } from '@skep/store'
import type { SpaceAccess, SpaceConfig } from '@skep/structure'
import { briefly, opened, readOptions, writerConfig } from '@skep/structure/internal'
import type { Change, Entry } from '@skep/tree'
import type { SignedMap } from '@skep/tree/internal'
import type { Snapshot } from '@skep/tree/signed'
import type { Observable } from 'rxjs'
import {
  decodeListing,
  findLinks,
  findListing,
  indexEntries,
  keyOf,
  type Listing,
  listingEntry,
  removalEntry,
  removedTokens,
} from './catalogue.js'
import { BlobHolds, getChecked, type Stored } from './content.js'
import { type Destination, Follower, type FollowOptions, type PullResult } from './follow.js'
import { parseId } from './id.js'
import { GraphReader } from './reader.js'
import { decodeStory, encodeStory, LARGEST_STORY, type PartialStory } from './story.js'

/** Names a graph, with the key to write it. */
export type GraphConfig = FeedWriterConfig

/** How many blobs are stored, or fetched, at once. */
const PARALLEL = 8

/**
 * A store of blobs by ID that indexes the stories among them. Its catalogue is signed, so other devices can read it or
 * follow it. Any number of these, in any number of tabs, can share one key. In a space, every writer adds to it and
 * can remove from it.
 *
 * @example
 * ```ts
 * const graph = await Graph.open({ store, signer, feed: { user: signer.address, name: 'photos' } })
 * const photo = await graph.add(bytes)
 * await graph.addStory({ type: 'caption', rel: [photo], body: { text: 'The first frame' } })
 * ```
 */
export class Graph extends GraphReader {
  readonly #privacy: { secret?: HexInput; space?: SpaceAccess }
  readonly #destination: Destination

  constructor(config: GraphConfig | SpaceConfig) {
    super(writerConfig(config), true)
    const [{ secret, space }, { catalogues }] = [config as Partial<GraphConfig & SpaceConfig>, this]
    const { user, topic } = catalogues.own().log
    this.#privacy = { secret, space }
    this.#destination = {
      scope: catalogues.scope,
      secret,
      path: `skep/graph/${space ? this.hold : `${user.slice(2)}/${topic}`}`,
      wanted: async (listings, read) => {
        const latest = await catalogues.latest(read)
        const known = await Promise.all(listings.map(({ id }) => latest.knows(id)))
        return listings.filter((_, i) => !known[i])
      },
      take: async (sources, onError, read) => (await this.#add(sources, read, onError)).added,
    }
  }

  /** A graph that has caught up with what its key wrote on other devices, and can go on from that offline. */
  static override open(config: GraphConfig | SpaceConfig, options: ReadOptions = {}): Promise<Graph> {
    return opened(new Graph(config), ({ catalogues }) => catalogues.catchUp(options))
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

  /** Adds a story, which says something about other blobs, and resolves to its ID. */
  async addStory(story: PartialStory, options: AppendOptions = {}): Promise<string> {
    return this.add(encodeStory(story), options)
  }

  /**
   * Takes a blob out of the graph, and a story out of the index; stories about it stay. `store.collect()` then frees
   * its space. Following never brings it back, but {@link add} does. False if the graph did not have it.
   * In a space, an add that this device has not heard of outlasts the removal.
   */
  async remove(id: string, options: AppendOptions = {}): Promise<boolean> {
    const map = this.catalogues.own()
    let listing: Listing | undefined
    let wasThere = false
    await map.write(async (latest, read) => {
      listing = await findListing(latest, id, read)
      const tokens = this.#privacy.space && (await this.#tokensToRemove(id, latest, read))
      wasThere = tokens ? tokens.length > 0 : listing !== undefined
      const links = listing && (await findLinks(latest, id, read))
      const entries = listing ? [listingEntry(listing), ...(links ? indexEntries(id, links) : [])] : []
      return [...entries.map(({ key }) => ({ key })), ...(wasThere ? [removalEntry(id, tokens)] : [])]
    }, options)
    if (listing !== undefined) await this.#holdsOf(map).drop(listing)
    return wasThere
  }

  /**
   * Makes the index again from the blobs themselves, and lets go of any that a crash left stored but not listed.
   * Resolves to the number of index entries that were wrong.
   */
  async rebuild(options: AppendOptions = {}): Promise<number> {
    const [{ store }, map] = [this.catalogues.scope, this.catalogues.own()]
    const holds = this.#holdsOf(map)
    const [settled, tokens] = [await holds.settled(), new Set<string>()]
    let changes: Change[] = []
    await map.write(async (latest, read) => {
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
    }, options)
    for (const token of settled) if (!tokens.has(token)) await holds.drop({ token })
    return changes.length
  }

  /**
   * Copies the blobs that another graph has gained since the last pull. Each is checked against its ID and indexed
   * here; one that fails the check goes to `problems`. What the other graph removes stays in this one.
   */
  async pull(feed: FeedParams, options: FollowOptions = {}): Promise<PullResult> {
    return new Follower(this.#destination, feed, options).pull()
  }

  /** Goes on pulling for as long as it is read, and gives the ID of each blob that it adds. It outlasts outages. */
  follow(feed: FeedParams, options: FollowOptions = {}): AsyncGenerator<string, never> {
    return new Follower(this.#destination, feed, options).follow()
  }

  /** {@link follow} as an observable. It completes when the graph or its store closes. */
  live(feed: FeedParams, options: FollowOptions = {}): Observable<string> {
    return observe((signal) => this.follow(feed, { ...options, signal }), options.signal)
  }

  /** Goes on after a fork, with the blobs of every device. Any of them may call it. Resolves to the number of forks. */
  async resolveForks(options: AppendOptions = {}): Promise<number> {
    const count = await this.catalogues.own().log.resolveForks(options)
    if (count > 0) await this.rebuild(options)
    return count
  }

  override async drop(): Promise<void> {
    const [{ path }, { store }] = [this.#destination, this.catalogues.scope]
    const places: string[] = []
    for await (const [key] of store.private.entries(path)) places.push(key)
    for (const key of places) await store.private.delete(key)
    await super.drop()
  }

  /** @param onError - Given by a follower, which passes over sources that fail, and blobs that were removed. */
  async #add(
    sources: readonly ByteSource[],
    options: AppendOptions,
    onError?: (index: number, error: unknown) => void,
  ): Promise<{ ids: string[]; added: string[] }> {
    const map = this.catalogues.own()
    const holds = this.#holdsOf(map)
    // In a space, an add is always listed anew: it must outlast a removal that this device has not heard of.
    const renews = this.#privacy.space !== undefined && !onError
    const stored: Stored[] = []
    let fresh = new Map<string, Stored>()
    let listed: Listing[] = []
    try {
      for (let start = 0; start < sources.length; start += PARALLEL) {
        const puts = sources.slice(start, start + PARALLEL).map((source) => holds.put(source, options))
        const outcomes = await Promise.allSettled(puts)
        for (const outcome of outcomes) if (outcome.status === 'fulfilled') stored.push(outcome.value)
        for (const [i, outcome] of outcomes.entries()) {
          if (outcome.status === 'fulfilled') continue
          if (onError === undefined) throw outcome.reason
          onError(start + i, outcome.reason)
        }
      }
      await map.write(async (latest, read) => {
        const listings = await Promise.all(stored.map(({ id }) => findListing(latest, id, read)))
        const removals = await latest.getMany(
          stored.map(({ id }) => keyOf('removed', id)),
          read,
        )
        listed = listings.filter((listing) => listing !== undefined)
        fresh = new Map(
          stored.flatMap((blob, i) => ((listings[i] && !renews) || (onError && removals[i]) ? [] : [[blob.id, blob]])),
        )
        const revived = stored
          .filter((_, i) => removals[i] && !onError && !renews)
          .map(({ id }) => ({ key: keyOf('removed', id) }))
        return [...fresh.values()]
          .flatMap((blob): Change[] => [listingEntry(blob), ...(blob.links ? indexEntries(blob.id, blob.links) : [])])
          .concat(revived)
      }, options)
    } catch (error) {
      await Promise.allSettled(stored.map((blob) => holds.drop(blob)))
      throw error
    } finally {
      holds.finish()
    }
    for (const listing of listed) await (renews ? holds.drop(listing) : holds.keep(listing, { signal: options.signal }))
    for (const blob of stored) if (fresh.get(blob.id) !== blob) await holds.drop(blob)
    return { ids: stored.map(({ id }) => id), added: [...fresh.keys()] }
  }

  /** Those of the blob's listings, with those that this key has removed before. None, if the graph lacks the blob. */
  async #tokensToRemove(id: string, own: Snapshot, options: ReadOptions): Promise<string[]> {
    const find = async (read: ReadOptions): Promise<Listing[]> => (await this.catalogues.latest(read)).find(id)
    const listings = (await briefly(options, find)) ?? (await find({ ...readOptions(options), local: true }))
    const earlier = listings.length > 0 ? await own.get(keyOf('removed', id), options) : undefined
    return [...listings.map(({ token }) => token), ...(earlier ? removedTokens(earlier) : [])]
  }

  #holdsOf({ log }: SignedMap): BlobHolds {
    return new BlobHolds(log.scope.store, log.hold, this.#privacy)
  }
}
