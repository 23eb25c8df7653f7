import { isSkepError, SkepError } from '@skep/errors'
import type { FeedReaderConfig } from '@skep/feeds'
import { collect } from '@skep/internal/async'
import { observe, type ReadOptions, type Store } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import { type SpaceConfig, Structure } from '@skep/structure'
import { opened, readerConfig } from '@skep/structure/internal'
import type { Observable } from 'rxjs'
import { idAfter, isListing, keyOf, typePrefix } from './catalogue.js'
import { type Catalogues, openCatalogues } from './catalogues.js'
import { getChecked, readChecked } from './content.js'
import { parseId } from './id.js'
import { checkType, decodeStory, LARGEST_STORY, type Story } from './story.js'

/** Names a graph, and the store to read it through. */
export type GraphReaderConfig = FeedReaderConfig

/**
 * Reads a graph in place, fetching only what a query needs. It needs no key and holds nothing open.
 * Blobs are checked against their IDs; the index is taken on its writer's word. In a space it has what all the
 * writers have added.
 */
export class GraphReader extends Structure {
  /** @internal */
  protected readonly catalogues: Catalogues
  readonly #store: Store

  constructor(config: GraphReaderConfig | SpaceConfig)
  /** @internal */
  constructor(config: GraphReaderConfig | SpaceConfig, writes: true)
  constructor(config: GraphReaderConfig | SpaceConfig, writes = false) {
    const catalogues = openCatalogues(writes || (config as SpaceConfig)?.space ? config : readerConfig(config))
    super(catalogues.foundation)
    this.#store = catalogues.scope.store
    this.catalogues = catalogues
  }

  /** A reader that has found the latest version of the catalogue. */
  static open(config: GraphReaderConfig | SpaceConfig, options: ReadOptions = {}): Promise<GraphReader> {
    return opened(new GraphReader(config), ({ catalogues }) => catalogues.catchUp(options))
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
    const listings = await (await this.catalogues.latest(options)).find(id)
    for (const listing of listings) {
      try {
        return await getChecked(this.#store, listing, options)
      } catch (error) {
        this.#passOver(error, listing, listing === listings.at(-1))
      }
    }
    return undefined
  }

  /**
   * Streams a blob in constant memory.
   * @throws {@link SkepError} `NOT_FOUND`; `MALFORMED`, after the last piece, if the bytes do not match the ID.
   */
  async *read(id: string, options: ReadOptions = {}): AsyncGenerator<Uint8Array> {
    const listings = await (await this.catalogues.latest(options)).find(id)
    for (const listing of listings) {
      let hasBegun = false
      try {
        for await (const piece of readChecked(this.#store, listing, options)) {
          hasBegun = true
          yield piece
        }
        return
      } catch (error) {
        this.#passOver(error, listing, hasBegun || listing === listings.at(-1))
      }
    }
    throw new SkepError('NOT_FOUND', `The graph has no blob ${id}.`, { details: { id } })
  }

  /** `undefined` if the graph does not have the blob, or if it is not a story. */
  async getStory(id: string, options: ReadOptions = {}): Promise<Story | undefined> {
    const bytes = parseId(id).size > LARGEST_STORY ? undefined : await this.get(id, options)
    return bytes && decodeStory(bytes)
  }

  /** Whether the graph lists the blob. Its bytes are not fetched. */
  async contains(id: string, options: ReadOptions = {}): Promise<boolean> {
    return (await this.authors(id, options)).length > 0
  }

  /** Who has added a blob, sorted: the graph's key, or in a space the ids of accounts. Nobody, if the graph lacks it. */
  async authors(id: string, options: ReadOptions = {}): Promise<string[]> {
    const listings = await (await this.catalogues.latest(options)).find(id)
    return [...new Set(listings.map(({ author }) => author))].sort()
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
    const { catalogues } = this
    return observe(async function* (signal) {
      for await (const { changes } of catalogues.updates({ ...options, signal })) {
        for (const { key, value } of changes.filter(isListing)) {
          const id = idAfter(keyOf('blobs'), key)
          if (id !== undefined && value !== undefined) yield id
        }
      }
    }, options.signal)
  }

  /** The stories that relate to a blob, whether or not the graph has that blob. */
  async source(id: string, options: ReadOptions = {}): Promise<Set<string>> {
    return new Set(await collect(this.#idsAfter(keyOf('sources', id), options)))
  }

  /** The blobs that a story relates to. */
  async target(id: string, options: ReadOptions = {}): Promise<Set<string>> {
    return new Set(await collect(this.#idsAfter(keyOf('targets', id), options, () => id)))
  }

  /** The stories of a type. */
  async type(name: string, options: ReadOptions = {}): Promise<Set<string>> {
    return new Set(await collect(this.#idsAfter(typePrefix(checkType(name)), options)))
  }

  async *#idsAfter(prefix: Uint8Array, options: ReadOptions, blobOf?: () => string): AsyncGenerator<string> {
    yield* (await this.catalogues.latest(options)).idsAfter(prefix, blobOf)
  }

  /** One writer's false or lost listing must not hide another's. */
  #passOver(error: unknown, { user }: { user: string }, isLast: boolean): void {
    if (isLast || !(isBadRecord(error) || isSkepError(error, 'CHUNK_MISSING'))) throw error
    this.catalogues.scope.report(error as SkepError, { user })
  }
}
