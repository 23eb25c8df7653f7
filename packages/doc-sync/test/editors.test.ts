import * as Automerge from '@automerge/automerge'
import { init } from '@automerge/prosemirror'
import { closing, seededRandom } from '@skep/testing'
import { bundle, hasChromium, launchChromium, servePage } from '@skep/testing/browser'
import { EditorState } from 'prosemirror-state'
import { expect, test } from 'vitest'
import { apart } from './devices.js'

/** Two devices in one page, each with both editors. Their initial documents are the same, or differ by a key. */
const APP = `
import { automergeSyncPlugin } from '@automerge/automerge-codemirror'
import { init } from '@automerge/prosemirror'
import { EditorView as CodeView } from '@codemirror/view'
import { DocReader, DocSynchronizer } from '@skep/doc-sync'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { baseKeymap, toggleMark } from 'prosemirror-commands'
import { EditorState, TextSelection } from 'prosemirror-state'
import { EditorView } from 'prosemirror-view'

function mount(doc, id) {
  const parent = document.body.appendChild(Object.assign(document.createElement('div'), { id }))
  const { handle } = doc
  const code = new CodeView({ parent, doc: doc.value.code, extensions: [automergeSyncPlugin({ handle, path: ['code'] })] })
  const { schema, pmDoc, plugin } = init(handle, ['prose'])
  const handleKeyDown = (view, { key }) => key === 'Enter' && baseKeymap.Enter(view.state, view.dispatch)
  const prose = new EditorView(parent, { state: EditorState.create({ schema, doc: pmDoc, plugins: [plugin] }), handleKeyDown })
  const select = (from, to) => prose.dispatch(prose.state.tr.setSelection(TextSelection.create(prose.state.doc, from, to)))
  return {
    doc,
    select,
    bold: () => toggleMark(schema.marks.strong)(prose.state, prose.dispatch),
    shown: () => [code.state.doc.toString(), prose.state.doc.toString()],
  }
}

globalThis.start = async (extra) => {
  const store = await openStore()
  const signers = [createSigner(), createSigner()]
  const feeds = signers.map(({ address }) => ({ user: address, name: 'page' }))
  const open = (i, doc) => DocSynchronizer.open({ store, signer: signers[i], feed: feeds[i], doc })
  const docs = [await open(0, { code: '', prose: '' }), await open(1, { code: '', prose: '', ...extra })]
  document.body.replaceChildren()
  ;[globalThis.ann, globalThis.bob] = [mount(docs[0], 'ann'), mount(docs[1], 'bob')]
  for (const doc of docs) doc.stop()
  globalThis.meet = async () => {
    for (const doc of docs) await doc.push()
    for (const [i, doc] of docs.entries()) {
      doc.addSource(feeds[1 - i])
      await doc.pullSources()
    }
    return [ann.shown(), bob.shown()]
  }
  globalThis.newcomer = async () => {
    await docs[0].snapshot()
    const { value } = await DocReader.open({ store, feed: feeds[0] })
    return [value.code, init({ doc: () => value }, ['prose']).pmDoc.toString()]
  }
}`

/** What docs/documents.md gives for esbuild. */
const slimAutomerge = {
  name: 'slim-automerge',
  setup(build) {
    build.onResolve({ filter: /^@automerge\/automerge$/ }, ({ resolveDir, kind }) =>
      build.resolve('@automerge/automerge/slim', { resolveDir, kind }),
    )
  },
}

test.skipIf(!hasChromium())(
  "Automerge's bindings for CodeMirror and ProseMirror edit a document, with one copy of Automerge",
  async () => {
    const script = await bundle(APP, import.meta.dirname, { plugins: [slimAutomerge] })
    expect([/"AGFzbQ/g, /function UseApi/g].map((mark) => script.match(mark)?.length)).toEqual([1, 1])
    const page = await closing(await launchChromium()).newPage()
    const errors = []
    page.on('pageerror', (error) => errors.push(error))
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
    await page.goto(closing(await servePage(script)).url)
    const type = async (editor, ...keys) => {
      await page.focus(editor)
      for (const key of keys) await (/^[A-Z]/.test(key) ? page.keyboard.press(key) : page.keyboard.insertText(key))
    }
    const expectShown = async (...shown) => expect(await page.evaluate('meet()')).toEqual([shown, shown])

    for (const extra of [{}, { theme: 'dark' }]) {
      await page.evaluate(`start(${JSON.stringify(extra)})`)
      await type('#ann .cm-content', 'let ', '🐝')
      await type('#bob .ProseMirror', 'honey ', 'bees')
      await expectShown('let 🐝', 'doc(paragraph("honey bees"))')

      await type('#ann .cm-content', 'End', ' = 1')
      await type('#bob .cm-content', 'Home', '// ')
      await page.evaluate('ann.select(1, 6); ann.bold(); bob.select(7, 7)')
      await type('#bob .ProseMirror', 'Enter', 'wild ')
      const rich = 'doc(paragraph(strong("honey"), " "), paragraph("wild bees"))'
      await expectShown('// let 🐝 = 1', rich)
      expect(await page.evaluate('newcomer()')).toEqual(['// let 🐝 = 1', rich])

      await page.evaluate('while (bob.doc.undo());')
      expect((await page.evaluate('meet()')).map(([code]) => code)).toEqual(Array(2).fill('let 🐝 = 1'))
      await page.evaluate('while (bob.doc.redo());')
      await expectShown('// let 🐝 = 1', rich)
    }
    expect(errors).toEqual([])
  },
  180_000,
)

test.each([
  [1, {}],
  [2, {}],
  [3, { theme: 'dark' }],
  [4, { a: 1 }],
])('ProseMirror shows the right paragraphs, whatever others and undo do to them (seed %i)', async (seed, extra) => {
  const random = seededRandom(seed)
  const { docs, meet } = await apart({ text: '' }, { text: '', ...extra })
  const paragraph = { type: new Automerge.ImmutableString('paragraph'), parents: [], attrs: {}, isEmbed: false }
  for (const doc of docs) doc.change((d) => Automerge.splitBlock(d, ['text'], 0, paragraph), { undo: 'skip' })
  const { schema, pmDoc, plugin } = init(docs[0].handle, ['text'])
  const view = {
    state: EditorState.create({ schema, doc: pmDoc, plugins: [plugin] }),
    dispatch: (transaction) => Object.assign(view, { state: view.state.apply(transaction) }),
  }
  plugin.spec.view(view)
  for (let step = 0; step < 60; step++) {
    const doc = random.pick(docs)
    const [start, end] = [0, 0].map(() => 1 + random.int(doc.value.text.length)).sort((a, b) => a - b)
    const edit = random.pick([
      ...Array(2).fill((d) => Automerge.splice(d, ['text'], start, 0, `w${step} `)),
      (d) => Automerge.splice(d, ['text'], start, Math.min(end - start, 8)),
      (d) => Automerge.splitBlock(d, ['text'], start, paragraph),
    ])
    if (random.int(6) === 0) doc.undo()
    else doc.change(edit)
    if (step % 6 === 5) await meet()
    expect(`${view.state.doc}`).toBe(`${init(docs[0].handle, ['text']).pmDoc}`)
  }
})
