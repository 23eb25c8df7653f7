/** What a permanent site keeps in the store, and how much that is. */
import { SkepError } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import { keepContent, listChunks, type Manifest } from '@skep/manifest'
import { releaseExcept } from '@skep/manifest/internal'
import { isUnavailable, type ReadOptions } from '@skep/store'
import { type Contents, metadataOf, type Site } from './site.js'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** A write would take a site beyond its quota, and no more was granted. */
    QUOTA_EXCEEDED: true
  }
}

/** A write that does not fit, as `onQuotaExceeded` is told of it. */
export interface QuotaRequest {
  url: string
  /** The bytes that the site may have, and those that it would have after the write. */
  quota: number
  needed: number
}

export interface QuotaConfig {
  /** The bytes that each site may keep, until it is granted more. 100 MB by default. */
  quota?: number
  /**
   * Asks the user. A number is the site's new quota, and `true` doubles the old one until the write fits. Anything else
   * refuses the write. Other writes to the site wait for the answer.
   */
  onQuotaExceeded?(request: QuotaRequest): number | boolean | undefined | Promise<number | boolean | undefined>
}

const DEFAULT_QUOTA = 100_000_000
const CHUNKS_PER_READ = 512

export function filesHold(site: Site): string {
  return `${site.hold}/files`
}

export async function usedBytes(site: Site): Promise<number> {
  return (await site.store.holds.get(filesHold(site)))?.bytes ?? 0
}

export async function quotaOf(site: Site, { quota = DEFAULT_QUOTA }: QuotaConfig): Promise<number> {
  const granted = await site.store.private.get(quotaKey(site))
  return Math.max(quota, granted === undefined ? 0 : Number(decodeUtf8(granted)))
}

export function forgetQuota(site: Site): Promise<void> {
  return site.store.private.delete(quotaKey(site))
}

/**
 * Refuses a saved `draft` that would not fit even without the files of old versions.
 * Resolves to whether those must go to make room.
 */
export async function checkQuota(
  site: Site,
  before: Manifest,
  draft: Manifest,
  config: QuotaConfig,
  options: ReadOptions,
): Promise<boolean> {
  if (!(await addsContent(before, draft, options))) return false
  const [used, quota] = [await usedBytes(site), await quotaOf(site, config)]
  if (used <= quota) return false
  const needed = await measure(site, await listRetained(site, { manifest: draft }, options))
  if (needed <= quota) return true

  const answer = await config.onQuotaExceeded?.({ url: site.url, quota, needed })
  const granted = answer === true ? Math.max(quota, 1) * 2 ** Math.ceil(Math.log2(needed / Math.max(quota, 1))) : answer
  if (typeof granted !== 'number' || !(granted >= needed)) {
    throw new SkepError('QUOTA_EXCEEDED', `The site would take ${needed} bytes, above its quota of ${quota}.`, {
      fix: 'Remove some files, or grant it more.',
      details: { quota, needed },
    })
  }
  await site.store.private.put(quotaKey(site), encodeUtf8(String(granted)))
  return used > granted
}

/** Lets go of the files that neither the latest version nor a checkpoint has. The history stays. */
export async function prune(site: Site, options: ReadOptions): Promise<void> {
  const { roots, outlines } = await retained(site, await site.snapshot(undefined, options), options)
  await releaseExcept(site.store, roots, { ...options, outlines, hold: filesHold(site) })
}

/** Lets go of what a failed write put in the hold after `position`. What cannot be told apart stays, until a prune. */
export async function takeBack(site: Site, position: number): Promise<void> {
  const { holds } = site.store
  if ((await site.length({ local: true })) === 0) {
    await holds.drop(site.hold)
    return
  }
  const written = new Set<string>()
  for await (const { addresses } of holds.entries(filesHold(site), { since: position }))
    for (const address of addresses) written.add(address)
  if (written.size === 0) return
  try {
    const latest = await site.snapshot(undefined, { local: true })
    for (const address of await listRetained(site, latest, { local: true })) written.delete(address)
  } catch (error) {
    if (isUnavailable(error)) return
    throw error
  }
  await holds.release(filesHold(site), [...written])
}

/** Fetches the feed, the history, the latest files and those of the checkpoints, and holds them. */
export async function keep(site: Site, given: ReadOptions): Promise<void> {
  const [{ store, hold }, options] = [site, { ...given, hold: undefined }]
  // Its hold is named without the key, so the site could be listed but never opened.
  if (site.reference.length > 64) {
    throw new SkepError('INVALID_ARGUMENT', 'An encrypted reference cannot be kept as a site.', { fix: 'Pin it.' })
  }
  const { roots, outlines } = await retained(site, await site.snapshot(undefined, options), options)
  await keepContent(store, roots, { ...options, outlines, hold: filesHold(site) })
  await store.holds.stage(hold, (staging) => site.keepVersions({ ...options, hold: staging }))
}

export function checkQuotaConfig({ quota }: QuotaConfig): void {
  if (quota !== undefined && quota !== Infinity) checkInteger('quota', quota)
}

/** Removing is always allowed, since that is the way back under a quota. */
async function addsContent(before: Manifest, after: Manifest, options: ReadOptions): Promise<boolean> {
  for await (const difference of before.diff(after, options)) if (difference.after?.type === 'file') return true
  return false
}

async function retained(
  site: Site,
  latest: Contents,
  options: ReadOptions,
): Promise<{ roots: string[]; outlines: string[] }> {
  const { checkpoints } = await metadataOf(latest, options)
  const roots = latest.merged?.roots ?? [latest.manifest.reference as string]
  return { roots: [...roots, ...checkpoints.map(({ root }) => root)], outlines: await site.outlines(options) }
}

async function listRetained(site: Site, latest: Contents, options: ReadOptions): Promise<string[]> {
  const { roots, outlines } = await retained(site, latest, options)
  const addresses = new Set<string>()
  for await (const address of listChunks(site.store, roots, { ...options, outlines })) addresses.add(address)
  return [...addresses]
}

async function measure({ store }: Site, addresses: readonly string[]): Promise<number> {
  let bytes = 0
  for (let at = 0; at < addresses.length; at += CHUNKS_PER_READ) {
    for (const chunk of await store.getMany(addresses.slice(at, at + CHUNKS_PER_READ), { local: true }))
      bytes += chunk?.data.length ?? 0
  }
  return bytes
}

function quotaKey(site: Site): string {
  return `skep/${site.hold}/quota`
}
