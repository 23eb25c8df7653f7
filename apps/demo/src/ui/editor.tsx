/** The text of a note: Tiptap on a Yjs document, with the others' cursors. */
import { type Member, useMembers } from '@skep/react'
import { useYjs } from '@skep/react/yjs'
import type { SkepProvider } from '@skep/yjs'
import { Collaboration, isChangeOrigin } from '@tiptap/extension-collaboration'
import { type Editor, Extension, useEditor, useEditorState } from '@tiptap/react'
import { StarterKit } from '@tiptap/starter-kit'
import { yCursorPlugin } from '@tiptap/y-tiptap'
import { Bold, Heading2, Italic, List } from 'lucide-react'
import { type ReactNode, useEffect, useRef } from 'react'
import { textName } from '../skep/fill.js'
import { useWorkspace } from './hooks.js'
import { hueOf, nameOf } from './names.js'
import { IconButton } from './parts.js'

const FIELD = { role: 'textbox', 'aria-label': 'Note text', 'aria-multiline': 'true', spellcheck: 'false' }

/** @param onEdit - Called when this user has changed the text. */
export function useNoteEditor(id: string, onEdit: () => void): Editor {
  const { space, setTyping, report } = useWorkspace()
  const { doc, provider, writable, saved, error } = useYjs({ space, name: textName(id) })
  const members = useRef<readonly Member[]>([])
  members.current = useMembers(space)
  const editor = useEditor(
    {
      extensions: [
        // Yjs has its own undo, which leaves the others' edits alone. A trailing node would be added by every reader.
        StarterKit.configure({ undoRedo: false, link: false, trailingNode: false }),
        Collaboration.configure({ document: doc }),
        cursors(provider, () => members.current),
      ],
      editable: writable,
      editorProps: { attributes: FIELD },
      // The page's policy allows no inline styles.
      injectCSS: false,
      onUpdate: ({ transaction }) => transaction.docChanged && !isChangeOrigin(transaction) && onEdit(),
    },
    [doc],
  )
  useEffect(() => editor.setEditable(writable, false), [editor, writable])
  useEffect(() => error && report(error), [error, report])
  useEffect(() => {
    setTyping(!saved)
    return () => setTyping(false)
  }, [saved, setTyping])
  return editor
}

/** A cursor's name is that of the member who signed it, not one that its sender chose to put in it. */
function cursors(provider: SkepProvider, getMembers: () => readonly Member[]): Extension {
  const styleOf = (client: number): string => `--hue: ${hueOf(provider.memberOf(client), getMembers())}`
  const cursorBuilder = (_: unknown, client: number): HTMLElement => {
    const caret = Object.assign(document.createElement('span'), { className: 'caret', ariaHidden: 'true' })
    caret.dataset.name = nameOf(provider.memberOf(client), getMembers())
    caret.style.cssText = styleOf(client)
    return caret
  }
  const selectionBuilder = (_: unknown, client: number) => ({ class: 'selected', style: styleOf(client) })
  return Extension.create({
    name: 'cursors',
    addProseMirrorPlugins: () => [yCursorPlugin(provider.awareness, { cursorBuilder, selectionBuilder })],
  })
}

const FORMATS = [
  { name: 'bold', label: 'Bold', icon: Bold, toggle: (editor: Editor) => editor.chain().toggleBold() },
  { name: 'italic', label: 'Italic', icon: Italic, toggle: (editor: Editor) => editor.chain().toggleItalic() },
  {
    name: 'heading',
    label: 'Heading',
    icon: Heading2,
    toggle: (editor: Editor) => editor.chain().toggleHeading({ level: 2 }),
  },
  { name: 'bulletList', label: 'List', icon: List, toggle: (editor: Editor) => editor.chain().toggleBulletList() },
]

export function Formats({ editor }: { editor: Editor }): ReactNode {
  const active = useEditorState({
    editor,
    selector: () => FORMATS.map(({ name }) => editor.isFocused && editor.isActive(name)),
  })
  return FORMATS.map(({ name, label, icon, toggle }, i) => (
    <IconButton
      key={name}
      icon={icon}
      label={label}
      aria-pressed={active[i]}
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => toggle(editor).focus().run()}
    />
  ))
}
