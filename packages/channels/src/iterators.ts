import { invalidArgument } from '@skep/errors/internal'
import type { ReadOptions } from '@skep/store'
import { flatten, readOptions } from '@skep/structure/internal'
import { type ChannelSource, Directory, loadView, type SpaceChannelSource } from './directory.js'
import { TOP } from './ids.js'
import { runQuery } from './query.js'
import type { ChannelDifference, ChannelInfo, ObjectData, ObjectFilter } from './types.js'
import type { View } from './view.js'

/** When merging ends, and what it gives. */
export interface MergeOptions {
  /** Stops once one iterator is left, because the others have ended or have the same history from there on. */
  terminateOnSingleIterator?: boolean
  /** Whether that last iterator's first entry is still given. True by default. */
  yieldCommonHistoryElement?: boolean
  /** Gives only the entries that exactly one iterator has. */
  onlyDifferentElements?: boolean
}

/** An entry, with the iterator that it came from. */
export interface MergedObject<T = unknown> extends ObjectData<T> {
  /** The first of the iterators that have it. */
  iterIndex: number
  /** How many iterators were left when it was given. */
  activeIteratorCount: number
}

/** What an iterator of one channel reads. */
interface Origin {
  view(): Promise<View>
  filter: string
  options: ReadOptions
}

interface Cursor<T> {
  index: number
  iterator: AsyncIterator<ObjectData<T>>
  origin: Origin | undefined
  head?: ObjectData<T> | undefined
  /** Whether it now stands for other iterators too. */
  isShared: boolean
  /** For each later cursor, the id below which the two have the same entries. */
  forks: Map<Cursor<T>, string>
}

const origins = /* @__PURE__ */ new WeakMap<object, Origin>()

/** The entries of one version of one channel, newest first. */
export function singleChannelObjectIterator<T = unknown>(
  source: ChannelSource | SpaceChannelSource,
  channelInfo: ChannelInfo,
  options: ObjectFilter & ReadOptions = {},
): AsyncGenerator<ObjectData<T>, void> {
  const [target, read] = [new Directory(source).version(channelInfo), readOptions(options)]
  let loading: Promise<View> | undefined
  const view = (): Promise<View> => {
    loading ??= loadView(target, read)
    return loading
  }
  const iterator = flatten(runQuery(async () => [await view()], options, true))
  const { from, to, before, after, id, ids, type, types } = options
  origins.set(iterator, {
    view,
    options: read,
    filter: JSON.stringify([from, to, before, after, id, ids, type, types]),
  })
  return iterator as AsyncGenerator<ObjectData<T>, void>
}

/** The entries that only one of two versions of a channel has, newest first. What both have is not read. */
export async function* differencesIteratorMostCurrent<T = unknown>(
  source: ChannelSource | SpaceChannelSource,
  nextChannel: ChannelInfo,
  currentChannel: ChannelInfo,
  options: ReadOptions = {},
): AsyncGenerator<ChannelDifference<T>, void> {
  const directory = new Directory(source)
  const [next, current] = [directory.version(nextChannel), directory.version(currentChannel)]
  if (next.channel.tag !== current.channel.tag)
    throw invalidArgument('The next version', `of the ${current.channel.title}`, next.channel.title)
  const read = readOptions(options)
  const [before, after] = await Promise.all([loadView(current, read), loadView(next, read)])
  yield* flatten(before.differences(after, true, read)) as AsyncGenerator<ChannelDifference<T>, void>
}

/**
 * Merges iterators that are newest first, and gives an entry once even if several have it. Where iterators from
 * {@link singleChannelObjectIterator} reach a common history, only the first of them goes on.
 */
export async function* mergeIteratorMostCurrent<T = unknown>(
  iterators: readonly AsyncIterable<ObjectData<T>>[],
  options: MergeOptions = {},
): AsyncGenerator<MergedObject<T>, void> {
  if (typeof options !== 'object')
    throw invalidArgument('The options', 'an object such as { onlyDifferentElements }', options)
  const { terminateOnSingleIterator = false, yieldCommonHistoryElement = true, onlyDifferentElements = false } = options
  const all = iterators.map((iterable, index): Cursor<T> => {
    const iterator = iterable[Symbol.asyncIterator]()
    return { index, iterator, origin: origins.get(iterable), isShared: false, forks: new Map() }
  })
  try {
    for (let [active, moving] = [all, all]; ; ) {
      await Promise.all(moving.map(advance))
      active = active.filter(({ head }) => head !== undefined)
      const newest = active.reduce((id, { head }) => (head && head.id > id ? head.id : id), '')
      const holders = active.filter(({ head }) => head?.id === newest)
      const [first] = holders
      if (first?.head === undefined) return
      moving = await retireDuplicates(holders, newest)
      active = active.filter(({ head }) => head !== undefined)

      const isLast = terminateOnSingleIterator && active.length === 1
      const isCommon = holders.length > 1 || first.isShared
      if (!(onlyDifferentElements && isCommon) && (!isLast || yieldCommonHistoryElement))
        yield { ...first.head, iterIndex: first.index, activeIteratorCount: active.length }
      if (isLast || (onlyDifferentElements && active.every(({ isShared }) => isShared))) return
    }
  } finally {
    await Promise.allSettled(all.map(({ iterator }) => iterator.return?.()))
  }
}

async function advance<T>(cursor: Cursor<T>): Promise<void> {
  const { done, value } = await cursor.iterator.next()
  cursor.head = done ? undefined : value
}

/** Ends each cursor at the entry `id` that has only what an earlier one has from there on. Resolves to the others. */
async function retireDuplicates<T>(holders: readonly Cursor<T>[], id: string): Promise<Cursor<T>[]> {
  const kept: Cursor<T>[] = []
  for (const cursor of holders) {
    for (const earlier of kept) {
      const fork = earlier.forks.get(cursor) ?? (await findFork(earlier.origin, cursor.origin))
      earlier.forks.set(cursor, fork)
      if (id >= fork) continue
      earlier.isShared = true
      cursor.head = undefined
    }
    if (cursor.head !== undefined) kept.push(cursor)
  }
  return kept
}

/** A shared entry does not prove a shared history, since either side may have an older, backdated one. */
async function findFork(a: Origin | undefined, b: Origin | undefined): Promise<string> {
  if (a === undefined || b === undefined || a.filter !== b.filter) return ''
  for await (const [oldest] of (await a.view()).differences(await b.view(), false, a.options)) return oldest?.id ?? ''
  return TOP
}
