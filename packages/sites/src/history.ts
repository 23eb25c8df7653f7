import { isSkepError, SkepError } from '@skep/errors'
import type { Difference, Manifest } from '@skep/manifest'
import { referenceOf } from '@skep/manifest/internal'
import { type ReadOptions, untilAvailable } from '@skep/store'
import type { FeedUpdate } from '@skep/structure'
import type { FeedSite } from './feed-site.js'
import { isReserved, readMetadata } from './metadata.js'
import type { Version } from './site.js'

/** What a version did to one path. */
export interface Change {
  type: 'added' | 'changed' | 'removed'
  /** With a leading slash. A folder's ends in a slash, and is listed only where it is empty or its attributes change. */
  path: string
}

/** A version, with what it changed. */
export interface HistoryEntry extends Version {
  /** Since the version before. */
  changes: Change[]
  /** The checkpoints that name this version. */
  checkpoints: string[]
}

export async function readHistory(
  site: FeedSite,
  options: ReadOptions & { from?: number; to?: number },
): Promise<HistoryEntry[]> {
  const { from = 0 } = options
  const { checkpoints } = await readMetadata((await site.snapshot(undefined, options)).manifest, options)
  const history: HistoryEntry[] = []
  let before = await site.manifestAt(undefined, options)
  for await (const version of site.versions({ ...options, from: from > 0 ? from - 1 : from })) {
    const after = await site
      .manifestAt(version.root, options)
      .catch((error) => site.excuse(error, version.version, options))
    if (after === undefined) continue
    const names = checkpoints.filter((checkpoint) => checkpoint.version === version.version).map(({ name }) => name)
    if (version.version >= from)
      history.push({ ...version, changes: await listChanges(before, after, options), checkpoints: names })
    before = after
  }
  return history
}

/** Each new version that changes something at or below `path`. It outlasts outages, and skips versions that are unsound. */
export async function* followChanges(
  site: FeedSite,
  path: string,
  options: ReadOptions & { from?: number },
): AsyncGenerator<Version & { changes: Change[] }> {
  const from = options.from ?? (await untilAvailable(site.store, () => site.length(options), options.signal))
  let [before, next] = [await site.manifestAt(undefined, options), 0]
  const decode = async (update: FeedUpdate, options: ReadOptions): Promise<(Version & { changes: Change[] })[]> => {
    // What a late version changed has been told as part of a later one, unless it won a fork for the latest index.
    if (update.index < next - 1) return []
    const version = {
      version: update.index,
      root: await referenceOf(site.store, update),
      timestamp: update.timestamp ?? 0,
    }
    try {
      const after = await site.manifestAt(version.root, options)
      const all = version.version < from ? [] : await listChanges(before, after, options)
      const changes = changesBelow(path, all)
      ;[before, next] = [after, update.index + 1]
      return changes.length > 0 ? [{ ...version, changes }] : []
    } catch (error) {
      if (!isSkepError(error, 'NOT_A_MANIFEST')) throw error
      return (await site.excuse(error, update.index, options)) ?? []
    }
  }
  const versions = site.logOf({ decode })
  if (versions === undefined)
    throw new SkepError('INVALID_ARGUMENT', `${site.url} is not a sequence feed, so it cannot be followed.`)
  for await (const { value } of versions.follow({ ...options, from: Math.max(0, from - 1) })) yield* value
}

/** The changes at or below a path. */
export function changesBelow(path: string, changes: readonly Change[]): Change[] {
  const folder = `/${path.split('/').filter(Boolean).join('/')}/`.replace('//', '/')
  return changes.filter((change) => `${change.path}/`.startsWith(folder))
}

export async function listChanges(before: Manifest, after: Manifest, options: ReadOptions): Promise<Change[]> {
  const changes: Change[] = []
  for await (const difference of before.diff(after, options)) {
    if (isReserved(difference.path)) continue
    const isFolder = (difference.before ?? difference.after)?.type === 'directory'
    const path = isFolder ? difference.path.slice(0, -1) : difference.path
    const type = isFolder ? await folderChange(path, difference, [before, after], options) : typeOf(difference)
    if (type !== undefined) changes.push({ type, path: `/${path}` })
  }
  return changes
}

function typeOf({ before, after }: { before?: unknown; after?: unknown }): Change['type'] {
  return before && after ? 'changed' : after ? 'added' : 'removed'
}

/** A folder's entry also comes and goes as the folder empties and fills, which is no change to the folder. */
async function folderChange(
  folder: string,
  difference: Difference,
  manifests: Manifest[],
  options: ReadOptions,
): Promise<Change['type'] | undefined> {
  const [before, after] = await Promise.all(manifests.map((manifest) => manifest.hasPrefix(folder, options)))
  const hasAttributes = [difference.before, difference.after].some(
    (entry) => (entry?.mode ?? entry?.mtime) !== undefined,
  )
  return before && after && !hasAttributes ? undefined : typeOf({ before, after })
}
