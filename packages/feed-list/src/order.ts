/** The order of a list in a space: by time, then by key, then by the place in that key's log. */
import type { ReadOptions } from '@skep/store'
import type { Log } from '@skep/structure'
import { type Pages, selectAt } from '@skep/structure/internal'

/** What one update of a key's log has. */
export interface Stamped<T> {
  time: number
  value: T
}

/** The first `length` entries of one key. */
export interface Run<T> {
  log: Log<Stamped<T>>
  author: string
  length: number
}

/** An entry that cannot be read has no `record`. It keeps its place, at the time of the one before it. */
export interface Item<T> {
  run: Run<T>
  index: number
  time: number
  record?: Stamped<T>
}

export function inOrder<T>(a: Item<T>, b: Item<T>): number {
  const [ours, theirs] = [a.run.log.user, b.run.log.user]
  return a.time - b.time || (ours === theirs ? a.index - b.index : ours < theirs ? -1 : 1)
}

export function sizeOf<T>(runs: Iterable<Run<T>>): number {
  return [...runs].reduce((sum, { length }) => sum + length, 0)
}

/** The entry at a place in the merged list, in logarithmic reads. */
export function select<T>(runs: readonly Run<T>[], place: number, options: ReadOptions): Promise<Item<T> | undefined> {
  const lists = runs.map((run) => ({ size: run.length, at: (index: number) => itemAt(run, index, options) }))
  return selectAt(lists, place, inOrder)
}

/** How many of a run's entries come before an item. It looks at the last first, since most items are recent. */
export async function rank<T>(run: Run<T>, item: Item<T>, options: ReadOptions): Promise<number> {
  if (run.log.user === item.run.log.user) return item.index
  let [low, high] = [0, run.length]
  for (let probe = high - 1; low < high; probe = Math.floor((low + high) / 2)) {
    if (inOrder(await itemAt(run, probe, options), item) < 0) low = probe + 1
    else high = probe
  }
  return low
}

/** For each run, how many of its entries are before a place in the merged list. */
export async function splitAt<T>(runs: readonly Run<T>[], place: number, options: ReadOptions): Promise<number[]> {
  if (place === 0) return runs.map(() => 0)
  const item = await select(runs, place, options)
  return Promise.all(runs.map((run) => (item ? rank(run, item, options) : run.length)))
}

/** The items of a run from `start` to its end, or with `reverse` from just before `start` to its beginning. */
export async function* itemsOf<T>(run: Run<T>, start: number, reverse: boolean, options: ReadOptions): Pages<Item<T>> {
  const [from, to, step] = reverse ? [0, start, -1] : [start, run.length, 1]
  let next = reverse ? start - 1 : start
  let time = reverse || start === 0 || start === to ? 0 : (await itemAt(run, start, options)).time
  for await (const { index, value: record } of run.log.iterate({ ...options, from, to, reverse })) {
    for (; next !== index; next += step) yield [{ run, index: next, time: reverse ? record.time : time }]
    ;[next, time] = [next + step, record.time]
    yield [{ run, index, time, record }]
  }
  for (; next >= from && next < to; next += step) yield [{ run, index: next, time: reverse ? 0 : time }]
}

export async function itemAt<T>(run: Run<T>, index: number, options: ReadOptions): Promise<Item<T>> {
  try {
    for await (const found of run.log.iterate({ ...options, to: index + 1, reverse: true }))
      return { run, index, time: found.value.time, record: found.index === index ? found.value : undefined }
  } catch (error) {
    await run.log.scope.excuse(error, { user: run.log.user, hasOthers: true }, options)
  }
  return { run, index, time: 0 }
}
