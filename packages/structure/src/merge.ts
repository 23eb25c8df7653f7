/** Reads the sorted sequences of many writers as one. */

/** A sequence in arrays, none empty, since a promise for each item would cost more than reading it. */
export type Pages<T> = AsyncGenerator<T[], void>

/** Merges sequences that are sorted by `compare`. Each is read only as far as the result is. */
export async function* mergePages<T>(sources: readonly Pages<T>[], compare: (a: T, b: T) => number): Pages<T> {
  if (sources.length === 1) return yield* sources[0] as Pages<T>
  let open = sources.map((source) => ({ source, page: [] as T[] }))
  try {
    for (;;) {
      const spent = open.filter(({ page }) => page.length === 0)
      for (const [i, { value }] of (await Promise.all(spent.map(({ source }) => source.next()))).entries())
        if (value) (spent[i] as (typeof open)[number]).page = value
      open = open.filter(({ page }) => page.length > 0)
      // Nothing that is yet to be read can come before the first of the pages' ends.
      const [end] = open.map(({ page }) => page.at(-1) as T).sort(compare)
      if (end === undefined) return
      const ready = open.flatMap(({ page }) => {
        const beyond = page.findIndex((item) => compare(item, end) > 0)
        return page.splice(0, beyond < 0 ? page.length : beyond)
      })
      yield ready.sort(compare)
    }
  } finally {
    for (const { source } of open) source.return().catch(() => {})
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

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = []
  for await (const item of items) all.push(item)
  return all
}
