/** The structures that are one log for each writer. */
import { DataListReader, DataListWriter } from '@skep/feed-list'
import { FeedReader, FeedWriter } from '@skep/feeds'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import { TimelineReader, TimelineWriter } from '@skep/timeline'
import { SignedMapReader, SignedMapWriter } from '@skep/tree/signed'
import { distinct, map, merge, mergeAll, mergeMap } from 'rxjs'
import { labelOf } from '../record.js'
import { commonOf, fromEach, type Place, type Structure } from './structure.js'

type Config = Pick<Place, 'store' | 'secret'> & { feed: { user: string; name: string } }

/** This key's writer, and a reader for every key. */
function openAll<W, R>(
  { store, signer, users, secret }: Place,
  Writer: new (config: Config & Pick<Place, 'signer'>) => W,
  Reader: new (config: Config) => R,
  name = 'shared',
): { writer: W; readers: R[]; readerOf(user: string): R } {
  const config = (user: string): Config => ({ store, secret, feed: { user, name } })
  const readers = users.map((user) => new Reader(config(user)))
  const writer = new Writer({ ...config(signer.address), signer })
  return { writer, readers, readerOf: (user) => readers[users.indexOf(user)] as R }
}

export const feeds: Structure = {
  name: 'feed',
  isOrdered: true,
  canBePrivate: true,
  takesAnyBytes: true,
  largestWrite: 8,
  open(place) {
    const { writer, readers, readerOf } = openAll(place, FeedWriter, FeedReader, 'feed')
    const textOf = ({ payload }: { payload: Uint8Array }): string => decodeUtf8(payload)
    return {
      write: (texts, options) => writer.appendMany(texts, options),
      read: (wanted, options) => fromEach(wanted, (user) => readerOf(user).iterate(options), textOf),
      live: () => merge(...readers.map((reader) => reader.live())).pipe(map(textOf)),
      common: commonOf(writer, readers),
    }
  },
}

export const timelines: Structure = {
  name: 'timeline',
  isOrdered: true,
  canBePrivate: true,
  largestWrite: 1,
  open(place) {
    const { writer, readers, readerOf } = openAll(place, TimelineWriter<string>, TimelineReader<string>)
    const textOf = ({ content }: { content: string }): string => content
    let reverse = false
    return {
      write: ([content], options) => writer.append(content as string, options),
      // The two directions take different ways: one along the log, and the other along the chapters' links.
      async read(wanted, options) {
        reverse = !reverse
        if (!reverse) return fromEach(wanted, (user) => readerOf(user).iterate(options), textOf)
        const newestFirst = (user: string) => readerOf(user).iterate({ ...options, reverse: true })
        return (await fromEach(wanted.toReversed(), newestFirst, textOf)).reverse()
      },
      live: () => merge(...readers.map((reader) => reader.live({ timestamp: 0 }))).pipe(mergeAll(), map(textOf)),
      common: commonOf(writer, readers),
    }
  },
}

export const lists: Structure = {
  name: 'list',
  isOrdered: true,
  canBePrivate: true,
  largestWrite: 8,
  open(place) {
    const { writer, readers, readerOf } = openAll(place, DataListWriter<string>, DataListReader<string>)
    const textOf = ({ value }: { value: string }): string => value
    return {
      write: (texts, options) => writer.pushMany(texts, options),
      read: (wanted, options) => fromEach(wanted, (user) => readerOf(user).iterate(options), textOf),
      live: () => merge(...readers.map((reader) => reader.live())).pipe(map(textOf)),
      common: commonOf(writer, readers),
    }
  },
}

export const signedMaps: Structure = {
  name: 'signed map',
  isOrdered: false,
  canBePrivate: true,
  largestWrite: 40,
  open(place) {
    const { writer, readers, readerOf } = openAll(place, SignedMapWriter, SignedMapReader, 'map')
    const entryOf = (text: string) => ({ key: encodeUtf8(labelOf(text)), value: encodeUtf8(text) })
    const textOf = ({ value }: { value?: Uint8Array }): string => decodeUtf8(value as Uint8Array)
    return {
      write: (texts, options) => writer.batch(texts.map(entryOf), options),
      read: (wanted, options) => fromEach(wanted, (user) => readerOf(user).iterate(options), textOf),
      // The version that joins a fork puts again what one of its sides had.
      live: () =>
        merge(...readers.map((reader) => reader.live())).pipe(
          mergeMap(({ changes }) => changes.filter(({ value }) => value !== undefined)),
          map(textOf),
          distinct(),
        ),
      common: commonOf(writer, readers),
    }
  },
}
