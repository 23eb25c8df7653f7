import { useMembers, usePresence } from '@skep/react'
import { EditorContent } from '@tiptap/react'
import { History, NotebookPen, Plus, Trash2 } from 'lucide-react'
import { type ReactNode, Suspense, useLayoutEffect, useRef, useState } from 'react'
import { addItem, type Board, type Item, removeItem, signNote, writersOf } from '../skep/board.js'
import { bindText } from '../skep/text-field.js'
import { Formats, useNoteEditor } from './editor.js'
import { useItems, useWorkspace } from './hooks.js'
import { Avatar, Name } from './names.js'
import { IconButton, Notice } from './parts.js'
import { VersionList } from './versions.js'

const titleOf = (note: Item<'notes'>): string => note.title.trim() || 'Untitled'

export function Notes(): ReactNode {
  const { space, writable, record } = useWorkspace()
  const { board, items: notes } = useItems('notes')
  const [chosen, setChosen] = useState<{ id: string; isNew?: boolean }>()
  const note = notes.find(({ id }) => id === chosen?.id) ?? notes[0]
  // Stay on this note even if an older one arrives.
  if (note && note.id !== chosen?.id) setChosen({ id: note.id })
  const others = usePresence({ space, name: 'notes', state: note?.id })
  const readersOf = (id: string): string[] => [
    ...new Set(others.filter(({ state }) => state === id).map(({ member }) => member)),
  ]

  const add = (): void => {
    setChosen({ id: addItem(board, 'notes', { title: '' }), isNew: true })
    record('wrote')
  }
  if (note === undefined) {
    return (
      <section className="notes card" aria-label="Notes">
        <Notice icon={NotebookPen} title="No notes yet">
          <p>Everyone can type in a note at the same time, online or not.</p>
          <button type="button" className="button primary" hidden={!writable} onClick={add}>
            <Plus /> New note
          </button>
        </Notice>
      </section>
    )
  }
  return (
    <section className="notes" aria-label="Notes">
      <div className="chips">
        {notes.map((other) => (
          <button
            key={other.id}
            type="button"
            aria-current={other === note}
            onClick={() => setChosen({ id: other.id })}
          >
            <span>{titleOf(other)}</span>
            {readersOf(other.id).map((member) => (
              <Avatar key={member} of={member} />
            ))}
          </button>
        ))}
        <IconButton icon={Plus} label="New note" hidden={!writable} onClick={add} />
      </div>
      <Suspense key={note.id} fallback={<div className="editor card" aria-busy="true" />}>
        <Note board={board} note={note} isNew={chosen?.isNew === true} />
      </Suspense>
    </section>
  )
}

function Note({ board, note, isNew }: { board: Board; note: Item<'notes'>; isNew: boolean }): ReactNode {
  const { space, writable, record } = useWorkspace()
  const { id } = note
  const sign = (): void => signNote(board, id, space.member)
  const editor = useNoteEditor(id, sign)
  const writers = writersOf(board, id, useMembers(space))
  const [showsVersions, setShowsVersions] = useState(false)
  const title = useRef<HTMLInputElement>(null)

  // React leaves the value of this field alone.
  useLayoutEffect(() => bindText(title.current as HTMLInputElement, board, ['notes', id, 'title']), [board, id])
  useLayoutEffect(() => (isNew ? title.current?.focus() : undefined), [isNew])

  const remove = (): void => {
    if (!confirm(`Delete “${titleOf(note)}” for everyone?`)) return
    removeItem(board, 'notes', id)
    record('removed', titleOf(note))
  }
  return (
    <div className="editor card">
      <input ref={title} aria-label="Note title" placeholder="Untitled" readOnly={!writable} onInput={sign} />
      <EditorContent editor={editor} className="text" />
      <footer>
        {writable && <Formats editor={editor} />}
        <p className="writers">
          {writers.map((writer) => (
            <span key={writer}>
              <Avatar of={writer} /> <Name of={writer} />
            </span>
          ))}
        </p>
        <IconButton
          icon={History}
          label="Versions"
          aria-expanded={showsVersions}
          onClick={() => setShowsVersions(!showsVersions)}
        />
        <IconButton icon={Trash2} label="Delete note" hidden={!writable} onClick={remove} />
      </footer>
      {showsVersions && <VersionList board={board} note={note} editor={editor} />}
    </div>
  )
}
