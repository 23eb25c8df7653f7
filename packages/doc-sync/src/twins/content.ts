/** The plain values of a document whose twins are united. Automerge's own leave out all twins but one. */
import { Counter, ImmutableString } from '@automerge/automerge/slim'
import { OBJECT_ID, STATE } from '../crdt/automerge.js'
import { type Container, entriesOf, isSame } from '../crdt/values.js'
import { UnitedText } from './text.js'
import { isObject, type Node, type View } from './view.js'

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
