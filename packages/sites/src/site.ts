import { deriveKey } from '@skep/blobs'
import { isSkepError, SkepError } from '@skep/errors'
import { type HexInput, toHex } from '@skep/hex'
import { createManifest, type Manifest, openManifest } from '@skep/manifest'
import type { ReadOptions, Store } from '@skep/store'
import type { FeedFork, FeedParams, Scope, SpaceAccess } from '@skep/structure'
import { type Metadata, readMetadata } from './metadata.js'

/** One state of a site's files. */
export interface Version {
  /** From 0. In a space, it rises when an earlier version arrives from a device that was offline. */
  version: number
  /** The manifest of its files. In a space, it has them as the author saw them, without what others did meanwhile. */
  root: string
  /** When it was published, in milliseconds since 1970, to the second; 0 if that is not recorded. */
  timestamp: number
  /** In a space: the id of the account that published it. */
  author?: string
}

/** Files, in one stored manifest or put together in memory. */
export interface Contents {
  manifest: Manifest
  /** Set if the manifest joins concurrent versions: their roots, and what stands in for its metadata file. */
  merged?: { roots: string[]; metadata: Metadata }
}

export interface Snapshot extends Version, Contents {}

export interface Known {
  scope: Scope
  secret: HexInput | undefined
  space: SpaceAccess | undefined
  /** The address of the key in use. */
  self: string | undefined
  /** Feeds by the references of their manifests, for sites that may not have been stored yet. */
  feeds: Map<string, FeedParams>
}

/** What the site of one key and a site in a space have in common. */
export abstract class Site {
  readonly store: Store
  /** What its URL has. */
  readonly reference: string
  /** Keeps its list of versions. The files are in a hold below it. */
  readonly hold: string
  readonly known: Known

  protected constructor(known: Known, reference: string) {
    this.store = known.scope.store
    this.known = known
    this.reference = reference
    this.hold = `${parentHold(known)}/${reference.slice(0, 64)}`
  }

  /** The address of the only key that can change it, if there is such a key. */
  abstract get owner(): string | undefined
  abstract length(options: ReadOptions): Promise<number>
  /** The roots of all the manifests that its history compares. */
  abstract outlines(options: ReadOptions): Promise<string[]>
  /** Fetches what names the versions into `options.hold`. */
  abstract keepVersions(options: ReadOptions & { hold: string }): Promise<void>
  abstract forks(options: ReadOptions): Promise<FeedFork[]>
  /** The version with a number, or else the latest. */
  protected abstract find(version: number | undefined, options: ReadOptions): Promise<Snapshot | undefined>
  protected abstract timeOf(version: number, options: ReadOptions): Promise<number | undefined>

  get url(): string {
    return `bzz://${this.reference}/`
  }

  /** A version's files, or none. What is added to them is encrypted if the site is private. */
  async manifestAt(root: string | undefined, options: ReadOptions): Promise<Manifest> {
    const secret = this.known.space?.keyring ?? this.known.secret
    return root === undefined
      ? createManifest(this.store, { secret })
      : openManifest(this.store, root, { ...options, hold: undefined, secret })
  }

  /** A version by its number, or by the name of its checkpoint, or else the latest. */
  async snapshot(wanted: string | number | undefined, options: ReadOptions): Promise<Snapshot> {
    if (typeof wanted === 'string') {
      const { checkpoints } = await metadataOf(await this.snapshot(undefined, options), options)
      const checkpoint = checkpoints.find(({ name }) => name === wanted)
      if (checkpoint === undefined)
        throw new SkepError('NOT_FOUND', `The site has no checkpoint ${JSON.stringify(wanted)}.`)
      const { version, root } = checkpoint
      const timestamp = (await this.timeOf(version, options)) ?? 0
      return { version, root, timestamp, manifest: await this.manifestAt(root, options) }
    }
    const found = await this.find(wanted, options)
    if (found) return found
    const what = wanted === undefined ? 'version' : `version ${wanted}`
    throw new SkepError('NOT_FOUND', `The site ${this.url} has no ${what}.`, {
      fix: this.store.connected ? undefined : 'If it is published elsewhere, connect to a remote that has it.',
    })
  }

  /** Reports a version that is no website, or that nobody has, so that the reader goes on with the others. */
  async excuse(
    error: unknown,
    index: number,
    options: ReadOptions,
    user: string = this.owner ?? '',
  ): Promise<undefined> {
    const about = { user, index, hasOthers: this.known.space !== undefined }
    if (!isSkepError(error, 'NOT_A_MANIFEST')) return this.known.scope.excuse(error, about, options)
    this.known.scope.report(error, about)
  }
}

export async function metadataOf({ manifest, merged }: Contents, options: ReadOptions): Promise<Metadata> {
  return merged?.metadata ?? readMetadata(manifest, options)
}

/** The sites of each secret are listed apart, since no other can open them. */
export function parentHold({ secret, space }: Known): string {
  if (space) return `${space.hold}/site`
  return secret === undefined ? 'site' : `private-site/${toHex(deriveKey(secret, 'skep/site-hold').subarray(0, 12))}`
}
