import { SkepError } from '@skep/errors'
import type { FeedReaderConfig } from '@skep/feeds'
import { withDeadline } from '@skep/internal/async'
import { isUnavailable, observe, type ReadOptions, type Store } from '@skep/store'
import { SignedMapReader, type Snapshot } from '@skep/tree/signed'
import { merge, type Observable, Subject } from 'rxjs'
import { catalogueFeed, checkFormat, findListing, idAfter, isListing, keyOf, typePrefix } from './catalogue.js'
import { getChecked, readChecked } from './content.js'
import { parseId } from './id.js'
import { checkType, decodeStory, LARGEST_STORY, type Story } from './story.js'

export type GraphReaderConfig = FeedReaderConfig

/** How long to look for the latest version before following from the one that is here. */
const LOOKUP_TIMEOUT = 2000

/**
 * Reads a graph in place, fetching only what a query needs. It needs no key and holds nothing open.
 * Blobs are checked against their IDs; the index is taken on its writer's word.
 */
export class GraphReader {
  /** Emits for whatever was skipped because its writer, `details.user`, got it wrong. */
  readonly problems: Observable<SkepError>
  /** @internal */
  protected readonly reports: Subject<SkepError> = new Subject()
  readonly #store: Store
  readonly #map: SignedMapReader

  constructor(config: GraphReaderConfig)
  /** @internal */
  constructor(config: GraphReaderConfig, map: SignedMapReader)
  constructor(config: GraphReaderConfig, map?: SignedMapReader) {
    this.#store = config.store
    this.#map = map ?? new SignedMapReader({ ...config, feed: catalogueFeed(config.feed) })
    this.problems = merge(this.reports, this.#map.problems)
  }

  /**
   * A blob's bytes, or `undefined` if the graph does not have it.
   * @param options - `maxSize` is the most to read into memory, 1 GiB by default.
   * @throws {@link SkepError} `MALFORMED` if they do not match the ID.
   */
  async get(
    id: string,
    options: ReadOptions & { maxSize?: number } = {},
  ): Promise<Uint8Array<ArrayBuffer> | undefined> {
    const listing = await findListing(await this.#catalogue(options), id, options)
    return listing && getChecked(this.#store, listing, options)
  }

  /**
   * Streams a blob in constant memory.
   * @throws {@link SkepError} `NOT_FOUND`; `MALFORMED`, after the last piece, if the bytes do not match the ID.
   */
  async *read(id: string, options: ReadOptions = {}): AsyncGenerator<Uint8Array> {
    const listing = await findListing(await this.#catalogue(options), id, options)
    if (listing === undefined) throw new SkepError('NOT_FOUND', `The graph has no blob ${id}.`, { details: { id } })
    yield* readChecked(this.#store, listing, options)
  }

  /** `undefined` if the graph does not have the blob, or if it is not a story. */
  async getStory(id: string, options: ReadOptions = {}): Promise<Story | undefined> {
    const bytes = parseId(id).size > LARGEST_STORY ? undefined : await this.get(id, options)
    return bytes && decodeStory(bytes)
  }

  async contains(id: string, options: ReadOptions = {}): Promise<boolean> {
    return (await findListing(await this.#catalogue(options), id, options)) !== undefined
  }

  /** The IDs of all blobs, stories included, from the smallest blob to the largest. */
  list(options: ReadOptions = {}): AsyncGenerator<string> {
    return this.#idsAfter(keyOf('blobs'), options)
  }

  /** Emits the ID of each blob that is added from now on, in any tab. It completes when the store closes. */
  additions(options: ReadOptions = {}): Observable<string> {
    const map = this.#map
    return observe(async function* (signal) {
      // What is added here during an outage must not wait for it to end, and then pass for old.
      const here = await map.version({ local: true })
      const from = await withDeadline('the latest version', { signal, timeout: LOOKUP_TIMEOUT }, (signal) =>
        map.version({ ...options, signal }),
      ).catch((error) => (isUnavailable(error) ? here : Promise.reject(error)))
      for await (const { changes } of map.follow({ ...options, from, signal })) {
        for (const { key, value } of changes.filter(isListing)) {
          const id = idAfter(keyOf('blobs'), key)
          if (id !== undefined && value !== undefined) yield id
        }
      }
    }, options.signal)
  }

  /** The stories that relate to a blob, whether or not the graph has that blob. */
  async source(id: string, options: ReadOptions = {}): Promise<Set<string>> {
    return this.#query(keyOf('sources', id), options)
  }

  /** The blobs that a story relates to. */
  async target(id: string, options: ReadOptions = {}): Promise<Set<string>> {
    return this.#query(keyOf('targets', id), options)
  }

  /** The stories of a type. */
  async type(name: string, options: ReadOptions = {}): Promise<Set<string>> {
    return this.#query(typePrefix(checkType(name)), options)
  }

  async #catalogue(options: ReadOptions): Promise<Snapshot> {
    return checkFormat(await this.#map.snapshot(options), options)
  }

  async #query(prefix: Uint8Array, options: ReadOptions): Promise<Set<string>> {
    const ids = new Set<string>()
    for await (const id of this.#idsAfter(prefix, options)) ids.add(id)
    return ids
  }

  async *#idsAfter(prefix: Uint8Array, options: ReadOptions): AsyncGenerator<string> {
    const { user } = this.#map
    for await (const { key } of (await this.#catalogue(options)).entries({ ...options, prefix, gt: prefix })) {
      const id = idAfter(prefix, key)
      if (id !== undefined) yield id
      else
        this.reports.next(new SkepError('MALFORMED', `The catalogue of ${user} has a bad ID.`, { details: { user } }))
    }
  }
}
