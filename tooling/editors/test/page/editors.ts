/** Real editors, each bound to a provider as its own documentation says. Each gives its text, and can be locked. */
import { Compartment } from '@codemirror/state'
import { EditorView as CodeView } from '@codemirror/view'
import { Editor } from '@tiptap/core'
import { Collaboration } from '@tiptap/extension-collaboration'
import { CollaborationCaret } from '@tiptap/extension-collaboration-caret'
import { StarterKit } from '@tiptap/starter-kit'
import { baseKeymap } from 'prosemirror-commands'
import { keymap } from 'prosemirror-keymap'
import { schema } from 'prosemirror-schema-basic'
import { EditorState, Selection } from 'prosemirror-state'
import { EditorView } from 'prosemirror-view'
import { yCollab } from 'y-codemirror.next'
import { initProseMirrorDoc, yCursorPlugin, ySyncPlugin } from 'y-prosemirror'

export const EDITORS = {
  CodeMirror({ doc, awareness }, parent, user) {
    const [text, lock] = [doc.getText(), new Compartment()]
    awareness.setLocalStateField('user', user)
    const view = new CodeView({ doc: text.toString(), extensions: [yCollab(text, awareness), lock.of([])], parent })
    return {
      text: () => view.state.doc.toString(),
      setEditable: (is) => view.dispatch({ effects: lock.reconfigure(CodeView.editable.of(is)) }),
      focus(place) {
        view.focus()
        view.dispatch({ selection: { anchor: place === 'start' ? 0 : view.state.doc.length } })
      },
    }
  },

  ProseMirror({ doc, awareness }, parent, user) {
    const fragment = doc.getXmlFragment()
    awareness.setLocalStateField('user', user)
    const { doc: content, mapping } = initProseMirrorDoc(fragment, schema)
    const plugins = [ySyncPlugin(fragment, { mapping }), yCursorPlugin(awareness), keymap(baseKeymap)]
    const view = new EditorView(parent, { state: EditorState.create({ doc: content, plugins }) })
    return { ...controlsOf(view), setEditable: (is) => view.setProps({ editable: () => is }) }
  },

  Tiptap(provider, element, user) {
    const extensions = [
      StarterKit.configure({ undoRedo: false }),
      Collaboration.configure({ document: provider.doc }),
      CollaborationCaret.configure({ provider, user }),
    ]
    const editor = new Editor({ element, extensions })
    return { ...controlsOf(editor.view), setEditable: (is) => editor.setEditable(is) }
  },
}

function controlsOf(view) {
  return {
    text: () => view.state.doc.textBetween(0, view.state.doc.content.size, '\n'),
    focus(place) {
      const { doc, tr } = view.state
      view.dispatch(tr.setSelection(place === 'start' ? Selection.atStart(doc) : Selection.atEnd(doc)))
      view.focus()
    },
  }
}
