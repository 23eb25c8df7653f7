import { type Backend, positionOf } from '../crdt/automerge.js'
import { isSame } from '../crdt/values.js'
import type { Change } from '../encoding/change.js'
import { ACTION, type Operation } from '../encoding/operations.js'
import { sliceSpans } from '../twins/text.js'
import { type Restorer, setMark } from './restorer.js'

interface Reverting {
  backend: Backend
  restorer: Restorer
  change: Change
  text: string
}

interface Range {
  start: number
  end: number
}

interface Marked extends Range {
  value: unknown
}

/** The ids of the first and the last character of a range. */
type Ends = [string, string]

/** Characters that stand side by side. */
interface Run extends Range {
  ids: string[]
}

/** The steps that take back what one change did to one text: its marks, what it typed, and what it deleted. */
export function revertText(context: Reverting, operations: readonly Operation[]): (() => void)[] {
  const deleted = new Set(
    operations.flatMap(({ action, element }) => (action === ACTION.delete ? (element as string) : [])),
  )
  const inserted = operations.filter(({ insert, action }) => insert && action !== ACTION.mark)
  const typed = inserted.filter(({ id }) => !deleted.delete(id)).map(({ id }) => id)
  return [
    ...operations
      .flatMap((begin, i) => (begin.markName === undefined ? [] : revertMark(context, begin, operations[i + 1])))
      .reverse(),
    () => removeTyped(context, typed),
    ...(deleted.size > 0 ? restoreDeleted(context, [...deleted]) : []),
  ]
}

function removeTyped({ backend, restorer, text }: Reverting, typed: readonly string[]): void {
  const object = restorer.current(text)
  const runs = new TextVersion(backend, object).locate(typed.map((id) => restorer.current(id)))
  for (const { start, end } of runs.reverse()) backend.splice(object, start, end - start, '')
}

function restoreDeleted({ backend, restorer, change, text }: Reverting, deleted: readonly string[]): (() => void)[] {
  const before = new TextVersion(backend, text, change.parents)
  const spans = backend.spans(text, change.parents)
  return before.locate(deleted).map(({ start, end, ids }) => {
    const [previous, next] = [before.idAt(start - 1), before.idAt(end)].map((id) => () => id && restorer.current(id))
    return () => {
      const object = restorer.current(text)
      const now = new TextVersion(backend, object)
      const at = now.find(previous?.())?.end ?? now.find(next?.())?.start ?? now.positionOf(ids[0] as string) ?? 0
      restorer.restoreSpans(backend, object, at, sliceSpans(spans, start, end), ids)
    }
  })
}

function revertMark(
  { backend, restorer, change, text }: Reverting,
  begin: Operation,
  end: Operation | undefined,
): (() => void)[] {
  const name = begin.markName as string
  const [before, after] = [
    new TextVersion(backend, text, change.parents),
    new TextVersion(backend, text, [change.hash]),
  ]
  const [from, to] = [after.positionOf(begin.id) ?? after.length, (end && after.positionOf(end.id)) ?? after.length]
  const formers = partsOf(backend, text, name, before).filter(({ value }) => value !== null)
  // The change may have marked some of the range again, so each part has its own value to look for.
  return overlaps(partsOf(backend, text, name, after), { start: from, end: to }).map((part) => {
    const ends = after.endsOf(part)
    const [first, last] = ends.map((id) => before.find(id))
    const olds = overlaps(formers, { start: first?.start ?? 0, end: last?.end ?? before.length }).map((old) => ({
      value: old.value,
      ends: before.endsOf(old),
    }))
    return () => {
      const object = restorer.current(text)
      const now = new TextVersion(backend, object)
      const rangeOf = (ids: Ends): Range => {
        const [head, tail] = [restorer.current(ids[0]), restorer.current(ids[1])]
        return { start: now.positionOf(head) ?? 0, end: now.find(tail)?.end ?? now.positionOf(tail) ?? 0 }
      }
      const wanted = olds.map(({ value, ends }) => ({ ...rangeOf(ends), value }))
      for (const present of overlaps(partsOf(backend, object, name, now), rangeOf(ends))) {
        // Where somebody has marked it otherwise since, that stays.
        if (!isSame(present.value, part.value)) continue
        for (const { start, end, value } of [{ ...present, value: null }, ...overlaps(wanted, present)])
          setMark(backend, object, { start, end }, name, value)
      }
    }
  })
}

/** A whole text, divided where the value of one mark changes. That is `null` where it has none. */
function partsOf(backend: Backend, text: string, name: string, { heads, length }: TextVersion): Marked[] {
  const marks = backend.marks(text, heads).filter((mark) => mark.name === name)
  marks.sort((a, b) => a.start - b.start)
  const gapBefore = (end: number, i: number): Marked => ({ start: marks[i - 1]?.end ?? 0, end, value: null })
  return [...marks.flatMap((mark, i) => [gapBefore(mark.start, i), mark]), gapBefore(length, marks.length)]
}

function overlaps(parts: readonly Marked[], { start, end }: Range): Marked[] {
  return parts
    .map((part) => ({ start: Math.max(part.start, start), end: Math.min(part.end, end), value: part.value }))
    .filter((part) => part.start < part.end)
}

/** Finds characters by their ids, in one version of a text. */
class TextVersion {
  readonly heads: string[] | undefined
  readonly #backend: Backend
  readonly #object: string
  readonly #text: string

  constructor(backend: Backend, object: string, heads?: string[]) {
    this.heads = heads
    this.#backend = backend
    this.#object = object
    this.#text = backend.text(object, heads)
  }

  idAt(index: number): string | undefined {
    return index >= 0 && index < this.#text.length
      ? this.#backend.getCursor(this.#object, index, this.heads)
      : undefined
  }

  endsOf({ start, end }: Range): Ends {
    return [this.idAt(start), this.idAt(end - 1)] as Ends
  }

  get length(): number {
    return this.#text.length
  }

  positionOf(id: string): number | undefined {
    return positionOf(this.#backend, this.#object, id, this.heads)
  }

  find(id: string | undefined): Run | undefined {
    const start = id === undefined ? undefined : this.positionOf(id)
    if (start === undefined || this.idAt(start) !== id) return undefined
    return {
      start,
      end: start + String.fromCodePoint(this.#text.codePointAt(start) as number).length,
      ids: [id as string],
    }
  }

  /** Those of the characters that are there, from first to last. */
  locate(ids: readonly string[]): Run[] {
    return this.#runs(ids).sort((a, b) => a.start - b.start)
  }

  /** Looking up an id costs far more than reading the one at an index, above all in an earlier version. */
  #runs(ids: readonly string[]): Run[] {
    const first = this.find(ids[0])
    if (ids.length <= 1) return first ? [first] : []
    if (first !== undefined) {
      const starts = [first.start]
      for (const { length } of this.#text.slice(first.start, first.start + 2 * ids.length))
        starts.push((starts.at(-1) as number) + length)
      // An earlier version has nobody else's characters among those of one edit, so a few samples tell.
      const samples = this.heads ? [ids.length - 1, ids.length >> 1] : [...ids.keys()].reverse()
      if (samples.every((i) => this.idAt(starts[i] ?? -1) === ids[i]))
        return [{ start: first.start, end: starts[ids.length] as number, ids: [...ids] }]
    }
    const half = ids.length >> 1
    return [...this.#runs(ids.slice(0, half)), ...this.#runs(ids.slice(half))]
  }
}
