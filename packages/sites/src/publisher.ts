import { isSkepError, SkepError } from '@skep/errors'
import { createFeedManifest, FeedWriter } from '@skep/feeds'
import { createManifest, type Manifest } from '@skep/manifest'
import { withLock } from '@skep/manifest/internal'
import { parseUser, type Signer } from '@skep/secp256k1'
import { isUnavailable, type ReadOptions } from '@skep/store'
import { readMetadata, writeMetadata } from './metadata.js'
import type { Site, Snapshot, Version } from './site.js'
import { checkQuota, filesHold, keep, prune, type QuotaConfig, takeBack } from './storage.js'

type Config = QuotaConfig & { signer?: Signer | undefined }

/** Gets a copy of the latest manifest, which is empty in a new site, and resolves to the next. */
export type Edit = (draft: Manifest, latest: Snapshot | undefined) => Promise<Manifest>

/**
 * Makes one new version, unless `edit` changes nothing. Its files are stored before the feed names them, so readers see
 * the whole old version or the whole new one. They go straight to the site's hold: what that has is not sent again.
 */
export async function publishVersion(site: Site, config: Config, edit: Edit, options: ReadOptions): Promise<Version> {
  const writer = writerFor(site, config.signer)
  return withLock(site, () => appendVersion(site, writer, config, edit, options))
}

/** Appends the versions that lost their numbers, and then makes the latest what it was here. */
export async function resolveForks(site: Site, config: Config, options: ReadOptions): Promise<number> {
  const writer = writerFor(site, config.signer)
  return withLock(site, async () => {
    if ((await writer.forks(options)).length === 0) return 0
    const { manifest } = await site.snapshot(undefined, { ...options, local: true })
    const count = await writer.resolveForks(options)
    await keep(site, options)
    const restore: Edit = () => renumberCheckpoints(site, manifest.clone({ hold: filesHold(site) }), options)
    await appendVersion(site, writer, config, restore, options)
    return count
  })
}

async function appendVersion(
  site: Site,
  writer: FeedWriter,
  config: Config,
  edit: Edit,
  options: ReadOptions,
): Promise<Version> {
  const { store } = site
  await makePermanent(site, options)
  const position = await store.holds.position(filesHold(site))
  let result: Version | undefined
  let isFull = false
  let isEdited = false

  const build = async (index: number): Promise<{ reference: string; timestamp: number }[]> => {
    if (isEdited) throw overtaken(site)
    isEdited = true
    const latest = index === 0 ? undefined : await site.snapshot(index - 1, options)
    const before = latest?.manifest ?? createManifest(store)
    const draft = await edit(before.clone({ hold: filesHold(site) }), latest)
    const root = await draft.save(options)
    if (latest !== undefined && root === latest.root) {
      result = { version: latest.version, root, timestamp: latest.timestamp }
      return []
    }
    if (await addsContent(before, draft, options)) isFull = await checkQuota(site, draft, config, options)
    // The feed manifest is written with the first version, so that it goes to remotes like the rest.
    if (index === 0) await createFeedManifest(store, { user: writer.user, topic: writer.topic }, { hold: site.hold })
    const seconds = Math.floor(Date.now() / 1000)
    result = { version: index, root, timestamp: seconds * 1000 }
    return [{ reference: root, timestamp: result.timestamp }]
  }
  try {
    await writer.appendWith(build, options)
  } catch (error) {
    // Whatever prevents this also prevented the write, and is the error to report.
    await takeBack(site, position).catch(() => {})
    throw error
  }
  if (isFull) await prune(site, options).catch((error) => (isUnavailable(error) ? undefined : Promise.reject(error)))
  return result as Version
}

/** A version that lost a fork comes again later, with the same root. */
async function renumberCheckpoints(site: Site, draft: Manifest, options: ReadOptions): Promise<Manifest> {
  const metadata = await readMetadata(draft, options)
  const versions: Version[] = []
  for await (const version of site.versions(options)) versions.push(version)
  const checkpoints = metadata.checkpoints.map((checkpoint) => {
    const now = versions.find(({ version, root }) => version >= checkpoint.version && root === checkpoint.root)
    return { ...checkpoint, version: now?.version ?? checkpoint.version }
  })
  await writeMetadata(draft, { ...metadata, checkpoints })
  return draft
}

/** A site that was deleted, or that came from another device, is made whole before it is changed. */
async function makePermanent(site: Site, options: ReadOptions): Promise<void> {
  if ((await site.store.holds.get(site.hold)) || (await site.length(options)) === 0) return
  try {
    await keep(site, options)
  } catch (cause) {
    if (!isSkepError(cause, 'CHUNK_MISSING')) throw cause
    // Starting again at version 0 would fork the copies that are elsewhere.
    throw new SkepError('CHUNK_MISSING', `The site ${site.url} has versions that are not in this store.`, {
      fix: 'Connect to a remote that has them, or publish under another name.',
      details: cause.details,
      cause,
    })
  }
}

function writerFor({ store, feed, hold, url }: Site, signer: Signer | undefined): FeedWriter {
  if (feed !== undefined && signer !== undefined && parseUser(signer.address) === feed.user)
    return new FeedWriter({ store, feed: { user: feed.user, topic: feed.topic }, signer, hold })
  const problem = feed === undefined ? `${url} cannot be changed.` : `Only its owner, ${feed.user}, can change ${url}.`
  throw new SkepError('NOT_AUTHORIZED', problem, { fix: 'Create a site of your own, with a signer.' })
}

/** Removing is always allowed, since that is the way back under a quota. */
async function addsContent(before: Manifest, after: Manifest, options: ReadOptions): Promise<boolean> {
  for await (const difference of before.diff(after, options)) if (difference.after?.type === 'file') return true
  return false
}

function overtaken({ url }: Site): SkepError {
  return new SkepError('SLOT_TAKEN', `Another device published to ${url} during this change, so it was not made.`, {
    fix: 'Make it again.',
  })
}
