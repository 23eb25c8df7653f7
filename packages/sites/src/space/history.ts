/** The history of a site in a space. A version's changes are those that its author made. */
import { isSkepError, SkepError } from '@skep/errors'
import { type ReadOptions, untilAvailable } from '@skep/store'
import type { FeedUpdate, Writer } from '@skep/structure'
import { briefly, flatten } from '@skep/structure/internal'
import { followWriters } from '@skep/structure/internal/many-writers'
import { type Change, changesBelow, type HistoryEntry, listChanges } from '../history.js'
import { metadataOf, type Version } from '../site.js'
import type { SpaceSite } from './site.js'
import { decodeStep, type Step } from './step.js'

type Range = ReadOptions & { from?: number; to?: number }

export async function readSpaceHistory(site: SpaceSite, options: Range): Promise<HistoryEntry[]> {
  const { from = 0, to = Infinity } = options
  const { checkpoints } = await metadataOf(await site.snapshot(undefined, options), options)
  const history: HistoryEntry[] = []
  for await (const { step, version } of site.backwards(options)) {
    if (version.version < from) break
    if (version.version >= to) continue
    const changes = await changesOf(site, step, options).catch((error) =>
      site.excuse(error, step.index, options, step.user),
    )
    const names = checkpoints.filter(({ root }) => root === step.root).map(({ name }) => name)
    if (changes) history.push({ ...version, changes, checkpoints: names })
  }
  return history.reverse()
}

/** The versions from `from` on in order, and then each as it arrives, numbered as if it were the latest. */
export async function* followSpaceChanges(
  site: SpaceSite,
  path: string,
  { from = Infinity, ...options }: Range,
): AsyncGenerator<Version & { changes: Change[] }> {
  const lengths = new Map<string, number>()
  const readPast = async (options: ReadOptions): Promise<(Version & { changes: Change[] })[]> => {
    const past: (Version & { changes: Change[] })[] = []
    for await (const { step, version, lasts } of site.backwards(options)) {
      if (past.length === 0) for (const { user, index } of lasts) lengths.set(user, index + 1)
      if (version.version < from) break
      const all = await changesOf(site, step, options).catch((error) =>
        site.excuse(error, step.index, options, step.user),
      )
      past.push({ ...version, changes: changesBelow(path, all ?? []) })
    }
    return past.filter(({ changes }) => changes.length > 0).reverse()
  }
  yield* from === Infinity
    ? ((await briefly(options, readPast)) ?? (await readPast({ ...options, local: true })))
    : await untilAvailable(site.store, () => readPast(options), options.signal)

  const logs = site.logsOf({
    async decode(update: FeedUpdate, options: ReadOptions) {
      const step = decodeStep(update)
      return { step, changes: await changesOf(site, step, options).catch(asMalformed) }
    },
  })
  const stepsOf = ({ user }: Writer, options: ReadOptions) =>
    logs.of(user).log.follow({ ...options, from: lengths.get(user) ?? 0 })
  for await (const event of flatten(followWriters(logs.scope, logs.writers, stepsOf, options))) {
    if (!('value' in event)) continue
    const [{ user, member: author }, { index, value }] = [event.writer, event.value]
    lengths.set(user, Math.max(lengths.get(user) ?? 0, index + 1))
    const [{ root, timestamp }, changes] = [value.step, changesBelow(path, value.changes)]
    const version = [...lengths.values()].reduce((a, b) => a + b, -1)
    if (changes.length > 0 && (from === Infinity || version >= from))
      yield { version, root, timestamp, author, changes }
  }
}

async function changesOf(site: SpaceSite, { base, root }: Step, options: ReadOptions): Promise<Change[]> {
  return listChanges(await site.manifestAt(base, options), await site.manifestAt(root, options), options)
}

function asMalformed(cause: unknown): never {
  throw isSkepError(cause, 'NOT_A_MANIFEST') ? new SkepError('MALFORMED', cause.message, { cause }) : cause
}
