/** Works out what a history of Automerge 0.12 shows, with its own choice of the winner of each conflict. */
import { Counter } from '@automerge/automerge/slim'
import { type Container, checkDepth } from '../crdt/values.js'
import { checkDocumentSize } from '../encoding/limits.js'
import { type Change, inCausalOrder, malformed, type Operation, type PlacedChange } from './changes.js'

const ROOT = '00000000-0000-0000-0000-000000000000'
const HEAD = '_head'
const KINDS = ['makeMap', 'makeTable', 'makeList', 'makeText']

/** An operation that gives a key or an element its value. */
interface Assignment extends Operation {
  change: PlacedChange
}

interface Element {
  actor: string
  elem: number
}

interface Node {
  kind: string
  /** By key or element, the values that nothing has replaced. The first wins. */
  values: Map<string, Assignment[]>
  /** By element, those that were inserted right after it. */
  following: Map<string, Element[]>
  elements: Set<string>
}

export function contentOf(changes: Iterable<Change>): Container {
  const history = new History()
  for (const change of inCausalOrder(changes)) for (const op of change.ops) history.apply(op, change)
  return history.show(ROOT, 0) as Container
}

class History {
  readonly #nodes = new Map([[ROOT, newNode('makeMap')]])
  /** One object can be linked from many places, so a small history can stand for a vast document. */
  #shown = 0

  apply(op: Operation, change: PlacedChange): void {
    const { action, key } = op
    if (KINDS.includes(action)) {
      if (this.#nodes.has(op.obj)) throw malformed(`it makes the object ${op.obj} twice`)
      this.#nodes.set(op.obj, newNode(action))
      return
    }
    if (typeof key !== 'string') throw malformed(`an operation "${action}" has no key`)
    const node = this.#node(op.obj)
    if (action === 'ins') insert(node, key, { actor: change.actor, elem: op.elem as number })
    else if (action === 'inc') increment(node.values.get(key) ?? [], op.value, change)
    else if (['set', 'link', 'del'].includes(action)) assign(node, key, { ...op, change })
    else throw malformed(`it has the unknown operation "${action}"`)
  }

  show(id: unknown, depth: number): unknown {
    checkDepth(depth)
    const node = this.#node(id)
    const isSequence = node.kind === 'makeList' || node.kind === 'makeText'
    this.#shown += 1 + node.elements.size + node.values.size
    checkDocumentSize(this.#shown)
    const entries: [string, unknown][] = []
    for (const key of isSequence ? elementsOf(node) : node.values.keys()) {
      const [winner] = node.values.get(key) ?? []
      if (winner) entries.push([key, winner.action === 'link' ? this.show(winner.value, depth + 1) : scalarOf(winner)])
    }
    if (isSequence) {
      const items = entries.map(([, value]) => value)
      return node.kind === 'makeText' && items.every((item) => typeof item === 'string') ? items.join('') : items
    }
    if (node.kind === 'makeMap') return Object.fromEntries(entries)
    const { columns = [], ...rows } = Object.fromEntries(entries)
    return { columns, rows }
  }

  #node(id: unknown): Node {
    const node = this.#nodes.get(id as string)
    if (node === undefined) throw malformed(`it uses the object ${JSON.stringify(id)}, which it does not make`)
    return node
  }
}

function newNode(kind: string): Node {
  return { kind, values: new Map(), following: new Map(), elements: new Set() }
}

function insert(node: Node, after: string, element: Element): void {
  const id = idOf(element)
  if (!Number.isSafeInteger(element.elem) || node.elements.has(id) || (after !== HEAD && !node.elements.has(after)))
    throw malformed(`the element ${id} of a list has no place`)
  node.elements.add(id)
  if (!node.following.get(after)?.push(element)) node.following.set(after, [element])
}

/** An operation replaces the values that its author had seen. Of those that are left, the greatest actor's wins. */
function assign(node: Node, key: string, op: Assignment): void {
  const values = (node.values.get(key) ?? []).filter((other) => !hasSeen(op.change, other.change))
  if (op.action !== 'del') values.push(op)
  node.values.set(key, values.sort((a, b) => compare(a.change.actor, b.change.actor)).reverse())
}

function increment(values: Assignment[], by: unknown, change: PlacedChange): void {
  if (typeof by !== 'number') throw malformed('it adds to a counter what is not a number')
  for (const counter of values) {
    if (counter.datatype === 'counter' && hasSeen(change, counter.change)) counter.value = Number(counter.value) + by
  }
}

function hasSeen({ seen }: PlacedChange, { actor, seq }: PlacedChange): boolean {
  return (seen.get(actor) ?? 0) >= seq
}

/** In the order of the list, with deleted ones. Of the elements inserted at one place, the latest comes first. */
function* elementsOf({ following }: Node): Generator<string> {
  // Typed text is a chain as long as the text, which is too deep for recursion.
  const stack = [HEAD]
  for (let id = stack.pop(); id !== undefined; id = stack.pop()) {
    if (id !== HEAD) yield id
    const next = following.get(id)?.sort((a, b) => a.elem - b.elem || compare(a.actor, b.actor))
    for (const element of next ?? []) stack.push(idOf(element))
  }
}

function scalarOf({ value = null, datatype }: Assignment): unknown {
  if (datatype === 'timestamp') return new Date(Number(value))
  // Today's counters are whole, and the old ones need not be.
  return datatype === 'counter' && Number.isSafeInteger(value) ? new Counter(value as number) : value
}

function idOf({ actor, elem }: Element): string {
  return `${actor}:${elem}`
}

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b)
}
