import { ChannelManager } from '@skep/channels'
import { DocReader, DocSynchronizer, DocWriter } from '@skep/doc-sync'
import { isSkepError } from '@skep/errors'
import { DataListReader, DataListWriter } from '@skep/feed-list'
import { FeedReader, FeedWriter } from '@skep/feeds'
import { Graph, GraphReader } from '@skep/graph'
import { createSigner } from '@skep/secp256k1'
import { Sites } from '@skep/sites'
import { TimelineReader, TimelineWriter } from '@skep/timeline'
import { VersionMapReader, VersionMapWriter } from '@skep/version-map'

const [signer, other] = [createSigner(), createSigner()]
const feedOf = (name) => ({ user: signer.address, name })
const types = { note: ['title'] }
const note = { type: 'note', title: 'only' }

/** How many items there are, up to `most`. */
async function count(items, most) {
  let counted = 0
  for await (const _ of items) if (++counted === most) break
  return counted
}

async function writeDoc(opening, texts) {
  const doc = await opening
  for (const text of texts) {
    doc.change(({ items }) => void items.push({ text }))
    await doc.push()
  }
  await doc.close()
}

async function readDoc(opening, most) {
  const doc = await opening
  await doc.close()
  return Math.min(doc.value.items?.length ?? 0, most)
}

/**
 * Each structure as a device opens it anew. `write` adds the texts one by one, and `read` counts the latest entries, up to
 * `most`. `place` has the store, and a secret if the structure is private.
 */
export const STRUCTURES = {
  feed: {
    async write(place, texts) {
      const feed = await FeedWriter.open({ ...place, signer, feed: feedOf('feed') })
      for (const text of texts) await feed.append(text)
    },
    read: (place, most, options) =>
      count(new FeedReader({ ...place, feed: feedOf('feed') }).iterate({ ...options, reverse: true }), most),
  },
  list: {
    async write(place, texts) {
      const list = await DataListWriter.open({ ...place, signer, feed: feedOf('list') })
      for (const text of texts) await list.push(text)
    },
    read: (place, most, options) =>
      count(new DataListReader({ ...place, feed: feedOf('list') }).iterate({ ...options, reverse: true }), most),
  },
  timeline: {
    async write(place, texts) {
      const timeline = await TimelineWriter.open({ ...place, signer, feed: feedOf('timeline') })
      for (const text of texts) await timeline.append(text)
    },
    read: (place, most, options) =>
      count(new TimelineReader({ ...place, feed: feedOf('timeline') }).iterate({ ...options, reverse: true }), most),
  },
  channel: {
    async write(place, texts) {
      const channels = await ChannelManager.open({ ...place, signer })
      await channels.createChannel('chat')
      for (const text of texts) await channels.append('chat', { text })
    },
    read: async (place, most, options) =>
      (
        await new ChannelManager(place).getObjects({
          ...options,
          channelId: 'chat',
          owner: signer.address,
          count: most,
        })
      ).length,
  },
  document: {
    write: (place, texts) =>
      writeDoc(DocWriter.open({ doc: { items: [] }, ...place, signer, feed: feedOf('doc') }), texts),
    read: (place, most, options) => readDoc(DocReader.open({ ...place, ...options, feed: feedOf('doc') }), most),
  },
  'shared document': {
    write: (place, texts) =>
      writeDoc(DocSynchronizer.open({ ...place, signer, feed: feedOf('shared'), doc: { items: [] } }), texts),
    read(place, most, options) {
      const own = { signer: other, feed: { user: other.address, name: 'shared' } }
      return readDoc(DocSynchronizer.open({ ...place, ...options, ...own, sources: [feedOf('shared')] }), most)
    },
  },
  'version map': {
    async write(place, texts) {
      const notes = await VersionMapWriter.open({ ...place, signer, feed: feedOf('notes'), types })
      for (const text of texts) await notes.put({ ...note, text })
    },
    read: (place, most, options) =>
      count(
        new VersionMapReader({ ...place, feed: feedOf('notes'), types }).iterate(note, { ...options, reverse: true }),
        most,
      ),
  },
  graph: {
    async write(place, texts) {
      const graph = await Graph.open({ ...place, signer, feed: feedOf('graph') })
      for (const text of texts) await graph.add(text)
    },
    read: (place, most, options) => count(new GraphReader({ ...place, feed: feedOf('graph') }).iterate(options), most),
  },
  site: {
    async write({ store }, texts) {
      const sites = await Sites.open({ store, signer })
      const url = await sites.createSite({ name: 'site' })
      for (const [i, text] of texts.entries()) await sites.writeFile(`${url}${i}.txt`, text)
    },
    async read({ store }, most, options) {
      const sites = new Sites({ store })
      const names = await sites
        .listFiles(await sites.urlOf('site', signer.address), options)
        .catch((error) => (isSkepError(error, 'NOT_FOUND') ? [] : Promise.reject(error)))
      return Math.min(names.length, most)
    },
  },
}
