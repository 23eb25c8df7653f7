import { withDeadline } from '@skep/internal/async'
import { observe, type ReadOptions, untilAvailable } from '@skep/store'
import {
  defer,
  distinct,
  endWith,
  finalize,
  ignoreElements,
  mergeAll,
  mergeMap,
  type Observable,
  startWith,
  takeUntil,
} from 'rxjs'
import { ifAvailable, readOptions } from './channel.js'
import { type Directory, loadView, type Target } from './directory.js'
import { boundAt } from './ids.js'
import { toArray } from './sequences.js'
import type { ChannelSelection, ChannelUpdate } from './types.js'
import { View } from './view.js'
import { Watcher } from './watcher.js'

/** What was so when the caller began to listen. */
interface Start {
  time: number
  /** By channel tag and author, the version before the first post that this store has made since. */
  heads: Map<string, number>
}

/** How long to look for the latest version before following from the one that is here. */
const LOOKUP_TIMEOUT = 2000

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
    return registry.changed.pipe(
      startWith(''),
      mergeMap(() => observe(select, selection.signal)),
      mergeAll(),
      distinct(({ channel }) => channel.tag),
      mergeMap((target) =>
        observe((signal) => followChannel(target, start, { ...readOptions(selection), signal }), selection.signal),
      ),
      takeUntil(context.store.additions.pipe(ignoreElements(), endWith(true))),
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

  const { channel, info, writers } = target
  const watcher = new Watcher(
    view,
    writers ?? ((await channel.registry.get(channel.tag)) ? undefined : info?.writers),
    options,
  )
  try {
    for (;;) {
      await watcher.changed()
      const { next, differences } = await patiently(async () => {
        const next = await watcher.view()
        return { next, differences: await toArray(view.differences(next, false, options)) }
      })
      const [before, after] = [view.info, next.info]
      view = next
      const hasChanged =
        differences.length > 0 || `${before.writers}/${before.maxSize}` !== `${after.writers}/${after.maxSize}`
      const side = (isNew: boolean): ChannelUpdate['added'] =>
        differences.filter((object) => object.isNew === isNew).map(({ isNew: _, ...object }) => object)
      if (hasChanged) yield { info: after, added: side(true), removed: side(false) }
    }
  } finally {
    watcher.close()
  }
}

/** The version to follow from, and the entries in it that were posted elsewhere while it was being looked up. */
async function findStart(
  target: Target,
  { time, heads }: Start,
  options: ReadOptions,
): Promise<{ view: View; added: ChannelUpdate['added'] }> {
  const { channel } = target
  const here = await ifAvailable(loadView(target, { ...options, local: true }))
  const lookUp = withDeadline('the latest version', { ...options, timeout: LOOKUP_TIMEOUT }, (signal) =>
    loadView(target, { ...options, signal }),
  )
  const latest = (await ifAvailable(lookUp)) ?? here ?? (await loadView(target, options))

  const versions = [...latest.snapshots].map(
    ([writer, { version }]) => [writer, Math.min(version, heads.get(channel.tag + writer) ?? version)] as const,
  )
  const view = await View.load(channel, latest.roster, options, new Map(versions))
  const recent = async (of: View | undefined): Promise<ChannelUpdate['added']> =>
    of ? toArray(of.pages({ start: boundAt(time), reverse: false }, options)) : []
  const known = new Set((await recent(here)).map(({ id }) => id))
  return { view, added: (await recent(view)).filter(({ id }) => !known.has(id)) }
}
