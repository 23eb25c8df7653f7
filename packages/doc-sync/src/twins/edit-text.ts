/** The methods of a united backend that read and edit texts. */
import { type Backend, positionOf } from '../crdt/automerge.js'
import { textSplice } from '../crdt/text-difference.js'
import type { UnitedDocument } from './document.js'
import { UnitedText } from './text.js'

export function spliceText(
  document: UnitedDocument,
  members: string[],
  index: number,
  count: number,
  inserted = '',
): void {
  const { backend } = document
  const text = new UnitedText(document.view(), members)
  const gap = text.gap(index)
  document.edit(() => {
    for (const { object, start, end } of text.within(index, Math.min(index + count, text.length)))
      backend.splice(object, start, end - start, '')
    backend.splice(...gap, 0, inserted)
  })
}

export function textMethods(document: UnitedDocument): Partial<Backend> {
  const { backend } = document
  /** A text without twins goes to Automerge's own method, under its own id. */
  const method =
    <Rest extends unknown[], R>(
      own: (object: string, ...rest: Rest) => R,
      united: (text: UnitedText, members: string[], ...rest: Rest) => R,
      headsOf: (...rest: Rest) => string[] | undefined = () => undefined,
    ) =>
    (object: string, ...rest: Rest): R => {
      const heads = headsOf(...rest)
      const { members } = document.target(object, heads)
      return document.edit(() =>
        members.length === 1
          ? own.call(backend, members[0] as string, ...rest)
          : united(new UnitedText(document.view(heads), members), members, ...rest),
      )
    }
  const first = (heads?: string[]): string[] | undefined => heads
  const second = (_: unknown, heads?: string[], ..._rest: unknown[]): string[] | undefined => heads

  return {
    text: method(backend.text, (text) => text.toString(), first),
    spans: method(backend.spans, (text) => text.spans(), first),
    marks: method(backend.marks, (text) => text.marks(), first),
    marksAt: method(
      backend.marksAt,
      (text, _, index, heads) => (index < text.length ? backend.marksAt(...text.character(index), heads) : {}),
      second,
    ),
    getBlock: method(
      backend.getBlock,
      (text, _, index, heads) => backend.getBlock(...text.character(index), heads),
      second,
    ),
    splitBlock: method(backend.splitBlock, (text, _, index, block) => backend.splitBlock(...text.gap(index), block)),
    joinBlock: method(backend.joinBlock, (text, _, index) => backend.joinBlock(...text.character(index))),
    updateBlock: method(backend.updateBlock, (text, _, index, block) =>
      backend.updateBlock(...text.character(index), block),
    ),
    mark: method(backend.mark, (text, _, range, ...mark) => {
      for (const { object, start, end } of text.within(range.start, range.end))
        backend.mark(object, { ...range, start, end }, ...mark)
    }),
    unmark: method(backend.unmark, (text, _, range, name) => {
      for (const { object, start, end } of text.within(range.start, range.end))
        backend.unmark(object, { ...range, start, end }, name)
    }),
    updateText: method(backend.updateText, (text, members, next) => {
      const { start, removed, end } = textSplice(text.toString(), next)
      spliceText(document, members, start, removed, next.slice(start, end))
    }),
    updateSpans: method(backend.updateSpans, (text, members, spans, config) => {
      for (const { object, start, end } of text.allButFirst()) backend.splice(object, start, end - start, '')
      backend.updateSpans(members[0] as string, spans, config)
    }),
    getCursor: method(
      backend.getCursor,
      (text, members, position, heads, move) =>
        typeof position === 'number' && position >= 0 && position < text.length
          ? backend.getCursor(...text.character(position), heads, move)
          : backend.getCursor(members[0] as string, position === 'start' || Number(position) < 0 ? 'start' : 'end'),
      second,
    ),
    getCursorPosition: method(
      backend.getCursorPosition,
      (text, members, cursor, heads) => {
        if (cursor === 's' || cursor === 'e') return cursor === 's' ? 0 : text.length
        for (const object of members) {
          const index = positionOf(backend, object, cursor, heads)
          if (index !== undefined) return text.positionOf(object, index)
        }
        throw new RangeError(`cursor ${cursor} is invalid`)
      },
      second,
    ),
  }
}
