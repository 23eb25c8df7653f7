/** Works out the edits that take back one change, by the ids of what it touched, so that others' edits stay as they are. */
import * as Automerge from '@automerge/automerge/slim'
import type { Backend } from '../crdt/automerge.js'
import type { Engine } from '../crdt/engine.js'
import { isSame } from '../crdt/values.js'
import type { Change } from '../encoding/change.js'
import { ACTION, actorOf, amountOf, counterOf, type Operation } from '../encoding/operations.js'
import { isObject, type Node, propsOf, View } from '../twins/view.js'
import type { Restorer } from './restorer.js'
import { revertText } from './revert-text.js'

/** Edits to make inside a change. All that they need of the past has been read, since that cannot be done in one. */
export type Step = () => void

interface Reverting {
  before: View
  after: View
  /** A view of the document as it is at the moment of asking. */
  now(): View
  /** Edits maps, with their twins. */
  writer: Backend
  membersOf(object: string): string[]
  restorer: Restorer
}

export function revert(engine: Engine<unknown>, change: Change, restorer: Restorer): Step[] {
  const { backend, origins } = engine
  const context: Reverting = {
    before: new View(backend, origins, change.parents),
    after: new View(backend, origins, [change.hash]),
    now: () => new View(backend, origins),
    writer: Automerge.getBackend(engine.doc),
    membersOf: (object) => engine.united?.membersOf(object) ?? [object],
    restorer,
  }
  const touched = new Map<string, Operation[]>()
  for (const operation of change.operations()) {
    const { object } = operation
    // What is inside a new object goes with it.
    if (actorOf(object) === change.actor && counterOf(object) >= change.startOp) continue
    const owner = operation.key === undefined ? object : (context.membersOf(object)[0] as string)
    if (!touched.get(owner)?.push(operation)) touched.set(owner, [operation])
  }
  return [...touched].flatMap(([object, operations]) => {
    const { type } = backend.objInfo(object)
    if (type === 'text') return revertText({ backend, restorer, change, text: object }, operations)
    return type === 'list' ? revertList(context, object, operations) : revertMap(context, object, operations)
  })
}

function revertMap(context: Reverting, map: string, operations: readonly Operation[]): Step[] {
  const { before, after, now, writer, membersOf, restorer } = context
  return [...new Set(operations.map(({ key }) => key as string))].map((key) => {
    const [old, mine] = [before.at(membersOf(map), key), after.at(membersOf(map), key)]
    const own = operations.filter((operation) => operation.key === key)
    const isAsLeft = stillAsLeft(context, mine)
    return () => {
      const object = restorer.current(map)
      const present = now().at(membersOf(object), key)
      if (own.every(({ action }) => action === ACTION.increment)) {
        if (present?.type === 'counter') writer.increment(object, key, -sumOf(own))
      } else if (isAsLeft(present)) {
        if (old) restorer.restore(now(), writer, old, { object, prop: key }, false)
        else if (present) writer.delete(object, key)
      }
    }
  })
}

function revertList(context: Reverting, list: string, operations: readonly Operation[]): Step[] {
  const { before, after, now, restorer } = context
  const { backend } = before
  const itemsOf = (view: View, id: string): Node[] =>
    propsOf(backend, { id, type: 'list' }, view.heads).map(
      (prop) => view.child({ type: 'list', members: [id] }, prop) as Node,
    )
  /** For each value that the change left, the one that it replaced, if any. */
  const written = new Map<string, string | undefined>()
  const removed = new Set<string | undefined>()
  const increments = operations.filter(({ action }) => action === ACTION.increment)
  for (const { id, action, predecessors } of operations) {
    if (action === ACTION.increment) continue
    const previous = predecessors.at(-1)
    const first = previous && written.has(previous) ? written.get(previous) : previous
    written.delete(previous ?? '')
    if (action === ACTION.delete) removed.add(first)
    else written.set(id, first)
  }
  const olds = operations.every(({ insert }) => insert) ? [] : itemsOf(before, list)
  const mine = written.size > 0 ? itemsOf(after, list).filter(({ id }) => written.has(id)) : []
  const checks = mine.map((node) => stillAsLeft(context, node))

  const step = (): void => {
    const object = restorer.current(list)
    const items = itemsOf(now(), object)
    const ids = items.map(({ id }) => id)
    const indexOf = (id: string | undefined): number => (id ? ids.indexOf(restorer.current(id)) : -1)
    for (const increment of increments) {
      const index = indexOf(increment.predecessors.at(-1))
      if (index >= 0) backend.increment(object, index, -sumOf([increment]))
    }
    for (const [i, { id }] of mine.entries()) {
      const prop = indexOf(id)
      if (!checks[i]?.(items.find((item) => item.id === ids[prop]))) continue
      const old = olds.find((node) => node.id === written.get(id))
      if (old) ids[prop] = restorer.restore(now(), backend, old, { object, prop }, false)
      else if (ids.splice(prop, 1)) backend.delete(object, prop)
    }
    let prop = 0
    for (const old of olds) {
      if (!removed.has(old.id)) prop = indexOf(old.id) + 1 || prop
      else ids.splice(prop, 0, restorer.restore(now(), backend, old, { object, prop: prop++ }, true))
    }
  }
  return [step]
}

/** Tells later whether a value is still the one that the change left, with nobody else's edits in it. */
function stillAsLeft(
  { after, now, restorer }: Reverting,
  mine: Node | undefined,
): (present: Node | undefined) => boolean {
  const outline = (view: View, node: Node): unknown => {
    if (!isObject(node)) return node.value
    if (node.type === 'text') return view.backend.text(node.id, view.heads)
    return view.children(node).map(([prop, child]) => [prop, outline(view, child)])
  }
  const left = mine && outline(after, mine)
  return (present) => {
    if (mine === undefined || present === undefined) return mine === present
    return present.id === restorer.current(mine.id) && isSame(left, outline(now(), present))
  }
}

function sumOf(increments: readonly Operation[]): number {
  return increments.reduce((sum, { value }) => sum + amountOf(value), 0)
}
