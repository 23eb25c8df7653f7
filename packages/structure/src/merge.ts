/** Reads the sorted sequences of many writers as one. */

/** A sequence in arrays, none empty, since a promise for each item would cost more than reading it. */
export type Pages<T> = AsyncGenerator<T[], void>

/** How far a merge has got in one of its sources. `rank` is that source's place among them. */
interface Cursor<T> {
  source: Pages<T>
  rank: number
  page: T[]
  at: number
}

/**
 * Merges sequences that are sorted by `compare`. Each is read only as far as the result is, and an item costs comparisons
 * in the logarithm of their number. Equal items that have been read come in one page, in the order of their sources.
 */
export async function* mergePages<T>(sources: readonly Pages<T>[], compare: (a: T, b: T) => number): Pages<T> {
  if (sources.length === 1) return yield* sources[0] as Pages<T>
  const itemOf = ({ page, at }: Cursor<T>): T => page[at] as T
  /** The cursors that have an item, with the least item last. */
  const queue: Cursor<T>[] = []
  const enqueue = (cursor: Cursor<T>): void => {
    let low = 0
    for (let high = queue.length; low < high; ) {
      const middle = (low + high) >> 1
      const other = queue[middle] as Cursor<T>
      if ((compare(itemOf(cursor), itemOf(other)) || cursor.rank - other.rank) < 0) low = middle + 1
      else high = middle
    }
    if (low === queue.length) queue.push(cursor)
    else queue.splice(low, 0, cursor)
  }

  let spent = sources.map((source, rank): Cursor<T> => ({ source, rank, page: [], at: 0 }))
  try {
    for (;;) {
      for (const [i, { value }] of (await Promise.all(spent.map(({ source }) => source.next()))).entries())
        if (value?.length) enqueue({ ...(spent[i] as Cursor<T>), page: value, at: 0 })
      if (queue.length === 0) return
      spent = []
      const ready: T[] = []
      for (let next = queue.at(-1); next !== undefined; next = queue.at(-1)) {
        // Once a page has run out, what follows it may come before any greater item.
        if (spent.length > 0 && compare(itemOf(next), ready.at(-1) as T) > 0) break
        ready.push(itemOf(next))
        queue.pop()
        if (++next.at < next.page.length) enqueue(next)
        else spent.push(next)
      }
      yield ready
    }
  } finally {
    for (const source of sources) source.return().catch(() => {})
  }
}

/** A sorted list that can be read at any place without a scan. */
export interface Ranked<T> {
  size: number
  /** `undefined` sorts last. */
  at(index: number): Promise<T | undefined>
}

/**
 * The item that would be at `index` if the lists were merged. Each round looks an equal step into every list; the step
 * that ends first is all before the item wanted, and is passed over. The reads grow with the logarithm of `index`.
 */
export async function selectAt<T>(
  lists: readonly Ranked<T>[],
  index: number,
  compare: (a: T, b: T) => number,
): Promise<T | undefined> {
  if (lists.reduce((sum, { size }) => sum + size, 0) <= index) return undefined
  const cursors = lists.map((list) => ({ list, passed: 0, probed: 0, item: undefined as T | undefined }))
  for (let rest = index + 1; ; ) {
    const open = cursors.filter(({ passed, list }) => passed < list.size)
    // A power of two, so that the lists that did not move are seldom probed again.
    const step = 2 ** Math.floor(Math.log2(Math.max(1, rest / open.length)))
    const probes = open.map(async (cursor) => {
      const end = Math.min(cursor.passed + step, cursor.list.size)
      if (cursor.probed !== end) [cursor.probed, cursor.item] = [end, await cursor.list.at(end - 1)]
    })
    await Promise.all(probes)
    const first = open.reduce((a, b) => (a.item === undefined || (b.item && compare(b.item, a.item) < 0) ? b : a))
    rest -= first.probed - first.passed
    first.passed = first.probed
    if (rest === 0) return first.item
  }
}

export async function* flatten<T>(pages: AsyncIterable<readonly T[]>): AsyncGenerator<T, void> {
  for await (const page of pages) for (const item of page) yield item
}
