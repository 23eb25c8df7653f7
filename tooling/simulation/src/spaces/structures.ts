/** Every structure in a space, seen as a set of texts with their authors. */
import { getBlob, putBlob } from '@skep/blobs'
import { ChannelManager } from '@skep/channels'
import { DocSynchronizer, ImmutableString } from '@skep/doc-sync'
import { isSkepError } from '@skep/errors'
import { DataListWriter } from '@skep/feed-list'
import { Graph } from '@skep/graph'
import { decodeUtf8 } from '@skep/hex'
import { Sites } from '@skep/sites'
import type { SpaceAccess } from '@skep/structure'
import { TimelineWriter } from '@skep/timeline'
import { VersionMapWriter } from '@skep/version-map'
import { concatMap, distinct, map, mergeAll, mergeMap, type Observable } from 'rxjs'
import { labelOf } from '../record.js'
import type { Common } from '../structures/structure.js'

export interface Authored {
  text: string
  /** The id of an account. */
  author: string | undefined
}

export interface SpaceHandle {
  write(text: string): Promise<unknown>
  read(): Promise<Authored[]>
  /** At least each text that is written from now on, once. */
  live(): Observable<string>
  common: Pick<Common, 'keepOffline' | 'drop' | 'close' | 'problems'>
}

export interface SpaceStructure {
  name: string
  /** Whether a write that a remaining writer has built on stays, although its author was removed before making it. */
  passesOn?: boolean
  open(space: SpaceAccess): SpaceHandle | Promise<SpaceHandle>
}

const name = 'shared'
const NOTE = { type: 'note', title: 'shared' } as const

export const SPACE_STRUCTURES: readonly SpaceStructure[] = [
  { name: 'timeline', open: openTimeline },
  { name: 'list', open: (space) => openList(space, name) },
  { name: 'channel', open: openChannel },
  { name: 'document', passesOn: true, open: openDocument },
  { name: 'version map', open: openVersionMap },
  { name: 'graph', open: openGraph },
  { name: 'site', open: openSite },
  { name: 'list of blobs', open: openBlobs },
]

function openTimeline(space: SpaceAccess): SpaceHandle {
  const timeline = new TimelineWriter<string>({ space, name })
  return {
    write: (text) => timeline.append(text),
    read: () => all(timeline.iterate(), ({ content, author }) => ({ text: content, author })),
    live: () =>
      timeline.live({ timestamp: 0 }).pipe(
        mergeAll(),
        map(({ content }) => content),
      ),
    common: timeline,
  }
}

function openList(space: SpaceAccess, name: string): SpaceHandle {
  const list = new DataListWriter<string>({ space, name })
  return {
    write: (text) => list.append(text),
    read: () => all(list.iterate(), ({ value, author }) => ({ text: value, author })),
    live: () => list.live({ from: 0 }).pipe(map(({ value }) => value)),
    common: list,
  }
}

function openBlobs(space: SpaceAccess): SpaceHandle {
  const list = openList(space, 'blobs')
  const textOf = async (reference: string): Promise<string> => decodeUtf8(await getBlob(space, reference))
  return {
    write: async (text) => list.write(await putBlob(space, text)),
    read: async () => all(await list.read(), async ({ text, author }) => ({ text: await textOf(text), author })),
    live: () => list.live().pipe(concatMap(textOf)),
    common: list.common,
  }
}

function openChannel(space: SpaceAccess): SpaceHandle {
  const channels = new ChannelManager({ space })
  return {
    write: (text) => channels.postToChannel(name, text),
    read: async () =>
      (await channels.getObjects<string>({ channelId: name })).map(({ data, author }) => ({ text: data, author })),
    live: () =>
      channels.live<string>({ channelId: name }).pipe(
        mergeMap(({ added }) => added),
        map(({ data }) => data),
      ),
    common: {
      keepOffline: () => channels.keepOffline(name),
      drop: () => channels.drop(name),
      close: () => channels.close(),
      problems: channels.problems,
    },
  }
}

async function openDocument(space: SpaceAccess): Promise<SpaceHandle> {
  const doc = await DocSynchronizer.init({ space, name, doc: { texts: [] as ImmutableString[] }, snapshotFrequency: 5 })
  return {
    write(text) {
      doc.change((draft) => draft.texts.push(new ImmutableString(text)))
      return doc.push()
    },
    async read() {
      await doc.pull()
      return doc.value.texts.map((text, i) => ({ text: String(text), author: doc.authorOf(['texts', i]) }))
    },
    live: () =>
      doc.pipe(
        mergeMap(({ texts }) => texts.map(String)),
        distinct(),
      ),
    common: doc,
  }
}

function openVersionMap(space: SpaceAccess): SpaceHandle {
  const notes = new VersionMapWriter<typeof NOTE & { text: string }>({ space, name, types: { note: ['title'] } })
  const textOf = async ({ hash }: { hash: string }): Promise<string> => (await notes.getObject(hash))?.text as string
  return {
    write: (text) => notes.put({ ...NOTE, text }),
    read: () =>
      all(notes.iterateVersions(NOTE), async (entry) => ({ text: await textOf(entry), author: entry.author })),
    live: () =>
      notes.live(NOTE).pipe(
        mergeAll(),
        distinct(({ hash }) => hash),
        concatMap(textOf),
      ),
    common: notes,
  }
}

function openGraph(space: SpaceAccess): SpaceHandle {
  const graph = new Graph({ space, name })
  const textOf = async (id: string): Promise<string> => decodeUtf8((await graph.get(id)) as Uint8Array)
  return {
    write: (text) => graph.add(text),
    read: () => all(graph.iterate(), async (id) => ({ text: await textOf(id), author: (await graph.authors(id))[0] })),
    live: () => graph.additions().pipe(concatMap(textOf)),
    common: graph,
  }
}

async function openSite(space: SpaceAccess): Promise<SpaceHandle> {
  const sites = new Sites({ space })
  const url = await sites.urlOf(name)
  return {
    write: (text) => sites.writeFile(url + labelOf(text), text),
    async read() {
      const history = await sites
        .getHistory(url)
        .catch((error) => (isSkepError(error, 'NOT_FOUND') ? [] : Promise.reject(error)))
      const authors = new Map(
        history.flatMap(({ changes, author }) => changes.map(({ path }) => [path, author] as const)),
      )
      const files = history.length > 0 ? await sites.listFiles(url) : []
      return all(files, async (file) => ({ text: await sites.readFile(url + file), author: authors.get(`/${file}`) }))
    },
    live: () =>
      sites.live(url).pipe(
        mergeMap(({ changes }) => changes),
        concatMap(({ path }) => sites.readFile(url + path.slice(1))),
      ),
    common: {
      keepOffline: () => sites.keepOffline(url),
      drop: () => sites.drop(url),
      close: () => sites.close(),
      problems: sites.problems,
    },
  }
}

async function all<T>(
  items: AsyncIterable<T> | Iterable<T>,
  read: (item: T) => Authored | Promise<Authored>,
): Promise<Authored[]> {
  const texts: Authored[] = []
  for await (const item of items) texts.push(await read(item))
  return texts
}
