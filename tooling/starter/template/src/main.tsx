import { inviteLink, SkepApp, useLinkedSpace } from '@skep/react'
import { useYjs } from '@skep/react/yjs'
import { Collaboration } from '@tiptap/extension-collaboration'
import { CollaborationCaret } from '@tiptap/extension-collaboration-caret'
import { EditorContent, useEditor } from '@tiptap/react'
import { StarterKit } from '@tiptap/starter-kit'
import { createRoot } from 'react-dom/client'

function Notes() {
  const space = useLinkedSpace({ name: 'Notes' })
  const { doc, provider, writable } = useYjs({ space, name: 'page' })
  const cursors = CollaborationCaret.configure({ provider, user: { name: 'Guest', color: '#f2b632' } })
  const extensions = [StarterKit.configure({ undoRedo: false }), Collaboration.configure({ document: doc }), cursors]
  const editor = useEditor({ extensions, editable: writable, autofocus: true }, [doc, writable])
  const invite = async () => prompt('Send this link to one person:', await inviteLink(space))
  return <><button type="button" onClick={invite}>Invite</button><EditorContent editor={editor} /></>
}

const node = import.meta.env.VITE_SKEP_NODE ?? `${location.origin.replace('http', 'ws')}/skep`
createRoot(document.getElementById('root')!).render(<SkepApp node={node} fallback="Opening…"><Notes /></SkepApp>)
