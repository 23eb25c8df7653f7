import { SkepError } from '@skep/errors'
import { type FeedParams, FeedReader, type FeedUpdate } from '@skep/feeds'
import { followReference, type Manifest, openManifest, parseBzzUrl } from '@skep/manifest'
import type { ReadOptions, Store } from '@skep/store'
import { readMetadata } from './metadata.js'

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
  readonly feed: FeedReader | undefined
  /** Whether this device writes it, and so need not ask anyone for its latest version. */
  readonly #isWrittenHere: boolean

  private constructor(store: Store, reference: string, feed: FeedReader | undefined, isWrittenHere: boolean) {
    this.store = store
    this.reference = reference
    this.feed = feed
    this.#isWrittenHere = isWrittenHere
  }

  static async open(store: Store, url: string, { self, feeds }: Known, options: ReadOptions): Promise<Site> {
    const { reference } = parseBzzUrl(url)
    const named = feeds.get(reference) ?? (await readFeed(store, reference, options))
    const feed = named && new FeedReader({ store, feed: named })
    const isOwn = feed !== undefined && feed.user === self && (await store.holds.get(siteHold(reference))) !== undefined
    return new Site(store, reference, feed, isOwn)
  }

  get url(): string {
    return `bzz://${this.reference}/`
  }

  /** Keeps the feed. The files are in a hold below it. */
  get hold(): string {
    return siteHold(this.reference)
  }

  async length(options: ReadOptions): Promise<number> {
    return (await this.feed?.length({ ...options, local: options.local ?? this.#isWrittenHere })) ?? 1
  }

  /** A version by its number, or by the name of its checkpoint, or else the latest. */
  async snapshot(wanted: string | number | undefined, options: ReadOptions): Promise<Snapshot> {
    if (typeof wanted === 'string') {
      const { checkpoints } = await readMetadata((await this.snapshot(undefined, options)).manifest, options)
      const checkpoint = checkpoints.find(({ name }) => name === wanted)
      if (checkpoint !== undefined) return this.snapshot(checkpoint.version, options)
      throw new SkepError('NOT_FOUND', `The site has no checkpoint ${JSON.stringify(wanted)}.`)
    }
    const number = wanted ?? (await this.length(options)) - 1
    const isEmpty = wanted === undefined && number < 0
    const version = isEmpty ? undefined : await this.#version(number, wanted === undefined, options)
    if (version !== undefined) return { ...version, manifest: await openManifest(this.store, version.root, options) }
    const what = wanted === undefined ? 'version' : `version ${wanted}`
    throw new SkepError('NOT_FOUND', `The site ${this.url} has no ${what}.`, {
      fix: this.store.connected ? undefined : 'If it is published elsewhere, connect to a remote that has it.',
    })
  }

  /** Oldest first. */
  async *versions(options: ReadOptions & { from?: number; to?: number }): AsyncGenerator<Version> {
    const to = Math.min(options.to ?? Infinity, await this.length(options))
    if (this.feed === undefined) {
      if ((options.from ?? 0) < to) yield (await this.#version(0, true, options)) as Version
    } else for await (const update of this.feed.iterate({ ...options, to })) yield* toVersion(update)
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

function siteHold(reference: string): string {
  return `site/${reference.slice(0, 64)}`
}

/** Nothing, for an update that is not a reference. */
export function toVersion({ index, reference, timestamp = 0 }: FeedUpdate): Version[] {
  return reference === undefined ? [] : [{ version: index, root: reference, timestamp }]
}
