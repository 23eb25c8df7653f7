/** Patches for a text that are worked out from how it looked before and after. */
import type { Mark, Patch, Prop, Span } from '@automerge/automerge/slim'
import { spliceBetween } from './text-difference.js'
import { type Container, emptyOf, entriesOf, isMap, isSame } from './values.js'

/** Stands for a block in the plain form of a text. */
export const BLOCK = '\ufffc'

interface Character {
  span: Span
  text: string
  /** Where it begins, in UTF-16 units. */
  index: number
}

/**
 * The marks that have changed, and then one replacement. The binding for ProseMirror loses its place after deleting a
 * block, and cannot delete one that is in the middle of a range, so that deletion comes last and begins at the block.
 */
export function* spanPatches(before: readonly Span[], after: readonly Span[], path: Prop[]): Generator<Patch> {
  const [old, now] = [charactersOf(before), charactersOf(after)]
  const keyOf = ({ span, text }: Character): string =>
    span.type === 'text' ? text : JSON.stringify(span.value, (_, v) => (typeof v === 'bigint' ? `${v}` : v))
  const { start, removed, end } = spliceBetween(old.map(keyOf), now.map(keyOf))
  const indexAt = (i: number): number => old[i]?.index ?? (old.at(-1)?.index ?? 0) + (old.at(-1)?.text.length ?? 0)

  const kept = [...old.slice(0, start), ...old.slice(start + removed)]
  const marks = changedMarks(kept, [...now.slice(0, start), ...now.slice(end)])
  if (marks.length > 0) yield { action: 'mark', path, marks }

  let index = indexAt(start)
  const last = indexAt(start + removed)
  const middle = old.slice(start, start + removed).find(({ span }) => span.type === 'block')?.index ?? last
  if (middle > index) yield { action: 'del', path: [...path, index], length: middle - index }
  for (let from = start, to = start; from < end; from = to) {
    const { span } = now[from] as Character
    let value = ''
    for (; to < end && now[to]?.span === span; to++) value += now[to]?.text
    if (span.type === 'block') yield* creation([...path, index], span.value, true)
    else yield { action: 'splice', path: [...path, index], value, ...(span.marks && { marks: span.marks }) }
    index += value.length
  }

  if (last > middle) yield { action: 'del', path: [...path, index], length: last - middle }
}

function charactersOf(spans: readonly Span[]): Character[] {
  let end = 0
  return spans.flatMap((span) =>
    Array.from(span.type === 'text' ? span.value : BLOCK, (text) => {
      end += text.length
      return { span, text, index: end - text.length }
    }),
  )
}

/** @param now - The same characters as `old`, one for one. */
function changedMarks(old: Character[], now: Character[]): Mark[] {
  const marksOf = (character: Character | undefined): Record<string, Mark['value']> =>
    (character?.span.type === 'text' && character.span.marks) || {}
  const [marks, latest] = [[] as Mark[], new Map<string, Mark>()]
  for (const [i, { index, text }] of old.entries()) {
    const [was, is] = [marksOf(old[i]), marksOf(now[i])]
    for (const name of Object.keys({ ...was, ...is })) {
      const [value, last] = [is[name] ?? null, latest.get(name)]
      if (isSame(was[name] ?? null, value)) continue
      const mark = last?.end === index && isSame(last.value, value) ? last : { name, value, start: index, end: index }
      if (mark !== last) marks.push(mark)
      mark.end += text.length
      latest.set(name, mark)
    }
  }
  return marks
}

function* creation(path: Prop[], content: unknown, inserts: boolean): Generator<Patch> {
  const type =
    typeof content === 'string' ? 'text' : Array.isArray(content) ? 'list' : isMap(content) ? 'map' : undefined
  const value = (type ? emptyOf(type) : content) as never
  yield inserts ? { action: 'insert', path, values: [value] } : { action: 'put', path, value }
  if (type === 'text') yield { action: 'splice', path: [...path, 0], value: content as string }
  else if (type)
    for (const [prop, item] of entriesOf(content as Container)) yield* creation([...path, prop], item, type === 'list')
}
