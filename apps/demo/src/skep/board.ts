/** The to-dos, and the lists of notes and files, are one JSON document. The text of a note is a Yjs document of its own. */
import { type DocSynchronizer, updateText } from '@skep/doc-sync'
import { isHex, randomBytes, toHex } from '@skep/hex'
import { has, isRecord } from './shapes.js'

export interface Items {
  notes: { title: string }
  todos: { text: string; done: boolean }
  files: { name: string; size: number; reference: string }
}

export type Kind = keyof Items
export type Item<K extends Kind> = Items[K] & { id: string; created: number }

/** Items are kept by id, so that a path to one stays right while others are added and removed. */
export type Board = DocSynchronizer<Record<Kind, unknown>>

/** Every member starts from the same document, so that all add to the same three maps. */
export const BOARD: { name: string; doc: Record<Kind, unknown> } = {
  name: 'board',
  doc: { notes: {}, todos: {}, files: {} },
}

const CHECKS: Record<Kind, (item: unknown) => boolean> = {
  notes: (item) => has(item, { title: 'string' }),
  todos: (item) => has(item, { text: 'string', done: 'boolean' }),
  files: (item) => has(item, { name: 'string', size: 'number', reference: 'string' }) && isHex(item.reference, 64),
}

/** The well-formed items of one kind, oldest first. */
export function listItems<K extends Kind>(items: unknown, kind: K): Item<K>[] {
  return Object.entries(isRecord(items) ? items : {})
    .flatMap(([id, item]) =>
      has(item, { created: 'number' }) && CHECKS[kind](item) ? [{ ...item, id } as Item<K>] : [],
    )
    .sort((a, b) => a.created - b.created || (a.id < b.id ? -1 : 1))
}

export function addItem<K extends Kind>(board: Board, kind: K, item: Items[K]): string {
  const id = toHex(randomBytes(8))
  const created = Math.max(Date.now(), (listItems(board.value[kind], kind).at(-1)?.created ?? 0) + 1)
  if (!isRecord(board.value[kind])) board.change((draft) => Object.assign(draft, { [kind]: {} }))
  board.change((draft) => Object.assign(draft[kind] as object, { [id]: { ...item, created } }))
  return id
}

export function removeItem(board: Board, kind: Kind, id: string): void {
  board.change((draft) => Reflect.deleteProperty(draft[kind] as object, id))
}

export function setDone(board: Board, id: string, done: boolean): void {
  board.change((draft) => Object.assign(Reflect.get(draft.todos as object, id), { done }))
}

/** Notes that a member has typed in a note. */
export function signNote(board: Board, id: string, member: string): void {
  if (writersOf(board, id, [{ id: member }]).length > 0) return
  board.change((draft) => Object.assign(Reflect.get(draft.notes as object, id), { [member]: Date.now() }))
}

/** Who has typed in a note. Anyone could write another's id there, but `authorOf` goes by the signatures. */
export function writersOf(board: Board, note: string, members: readonly { id: string }[]): string[] {
  return members.map(({ id }) => id).filter((id) => board.authorOf(['notes', note, id]) === id)
}

export function retitle(board: Board, id: string, title: string): void {
  board.change((draft) => updateText(draft, ['notes', id, 'title'], title))
}
