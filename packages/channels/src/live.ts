import { collect } from '@skep/internal/async'
import { observe, type ReadOptions, untilAvailable } from '@skep/store'
import type { Writer } from '@skep/structure'
import { briefly, readOptions, unlessUnavailable, whenClosed } from '@skep/structure/internal'
import { followWriters } from '@skep/structure/internal/many-writers'
import type { Snapshot } from '@skep/tree/signed'
import { defer, distinct, finalize, mergeAll, mergeMap, type Observable, startWith, takeUntil } from 'rxjs'
import { type Directory, loadView, type Target } from './directory.js'
import { boundAt, TOP } from './ids.js'
import type { ChannelSelection, ChannelUpdate } from './types.js'
import { View } from './view.js'

/** What was so when the caller began to listen. */
interface Start {
  time: number
  /** By channel tag and author, the version before the first post that this store has made since. */
  heads: Map<string, number>
}

/** The updates of the selected channels, including any that match and are registered later. */
export function observeChannels(
  directory: Directory,
  selection: ChannelSelection,
  defaultOwner: string | null | undefined,
): Observable<ChannelUpdate> {
  const { registry, context } = directory
  return defer(() => {
    const start: Start = { time: Date.now(), heads: new Map() }
    const noting = registry.posting.subscribe(({ tag, author, version }) => {
      if (!start.heads.has(tag + author)) start.heads.set(tag + author, version)
    })
    const select = async function* (): AsyncGenerator<Target[]> {
      yield directory.select(selection, defaultOwner)
    }
    const { names } = context
    const isOpenEnded = [
      selection.channelId,
      selection.channelIds,
      selection.channelInfo,
      selection.channelInfos,
    ].every((option) => option === undefined)
    const selected = registry.changed.pipe(
      startWith(''),
      mergeMap(() => observe(select, selection.signal)),
    )
    // A space's list of channels is followed, so it need not be read first.
    async function* listed(signal: AbortSignal): AsyncGenerator<Target[]> {
      for await (const channelId of names?.follow({ ...readOptions(selection), signal }) ?? [])
        yield directory.select({ ...selection, channelId }, null)
    }
    return (names && isOpenEnded ? observe(listed, selection.signal) : selected).pipe(
      mergeAll(),
      distinct(({ channel }) => channel.tag),
      mergeMap((target) =>
        observe((signal) => followChannel(target, start, { ...readOptions(selection), signal }), selection.signal),
      ),
      takeUntil(whenClosed(context.scope)),
      finalize(() => noting.unsubscribe()),
    )
  })
}

async function* followChannel(target: Target, start: Start, options: ReadOptions): AsyncGenerator<ChannelUpdate> {
  const patiently = <T>(read: () => Promise<T>): Promise<T> =>
    untilAvailable(target.channel.context.store, read, options.signal)
  let { view, added } = await patiently(async () =>
    target.info ? { view: await loadView(target, options), added: [] } : findStart(target, start, options),
  )
  if (added.length > 0) yield { info: view.info, added, removed: [] }

  const { channel, info } = target
  let { roster } = view
  const listed = target.writers ?? ((await channel.registry.get(channel.tag)) ? undefined : info?.writers)
  const writers = channel.writers(listed, roster, (next) => {
    roster = next
  })
  const snapshots = new Map(view.snapshots)
  const versionsOf = (writer: Writer, options: ReadOptions): AsyncIterable<Snapshot | undefined> => {
    const { user, cut = Infinity, revision } = writer
    // A pinned log has nothing to catch up with, however short it has become.
    const least = revision === undefined ? cut : 0
    return channel
      .entriesOf(user)
      .track((next, read) => fetchNews(snapshots.get(user), next, least, read), { ...options, cut })
  }

  for await (const events of followWriters(channel.scope, writers, versionsOf, options)) {
    for (const event of events) if ('writer' in event && event.value) snapshots.set(event.writer.user, event.value)
    for (const user of snapshots.keys()) if (!roster.members.has(user)) snapshots.delete(user)
    const next = new View(channel, roster, new Map(snapshots))
    const differences = (await patiently(() => collect(view.differences(next, false, options)))).flat()
    const [before, after] = [view.info, next.info]
    view = next
    const side = (isNew: boolean): ChannelUpdate['added'] =>
      differences.filter((object) => object.isNew === isNew).map(({ isNew: _, ...object }) => object)
    if (differences.length > 0 || `${before.writers}/${before.maxSize}` !== `${after.writers}/${after.maxSize}`)
      yield { info: after, added: side(true), removed: side(false) }
  }
}

/**
 * Fetches the nodes that a writer's next version adds, so that only that writer waits if they cannot be had.
 * Resolves to `undefined` while this store is behind the version that following began with.
 */
async function fetchNews(
  known: Snapshot | undefined,
  next: Snapshot,
  cut: number,
  options: ReadOptions,
): Promise<Snapshot | undefined> {
  if (known && next.version < Math.min(known.version, cut)) return undefined
  const drain = async (items: AsyncIterable<unknown>): Promise<void> => {
    for await (const _ of items);
  }
  // The tree that is missing may be the earlier one.
  const isCompared = known && (await drain(known.diff(next, options)).then(() => true, unlessUnavailable))
  if (!isCompared) await drain(next.pages(options))
  return next
}

/** The version to follow from, and the entries in it that were posted elsewhere while it was being looked up. */
async function findStart(
  target: Target,
  { time, heads }: Start,
  options: ReadOptions,
): Promise<{ view: View; added: ChannelUpdate['added'] }> {
  const { channel } = target
  const here = await loadView(target, { ...options, local: true }).catch(unlessUnavailable)
  const latest =
    (await briefly(options, (options) => loadView(target, options))) ?? here ?? (await loadView(target, options))

  const versions = [...latest.snapshots].map(
    ([writer, { version }]) => [writer, Math.min(version, heads.get(channel.tag + writer) ?? version)] as const,
  )
  const view = await View.load(channel, latest.roster, options, new Map(versions))
  const recent = async (of: View | undefined): Promise<ChannelUpdate['added']> =>
    of ? (await collect(of.pages([{ start: boundAt(time), end: TOP }], false, options))).flat() : []
  const known = new Set((await recent(here)).map(({ id }) => id))
  return { view, added: (await recent(view)).filter(({ id }) => !known.has(id)) }
}
