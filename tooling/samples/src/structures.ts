/** Each is long enough to have all its kinds of record: snapshots or checkpoints, and a tail after them. */
import { ChannelManager } from '@skep/channels'
import { DocReader, DocWriter } from '@skep/doc-sync'
import { DataListReader, DataListWriter } from '@skep/feed-list'
import { FeedReader, FeedWriter } from '@skep/feeds'
import { EpochFeedReader, EpochFeedWriter } from '@skep/feeds/epoch'
import { Graph } from '@skep/graph'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import { TimelineReader, TimelineWriter } from '@skep/timeline'
import { Tree } from '@skep/tree'
import { VersionMapWriter } from '@skep/version-map'
import { SkepProvider } from '@skep/yjs'
import * as Y from 'yjs'
import { configOf, gather, numbered, type Place, type Sample, signer, TODAY } from './sample.js'

const list = (configure: (place: Place) => ReturnType<typeof configOf> & { format?: 'swarm-0.5' }): Sample => ({
  async write(place) {
    const content = ['one', null, { three: 3 }]
    await new DataListWriter(configure(place)).pushMany(content)
    return { content }
  },
  read: (place) => gather(new DataListReader(configure(place)).createForwardsIterator(), (value) => value),
  async extend(place, _, content: unknown[]) {
    await new DataListWriter(configure(place)).append(TODAY)
    return [...content, TODAY]
  },
})

const openVersions = (place: Place): VersionMapWriter =>
  new VersionMapWriter({ ...configOf(place, 'versions'), types: { note: ['title'] } })

const openPage = (place: Place): Promise<SkepProvider> =>
  new SkepProvider(new Y.Doc(), { ...place, name: 'page', writers: [signer.address], signer }).whenLoaded

/** Types each of `words` as a record of its own, and closes the page. */
export async function type(page: SkepProvider, words: string[]): Promise<void> {
  const text = page.doc.getText()
  for (const word of words) {
    text.insert(text.length, `${word}\n`)
    await page.flush()
  }
  await page.close()
}

/** The words of a page, which is closed. */
export async function wordsOf(page: SkepProvider): Promise<string[]> {
  await page.close()
  return page.doc.getText().toString().split('\n').slice(0, -1)
}

export const STRUCTURES: Record<string, Sample> = {
  feed: {
    async write(place) {
      const content = ['short', 'larger than a chunk '.repeat(210)]
      await new FeedWriter(configOf(place, 'feed')).appendMany(content)
      return { content }
    },
    read: (place) => gather(new FeedReader(configOf(place, 'feed')).iterate(), ({ payload }) => decodeUtf8(payload)),
    async extend(place, _, content: string[]) {
      await new FeedWriter(configOf(place, 'feed')).append(TODAY)
      return [...content, TODAY]
    },
  },

  'epoch feed': {
    async write({ store }) {
      const writer = new EpochFeedWriter(configOf({ store }, 'epoch'))
      await writer.update('earlier', { time: 1_700_000_000 })
      await writer.update('later', { time: 1_700_000_100 })
      return { content: 'later' }
    },
    async read({ store }) {
      const update = await new EpochFeedReader(configOf({ store }, 'epoch')).lookup()
      return update && decodeUtf8(update.data)
    },
    async extend({ store }) {
      await new EpochFeedWriter(configOf({ store }, 'epoch')).update(TODAY, { time: 1_700_000_200 })
      return TODAY
    },
  },

  timeline: {
    async write(place) {
      const writer = new TimelineWriter(configOf(place, 'timeline'))
      await writer.addChapter({ content: { text: 'first' } })
      await writer.addChapter({ content: 'signed' }, { sign: true })
      return { content: ['signed', { text: 'first' }] }
    },
    read: (place) => gather(new TimelineReader(configOf(place, 'timeline')).createIterator(), ({ content }) => content),
    async extend(place, _, content: unknown[]) {
      await new TimelineWriter(configOf(place, 'timeline')).append(TODAY)
      return [TODAY, ...content]
    },
  },

  list: list((place) => configOf(place, 'list')),
  "list in Erebos's format": list(({ store }) => ({ ...configOf({ store }, 'erebos'), format: 'swarm-0.5' })),

  document: {
    async write(place) {
      const todos = numbered(6, 'todo')
      const doc = await DocWriter.init({ ...configOf(place, 'document'), doc: { todos: [] as string[] } })
      for (const [i, todo] of todos.entries()) {
        doc.change((draft) => draft.todos.push(todo))
        await (i === 3 ? doc.snapshot() : doc.push())
      }
      await doc.close()
      return { content: { todos, author: signer.address } }
    },
    async read(place) {
      const doc = await DocReader.load<{ todos: string[] }>(configOf(place, 'document'))
      await doc.close()
      return { todos: [...doc.value.todos], author: doc.authorOf(['todos', 0]) }
    },
    async extend(place, _, content: { todos: string[] }) {
      const doc = await DocWriter.open<{ todos: string[] }>(configOf(place, 'document'))
      doc.change((draft) => draft.todos.push(TODAY))
      await doc.close()
      return { ...content, todos: [...content.todos, TODAY] }
    },
  },

  'Yjs document': {
    async write(place) {
      const content = ['long enough for a part '.repeat(70), ...numbered(10, 'line')]
      await type(await openPage(place), content)
      return { content }
    },
    read: async (place) => wordsOf(await openPage(place)),
    async extend(place, _, content: string[]) {
      await type(await openPage(place), [TODAY])
      return [...content, TODAY]
    },
  },

  tree: {
    async write(place) {
      const content = numbered(200, 'key').sort()
      const changes = content.map(encodeUtf8).map((key) => ({ key, value: key }))
      return { at: (await new Tree(place).batch(changes, { hold: 'tree' })).root, content }
    },
    read: (place, root) => gather(new Tree({ ...place, root }).entries(), ({ value }) => decodeUtf8(value)),
  },

  channel: {
    async write(place) {
      const channels = new ChannelManager({ ...place, signer })
      const posts = numbered(400, 'post')
      await channels.createChannel('chat')
      await channels.postManyToChannel('chat', posts, { timestamps: posts.map((_, i) => 1000 + i) })
      await channels.postToChannel('chat', 'backdated', { timestamp: 1 })
      return { content: ['backdated', ...posts] }
    },
    read: (place) =>
      gather(
        new ChannelManager(place).objectIterator({ channelId: 'chat', owner: signer.address, orderBy: 'ascending' }),
        ({ data }) => data,
      ),
    async extend(place, _, content: string[]) {
      // More than a tail holds, so that the tree is rewritten too.
      const posts = numbered(400, TODAY)
      await new ChannelManager({ ...place, signer }).postManyToChannel('chat', posts)
      return [...content, ...posts]
    },
  },

  'version map': {
    async write(place) {
      const content = numbered(3, 'draft').map((text) => ({ type: 'note', title: 'Plan', text }))
      const [first] = await openVersions(place).putMany(content)
      return { at: first?.idHash, content }
    },
    read(place, id) {
      const notes = openVersions(place)
      return gather(notes.iterateVersions(id), ({ hash }) => notes.getObject(hash))
    },
    async extend(place, _, content: unknown[]) {
      const note = { type: 'note', title: 'Plan', text: TODAY }
      await openVersions(place).put(note)
      return [...content, note]
    },
  },

  graph: {
    async write(place) {
      const graph = new Graph(configOf(place, 'graph'))
      const at = await graph.add('hello')
      await graph.addStory({ type: 'label', rel: [at], body: { text: 'A greeting' } })
      return { at, content: ['hello', { text: 'A greeting' }] }
    },
    async read(place, id) {
      const graph = new Graph(configOf(place, 'graph'))
      const stories = await Promise.all([...(await graph.source(id))].map((story) => graph.getStory(story)))
      return [decodeUtf8((await graph.get(id)) ?? new Uint8Array()), ...stories.map((story) => story?.body)]
    },
    async extend(place, id) {
      const graph = new Graph(configOf(place, 'graph'))
      for (const story of await graph.source(id)) await graph.remove(story)
      await graph.addStory({ type: 'label', rel: [id], body: { text: TODAY } })
      return ['hello', { text: TODAY }]
    },
  },
}
