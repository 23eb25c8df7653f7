/** Reads all of a workspace that the demo of 0.1.0 wrote, from this browser and from the node. It writes nothing to it. */
import { ChannelManager } from '@skep/channels'
import { DocReader, DocWriter, loadAutomerge } from '@skep/doc-sync'
import { SkepError } from '@skep/errors'
import { createSigner } from '@skep/secp256k1'
import { isUnavailable, type Store } from '@skep/store'
import { TimelineReader } from '@skep/timeline'
import { VersionMapReader } from '@skep/version-map'
import { type Deed, isDeed } from '../skep/activity.js'
import { type Kind, listItems } from '../skep/board.js'
import { isMessage } from '../skep/chat.js'
import type { Contents } from '../skep/fill.js'
import { has, LONGEST_NAME } from '../skep/shapes.js'
import { type Draft, TYPES } from '../skep/versions.js'
import type { Seat } from './seats.js'

export interface Earlier extends Contents {
  members: string[]
  /** Newest first. */
  events: (Deed & { name: string; timestamp: number })[]
  /** False if some of it is neither in this browser nor to be had from the node now. */
  isWhole: boolean
}

export async function readWorkspace(store: Store, { owner, secret }: Seat): Promise<Earlier> {
  let isWhole = true
  const unlessMissing = (error: unknown): undefined => {
    if (!isUnavailable(error)) throw error
    isWhole = false
  }
  /** As much of a sequence as can be had. */
  const gather = async <T>(sequence: AsyncIterable<T>): Promise<T[]> => {
    const items: T[] = []
    try {
      for await (const item of sequence) items.push(item)
    } catch (error) {
      unlessMissing(error)
    }
    return items
  }

  const channels = new ChannelManager({ store, secret, defaultOwner: owner })
  const entriesOf = async (channelId: string) =>
    (await gather(channels.iterate({ channelId, owner, reverse: true, hold: channels.getHold(channelId) }))).reverse()
  const writers = await channels.getWriters('members')
  if (writers.length === 0) {
    throw new SkepError('NOT_FOUND', 'That workspace is not in this browser, and the node did not give it.', {
      fix: 'Go online, or have one of its members open it so that the node gets it.',
    })
  }
  const names = new Map<string, string>()
  for (const { author, data } of await entriesOf('members'))
    if (has(data, { name: 'string' })) names.set(author, data.name.slice(0, LONGEST_NAME))
  const nameOf = (address: string): string => names.get(address) ?? address.slice(0, 8)
  const chat = (await entriesOf('chat')).filter(isMessage)
  await channels.close()

  const events: Earlier['events'] = []
  for (const user of writers) {
    const timeline = new TimelineReader({ store, secret, feed: { user, name: 'activity' } })
    for (const { timestamp, content } of await gather(timeline.iterate({ reverse: true })))
      if (isDeed(content))
        events.push({ action: content.action, subject: content.subject, name: nameOf(user), timestamp })
  }

  const board = await readBoard(store, secret, writers, unlessMissing)
  const map = new VersionMapReader({
    store,
    secret,
    feed: { user: owner, name: 'versions' },
    sources: writers,
    types: TYPES,
  })
  async function* versionsOf(id: string): AsyncGenerator<Draft> {
    for (const { hash } of await map.getAllVersionMapEntries(map.idHash({ type: 'note', id }))) {
      const note = await map.getObject(hash)
      if (has(note, { title: 'string', text: 'string' })) yield { title: note.title, text: note.text }
    }
  }
  const notes: Contents['notes'] = []
  for (const note of listItems(board.notes, 'notes')) {
    const { id, title } = note
    if (has(note, { text: 'string' })) notes.push({ title, text: note.text, versions: await gather(versionsOf(id)) })
  }
  return {
    members: writers.map(nameOf),
    notes,
    todos: listItems(board.todos, 'todos'),
    files: listItems(board.files, 'files'),
    messages: chat.map(({ author, timestamp, data }) => ({ text: data.text, timestamp, quoting: nameOf(author) })),
    events: events.sort((a, b) => b.timestamp - a.timestamp),
    isWhole,
  }
}

/** Each member had a feed of the board. They are merged in a document under a spare key, which is never saved. */
async function readBoard(
  store: Store,
  secret: string,
  writers: string[],
  unlessMissing: (error: unknown) => undefined,
): Promise<Partial<Record<Kind, unknown>>> {
  await loadAutomerge()
  const signer = createSigner()
  const merged = DocWriter.create({ store, secret, signer, feed: { user: signer.address, name: 'board' } })
  for (const user of writers) {
    const theirs = await DocReader.open({ store, secret, feed: { user, name: 'board' } }).catch(unlessMissing)
    if (theirs) merged.merge(theirs.value)
    await theirs?.close()
  }
  await merged.drop()
  return merged.value
}
