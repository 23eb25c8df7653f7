import { listBlobChunks } from '@skep/blobs'
import { isSkepError, type SkepError } from '@skep/errors'
import { FileSystem } from '@skep/fs'
import { type HexInput, normalizeHex } from '@skep/hex'
import { collect } from '@skep/internal/async'
import { type Documents, parseBzzUrl } from '@skep/manifest'
import { observe, type ReadOptions, type Store, untilAvailable } from '@skep/store'
import { type FeedFork, Scope, type SpaceConfig, spaceOf } from '@skep/structure'
import { readOptions, refusePrivacy } from '@skep/structure/internal'
import type { Observable } from 'rxjs'
import { type Encoding, encode, type TextEncoding, toOptions } from './encoding.js'
import { FeedSite } from './feed-site.js'
import { type Change, followChanges, type HistoryEntry, readHistory } from './history.js'
import { type Checkpoint, isReserved, METADATA_FILE, reserved } from './metadata.js'
import { type Known, metadataOf, type Version } from './site.js'
import { followSpaceChanges, readSpaceHistory } from './space/history.js'
import { SpaceSite } from './space/site.js'

/** `timeout` is how long to wait for each answer from a remote: 5,000 ms by default. */
export type SiteOptions = Omit<ReadOptions, 'hold'>

/** Which version to read. */
export interface VersionOptions extends SiteOptions {
  /** The name of a checkpoint, or the number of a version. The latest by default. */
  version?: string | number
}

/** What is at a path. */
export interface SiteStat {
  type: 'file' | 'directory'
  /** The full path. */
  name: string
  size: number
  /** How many chunks of 4096 bytes the content fills. */
  blocks: number
  /** How many of those are in this store. Counted only on request. */
  downloadedBlocks?: number
  /** In milliseconds since 1970. Where none was recorded, it is the time of the version. */
  mtime: number
}

/** What a site says about itself, as of one version. */
export interface SiteInfo extends Version, Documents {
  url: string
  /** The address of the only key that can change it. In a space there is none: all its writers can. */
  owner: string | undefined
  title?: string | undefined
  description?: string | undefined
  checkpoints: Checkpoint[]
  /** Whether it is held here. A temporary site is only cached. */
  isPermanent: boolean
}

const BLOCK_SIZE = 4096
const DEFAULT_TIMEOUT = 5000

/** The half of {@link Sites} that needs no key. */
export class SiteReader {
  /** Emits for each version that was left out, because it is no website or nobody has it. */
  readonly problems: Observable<SkepError>
  /** @internal */
  protected readonly store: Store
  /** @internal */
  protected readonly known: Known

  /** @internal */
  constructor(given: { store: Store; secret?: HexInput } | Pick<SpaceConfig, 'space'>, self: string | undefined) {
    const space = spaceOf(given)
    const config = (space ? { ...given, store: space.store } : given) as { store: Store; secret?: HexInput }
    const scope = new Scope(config)
    const secret =
      config.secret === undefined ? undefined : normalizeHex(config.secret, { name: 'The secret', length: 32 })
    this.store = config.store
    this.known = { scope, secret, space, self, feeds: new Map() }
    this.problems = scope.problems
  }

  /**
   * What is at a URL.
   * @throws {@link SkepError} `FSE-ENOENT`
   */
  async stat(url: string, options: VersionOptions & { downloadedBlocks?: boolean } = {}): Promise<SiteStat> {
    const { files, path, timestamp, reading } = await this.#find(url, options)
    const { type, size, mtime = timestamp, reference } = await files.stat(path, reading)
    const blocks = Math.ceil(size / BLOCK_SIZE)
    const stat: SiteStat = { type: type === 'directory' ? type : 'file', name: path, size, blocks, mtime }
    if (!options.downloadedBlocks) return stat
    // Listing fetches every chunk but the leaves, so whatever is absent afterwards is one of those.
    const addresses = reference === undefined ? [] : await collect(listBlobChunks(this.store, reference, reading))
    return { ...stat, downloadedBlocks: blocks - (await this.store.hasMany(addresses)).filter((has) => !has).length }
  }

  /** Rejects, and is not false, if the site itself cannot be had. */
  async exists(url: string, options: VersionOptions = {}): Promise<boolean> {
    if (isReserved(parseBzzUrl(url).path)) return false
    try {
      await this.#find(url, options)
      return true
    } catch (error) {
      if (isSkepError(error, 'FSE-ENOENT', 'FSE-ENOTDIR')) return false
      throw error
    }
  }

  /** A file's content: as UTF-8 text by default, or in another encoding. */
  readFile(url: string, options: 'binary' | (VersionOptions & { encoding: 'binary' })): Promise<ArrayBuffer>
  readFile(url: string, options?: TextEncoding | (VersionOptions & { encoding?: TextEncoding })): Promise<string>
  async readFile(
    url: string,
    given?: Encoding | (VersionOptions & { encoding?: Encoding }),
  ): Promise<string | ArrayBuffer> {
    const options = toOptions(given)
    const { files, path, reading } = await this.#find(url, options)
    return encode((await files.readFile(path, reading)).content, options.encoding)
  }

  /** The names in a folder, sorted. */
  async listFiles(url: string, options: VersionOptions = {}): Promise<string[]> {
    const { files, path, reading } = await this.#find(url, options)
    return (await files.readDir(path, reading)).children.filter((name) => path !== '/' || name !== METADATA_FILE)
  }

  /** The same as {@link listFiles}. */
  readDirectory(url: string, options: VersionOptions = {}): Promise<string[]> {
    return this.listFiles(url, options)
  }

  /** The site's settings, checkpoints and owner. */
  async getInfo(url: string, options: VersionOptions = {}): Promise<SiteInfo> {
    const { site, reading } = await this.open(url, options)
    const { manifest, merged, ...version } = await site.snapshot(options.version, reading)
    const about = { ...(await metadataOf({ manifest, merged }, reading)), ...(await manifest.documents(reading)) }
    const isPermanent = (await this.store.holds.get(site.hold)) !== undefined
    return { url: site.url, owner: site.owner, ...version, ...about, isPermanent }
  }

  /** The versions from `from` up to but not including `to`, oldest first, with what each changed. */
  async getHistory(url: string, options: SiteOptions & { from?: number; to?: number } = {}): Promise<HistoryEntry[]> {
    const { site, reading } = await this.open(url, options)
    const range = { ...reading, from: options.from, to: options.to }
    return site instanceof SpaceSite ? readSpaceHistory(site, range) : readHistory(site, range)
  }

  /**
   * Emits once for each version that changes something at or below the URL's path, whether it is made here or elsewhere.
   * It starts at version `from`, or else after the latest that it finds. It outlasts outages, and completes when this
   * or its store closes.
   */
  live(url: string, options: SiteOptions & { from?: number } = {}): Observable<Version & { changes: Change[] }> {
    return observe((signal) => this.follow(url, { ...options, signal }), options.signal)
  }

  /** {@link live} as an async iterable. End it with `signal`. */
  async *follow(
    url: string,
    options: SiteOptions & { from?: number } = {},
  ): AsyncGenerator<Version & { changes: Change[] }> {
    const { site, path, reading } = await untilAvailable(this.store, () => this.open(url, options), options.signal)
    const start = { ...reading, from: options.from }
    yield* site instanceof SpaceSite ? followSpaceChanges(site, path, start) : followChanges(site, path, start)
  }

  /** Where this store has seen different versions with one number, because the owner's key published on two devices. */
  async forks(url: string, options: SiteOptions = {}): Promise<FeedFork[]> {
    const { site, reading } = await this.open(url, options)
    return site.forks(reading)
  }

  /** Ends all following and keeping; later calls reject with `CLOSED`. What is stored stays. */
  async close(): Promise<void> {
    this.known.scope.close()
  }

  /** @internal */
  protected async open(
    url: string,
    options: SiteOptions,
  ): Promise<{ site: FeedSite | SpaceSite; path: string; reading: ReadOptions }> {
    this.known.scope.checkOpen()
    refusePrivacy(options, false)
    const reading = { ...readOptions(options), hold: undefined, timeout: options.timeout ?? DEFAULT_TIMEOUT }
    const { reference, path } = parseBzzUrl(url)
    const site = this.known.space ? new SpaceSite(this.known, reference) : await FeedSite.open(url, this.known, reading)
    return { site, path, reading }
  }

  async #find(
    url: string,
    options: VersionOptions,
  ): Promise<{ files: FileSystem; path: string; timestamp: number; reading: ReadOptions }> {
    const { site, path: given, reading } = await this.open(url, options)
    const { manifest, timestamp } = await site.snapshot(options.version, reading)
    const files = new FileSystem(manifest, { checkPermissions: false })
    const path = await files.realpath(given, reading)
    if (isReserved(path)) throw reserved()
    return { files, path, timestamp, reading }
  }
}
