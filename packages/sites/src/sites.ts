import { deriveKey, type Redundancy } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { checkLimit, invalidArgument, refuseOptions } from '@skep/errors/internal'
import { createFeedManifest, feedTopic } from '@skep/feeds'
import { FileSystem } from '@skep/fs'
import { type ByteSource, fromHex, type HexInput, randomBytes, toHex } from '@skep/hex'
import { createManifest, type Manifest, type NewFile, parseBzzUrl } from '@skep/manifest'
import { withLock } from '@skep/manifest/internal'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import type { Format, SpaceAccess } from '@skep/structure'
import { checkSigner, checkText, Keeping } from '@skep/structure/internal'
import { decode, type Encoding, toOptions } from './encoding.js'
import { type Checkpoint, isReserved, METADATA_FILE, readMetadata, reserved, writeMetadata } from './metadata.js'
import { type Edit, publishVersion, resolveForks, writerFor } from './publisher.js'
import { type SiteOptions, SiteReader } from './reader.js'
import { applyDocuments, applySettings, type SiteSettings, sameDocuments, withSettings } from './settings.js'
import { parentHold, type Snapshot, type Version } from './site.js'
import { listSpaceSites } from './space/directory.js'
import { publishInSpace } from './space/publisher.js'
import { SpaceSite } from './space/site.js'
import { checkQuotaConfig, forgetQuota, keep, prune, type QuotaConfig, quotaOf, usedBytes } from './storage.js'

/** The store that sites are in, and the key that owns those made here. */
export interface SitesConfig extends QuotaConfig {
  store: Store
  /** Owns the sites that are created. Reading needs none. */
  signer?: Signer
  /** 32 bytes that make every site private: relays see neither its versions nor its files, and only this opens it. */
  secret?: HexInput
}

/** The sites of a space. All its writers can change each, and only its members can read them. */
export interface SpaceSitesConfig extends QuotaConfig {
  space: SpaceAccess
}

/** A new site's name and settings. */
export interface CreateSiteOptions extends SiteSettings, SiteOptions {
  /** With a name, the URL depends only on that and the key, so {@link Sites.urlOf} finds it again. */
  name?: string
}

/** The settings of a version that replaces all the files. */
export interface PublishOptions extends SiteSettings, SiteOptions {
  /** Erasure-codes the files, as Bee does at that level. */
  redundancy?: Redundancy
  /** Called with the number of content bytes that are done. */
  onProgress?(bytes: number): void
}

/** A site's next version. Its hold also has the earlier ones, so it is for {@link Sites.prune} to let go of anything. */
export type SiteFiles = Omit<FileSystem, 'compact' | 'drop'>

const LONGEST_CHECKPOINT_NAME = 256

/**
 * Versioned files behind `bzz://` URLs. A site is an ordinary Swarm website: a feed manifest, whose feed leads to a
 * mantaray root. Each write makes one version. It holds nothing open unless a site is followed or kept offline.
 *
 * In a space, a URL names the site only among its members. Of concurrent changes to one file, the later counts.
 *
 * @example
 * ```ts
 * const sites = await Sites.open({ store, signer })
 * const url = await sites.createSite({ name: 'blog' })
 * await sites.writeFile(`${url}index.html`, '<h1>Hello</h1>')
 * ```
 */
export class Sites extends SiteReader {
  readonly #config: QuotaConfig & Pick<SitesConfig, 'signer'>
  /** By reference, the sites that are kept offline. */
  readonly #keeping = new Keeping()

  constructor(config: SitesConfig | SpaceSitesConfig) {
    const { signer } = (config ?? {}) as SitesConfig
    super(config, signer && checkSigner(signer))
    refuseOptions(config, ['name'], 'Give it to createSite or urlOf.')
    checkQuotaConfig(config)
    this.#config = config
  }

  /** A set of sites. Each is opened when it is first used. */
  static async open(config: SitesConfig | SpaceSitesConfig): Promise<Sites> {
    return new Sites(config)
  }

  /**
   * Makes a permanent site, and resolves to its URL, which ends in a slash.
   * @throws {@link SkepError} `ALREADY_EXISTS` if the signer has a site of that name. The name of a deleted one is free.
   */
  async createSite(options: CreateSiteOptions = {}): Promise<string> {
    const url = await this.#urlOf(options.name === undefined ? randomBytes(32) : feedTopic({ name: options.name }))
    // No remote can have a feed whose topic was made up just now.
    const local = options.name === undefined || options.local
    await this.#publish(url, { ...options, local, afresh: true }, async (draft, latest, reading) => {
      if (latest !== undefined)
        throw new SkepError('ALREADY_EXISTS', `There is already a site "${options.name}", at ${url}.`)
      await applySettings(draft, { ...options, index: options.index ?? 'index.html' }, reading)
      return draft
    })
    return url
  }

  /** The same as {@link createSite}. */
  createArchive(options: CreateSiteOptions = {}): Promise<string> {
    return this.createSite(options)
  }

  /** The URL that a site of this name has or will have, for `owner` or else the signer. */
  urlOf(name: string, owner?: string): Promise<string> {
    return this.#urlOf(feedTopic({ name }), owner)
  }

  /** The URLs of the permanent sites, or of all the sites of the space. */
  async listSites(options: SiteOptions = {}): Promise<string[]> {
    if (this.known.space) return listSpaceSites(this.known, options)
    const parent = parentHold(this.known)
    const names = (await this.store.holds.list(parent)).map(({ name }) => name.slice(parent.length + 1))
    return names.filter((name) => /^[0-9a-f]{64}$/.test(name)).map((hex) => `bzz://${hex}/`)
  }

  /** Makes a site temporary: it can be read until the cache lets it go. Copies elsewhere stay, and its name is free again. */
  async drop(url: string): Promise<void> {
    const { site } = await this.open(url, { local: true })
    this.#keeping.stop(site.reference)
    await withLock(site, async () => {
      if (site instanceof SpaceSite) await site.logs.drop()
      else if (site.isOwn) return writerFor(site, this.#config.signer).drop()
      await this.store.holds.drop(site.hold)
    })
    await forgetQuota(site)
  }

  /** {@link drop}, under Dat's name. */
  deleteSite(url: string): Promise<void> {
    return this.drop(url)
  }

  /** {@link drop}, under Dat's other name. */
  deleteArchive(url: string): Promise<void> {
    return this.drop(url)
  }

  /** {@link keepSite}, and again after each new version, until `signal` aborts, the site is dropped or this is closed. */
  async keepOffline(url: string, options: SiteOptions = {}): Promise<void> {
    const { site, reading } = await this.open(url, options)
    const fetchAll = (options: ReadOptions): Promise<void> => withLock(site, () => keep(site, options))
    const format: Format<void> = {
      decode: () => {},
      keep: async ({ to }, options) => (to > 0 ? fetchAll(options) : undefined),
    }
    const log = site instanceof SpaceSite ? site.logsOf(format) : site.logOf(format)
    const keepAll = (options: ReadOptions): Promise<void> => log?.keepOffline(options) ?? fetchAll(options)
    await this.#keeping.start(this.known.scope, { ...reading, signal: options.signal }, keepAll, site.reference)
  }

  /** Makes anyone's site permanent, by fetching its history, its latest files and its checkpoints. Call it again to catch up. */
  async keepSite(url: string, options: SiteOptions = {}): Promise<void> {
    const { site, reading } = await this.open(url, options)
    await withLock(site, () => keep(site, { ...reading, local: reading.local ?? false }))
  }

  /** Lets go of the files that neither the latest version nor a checkpoint has. A site at its quota does this by itself. */
  async prune(url: string, options: SiteOptions = {}): Promise<void> {
    const { site, reading } = await this.open(url, options)
    await withLock(site, () => prune(site, reading))
  }

  /** The bytes that a site's files take in this store, and those that they may. */
  async getUsage(url: string): Promise<{ used: number; quota: number }> {
    const { site } = await this.open(url, { local: true })
    return { used: await usedBytes(site), quota: await quotaOf(site, this.#config) }
  }

  /**
   * Makes a file, or replaces its content. Its folder must exist.
   * @throws {@link SkepError} `NOT_AUTHORIZED`, `QUOTA_EXCEEDED`, `FSE-ENOENT` or `FSE-EISDIR`
   */
  async writeFile(
    url: string,
    data: ByteSource,
    given?: Encoding | (SiteOptions & { encoding?: Encoding }),
  ): Promise<void> {
    const options = toOptions(given)
    const content = decode(data, options.encoding)
    await this.#change(url, options, (files, path, reading) => files.writeFile(path, content, reading))
  }

  /**
   * Makes an empty folder. Its parent must exist.
   * @throws {@link SkepError} `NOT_AUTHORIZED`, `FSE-EXISTS` or `FSE-ENOENT`
   */
  async createDirectory(url: string, options: SiteOptions = {}): Promise<void> {
    await this.#change(url, options, (files, path, reading) => files.createDir(path, undefined, reading))
  }

  /** Removes a file. Earlier versions still have it. */
  async deleteFile(url: string, options: SiteOptions = {}): Promise<void> {
    await this.#change(url, options, (files, path, reading) => files.unlink(path, reading))
  }

  /** The folder must be empty, unless `recursive` is set. */
  async deleteDirectory(url: string, options: SiteOptions & { recursive?: boolean } = {}): Promise<void> {
    const { recursive } = options
    await this.#change(url, options, (files, path, reading) => files.rmdir(path, { ...reading, recursive }))
  }

  /** Publishes all that `work` does to `files` as one version, or nothing if it fails. Other writes to the site wait. */
  change(url: string, work: (files: SiteFiles) => Promise<unknown>, options: SiteOptions = {}): Promise<Version> {
    return this.#change(url, options, (files) => work(files))
  }

  /**
   * Replaces all the files in one version, and creates the site if it has none yet. Only what differs is added to the
   * store. `readFolder` in `@skep/fs/node` gives the files of a folder.
   */
  publish(
    url: string,
    files: Iterable<NewFile> | AsyncIterable<NewFile>,
    options: PublishOptions = {},
  ): Promise<Version> {
    return this.#publish(url, options, async (old, latest, reading) => {
      const draft = createManifest(this.store, { ...old.blobOptions, redundancy: options.redundancy })
      const { title, description } = options
      // With no metadata, and the documents last, the root is the one that Bee gives for the same files.
      if ((title ?? description ?? (await old.get(METADATA_FILE, reading))) !== undefined)
        await writeMetadata(draft, withSettings(await readMetadata(old, reading), options))
      await draft.addFiles(withoutReserved(files), { ...reading, onProgress: options.onProgress })
      await applyDocuments(draft, latest ? await old.documents(reading) : { index: 'index.html' }, options, reading)
      // The shape of a trie depends a little on its past, so equal files need not give an equal root.
      const isSame = (await old.diff(draft, reading).next()).done && (await sameDocuments(old, draft, reading))
      return isSame ? old : draft
    })
  }

  /** Changes the settings that are given. */
  configure(url: string, settings: SiteSettings & SiteOptions): Promise<Version> {
    return this.#publish(url, settings, async (draft, _, reading) => {
      await applySettings(draft, settings, reading)
      return draft
    })
  }

  /**
   * Names the latest version, whose files are then kept for good. The name is recorded in a version of its own.
   * @throws {@link SkepError} `ALREADY_EXISTS`: a name is never used twice.
   */
  async writeCheckpoint(url: string, name: string, options: SiteOptions = {}): Promise<Checkpoint> {
    if (typeof name !== 'string' || name === '') throw invalidArgument("The checkpoint's name", 'text', name)
    checkLimit("length of a checkpoint's name", name.length, LONGEST_CHECKPOINT_NAME)
    let checkpoint: Checkpoint | undefined
    await this.#publish(url, options, async (draft, latest, reading) => {
      const metadata = await readMetadata(draft, reading)
      if (latest === undefined) throw new SkepError('NOT_FOUND', `The site ${url} has no version to name.`)
      if (metadata.checkpoints.some((known) => known.name === name))
        throw new SkepError('ALREADY_EXISTS', `The site has a checkpoint ${JSON.stringify(name)} already.`)
      checkpoint = { name, version: latest.version, root: latest.root }
      await writeMetadata(draft, { ...metadata, checkpoints: [...metadata.checkpoints, checkpoint] })
      return draft
    })
    return checkpoint as Checkpoint
  }

  /**
   * The way to go on after one key has published on several devices. The history keeps the versions of all, and the
   * latest has the files that each changed; where several changed one, this device wins. Any of them may call it.
   * Resolves to how many forks there were.
   */
  async resolveForks(url: string, options: SiteOptions = {}): Promise<number> {
    const { site, reading } = await this.open(url, options)
    if (site instanceof SpaceSite) return site.logs.own().log.resolveForks(options)
    return resolveForks(site, this.#config, reading, options)
  }

  async #urlOf(topic: string | Uint8Array, user = this.#config.signer?.address): Promise<string> {
    const { secret, space } = this.known
    if (space) {
      refuseOptions({ owner: user }, ['owner'], 'A site in a space belongs to all its writers.')
      return `bzz://${toHex(deriveKey(space.keyring.locator, 'skep/site', fromHex(topic)))}/`
    }
    if (user === undefined)
      throw new SkepError('NOT_AUTHORIZED', 'A site needs an owner.', { fix: 'Give Sites a signer.' })
    // The manifest is public, so a private site's names a topic that says nothing of its name.
    const feed = {
      user,
      topic: secret === undefined ? topic : deriveKey(secret, 'skep/site', fromHex(topic)),
      name: 'skep/site',
    }
    const reference = await createFeedManifest(this.store, feed, { hold: null })
    this.known.feeds.set(reference, feed)
    return `bzz://${reference}/`
  }

  async #change(
    url: string,
    options: SiteOptions,
    work: (files: FileSystem, path: string, reading: ReadOptions) => Promise<unknown>,
  ): Promise<Version> {
    const { path } = parseBzzUrl(url)
    if (isReserved(path)) throw reserved()
    return this.#publish(url, options, async (draft, _, reading) => {
      const files = new FileSystem(draft, { autosave: false, checkPermissions: false })
      await work(files, path, reading)
      await files.save(reading)
      for await (const difference of draft.diff(files.manifest, reading))
        if (isReserved(difference.path)) throw reserved()
      return files.manifest
    })
  }

  async #publish(
    url: string,
    options: SiteOptions & { afresh?: boolean },
    edit: (draft: Manifest, latest: Snapshot | undefined, reading: ReadOptions) => Promise<Manifest>,
  ): Promise<Version> {
    const { site, reading } = await this.open(url, options)
    const change: Edit = (draft, latest) => edit(draft, latest, reading)
    return site instanceof SpaceSite
      ? publishInSpace(site, this.#config, change, reading, options)
      : publishVersion(site, this.#config, change, reading, options)
  }
}

async function* withoutReserved(files: Iterable<NewFile> | AsyncIterable<NewFile>): AsyncGenerator<NewFile> {
  for await (const file of files) {
    if (isReserved(file.path)) throw reserved()
    if ('content' in file) checkText(file.content, file.path)
    yield file
  }
}
