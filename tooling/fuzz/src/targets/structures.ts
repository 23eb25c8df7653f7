import { ChannelManager } from '@skep/channels'
import { DataListReader, DataListWriter } from '@skep/feed-list'
import { FeedReader, FeedWriter } from '@skep/feeds'
import { Graph } from '@skep/graph'
import { encodeUtf8 } from '@skep/hex'
import { openStore } from '@skep/store'
import { pattern } from '@skep/testing/data'
import { TimelineReader, TimelineWriter } from '@skep/timeline'
import { Tree } from '@skep/tree'
import { SignedMapWriter } from '@skep/tree/signed'
import { VersionMapWriter } from '@skep/version-map'
import { stored } from '../stored.js'
import { otherSigner, secret, signer, type Target } from '../target.js'

const feed = { user: signer.address, name: 'fuzz' }
const entries = (count: number) =>
  Array.from({ length: count }, (_, i) => ({ key: encodeUtf8(`key ${i}`), value: pattern(i % 40) }))
const key = encodeUtf8('key 7')

function plainFeed(config: { secret?: string }): Target {
  return stored(
    async (store) => {
      const writer = new FeedWriter({ ...config, store, signer, feed })
      await writer.appendMany(['short', pattern(40), pattern(5000)])
      await writer.appendReference(secret)
    },
    (store) => {
      const reader = new FeedReader({ ...config, store, feed })
      return { problems: reader.problems, steps: [() => reader.iterate(), () => reader.latest()] }
    },
  )
}

export const structures: Record<string, Target> = {
  feed: plainFeed({}),
  'feed-private': plainFeed({ secret }),

  'feed-ruling': stored(
    async (store) => {
      const other = await openStore()
      for (const one of [other, store])
        await new FeedWriter({ store: one, signer, feed }).appendMany([one === store ? 'ours' : 'theirs', 'last'])
      const link = store.connect(other)
      await link.flushed()
      await new FeedWriter({ store, signer, feed }).resolveForks()
      await link.close()
    },
    (store) => {
      const writer = new FeedWriter({ store, signer, feed })
      const steps = [() => writer.iterate(), () => writer.forks(), () => writer.resolveForks(), () => writer.append('')]
      return { problems: writer.problems, steps }
    },
  ),

  timeline: stored(
    async (store) => {
      const writer = new TimelineWriter({ store, signer, feed })
      for (const sign of [false, true, false])
        await writer.addChapter({ content: { a: [1] }, references: [] }, { sign })
    },
    (store) => {
      const reader = new TimelineReader({ store, feed })
      const steps = [
        () => reader.createIterator(),
        () => reader.createForwardIterator({ from: 1 }),
        () => reader.getChapterAt(2 ** 50),
        () => new TimelineWriter({ store, signer, feed }).addChapter({ content: 1 }),
      ]
      return { problems: reader.problems, steps }
    },
  ),

  list: stored(
    (store) => new DataListWriter({ store, signer, feed }).pushMany([{ a: [1, 'b'] }, null]),
    (store) => {
      const reader = new DataListReader({ store, feed })
      return { problems: reader.problems, steps: [() => reader.createBackwardsIterator(), () => reader.load(0)] }
    },
  ),

  tree: stored(
    async (store) => (await new Tree({ store }).batch(entries(200))).root,
    (store, root) => {
      const tree = new Tree({ store, root })
      return {
        steps: [
          () => tree.pages({ reverse: true }),
          () => tree.at(100),
          () => tree.count({ gte: key }),
          () => tree.diff(new Tree({ store })),
          () => tree.addresses(),
          () => tree.delete(key),
        ],
      }
    },
  ),

  'signed-map': stored(
    async (store) => {
      const map = new SignedMapWriter({ store, signer, feed })
      for (const changes of [entries(200), [{ key }], entries(3)]) await map.batch(changes)
    },
    (store) => {
      const map = new SignedMapWriter({ store, signer, feed })
      const steps = [
        async () => (await map.snapshot()).pages(),
        async () => (await map.snapshot()).at(-1),
        async () => (await map.snapshot({ version: 1 })).diff(await map.snapshot()),
        () => map.batch(entries(200).slice(20)),
      ]
      return { problems: map.problems, steps }
    },
  ),

  channel: stored(
    async (store) => {
      const manager = new ChannelManager({ store, signer, profile: { name: 'Ann' } })
      await manager.createChannel('chat', { writers: [otherSigner.address] })
      await manager.setChannelSettings('chat', { maxSize: 2, appendSenderProfile: true })
      await manager.postManyToChannel('chat', [1, { type: 'note' }, ['text']])
    },
    (store) => {
      const manager = new ChannelManager({ store, signer })
      const steps = [
        () => manager.getObjects({ channelId: 'chat', owner: signer.address }),
        () => manager.getWriters('chat'),
        () => manager.postToChannelIfNotExist('chat', 2),
      ]
      return { problems: manager.problems, steps }
    },
  ),

  'version-map': stored(
    async (store) => {
      const map = new VersionMapWriter({ store, signer, feed, types: { note: ['title'] } })
      await map.put({ type: 'note', title: 'a' })
      return map.put({ type: 'note', title: 'a', link: secret })
    },
    (store, { idHash, hash }) => {
      const map = new VersionMapWriter({ store, signer, feed, types: { note: ['title'] } })
      const steps = [
        () => map.getVersion(idHash),
        () => map.exportCsv(idHash),
        () => map.getTimestampForHash(idHash, hash),
        () => map.getReferrers(secret),
        () => map.listAllIdHashes(),
        () => map.put({ type: 'note', title: 'a', text: 'new' }),
      ]
      return { problems: map.problems, steps }
    },
  ),

  graph: stored(
    async (store) => {
      const graph = new Graph({ store, signer, feed })
      const id = await graph.add('hello')
      return { id, story: await graph.addStory({ type: 'label', rel: [id] }) }
    },
    (store, { id, story }) => {
      const graph = new Graph({ store, signer, feed })
      const steps = [
        () => graph.list(),
        () => graph.getStory(story),
        () => graph.source(id),
        () => graph.type('label'),
        () => new Graph({ store, signer, feed: { ...feed, name: 'copy' } }).pull(feed),
        () => graph.rebuild(),
        () => graph.remove(story),
      ]
      return { problems: graph.problems, steps }
    },
  ),
}
