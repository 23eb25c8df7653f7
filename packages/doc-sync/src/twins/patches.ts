/** The patches of a document whose twins are united. Automerge's own leave out all twins but one. */
import type { Patch, Prop, Span } from '@automerge/automerge/slim'
import { spanPatches } from '../crdt/span-patches.js'
import { spliceBetween } from '../crdt/text-difference.js'
import { emptyOf, isSame } from '../crdt/values.js'
import { contentOf } from './content.js'
import { UnitedText } from './text.js'
import { isObject, type Node, type View } from './view.js'

/** The patches that turn one version of an object into another. */
export function* patchesBetween(
  views: [View, View],
  [old, now]: [Node | undefined, Node],
  path: Prop[],
): Generator<Patch> {
  if (now.type === 'text') {
    yield* textPatches(views, [old, now], path)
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

function* textPatches(
  [before, after]: [View, View],
  [old, now]: [Node | undefined, Node],
  path: Prop[],
): Generator<Patch> {
  const { backend } = after
  const [id = ''] = now.members
  if (now.members.length === 1 && old?.members.join() === id) {
    const [from, to] = [before.heads ?? backend.getHeads(), after.heads ?? backend.getHeads()]
    const depth = backend.objInfo(id).path?.length
    // Automerge knows just what was typed, but has no patches for a text that it does not show itself.
    const shown = depth === undefined ? [] : backend.diffPath(id, from, to)
    if (shown.length > 0) {
      for (const patch of shown) yield { ...patch, path: [...path, ...patch.path.slice(depth)] }
      return
    }
  }
  const spans = (view: View, node: Node | undefined): Span[] => (node ? new UnitedText(view, node.members).spans() : [])
  yield* spanPatches(spans(before, old), spans(after, now), path)
}
