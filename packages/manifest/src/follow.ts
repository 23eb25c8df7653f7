import { parseReference, splitBlob } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { FeedReader } from '@skep/feeds'
import { EpochFeedReader } from '@skep/feeds/epoch'
import { type HexInput, toHex } from '@skep/hex'
import type { ReadOptions, Store } from '@skep/store'
import type { Manifest } from './manifest.js'
import { type OpenOptions, openIfManifest } from './open.js'

/** How {@link followReference} gets past feeds and access manifests. */
export interface FollowOptions extends OpenOptions {
  /** Opens an access manifest, and resolves to the reference in it. `followProtected` in `@skep/access` supplies it. */
  unlock?(manifest: Manifest): Promise<string>
}

/** Where {@link followReference} ended, after any feeds and access manifests on the way. */
export interface Destination {
  reference: string
  /** Left out if the reference is to plain content. */
  manifest: Manifest | undefined
  /** Whether the way led through a feed, so that it may lead elsewhere tomorrow. */
  isMutable: boolean
  /** Whether it led through an access manifest. */
  isProtected: boolean
}

const MOST_HOPS = 8

/**
 * Where a reference leads: through feed manifests to their latest update, and through access manifests.
 * Swarm 0.5's feeds can be followed only in a store that has `epochValidator`.
 * @throws {@link SkepError} `NOT_FOUND` for an empty feed; `NOT_AUTHORIZED` for an access manifest without `unlock`.
 */
export async function followReference(
  store: Store,
  start: HexInput,
  options: FollowOptions = {},
): Promise<Destination> {
  const reading = { ...options, hold: undefined }
  let [reference, isMutable, isProtected] = [parseReference(start), false, false]
  for (let hops = 0; ; hops++) {
    checkLimit('count of feed and access manifests in a row', hops, MOST_HOPS)
    const manifest = await openIfManifest(store, reference, options)
    const feed = await manifest?.feed(reading)
    if (feed !== undefined) {
      reference = await (feed.type === 'epoch' ? latestOfEpochs : latestOfSequence)(store, feed, reading)
      isMutable = true
    } else if (manifest !== undefined && (await manifest.access(reading))) {
      if (options.unlock === undefined)
        throw new SkepError('NOT_AUTHORIZED', 'The content is protected.', { fix: 'Open it with @skep/access.' })
      reference = await options.unlock(manifest)
      isProtected = true
    } else return { reference, manifest, isMutable, isProtected }
  }
}

type Feed = { user: string; topic: string }

async function latestOfSequence(store: Store, feed: Feed, options: ReadOptions): Promise<string> {
  const update = await new FeedReader({ store, feed }).latest(options)
  if (update === undefined) throw emptyFeed(feed)
  return referenceOf(store, update)
}

/** What an update points at. Content that is in the update itself goes to the cache, to be read like any other. */
export async function referenceOf(store: Store, update: { reference?: string; payload: Uint8Array }): Promise<string> {
  if (update.reference !== undefined) return update.reference
  const { reference, chunks } = splitBlob(update.payload)
  await store.putMany(chunks, { hold: null })
  return reference
}

async function latestOfEpochs(store: Store, feed: Feed, options: ReadOptions): Promise<string> {
  const update = await new EpochFeedReader({ store, feed }).lookup(options)
  if (update === undefined) throw emptyFeed(feed)
  const { length } = update.data
  if (length === 32 || length === 64) return toHex(update.data)
  throw new SkepError('MALFORMED', `The latest update of the feed has ${length} bytes, so it is not a reference.`)
}

function emptyFeed({ user, topic }: Feed): SkepError {
  return new SkepError('NOT_FOUND', `The feed of ${user} with topic ${topic} has no update.`, {
    fix: 'Publish to it, or connect to a remote that has it.',
    details: { user, topic },
  })
}
