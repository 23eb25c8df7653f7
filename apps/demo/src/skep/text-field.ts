/** Lets several people type in one line at once, such as the title of a note. */
import { splice } from '@skep/doc-sync'
import type { Board } from './board.js'
import { isRecord } from './shapes.js'

/** Keeps a field and the text at `path` in step, both ways, without disturbing the caret. Returns the way to stop. */
export function bindText(field: HTMLInputElement, board: Board, path: string[]): () => void {
  const read = (): unknown => path.reduce<unknown>((at, key) => (isRecord(at) ? at[key] : undefined), board.value)
  /** The version that the field last agreed with. */
  let shown = { text: '', heads: board.heads }
  let isComposing = false
  let isWriting = false

  /** Where a position in the shown text has moved to, now that others have typed. */
  const moved = (index: number): number => (read() === shown.text ? index : board.positionOf(path, index, shown.heads))

  const show = (selection?: [number, number]): void => {
    const text = read()
    // Setting the value would break off an input method in mid-word, so that waits.
    if (typeof text !== 'string' || isComposing || isWriting) return
    if (text !== field.value) {
      const [start, end] = selection ?? [moved(field.selectionStart ?? 0), moved(field.selectionEnd ?? 0)]
      const { selectionDirection } = field
      field.value = text
      field.setSelectionRange(start, end, selectionDirection ?? undefined)
    }
    shown = { text, heads: board.heads }
  }

  const write = (): void => {
    if (isComposing || typeof read() !== 'string') return
    const edit = editBetween(shown.text, field.value, field.selectionEnd ?? 0)
    const [start, end] = [moved(edit.start), moved(edit.end)]
    isWriting = true
    try {
      board.change((draft) => splice(draft, path, start, end - start, edit.inserted))
    } finally {
      isWriting = false
    }
    show([start + edit.inserted.length, start + edit.inserted.length])
  }

  const stop = new AbortController()
  const on = (type: string, listener: () => void): void => field.addEventListener(type, listener, stop)
  on('input', write)
  on('compositionstart', () => {
    isComposing = true
  })
  on('compositionend', () => {
    isComposing = false
    write()
  })
  show([0, 0])
  const subscription = board.subscribe(() => show())
  subscription.add(() => stop.abort())
  return () => subscription.unsubscribe()
}

/** The one edit that turns `before` into `after`. Of several, as when doubling a letter, the one that ends at the caret. */
function editBetween(before: string, after: string, caret: number): { start: number; end: number; inserted: string } {
  const shorter = Math.min(before.length, after.length)
  let [head, tail] = [0, 0]
  while (tail < Math.min(shorter, after.length - caret) && before.at(-1 - tail) === after.at(-1 - tail)) tail++
  while (head < shorter - tail && before[head] === after[head]) head++
  // Never cut between the two halves of an emoji.
  if (head > 0 && /[\ud800-\udbff]/.test(before.charAt(head - 1))) head--
  if (tail > 0 && /[\udc00-\udfff]/.test(before.charAt(before.length - tail))) tail--
  return { start: head, end: before.length - tail, inserted: after.slice(head, after.length - tail) }
}
