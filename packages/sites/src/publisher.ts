import { isSkepError, SkepError } from '@skep/errors'
import { createFeedManifest } from '@skep/feeds'
import type { Manifest } from '@skep/manifest'
import { withLock } from '@skep/manifest/internal'
import type { Signer } from '@skep/secp256k1'
import { isLocalSigner } from '@skep/secp256k1/internal'
import type { ReadOptions } from '@skep/store'
import {
  type AppendOptions,
  type Draft,
  type FeedParams,
  type FeedUpdate,
  type Log,
  nextTimestamp,
} from '@skep/structure'
import { unlessUnavailable } from '@skep/structure/internal'
import type { FeedSite } from './feed-site.js'
import { mergeSite } from './merge.js'
import type { Site, Snapshot, Version } from './site.js'
import { checkQuota, filesHold, keep, prune, type QuotaConfig, takeBack } from './storage.js'

type Config = QuotaConfig & { signer?: Signer | undefined }

/** Gets a copy of the latest manifest, which is empty in a new site, and resolves to the next. */
export type Edit = (draft: Manifest, latest: Snapshot | undefined) => Promise<Manifest>

/**
 * Makes one new version, unless `edit` changes nothing. Its files are stored before the feed names them, so readers see
 * the whole old version or the whole new one. They go straight to the site's hold: what that has is not sent again.
 * @param writing - How the feed is written. Unlike `options`, it has no default timeout, which a wallet would trip.
 */
export async function publishVersion(
  site: FeedSite,
  config: Config,
  edit: Edit,
  options: ReadOptions,
  writing: AppendOptions & { afresh?: boolean },
): Promise<Version> {
  const { store } = site
  const writer = writerFor(site, config.signer)
  // A wallet's prompt must not keep other writers out, so the lock is let go while it signs.
  const isWallet = !isLocalSigner(config.signer as Signer)
  const locked = <T>(wanted: boolean, task: () => Promise<T>): Promise<T> => (wanted ? withLock(site, task) : task())
  let [result, position]: [Version | undefined, number | undefined] = [undefined, undefined]
  let isFull = false

  const build = async (index: number, isFirst: boolean): Promise<Draft[]> => {
    if (position !== undefined) throw overtaken(site)
    // A site that was deleted, or that came from another device, is made whole, as far as it can be, before it is changed.
    if (!isFirst && !(await store.holds.get(filesHold(site)))) await keep(site, options).catch(unlessUnavailable)
    position = await store.holds.position(filesHold(site))
    const latest = isFirst ? undefined : await site.snapshot(index - 1, options)
    const before = latest?.manifest ?? (await site.manifestAt(undefined, options))
    const draft = await edit(before.clone({ hold: filesHold(site) }), latest)
    const root = await draft.save(options)
    if (latest !== undefined && root === latest.root) {
      result = { version: latest.version, root, timestamp: latest.timestamp }
      return []
    }
    isFull = await checkQuota(site, before, draft, config, options)
    // The feed manifest is written with the first version, so that it goes to remotes like the rest.
    if (isFirst) await createFeedManifest(store, site.named as FeedParams, { hold: site.hold })
    result = { version: index, root, timestamp: Math.floor(nextTimestamp(latest?.timestamp) / 1000) * 1000 }
    return [{ reference: root, timestamp: result.timestamp }]
  }
  return locked(!isWallet, async () => {
    try {
      await writer.append((index, isFirst) => locked(isWallet, () => build(index, isFirst)), writing)
    } catch (error) {
      // Whatever prevents this also prevented the write, and is the error to report.
      await locked(isWallet, async () => position !== undefined && takeBack(site, position)).catch(() => {})
      throw isSkepError(error, 'CHUNK_MISSING') && result === undefined ? notHere(site, error) : error
    }
    await locked(isWallet, async () => {
      if (isWallet) await keep(site, { local: true }).catch(unlessUnavailable)
      if (isFull) await prune(site, options).catch(unlessUnavailable)
    })
    return result as Version
  })
}

/** Appends the versions that lost their numbers, and then one that has the changes of all. */
export async function resolveForks(
  site: FeedSite,
  config: Config,
  options: ReadOptions,
  writing: AppendOptions,
): Promise<number> {
  const writer = writerFor(site, config.signer)
  return withLock(site, async () => {
    // The latest that this store has heard of may be another device's, and not here.
    const latestHere = async (): Promise<Snapshot> =>
      (await site.snapshot(undefined, { ...options, local: true }).catch(unlessUnavailable)) ??
      site.snapshot(undefined, options)
    const ours = (await writer.forks(options)).length > 0 ? await latestHere() : undefined
    const manifest = ours?.manifest ?? (await site.manifestAt(undefined, options))
    const count = await writer.resolveForks(writing, {
      repeats: true,
      merge: (fork, options) => mergeSite(site, manifest, fork, options),
    })
    if (count > 0) await keep(site, options).catch(unlessUnavailable)
    return count
  })
}

export function writerFor(site: FeedSite, signer: Signer | undefined): Log<FeedUpdate> {
  const { feed, url } = site
  const writer =
    site.isOwn &&
    site.logOf({ decode: (update) => update, lingers: true, keep: (_, options) => keep(site, options) }, signer)
  if (writer) return writer
  const problem = feed === undefined ? `${url} cannot be changed.` : `Only its owner, ${feed.user}, can change ${url}.`
  throw new SkepError('NOT_AUTHORIZED', problem, { fix: 'Create a site of your own, with a signer.' })
}

export function notHere({ url }: Site, cause: SkepError): SkepError {
  return new SkepError('CHUNK_MISSING', `The site ${url} has versions that are not in this store.`, {
    fix: 'Connect to a remote that has them, or delete the site and create it again.',
    details: cause.details,
    cause,
  })
}

function overtaken({ url }: Site): SkepError {
  return new SkepError('SLOT_TAKEN', `Another device published to ${url} during this change, so it was not made.`, {
    fix: 'Make it again.',
  })
}
