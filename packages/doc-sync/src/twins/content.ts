/** The plain values and the patches of a document whose twins are united. Automerge's own leave out all twins but one. */
import { Counter, ImmutableString, type Patch, type Span } from '@automerge/automerge/slim'
import { OBJECT_ID, STATE } from '../crdt/automerge.js'
import { spliceBetween } from '../crdt/text-difference.js'
import { type Container, entriesOf, isMap } from '../crdt/values.js'
import { isSame } from './likeness.js'
import { UnitedText } from './text.js'
import { isObject, type Node, type View } from './view.js'

type Path = (string | number)[]

/**
 * @param state - What Automerge hides on each map and list.
 * @param visit - Is told each object, and says whether there may be twins inside it.
 */
export function contentOf(view: View, node: Node, state: unknown, visit: (node: Node) => boolean): unknown {
  if (node.type === 'counter') return new Counter(node.value as number)
  if (node.type === 'str') return new ImmutableString(node.value as string)
  if (!isObject(node)) return node.value
  if (!visit(node) && node.members.length === 1) return view.backend.materialize(node.id, view.heads, state)
  if (node.type === 'text') return new UnitedText(view, node.members).toString()
  const entries = view.children(node).map(([prop, child]) => [prop, contentOf(view, child, state, visit)] as const)
  const content = node.type === 'list' ? entries.map(([, item]) => item) : Object.fromEntries(entries)
  return Object.defineProperties(content, { [OBJECT_ID]: { value: node.id }, [STATE]: { value: state } })
}

/** Puts the parts of `old` that have not changed into `fresh`, since views rely on their identity. */
export function reuseParts(old: unknown, fresh: Container | unknown[]): void {
  if (typeof old !== 'object' || old === null) return
  const idOf = (value: unknown): unknown => Reflect.get(Object(value), OBJECT_ID)
  const byId = new Map(Object.values(old).map((value) => [idOf(value), value]))
  for (const [prop, value] of entriesOf(fresh)) {
    const id = idOf(value)
    const former = id === undefined ? Reflect.get(old, prop) : byId.get(id)
    if (isSame(former, value)) Reflect.set(fresh, prop, former)
    else if (id !== undefined) reuseParts(former, value as Container)
  }
}

/** The patches that turn one version of an object into another. */
export function* patchesBetween(
  views: [View, View],
  [old, now]: [Node | undefined, Node],
  path: Path,
): Generator<Patch> {
  if (now.type === 'text') {
    const spans = (view: View, node: Node | undefined): Span[] =>
      node ? new UnitedText(view, node.members).spans() : []
    yield* textPatches(spans(views[0], old), spans(views[1], now), path)
    return
  }
  const [before, after] = [old ? views[0].children(old) : [], views[1].children(now)]
  const start = (node: Node): never =>
    (isObject(node) ? emptyOf(node.type) : contentOf(views[1], node, undefined, () => false)) as never
  const continues = (a: Node | undefined, b: Node): boolean =>
    a?.type === b.type && (isObject(b) || isSame(a.value, b.value))
  const formers = new Map(before)

  if (now.type === 'list') {
    const ids = (items: typeof after): string[] => items.map(([, node]) => `${node.id} ${isObject(node) || node.value}`)
    const { start: from, removed, end } = spliceBetween(ids(before), ids(after))
    const values = after.slice(from, end).map(([, node]) => start(node))
    if (removed > 0) yield { action: 'del', path: [...path, from], length: removed }
    if (values.length > 0) yield { action: 'insert', path: [...path, from], values }
    for (const [i, [, node]] of after.entries()) {
      const former = i < from ? i : i >= end ? i - end + from + removed : -1
      if (isObject(node)) yield* patchesBetween(views, [formers.get(former), node], [...path, i])
    }
    return
  }
  const kept = new Map(after)
  for (const [key] of before) if (!kept.has(key)) yield { action: 'del', path: [...path, key] }
  for (const [key, node] of after) {
    const former = continues(formers.get(key), node) ? formers.get(key) : undefined
    if (former === undefined) yield { action: 'put', path: [...path, key], value: start(node) }
    if (isObject(node)) yield* patchesBetween(views, [former, node], [...path, key])
  }
}

/** One deletion, and then what takes its place. A character whose marks have changed counts as another. */
function* textPatches(before: Span[], after: Span[], path: Path): Generator<Patch> {
  const [old, now] = [before, after].map((spans) =>
    spans.flatMap((span) => {
      const look = JSON.stringify(span.type === 'text' ? (span.marks ?? {}) : span.value, (_, v) =>
        typeof v === 'bigint' ? `${v}` : v,
      )
      return Array.from(span.type === 'text' ? span.value : '\ufffc', (text) => ({ span, text, key: text + look }))
    }),
  ) as [Character[], Character[]]
  const textOf = (characters: Character[]): string => characters.map(({ text }) => text).join('')
  const { start, removed, end } = spliceBetween(
    old.map(({ key }) => key),
    now.map(({ key }) => key),
  )
  let index = textOf(old.slice(0, start)).length
  if (removed > 0)
    yield { action: 'del', path: [...path, index], length: textOf(old.slice(start, start + removed)).length }
  for (let from = start, to = start; from < end; from = to) {
    const { span } = now[from] as Character
    while (to < end && now[to]?.span === span) to++
    const value = textOf(now.slice(from, to))
    if (span.type === 'block') yield* creation([...path, index], span.value, true)
    else yield { action: 'splice', path: [...path, index], value, ...(span.marks && { marks: span.marks }) }
    index += value.length
  }
}

interface Character {
  span: Span
  text: string
  /** The same for two characters that look the same. */
  key: string
}

function* creation(path: Path, content: unknown, inserts: boolean): Generator<Patch> {
  const type =
    typeof content === 'string' ? 'text' : Array.isArray(content) ? 'list' : isMap(content) ? 'map' : undefined
  const value = (type ? emptyOf(type) : content) as never
  yield inserts ? { action: 'insert', path, values: [value] } : { action: 'put', path, value }
  if (type === 'text') yield { action: 'splice', path: [...path, 0], value: content as string }
  else if (type)
    for (const [prop, item] of entriesOf(content as Container)) yield* creation([...path, prop], item, type === 'list')
}

export function emptyOf(type: string): string | Record<string, never> | never[] {
  if (type === 'text') return ''
  return type === 'list' ? [] : {}
}
