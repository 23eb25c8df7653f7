/** Sequences of entries come in pages, none empty, since a promise for each entry would cost more than reading it. */
export type Pages<T> = AsyncGenerator<T[], void>

/** Merges sequences that are sorted by id. Each is read only as far as the result is. */
export async function* mergePages<T extends { id: string }>(sources: readonly Pages<T>[], reverse: boolean): Pages<T> {
  if (sources.length === 1) return yield* sources[0] as Pages<T>
  const compare = reverse ? (a: T, b: T): number => byId(b, a) : byId
  let open = sources.map((source) => ({ source, page: [] as T[] }))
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
}

/** The first `count` items that pass `test`. */
export async function* takePages<T>(pages: Pages<T>, count: number, test?: (item: T) => boolean): Pages<T> {
  let rest = count
  if (rest === 0) return
  for await (const page of pages) {
    const passed = test ? page.filter(test) : page
    if (passed.length >= rest) return yield passed.slice(0, rest)
    rest -= passed.length
    if (passed.length > 0) yield passed
  }
}

export async function* flatten<T>(pages: Pages<T>): AsyncGenerator<T, void> {
  for await (const page of pages) for (const item of page) yield item
}

export async function toArray<T>(pages: Pages<T>): Promise<T[]> {
  const all: T[][] = []
  for await (const page of pages) all.push(page)
  return all.flat()
}

export function byId(a: { id: string }, b: { id: string }): number {
  return a.id < b.id ? -1 : a.id > b.id ? 1 : 0
}
