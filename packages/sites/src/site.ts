import { deriveKey } from '@skep/blobs'
import { isSkepError, SkepError } from '@skep/errors'
import { type HexInput, toHex } from '@skep/hex'
import { createManifest, followReference, type Manifest, openManifest, parseBzzUrl } from '@skep/manifest'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import { type FeedParams, type FeedUpdate, type Format, Log, type Scope } from '@skep/structure'
import { MOST_SKIPPED, Session } from '@skep/structure/internal'
import { readMetadata } from './metadata.js'

/** One state of a site's files. */
export interface Version {
  /** From 0. */
  version: number
  /** The manifest of its files. */
  root: string
  /** When it was published, in milliseconds since 1970, to the second; 0 if that is not recorded. */
  timestamp: number
}

export interface Snapshot extends Version {
  manifest: Manifest
}

export interface Known {
  scope: Scope
  secret: HexInput | undefined
  /** The address of the key in use. */
  self: string | undefined
  /** Feeds by the references of their manifests, for sites that may not have been stored yet. */
  feeds: Map<string, FeedParams>
}

/** A feed manifest, and the roots that its feed has led to. */
export class Site {
  readonly store: Store
  /** Of the feed manifest. */
  readonly reference: string
  /** `undefined` where the reference is a root itself, or a feed of Swarm 0.5's: such a site has one version here. */
  readonly feed: Log<FeedUpdate> | undefined
  /** Keeps the feed. The files are in a hold below it. */
  readonly hold: string
  readonly known: Known
  /** The feed that its manifest names. A private site's real topic is derived from that. */
  readonly named: FeedParams | undefined
  /** Whether this device writes it, and so need not ask anyone for its latest version. */
  #isWrittenHere = false

  private constructor(known: Known, reference: string, named: FeedParams | undefined) {
    this.store = known.scope.store
    this.known = known
    this.reference = reference
    this.hold = `${parentHold(known.secret)}/${reference.slice(0, 64)}`
    this.named = named
    this.feed = this.logOf({ decode: (update) => update })
  }

  static async open(url: string, known: Known, options: ReadOptions): Promise<Site> {
    const { reference } = parseBzzUrl(url)
    const site = new Site(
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

  /** A version's files, or none. What is added to them is encrypted if the site is private. */
  async manifestAt(root: string | undefined, options: ReadOptions): Promise<Manifest> {
    const { secret } = this.known
    return root === undefined
      ? createManifest(this.store, { secret })
      : openManifest(this.store, root, { ...options, hold: undefined, secret })
  }

  get url(): string {
    return `bzz://${this.reference}/`
  }

  async length(options: ReadOptions): Promise<number> {
    const { feed } = this
    if (feed === undefined) return 1
    if (options.local !== undefined || !this.#isWrittenHere) return feed.length(options)
    const here = await feed.length({ ...options, local: true })
    // A site that has forked is written on another device too.
    const isShared = Session.of(this.store).isShared.get(feed.user) || (await feed.revision({ local: true })) !== ''
    return isShared ? feed.lengthNow(options) : here
  }

  /** A version by its number, or by the name of its checkpoint, or else the latest. */
  async snapshot(wanted: string | number | undefined, options: ReadOptions): Promise<Snapshot> {
    if (typeof wanted === 'string') {
      const { checkpoints } = await readMetadata((await this.snapshot(undefined, options)).manifest, options)
      const checkpoint = checkpoints.find(({ name }) => name === wanted)
      if (checkpoint !== undefined) {
        const timestamp = (await this.#version(checkpoint.version, false, options))?.timestamp ?? 0
        const { version, root } = checkpoint
        return { version, root, timestamp, manifest: await this.manifestAt(root, options) }
      }
      throw new SkepError('NOT_FOUND', `The site has no checkpoint ${JSON.stringify(wanted)}.`)
    }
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
    const what = wanted === undefined ? 'version' : `version ${wanted}`
    throw new SkepError('NOT_FOUND', `The site ${this.url} has no ${what}.`, {
      fix: this.store.connected ? undefined : 'If it is published elsewhere, connect to a remote that has it.',
    })
  }

  /** Reports a version that is no website, or that nobody has, so that the reader goes on with the others. */
  async excuse(error: unknown, index: number, options: ReadOptions): Promise<undefined> {
    const about = { user: this.feed?.user ?? '', index }
    if (!isSkepError(error, 'NOT_A_MANIFEST')) return this.known.scope.excuse(error, about, options)
    this.known.scope.report(error, about)
  }

  /** Oldest first. */
  async *versions(options: ReadOptions & { from?: number; to?: number }): AsyncGenerator<Version> {
    const to = Math.min(options.to ?? Infinity, await this.length(options))
    if (this.feed === undefined) {
      if ((options.from ?? 0) < to) yield (await this.#version(0, true, options)) as Version
    } else for await (const { value } of this.feed.iterate({ ...options, to })) yield* toVersion(value)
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

/** The sites of each secret are listed apart, since no other can open them. */
export function parentHold(secret: HexInput | undefined): string {
  return secret === undefined ? 'site' : `private-site/${toHex(deriveKey(secret, 'skep/site-hold').subarray(0, 12))}`
}

/** Nothing, for an update that is not a reference. */
function toVersion({ index, reference, timestamp = 0 }: FeedUpdate): Version[] {
  return reference === undefined ? [] : [{ version: index, root: reference, timestamp }]
}
