/** The structures that are one feed for each writer. */
import { DataListReader, DataListWriter } from '@skep/feed-list'
import { FeedReader, FeedWriter } from '@skep/feeds'
import { decodeUtf8 } from '@skep/hex'
import { TimelineReader, TimelineWriter } from '@skep/timeline'
import { map, merge, mergeAll } from 'rxjs'
import { fromEach, type Structure } from './structure.js'

export const feeds: Structure = {
  name: 'feed',
  isOrdered: true,
  canBePrivate: true,
  largestWrite: 8,
  open({ store, signer, users, secret }) {
    const config = (user: string) => ({ store, secret, feed: { user, name: 'feed' } })
    const readers = users.map((user) => new FeedReader(config(user)))
    return {
      write: (texts) => new FeedWriter({ ...config(signer.address), signer }).appendMany(texts),
      read: (wanted, options) =>
        fromEach(wanted, async function* (user) {
          for await (const { payload } of new FeedReader(config(user)).iterate(options)) yield decodeUtf8(payload)
        }),
      live: () => merge(...readers.map((reader) => reader.live())).pipe(map(({ payload }) => decodeUtf8(payload))),
      problems: merge(...readers.map(({ problems }) => problems)),
    }
  },
}

export const timelines: Structure = {
  name: 'timeline',
  isOrdered: true,
  canBePrivate: true,
  largestWrite: 1,
  open({ store, signer, users, secret }) {
    const config = (user: string) => ({ store, secret, feed: { user, name: 'shared' } })
    const writer = new TimelineWriter<string>({ ...config(signer.address), signer })
    const readers = users.map((user) => new TimelineReader<string>(config(user)))
    return {
      write: ([content]) => writer.addChapter({ content }),
      read: (wanted, options) =>
        fromEach(wanted, async function* (user) {
          const texts: string[] = []
          const reader = new TimelineReader<string>(config(user))
          for await (const { content } of reader.createIterator(null, options)) texts.unshift(content)
          yield* texts
        }),
      live: () =>
        merge(...readers.map((reader) => reader.live({ timestamp: 0 }))).pipe(
          mergeAll(),
          map(({ content }) => content),
        ),
      problems: merge(...readers.map(({ problems }) => problems)),
    }
  },
}

export const lists: Structure = {
  name: 'list',
  isOrdered: true,
  canBePrivate: true,
  largestWrite: 8,
  open({ store, signer, users, secret }) {
    const config = (user: string) => ({ store, secret, feed: { user, name: 'shared' } })
    const writer = new DataListWriter<string>({ ...config(signer.address), signer })
    const readers = users.map((user) => new DataListReader<string>(config(user)))
    return {
      write: (texts) => writer.pushMany(texts),
      read: (wanted, options) =>
        fromEach(wanted, (user) =>
          new DataListReader<string>(config(user)).createForwardsIterator(0, Infinity, options),
        ),
      live: () => merge(...readers.map((reader) => reader.live())).pipe(map(({ value }) => value)),
      problems: merge(...readers.map(({ problems }) => problems)),
    }
  },
}
