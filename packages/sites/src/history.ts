import { SkepError } from '@skep/errors'
import { createManifest, type Difference, type Manifest, openManifest } from '@skep/manifest'
import { type ReadOptions, untilAvailable } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import { isReserved, readMetadata } from './metadata.js'
import { type Site, toVersion, type Version } from './site.js'

export interface Change {
  type: 'added' | 'changed' | 'removed'
  /** With a leading slash. A folder's ends in a slash, and is listed only where it is empty or its attributes change. */
  path: string
}

export interface HistoryEntry extends Version {
  /** Since the version before. */
  changes: Change[]
  /** The checkpoints that name this version. */
  checkpoints: string[]
}

export async function readHistory(
  site: Site,
  options: ReadOptions & { from?: number; to?: number },
): Promise<HistoryEntry[]> {
  const { from = 0 } = options
  const { checkpoints } = await readMetadata((await site.snapshot(undefined, options)).manifest, options)
  const history: HistoryEntry[] = []
  let before = createManifest(site.store)
  for await (const version of site.versions({ ...options, from: from > 0 ? from - 1 : from })) {
    const after = await openManifest(site.store, version.root, options)
    const names = checkpoints.filter((checkpoint) => checkpoint.version === version.version).map(({ name }) => name)
    if (version.version >= from)
      history.push({ ...version, changes: await listChanges(before, after, options), checkpoints: names })
    before = after
  }
  return history
}

/** Each new version that changes something at or below `path`. It outlasts outages, and skips versions that are unsound. */
export async function* followChanges(
  site: Site,
  path: string,
  options: ReadOptions & { from?: number },
): AsyncGenerator<Version & { changes: Change[] }> {
  const { store, feed } = site
  if (feed === undefined)
    throw new SkepError('INVALID_ARGUMENT', `${site.url} is not a sequence feed, so it cannot be followed.`)
  const patiently = <T>(read: () => Promise<T>): Promise<T> => untilAvailable(store, read, options.signal)
  const from = options.from ?? (await patiently(() => site.length(options)))
  const folder = `/${path.split('/').filter(Boolean).join('/')}/`.replace('//', '/')
  let before = createManifest(store)
  for await (const update of feed.follow({ ...options, from: Math.max(0, from - 1) })) {
    for (const version of toVersion(update)) {
      try {
        const after = await patiently(() => openManifest(store, version.root, options))
        const all = version.version < from ? [] : await patiently(() => listChanges(before, after, options))
        const changes = all.filter((change) => `${change.path}/`.startsWith(folder))
        before = after
        if (changes.length > 0) yield { ...version, changes }
      } catch (error) {
        if (!isBadRecord(error) && (error as SkepError).code !== 'NOT_A_MANIFEST') throw error
      }
    }
  }
}

async function listChanges(before: Manifest, after: Manifest, options: ReadOptions): Promise<Change[]> {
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
