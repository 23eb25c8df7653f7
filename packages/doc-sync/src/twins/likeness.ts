/** Comparing the content of initial documents, to tell which of their items stand for the same thing. */
import { type Container, isMap, isSame } from '../crdt/values.js'
import type { Origins } from './origins.js'

/**
 * Pairs the items that twin lists began with: equal ones first, and then objects that may be two versions of one.
 * @returns For the id of each item that has a twin, the ids of all of them.
 */
export function matchItems(lists: readonly string[], origins: Origins): Map<string, string[]> {
  const groups: { content: unknown; ids: string[] }[] = []
  for (const list of lists) {
    const original = origins.originalOf(list)
    if (original === undefined) continue
    const free = new Set(groups)
    let items = (original.materialize(list) as unknown[]).map((content, i) => ({
      content,
      ids: [original.getAll(list, i)[0]?.at(-1) as string],
    }))
    for (const matches of [isSame, couldBeVersions]) {
      items = items.filter(({ content, ids }) => {
        const group = [...free].find((each) => matches(each.content, content))
        group?.ids.push(...ids)
        return group === undefined || !free.delete(group)
      })
    }
    groups.push(...items)
  }
  return new Map(groups.flatMap(({ ids }) => (ids.length > 1 ? ids.map((id) => [id, ids] as const) : [])))
}

/** Lists, or maps that agree on every plain value that both have. */
function couldBeVersions(a: unknown, b: unknown): boolean {
  if (Array.isArray(a)) return Array.isArray(b)
  if (!isMap(a) || !isMap(b)) return false
  const agrees = (key: string, other: Container): boolean =>
    isSame(a[key], other[key]) || couldBeVersions(a[key], other[key])
  const common = Object.keys(a).filter((key) => Object.hasOwn(b, key))
  return common.length > 0 && common.every((key) => agrees(key, b))
}
