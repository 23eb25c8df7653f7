import type { Mark, Span } from '@automerge/automerge/slim'
import { positionOf } from '../crdt/automerge.js'
import type { View } from './view.js'

/** A stretch of one of Automerge's own texts. */
export interface Piece {
  object: string
  start: number
  end: number
}

/**
 * Twin texts as one. If they began alike, the first text is there once, less what anybody has deleted, with what was
 * typed into each twin where it was typed. Otherwise they follow one another.
 */
export class UnitedText {
  readonly #view: View
  readonly #members: readonly string[]
  readonly #pieces: Piece[] = []
  /** Characters of the first text that the first twin has and another has lost. */
  readonly #withdrawn: Piece[] = []
  /** The pieces that are not characters of the first text. */
  readonly #typed: Piece[] = []

  constructor(view: View, members: readonly string[]) {
    const { backend, origins, heads } = view
    this.#view = view
    this.#members = members
    const firsts = members.map((object) => origins.originalOf(object)?.text(object) ?? '')
    const first = members.length > 1 && firsts.every((text) => text === firsts[0]) ? (firsts[0] as string) : ''
    const twins = members.map((object) => ({ object, start: 0, length: backend.length(object, heads) }))
    const addTyped = (object: string, start: number, end: number): void => {
      if (end > start) for (const pieces of [this.#pieces, this.#typed]) pieces.push({ object, start, end })
    }

    let offset = 0
    for (const { length: width } of first) {
      const copies = twins.map((twin) => {
        const { object } = twin
        const cursor = origins.originalOf(object)?.getCursor(object, offset) as string
        const start = positionOf(backend, object, cursor, heads) ?? twin.length
        const isLeft = start < twin.length && backend.getCursor(object, start, heads) === cursor
        addTyped(object, twin.start, start)
        twin.start = isLeft ? start + width : start
        return isLeft ? { object, start, end: twin.start } : undefined
      })
      if (copies[0]) (copies.includes(undefined) ? this.#withdrawn : this.#pieces).push(copies[0])
      offset += width
    }
    for (const { object, start, length } of twins) addTyped(object, start, length)
  }

  get length(): number {
    return this.#pieces.reduce((sum, { start, end }) => sum + end - start, 0)
  }

  toString(): string {
    const texts = new Map(this.#members.map((object) => [object, this.#view.backend.text(object, this.#view.heads)]))
    return this.#pieces.map(({ object, start, end }) => texts.get(object)?.slice(start, end)).join('')
  }

  /** The pieces of a range, last first, so that editing one does not move those that are still to come. */
  within(from: number, to: number): Piece[] {
    if (from < 0 || to > this.length) throw new RangeError(`index ${from < 0 ? from : to} is out of bounds`)
    return this.#placed()
      .map(({ object, start, end, shift }) => ({
        object,
        start: Math.max(start, from - shift),
        end: Math.min(end, to - shift),
      }))
      .filter(({ start, end }) => end > start)
      .reverse()
  }

  /** The text and the index of the character at `index`. */
  character(index: number): [string, number] {
    const [{ object, start }] = this.within(index, index + 1) as [Piece]
    return [object, start]
  }

  /** Where to insert so that the new characters come at `index`. */
  gap(index: number): [string, number] {
    if (index === 0) return [this.#members[0] as string, 0]
    const [object, before] = this.character(index - 1)
    return [object, before + 1]
  }

  /** Where a position in one of the twins is in the whole. */
  positionOf(object: string, index: number): number {
    const own = this.#placed().filter((piece) => piece.object === object)
    const next = own.find(({ end }) => end > index)
    if (next !== undefined) return Math.max(index, next.start) + next.shift
    const last = own.at(-1)
    return last ? last.end + last.shift : this.length
  }

  /** What to delete, last first, so that the first twin alone is the whole text. */
  allButFirst(): Piece[] {
    return [...this.#withdrawn, ...this.#typed.filter(({ object }) => object !== this.#members[0])].reverse()
  }

  marks(): Mark[] {
    const { backend, heads } = this.#view
    return this.#placed().flatMap(({ object, start, end, shift }) =>
      backend
        .marks(object, heads)
        .map((mark) => ({ ...mark, start: Math.max(mark.start, start) + shift, end: Math.min(mark.end, end) + shift }))
        .filter((mark) => mark.end > mark.start),
    )
  }

  spans(): Span[] {
    const all = new Map(this.#members.map((object) => [object, this.#view.backend.spans(object, this.#view.heads)]))
    return this.#pieces.flatMap(({ object, start, end }) => sliceSpans(all.get(object) ?? [], start, end))
  }

  /** Each piece, with what to add to its indexes for those of the whole. */
  #placed(): (Piece & { shift: number })[] {
    let offset = 0
    return this.#pieces.map((piece) => {
      offset += piece.end - piece.start
      return { ...piece, shift: offset - piece.end }
    })
  }
}

/** The spans of a range of a text. A block counts as one character. */
export function sliceSpans(spans: readonly Span[], start: number, end: number): Span[] {
  let next = 0
  return spans.flatMap((span): Span[] => {
    const at = next
    next += span.type === 'text' ? span.value.length : 1
    if (next <= start || at >= end) return []
    return [span.type === 'text' ? { ...span, value: span.value.slice(Math.max(start - at, 0), end - at) } : span]
  })
}
