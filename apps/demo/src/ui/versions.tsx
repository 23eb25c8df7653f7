import { type Editor, type JSONContent, useEditorState } from '@tiptap/react'
import { type ReactNode, useMemo } from 'react'
import { type Board, type Item, retitle } from '../skep/board.js'
import { type Draft, saveVersion, watchVersions } from '../skep/versions.js'
import { useAttempt, useObservable, useWorkspace } from './hooks.js'
import { Avatar, Name } from './names.js'
import { When } from './parts.js'

export function VersionList({ board, note, editor }: { board: Board; note: Item<'notes'>; editor: Editor }): ReactNode {
  const { space, writable, record, report } = useWorkspace()
  const attempt = useAttempt()
  const history = useObservable(
    useMemo(() => watchVersions(space, note.id), [space, note.id]),
    report,
  )
  const text = useEditorState({ editor, selector: () => editor.getText({ blockSeparator: '\n' }) })
  const isCurrent = (version: Draft): boolean => version.title === note.title && version.text === text
  const saveCurrent = (): Promise<boolean> =>
    saveVersion(space, note.id, { title: note.title, text, content: editor.getJSON() })

  const save = async (): Promise<void> => {
    if (await saveCurrent()) record('saved', note.title)
  }
  const restore = async (version: Draft): Promise<void> => {
    // What is replaced becomes a version too, so that restoring loses nothing.
    const saving = history?.some(isCurrent) || saveCurrent()
    editor.commands.setContent(contentOf(version), { errorOnInvalidContent: true })
    retitle(board, note.id, version.title)
    record('restored', version.title)
    await saving
  }
  return (
    <section className="versions" aria-label="Saved versions">
      <div className="row">
        <p className="hint">
          {history?.length ? 'Saved versions, newest first' : 'Save a version to come back to later.'}
        </p>
        <button type="button" className="button small" disabled={!writable} onClick={() => attempt(save)}>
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
              <button
                type="button"
                className="button small"
                disabled={!writable}
                onClick={() => attempt(() => restore(version))}
              >
                Restore
              </button>
            )}
          </li>
        ))}
      </ol>
    </section>
  )
}

/** Never text, which the editor would take for HTML. */
function contentOf({ text, content }: Draft): JSONContent {
  if (typeof content === 'object' && content !== null) return content
  const paragraphs = text
    .split('\n')
    .map((text) => ({ type: 'paragraph', content: text ? [{ type: 'text', text }] : [] }))
  return { type: 'doc', content: paragraphs }
}
