import { SkepError } from '@skep/errors'
import type { FeedReaderConfig } from '@skep/feeds'
import { observe, type ReadOptions, type Store } from '@skep/store'
import { Structure } from '@skep/structure'
import { foundationOf, opened, readerConfig, readOptions } from '@skep/structure/internal'
import type { SignedMap } from '@skep/tree/internal'
import type { Snapshot } from '@skep/tree/signed'
import type { Observable } from 'rxjs'
import { findListing, idAfter, isListing, keyOf, typePrefix } from './catalogue.js'
import { getChecked, openCatalogue, readChecked } from './content.js'
import { parseId } from './id.js'
import { checkType, decodeStory, LARGEST_STORY, type Story } from './story.js'

/** Names a graph, and the store to read it through. */
export type GraphReaderConfig = FeedReaderConfig

/**
 * Reads a graph in place, fetching only what a query needs. It needs no key and holds nothing open.
 * Blobs are checked against their IDs; the index is taken on its writer's word.
 */
export class GraphReader extends Structure {
  /** @internal */
  protected readonly map: SignedMap
  readonly #store: Store

  constructor(config: GraphReaderConfig)
  /** @internal */
  constructor(config: GraphReaderConfig, map: SignedMap)
  constructor(config: GraphReaderConfig, map: SignedMap = openCatalogue(readerConfig(config))) {
    super(foundationOf(map.log, () => map.drop()))
    this.#store = config.store
    this.map = map
  }

  /** A reader that has found the latest version of the catalogue. */
  static open(config: GraphReaderConfig, options?: ReadOptions): Promise<GraphReader> {
    return opened(new GraphReader(config), ({ map }) => map.log.length(options))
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

  /** Whether the graph lists the blob. Its bytes are not fetched. */
  async contains(id: string, options: ReadOptions = {}): Promise<boolean> {
    return (await findListing(await this.#catalogue(options), id, options)) !== undefined
  }

  /** The IDs of all blobs, stories included, from the smallest blob to the largest. */
  iterate(options: ReadOptions = {}): AsyncGenerator<string> {
    return this.list(options)
  }

  /** The same as {@link iterate}. */
  list(options: ReadOptions = {}): AsyncGenerator<string> {
    return this.#idsAfter(keyOf('blobs'), options)
  }

  /** Emits the ID of each blob that is added from now on, in any tab. It completes when the graph or its store closes. */
  additions(options: ReadOptions = {}): Observable<string> {
    const { map } = this
    return observe(async function* (signal) {
      const from = await map.log.lengthNow({ ...options, signal })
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
    return this.map.snapshot(readOptions(options))
  }

  async #query(prefix: Uint8Array, options: ReadOptions): Promise<Set<string>> {
    const ids = new Set<string>()
    for await (const id of this.#idsAfter(prefix, options)) ids.add(id)
    return ids
  }

  async *#idsAfter(prefix: Uint8Array, options: ReadOptions): AsyncGenerator<string> {
    const { log } = this.map
    const catalogue = await this.#catalogue(options)
    try {
      for await (const { key } of catalogue.entries({ ...options, prefix, gt: prefix })) {
        const id = idAfter(prefix, key)
        if (id !== undefined) yield id
        else log.scope.report(new SkepError('MALFORMED', 'Its catalogue has a bad ID.'), log)
      }
    } catch (error) {
      await log.scope.excuse(error, log, options)
    }
  }
}
