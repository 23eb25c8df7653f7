/** The notes, the to-dos and the list of files are one document. Each member writes it to a feed of its own. */
import { DocSynchronizer, updateText } from '@skep/doc-sync'
import { isHex, randomBytes, toHex } from '@skep/hex'
import { type Device, HERE } from './device.js'
import type { Seat } from './invite.js'
import type { Live } from './live.js'
import type { Member } from './members.js'
import { has, isRecord } from './shapes.js'

interface Items {
  notes: { title: string; text: string }
  todos: { text: string; done: boolean }
  files: { name: string; size: number; reference: string }
}

export type Kind = keyof Items
export type Item<K extends Kind> = Items[K] & { id: string; created: number }

/** Items are kept by id, so that a path to one stays right while others are added and removed. */
export type Board = DocSynchronizer<Record<Kind, unknown>>

const CHECKS: Record<Kind, (item: unknown) => boolean> = {
  notes: (item) => has(item, { title: 'string', text: 'string' }),
  todos: (item) => has(item, { text: 'string', done: 'boolean' }),
  files: (item) => has(item, { name: 'string', size: 'number', reference: 'string' }) && isHex(item.reference, 64),
}

export async function openBoard({ store, signer }: Device, { secret }: Seat, members: Live<Member[]>): Promise<Board> {
  const feedOf = ({ address }: { address: string }) => ({ user: address, name: 'board' })
  const board: Board = await DocSynchronizer.init<Record<Kind, unknown>>({
    store,
    signer,
    secret,
    feed: feedOf(signer),
    // Every member starts from the same document, so that all add to the same three maps.
    doc: { notes: {}, todos: {}, files: {} },
    sources: members.value.map(feedOf),
    // A burst of typing becomes one signed update.
    pushInterval: 150,
    ...HERE,
  })
  members.subscribe((all) => {
    for (const member of all) board.addSource(feedOf(member))
  })
  return board
}

/** The well-formed items of one kind, oldest first. */
export function listItems<K extends Kind>(content: Board['value'], kind: K): Item<K>[] {
  const items = content[kind]
  return Object.entries(isRecord(items) ? items : {})
    .flatMap(([id, item]) =>
      has(item, { created: 'number' }) && CHECKS[kind](item) ? [{ ...item, id } as Item<K>] : [],
    )
    .sort((a, b) => a.created - b.created || (a.id < b.id ? -1 : 1))
}

export function addItem<K extends Kind>(board: Board, kind: K, item: Items[K]): string {
  const id = toHex(randomBytes(8))
  const created = Math.max(Date.now(), (listItems(board.value, kind).at(-1)?.created ?? 0) + 1)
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

/** Notes that this device has typed in a note. */
export function signNote(board: Board, id: string): void {
  const me = board.metaFeed.user
  if (writersOf(board, id, [{ address: me }]).length > 0) return
  board.change((draft) => Object.assign(Reflect.get(draft.notes as object, id), { [me]: Date.now() }))
}

/** Who has typed in a note. Anyone could write another's address there, but `authorOf` goes by the signatures. */
export function writersOf(board: Board, id: string, members: Pick<Member, 'address'>[]): string[] {
  return members.map(({ address }) => address).filter((address) => board.authorOf(['notes', id, address]) === address)
}

/** Changes only the characters that differ, so that what others are typing meanwhile is kept. */
export function rewriteNote(board: Board, id: string, { title, text }: Items['notes']): void {
  board.change((draft) => {
    updateText(draft, ['notes', id, 'title'], title)
    updateText(draft, ['notes', id, 'text'], text)
  })
}
