import { createFeedManifest } from '@skep/feeds'
import { collect } from '@skep/internal/async'
import { followReference, keepContent, openManifest, parseBzzUrl } from '@skep/manifest'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import { type FeedFork, type FeedParams, type FeedUpdate, type Format, Log } from '@skep/structure'
import { MOST_SKIPPED, Session, unlessUnavailable } from '@skep/structure/internal'
import { type Known, Site, type Snapshot, type Version } from './site.js'

/** A feed manifest, and the roots that its feed has led to. */
export class FeedSite extends Site {
  /** `undefined` where the reference is a root itself, or a feed of Swarm 0.5's: such a site has one version here. */
  readonly feed: Log<FeedUpdate> | undefined
  /** The feed that its manifest names. A private site's real topic is derived from that. */
  readonly named: FeedParams | undefined
  /** Whether this device writes it, and so need not ask anyone for its latest version. */
  #isWrittenHere = false

  private constructor(known: Known, reference: string, named: FeedParams | undefined) {
    super(known, reference)
    this.named = named
    this.feed = this.logOf({ decode: (update) => update })
  }

  static async open(url: string, known: Known, options: ReadOptions): Promise<FeedSite> {
    const { reference } = parseBzzUrl(url)
    const site = new FeedSite(
      known,
      reference,
      known.feeds.get(reference) ?? (await readFeed(known.scope.store, reference, options)),
    )
    site.#isWrittenHere = site.isOwn && (await site.store.holds.get(site.hold)) !== undefined
    return site
  }

  get isOwn(): boolean {
    return this.feed !== undefined && this.feed.user === this.known.self
  }

  /** The site's feed with another format, or with the key to write it. */
  logOf<T>(format: Format<T>, signer?: Signer): Log<T> | undefined {
    const { store, hold, known } = this
    return this.named && new Log({ store, feed: this.named, secret: known.secret, signer, hold }, format, known.scope)
  }

  get owner(): string | undefined {
    return this.feed?.user
  }

  async length(options: ReadOptions): Promise<number> {
    const { feed } = this
    if (feed === undefined) return 1
    if (options.local !== undefined || !this.#isWrittenHere) return feed.length(options)
    // A site that has forked is written on another device too.
    const isShared =
      Session.of(this.store).isShared.get(feed.user) ||
      (await feed.revision({ local: true }).catch(unlessUnavailable)) !== ''
    if (isShared) return feed.lengthNow(options)
    // None are here if the site has been dropped since it was opened.
    return (await feed.length({ ...options, local: true })) || feed.length(options)
  }

  /** Oldest first. */
  async *versions(options: ReadOptions & { from?: number; to?: number }): AsyncGenerator<Version> {
    const to = Math.min(options.to ?? Infinity, await this.length(options))
    if (this.feed === undefined) {
      if ((options.from ?? 0) < to) yield (await this.#version(0, true, options)) as Version
    } else for await (const { value } of this.feed.iterate({ ...options, to })) yield* toVersion(value)
  }

  async outlines(options: ReadOptions): Promise<string[]> {
    return (await collect(this.versions(options))).map(({ root }) => root)
  }

  async keepVersions(options: ReadOptions & { hold: string }): Promise<void> {
    for await (const _ of this.versions(options));
    await this.feed?.revision(options)
    // A private site's manifest names a feed that does not exist, so there is nothing to follow.
    if (this.named && this.known.secret !== undefined)
      await createFeedManifest(this.store, this.named, { hold: options.hold })
    else await keepContent(this.store, [this.reference], options)
  }

  async forks(options: ReadOptions): Promise<FeedFork[]> {
    return this.feed?.forks(options) ?? []
  }

  protected async find(wanted: number | undefined, options: ReadOptions): Promise<Snapshot | undefined> {
    if (wanted !== undefined) {
      const version = await this.#version(wanted, false, options)
      if (version !== undefined) return { ...version, manifest: await this.manifestAt(version.root, options) }
    }
    const length = wanted === undefined ? await this.length(options) : 0
    for (let number = length - 1; number >= 0 && number >= length - 1 - MOST_SKIPPED; number--) {
      try {
        const version = await this.#version(number, number === length - 1, options)
        if (version !== undefined) return { ...version, manifest: await this.manifestAt(version.root, options) }
      } catch (error) {
        if (number === 0) throw error
        await this.excuse(error, number, options)
      }
    }
    return undefined
  }

  protected async timeOf(version: number, options: ReadOptions): Promise<number | undefined> {
    return (await this.#version(version, false, options))?.timestamp
  }

  /** Where there is no update with a reference, only the latest version can be had, by following the site's URL. */
  async #version(version: number, isLatest: boolean, options: ReadOptions): Promise<Version | undefined> {
    const update = await this.feed?.get(version, options)
    if (update?.reference !== undefined) return toVersion(update)[0]
    const canFollow = this.feed === undefined ? version === 0 : update !== undefined && isLatest
    if (!canFollow) return undefined
    return { version, root: (await followReference(this.store, this.reference, options)).reference, timestamp: 0 }
  }
}

async function readFeed(store: Store, reference: string, options: ReadOptions): Promise<FeedParams | undefined> {
  const feed = await (await openManifest(store, reference, options)).feed(options)
  return feed?.type === 'sequence' ? feed : undefined
}

/** Nothing, for an update that is not a reference. */
function toVersion({ index, reference, timestamp = 0 }: FeedUpdate): Version[] {
  return reference === undefined ? [] : [{ version: index, root: reference, timestamp }]
}
