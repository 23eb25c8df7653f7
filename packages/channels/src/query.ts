import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { mergePages, type Pages, readOptions } from '@skep/structure/internal'
import { typeOf } from './content.js'
import { above, boundAt, byId, checkId, parseTime, TOP } from './ids.js'
import type { ObjectData, QueryOptions } from './types.js'
import type { View } from './view.js'

/** The entries of some channels that a query asks for, in one order. `count` takes the first in that order. */
export async function* runQuery(
  views: () => Promise<View[]>,
  query: QueryOptions,
  reverse: boolean,
): Pages<ObjectData> {
  const { from, to, before, after } = query
  const count = query.count === undefined || query.count === Infinity ? Infinity : checkInteger('count', query.count)
  const starts = [
    from === undefined ? '' : boundAt(parseTime('from', from)),
    after === undefined ? '' : above(checkId('after', after)),
  ]
  const ends = [
    to === undefined ? TOP : boundAt(parseTime('to', to) + 1),
    before === undefined ? TOP : checkId('before', before),
  ]
  const [start, end] = [starts.sort()[1] as string, ends.sort()[0] as string]
  const ids = idsOf(query)
  const types: unknown[] | undefined = listOf('types', query.type, query.types)

  const options = readOptions(query)
  async function* lookUp(view: View, wanted: readonly string[]): Pages<ObjectData> {
    const inRange = wanted.filter((id) => id >= start && id < end)
    const found = await view.find(inRange, options)
    if (found.length > 0) yield reverse ? found.reverse() : found
  }
  const scanning = { ...options, expected: count === Infinity ? undefined : count }
  const sources = (await views()).map((view) =>
    ids ? lookUp(view, ids) : view.pages([{ start, end }], reverse, scanning),
  )
  let rest = count
  for await (const page of rest > 0 ? mergePages(sources, byId(reverse)) : []) {
    const passed = types ? page.filter(({ data }) => types.includes(typeOf(data))) : page
    if (passed.length >= rest) return yield passed.slice(0, rest)
    rest -= passed.length
    if (passed.length > 0) yield passed
  }
}

export function idsOf({ id, ids }: QueryOptions): string[] | undefined {
  const list = listOf('ids', id, ids)
  return list && [...new Set(list.map((each) => checkId('The id', each)))]
}

export function isDescending({ orderBy }: QueryOptions, byDefault: boolean): boolean {
  if (orderBy === undefined) return byDefault
  if (orderBy === 'ascending' || orderBy === 'descending') return orderBy === 'descending'
  throw invalidArgument('orderBy', '"ascending" or "descending"', orderBy)
}

/** Joins an option and its plural. `undefined` if neither is given, which is not the same as an empty list. */
export function listOf<T>(plural: string, one: T | undefined, many: readonly T[] | undefined): T[] | undefined {
  if (many !== undefined && !Array.isArray(many)) throw invalidArgument(plural, 'an array', many)
  return one === undefined ? many && [...many] : [one, ...(many ?? [])]
}
