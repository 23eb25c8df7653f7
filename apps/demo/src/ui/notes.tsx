import { History, NotebookPen, Plus, Trash2 } from 'lucide-react'
import { type ReactNode, useLayoutEffect, useRef, useState } from 'react'
import { addItem, type Item, listItems, removeItem, signNote, writersOf } from '../skep/board.js'
import { bindText } from '../skep/text-field.js'
import { useLive, useWorkspace } from './hooks.js'
import { Avatar, IconButton, Name, Notice } from './parts.js'
import { VersionList } from './versions.js'

const titleOf = (note: Item<'notes'>): string => note.title.trim() || 'Untitled'

export function Notes(): ReactNode {
  const { board, activity } = useWorkspace()
  const notes = listItems(useLive(board), 'notes')
  const [chosen, setChosen] = useState<{ id: string; isNew?: boolean }>()
  const note = notes.find(({ id }) => id === chosen?.id) ?? notes[0]
  // Stay on this note even if an older one arrives.
  if (note && note.id !== chosen?.id) setChosen({ id: note.id })

  const add = (): void => {
    setChosen({ id: addItem(board, 'notes', { title: '', text: '' }), isNew: true })
    activity.record('wrote')
  }
  if (note === undefined) {
    return (
      <section className="notes card" aria-label="Notes">
        <Notice icon={NotebookPen} title="No notes yet">
          <p>Everyone can type in a note at the same time, online or not.</p>
          <button type="button" className="button primary" onClick={add}>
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
            {titleOf(other)}
          </button>
        ))}
        <IconButton icon={Plus} label="New note" onClick={add} />
      </div>
      <Editor key={note.id} note={note} isNew={chosen?.isNew === true} />
    </section>
  )
}

function Editor({ note, isNew }: { note: Item<'notes'>; isNew: boolean }): ReactNode {
  const { board, members, activity } = useWorkspace()
  const { id } = note
  const writers = writersOf(board, id, useLive(members))
  const [showsVersions, setShowsVersions] = useState(false)
  const [title, text] = [useRef<HTMLInputElement>(null), useRef<HTMLTextAreaElement>(null)]

  // React leaves the values of these two fields alone.
  useLayoutEffect(() => bindText(title.current as HTMLInputElement, board, ['notes', id, 'title']), [board, id, title])
  useLayoutEffect(() => bindText(text.current as HTMLTextAreaElement, board, ['notes', id, 'text']), [board, id, text])
  useLayoutEffect(() => (isNew ? title.current?.focus() : undefined), [isNew, title])

  const remove = (): void => {
    if (!confirm(`Delete “${titleOf(note)}” for everyone?`)) return
    removeItem(board, 'notes', id)
    activity.record('removed', titleOf(note))
  }
  const sign = (): void => signNote(board, id)
  return (
    <div className="editor card">
      <input ref={title} aria-label="Note title" placeholder="Untitled" onInput={sign} />
      <textarea ref={text} aria-label="Note text" placeholder="Start writing…" spellCheck={false} onInput={sign} />
      <footer>
        <p className="writers">
          {writers.map((writer) => (
            <span key={writer}>
              <Avatar of={writer} /> <Name of={writer} />
            </span>
          ))}
        </p>
        <button
          type="button"
          className="button quiet"
          aria-expanded={showsVersions}
          onClick={() => setShowsVersions(!showsVersions)}
        >
          <History /> Versions
        </button>
        <IconButton icon={Trash2} label="Delete note" onClick={remove} />
      </footer>
      {showsVersions && <VersionList note={note} />}
    </div>
  )
}
