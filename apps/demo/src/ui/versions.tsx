import { type ReactNode, useMemo } from 'react'
import { type Item, rewriteNote } from '../skep/board.js'
import type { NoteVersion } from '../skep/versions.js'
import { useAttempt, useObservable, useWorkspace } from './hooks.js'
import { Avatar, Name, When } from './parts.js'

export function VersionList({ note }: { note: Item<'notes'> }): ReactNode {
  const { board, versions, activity, device } = useWorkspace()
  const attempt = useAttempt()
  const history = useObservable(
    useMemo(() => versions.watch(note.id), [versions, note.id]),
    device.problems,
  )
  const isCurrent = ({ title, text }: NoteVersion): boolean => title === note.title && text === note.text
  const isSaved = history?.some(isCurrent)

  const save = async (): Promise<void> => {
    if (await versions.save(note)) activity.record('saved', note.title)
  }
  const restore = async (version: NoteVersion): Promise<void> => {
    // What is replaced becomes a version too, so that restoring loses nothing.
    const saving = isSaved || versions.save(note)
    rewriteNote(board, note.id, version)
    activity.record('restored', version.title)
    await saving
  }
  return (
    <section className="versions" aria-label="Saved versions">
      <div className="row">
        <p className="hint">
          {history?.length ? 'Saved versions, newest first' : 'Save a version to come back to later.'}
        </p>
        <button type="button" className="button small" onClick={() => attempt(save)}>
          Save a version
        </button>
      </div>
      <ol className="list">
        {history?.map((version) => (
          <li key={`${version.timestamp}/${version.author}/${version.hash}`}>
            <Avatar of={version.author} />
            <details className="grow">
              <summary>
                <Name of={version.author} /> <When at={version.timestamp} />
              </summary>
              <p className="prose">{`${version.title}\n\n${version.text}`}</p>
            </details>
            {isCurrent(version) ? (
              <span className="tag">Current</span>
            ) : (
              <button type="button" className="button small" onClick={() => attempt(() => restore(version))}>
                Restore
              </button>
            )}
          </li>
        ))}
      </ol>
    </section>
  )
}
