/** A backend that shows twins as one object, and sends each edit of that object to the twin that it belongs in. */
import { type Backend, extend } from '../crdt/automerge.js'
import { ROOT } from '../encoding/operations.js'
import { reuseParts } from './content.js'
import { UnitedDocument } from './document.js'
import { editors } from './edit.js'
import { textMethods } from './edit-text.js'
import type { Origins } from './origins.js'
import { patchesBetween } from './patches.js'
import { UnitedText } from './text.js'
import { isObject, type Node, ROOT_NODE } from './view.js'

export interface United {
  backend: Backend
  /** An object's twins and itself, as they were last shown. */
  membersOf(object: string): string[]
}

type Prop = string | number

export function unite(backend: Backend, origins: Origins): United {
  const document = new UnitedDocument(backend, origins)
  return {
    backend: extend(backend, { ...readers(document), ...editors(document), ...textMethods(document) }),
    membersOf: (object) => document.target(object).members,
  }
}

function readers(document: UnitedDocument): Partial<Backend> {
  const { backend } = document
  const nodeAt = (object: string, prop: Prop, heads?: string[]): Node | undefined => {
    const target = document.target(object, heads)
    const view = document.view(heads)
    if (target.type !== 'text' && (target.type === 'map' || target.members.length > 1))
      return document.show(view.child(target, prop))
    const isUnited = target.members.length > 1
    const text = isUnited ? new UnitedText(view, target.members) : undefined
    if (text && Number(prop) >= text.length) return undefined
    const [home, index] = text?.character(Number(prop)) ?? [target.members[0] as string, prop]
    return view.item({ places: [{ object: home, prop: index }], isSuperseded: false })
  }
  const refresh = <Doc>(old: Doc, state: unknown): Doc => {
    document.edit(() => document.surplus.clear())
    backend.resetDiffCursor()
    const fresh = document.content(undefined, state)
    reuseParts(old, fresh)
    return fresh as Doc
  }
  return {
    get: (object, prop, heads) => nodeAt(object, prop, heads)?.value as never,
    getWithType(object, prop, heads) {
      const node = nodeAt(object, prop, heads)
      return node ? ([node.type, node.value] as never) : null
    },
    getAll(object, prop, heads) {
      const node = nodeAt(object, prop, heads)
      if (node === undefined) return []
      const { type, members } = document.target(object, heads)
      const places = type === 'map' ? members.map((member) => ({ object: member, prop })) : [node]
      const rivals = places
        .flatMap((place) => document.view(heads).slots(place))
        .filter(({ id, type }) => !node.members.includes(id) && (type !== node.type || !document.origins.changeOf(id)))
      return [...rivals, node].map((slot) =>
        isObject(slot) ? [slot.type, slot.id] : [slot.type, slot.value, slot.id],
      ) as never
    },
    keys: (object, heads) => document.view(heads).keys(document.target(object, heads).members),
    length(object, heads) {
      const [{ type, members }, view] = [document.target(object, heads), document.view(heads)]
      if (type === 'map') return view.keys(members).length
      if (members.length === 1) return backend.length(members[0] as string, heads)
      return (type === 'list' ? view.items(members) : new UnitedText(view, members)).length
    },
    materialize: (object = '/', heads = undefined, state = undefined) =>
      object === '/' || object === ROOT
        ? (document.content(heads, state) as never)
        : backend.materialize(object, heads, state),
    applyPatches: refresh,
    applyAndReturnPatches: (old, state) => ({ value: refresh(old, state), patches: [] }),
    diff: (before, after) => [
      ...patchesBetween([document.view(before), document.view(after)], [ROOT_NODE, ROOT_NODE], []),
    ],
    fork: (actor, heads) => unite(backend.fork(actor, heads), document.origins).backend,
    rollback: () =>
      document.edit(() => {
        const count = backend.rollback()
        document.surplus.clear()
        document.content(undefined, undefined)
        return count
      }),
  }
}
