import type { MarkRange, MarkSet, Span } from '@automerge/automerge/slim'
import type { Backend } from '../crdt/automerge.js'
import { emptyOf, isSame, type Scalar, scalarOf } from '../crdt/values.js'
import { actorOf, counterOf } from '../encoding/operations.js'
import { UnitedText } from '../twins/text.js'
import { isObject, type Node, type Place, type View } from '../twins/view.js'

/**
 * Automerge cannot bring back what was deleted, so undoing a deletion makes a copy. This keeps which copy stands for
 * what, so that undoing an earlier edit finds the things that the edit made.
 */
export class Restorer {
  readonly #copies = new Map<string, string>()

  /** The id of the latest copy of a value or a character, or its own. */
  current(id: string): string {
    let latest = id
    for (let copy = this.#copies.get(id); copy !== undefined; copy = this.#copies.get(copy)) latest = copy
    return latest
  }

  /** Writes a copy of `node`, which has whatever others wrote into it before they saw it go, and gives the copy's id. */
  restore(view: View, writer: Backend, node: Node, { object, prop }: Place, inserts: boolean): string {
    const { backend } = view
    const index = prop as number
    let id: string
    if (isObject(node)) {
      const empty = emptyOf(node.type)
      id = inserts ? writer.insertObject(object, index, empty) : writer.putObject(object, prop, empty)
      if (node.type === 'text') this.#copyText(view, node, id)
      else
        for (const [key, child] of view.children(node))
          this.restore(view, backend, child, { object: id, prop: key }, node.type === 'list')
    } else {
      const value = (node.value instanceof Date ? node.value.getTime() : node.value) as Scalar
      if (inserts) writer.insert(object, index, value, node.type)
      else writer.put(object, prop, value, node.type)
      id = writer.getAll(object, prop).at(-1)?.at(-1) as string
    }
    for (const member of node.members) this.#note(member, id)
    return id
  }

  /** Inserts spans with exactly their own marks, as copies of the characters `ids`. */
  restoreSpans(backend: Backend, text: string, at: number, spans: readonly Span[], ids: readonly string[]): void {
    let [start, copied] = [at, 0]
    for (const span of spans) {
      if (span.type === 'block') backend.splitBlock(text, start, span.value)
      else backend.splice(text, start, 0, span.value)
      const [first, characters] = [backend.getCursor(text, start), span.type === 'block' ? ' ' : span.value]
      for (let i = 0, count = [...characters].length; i < count; i++)
        this.#note(ids[copied++], `${counterOf(first) + i}@${actorOf(first)}`)
      if (span.type === 'text') setMarks(backend, text, start, start + characters.length, span.marks ?? {})
      start += characters.length
    }
  }

  #copyText(view: View, { members, id }: Node, copy: string): void {
    const text = new UnitedText(view, members)
    const ids: string[] = []
    let index = 0
    for (const { length } of members.length === 1 ? text.toString() : '') {
      ids.push(view.backend.getCursor(id, index))
      index += length
    }
    this.restoreSpans(view.backend, copy, 0, text.spans(), ids)
  }

  #note(original: string | undefined, copy: string): void {
    const latest = original && this.current(original)
    if (latest !== undefined && latest !== copy) this.#copies.set(latest, copy)
  }
}

/** Automerge's own `marksAt` takes an index that counts characters, not UTF-16 units as all its others do. */
function marksAt(backend: Backend, text: string, index: number): MarkSet {
  const marks = backend.marks(text).filter(({ start, end }) => start <= index && index < end)
  return Object.fromEntries(marks.map(({ name, value }) => [name, value]))
}

export function setMark(backend: Backend, text: string, range: MarkRange, name: string, value: unknown): void {
  backend.mark(text, { ...range, expand: 'none' }, name, ...(scalarOf(value) ?? [value as string, 'str']))
}

function setMarks(backend: Backend, text: string, start: number, end: number, wanted: MarkSet): void {
  const inherited = marksAt(backend, text, start)
  for (const name of new Set([...Object.keys(inherited), ...Object.keys(wanted)])) {
    if (!isSame(inherited[name] ?? null, wanted[name] ?? null))
      setMark(backend, text, { start, end }, name, wanted[name] ?? null)
  }
}
