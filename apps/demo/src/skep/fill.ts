/** Writes many things into a new workspace at once. It uses the structures as a script would, without any hook. */
import { ChannelManager } from '@skep/channels'
import { DocSynchronizer } from '@skep/doc-sync'
import type { Space } from '@skep/spaces'
import { SkepProvider } from '@skep/yjs'
import * as Y from 'yjs'
import { addItem, BOARD, type Items, signNote } from './board.js'
import { CHAT } from './chat.js'
import { type Draft, saveVersion } from './versions.js'

export interface Contents {
  /** Their versions are oldest first. */
  notes: (Draft & { versions: Draft[] })[]
  todos: Items['todos'][]
  files: Items['files'][]
  messages: { text: string; timestamp: number; quoting?: string }[]
}

/** The name of the Yjs document that has the text of a note. */
export const textName = (id: string): string => `note/${id}`

export async function fill(space: Space, { notes, todos, files, messages }: Contents): Promise<void> {
  const board = await DocSynchronizer.init({ space, ...BOARD })
  for (const { title, text, versions } of notes) {
    const id = addItem(board, 'notes', { title })
    signNote(board, id, space.member)
    await writeText(space, id, text)
    for (const version of versions) await saveVersion(space, id, version)
  }
  for (const { text, done } of todos) addItem(board, 'todos', { text, done })
  for (const { name, size, reference } of files) addItem(board, 'files', { name, size, reference })
  await board.close()

  const channels = new ChannelManager({ space })
  const posts = messages.map(({ text, quoting }) => (quoting === undefined ? { text } : { text, quoting }))
  await channels.postManyToChannel(CHAT.name, posts, { timestamps: messages.map(({ timestamp }) => timestamp) })
  await channels.close()
}

/** One paragraph to a line, where the editor looks for them. */
async function writeText(space: Space, id: string, text: string): Promise<void> {
  const provider = await new SkepProvider(new Y.Doc(), { space, name: textName(id) }).whenLoaded
  const paragraphs = text.split('\n').map((line) => {
    const paragraph = new Y.XmlElement('paragraph')
    if (line !== '') paragraph.insert(0, [new Y.XmlText(line)])
    return paragraph
  })
  provider.doc.getXmlFragment('default').insert(0, paragraphs)
  await provider.close()
}
