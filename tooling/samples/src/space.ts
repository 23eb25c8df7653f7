/**
 * Ann's laptop, with her account and a space. Her phone, Bob and Cat have each written to every structure in it. Cat was
 * then removed, and went on writing. The laptop wrote last, under the new key.
 */
import { deepStrictEqual } from 'node:assert'
import { getBlob, putBlob } from '@skep/blobs'
import { ChannelManager } from '@skep/channels'
import { DocSynchronizer } from '@skep/doc-sync'
import { DataListWriter } from '@skep/feed-list'
import { calculateId, Graph } from '@skep/graph'
import { decodeUtf8 } from '@skep/hex'
import { Sites } from '@skep/sites'
import { type Account, type AccountOptions, openAccount, type Space } from '@skep/spaces'
import { type Link, openStore, type Store } from '@skep/store'
import { TimelineWriter } from '@skep/timeline'
import { VersionMapWriter } from '@skep/version-map'
import { SkepProvider } from '@skep/yjs'
import * as Y from 'yjs'
import { openRelay, whileConnected } from './relay.js'
import { gather, type Sample, TODAY } from './sample.js'
import { type, wordsOf } from './structures.js'

/** A structure in a space, as a set of words. */
interface Words {
  add(space: Space, word: string): Promise<unknown>
  list(space: Space): Promise<unknown[]>
}

const name = 'sample'
const openDocument = (space: Space) => DocSynchronizer.init({ space, name, doc: { words: [] as string[] } })
const openPage = (space: Space) => new SkepProvider(new Y.Doc(), { space, name }).whenLoaded
const openVersions = (space: Space) => new VersionMapWriter({ space, name, types: { note: ['title'] } })
const NOTE = { type: 'note', title: 'Plan' }

const STRUCTURES: Record<string, Words> = {
  document: {
    async add(space, word) {
      const doc = await openDocument(space)
      doc.change(({ words }) => words.push(word))
      await doc.close()
    },
    async list(space) {
      const doc = await openDocument(space)
      await doc.close()
      return [...doc.value.words]
    },
  },
  'Yjs document': {
    add: async (space, word) => type(await openPage(space), [word]),
    list: async (space) => wordsOf(await openPage(space)),
  },
  channel: {
    add: (space, word) => new ChannelManager({ space }).append(name, word),
    list: (space) => gather(new ChannelManager({ space }).iterate({ channelId: name }), ({ data }) => data),
  },
  timeline: {
    add: (space, word) => new TimelineWriter({ space, name }).append(word),
    list: (space) => gather(new TimelineWriter({ space, name }).iterate(), ({ content }) => content),
  },
  'list of blobs': {
    add: async (space, word) => new DataListWriter({ space, name }).append(await putBlob(space, word)),
    list: (space) =>
      gather(new DataListWriter<string>({ space, name }).iterate(), async ({ value }) =>
        decodeUtf8(await getBlob(space, value)),
      ),
  },
  'version map': {
    add: (space, word) => openVersions(space).put({ ...NOTE, word }),
    list(space) {
      const notes = openVersions(space)
      return gather(notes.iterateVersions(NOTE), async ({ hash }) => (await notes.getObject(hash))?.word)
    },
  },
  graph: {
    async add(space, word) {
      const graph = new Graph({ space, name })
      await graph.addStory({ type: 'label', rel: [await graph.add(name)], body: { word } })
    },
    async list(space) {
      const graph = new Graph({ space, name })
      const stories = [...(await graph.source(await calculateId(name)))]
      return Promise.all(stories.map(async (id) => (await graph.getStory(id))?.body.word))
    },
  },
  site: {
    async add(space, word) {
      const sites = new Sites({ space })
      const [url = await sites.createSite({ name })] = await sites.listSites()
      await sites.writeFile(`${url}${word}`, word)
    },
    async list(space) {
      const sites = new Sites({ space })
      const url = await sites.urlOf(name)
      return Promise.all((await sites.listFiles(url)).map((path) => sites.readFile(`${url}${path}`)))
    },
  },
}

interface Content {
  members: string[]
  devices: string[]
  /** By structure, and sorted. */
  words: Record<string, unknown[]>
}

const everywhere = (words: string[]): Content['words'] =>
  Object.fromEntries(Object.keys(STRUCTURES).map((what) => [what, words.toSorted()]))

async function addEverywhere(space: Space, word: string): Promise<void> {
  for (const structure of Object.values(STRUCTURES)) await structure.add(space, word)
}

async function contentOf(account: Account, space: Space): Promise<Content> {
  const words: Content['words'] = {}
  for (const [what, structure] of Object.entries(STRUCTURES)) words[what] = (await structure.list(space)).sort()
  return {
    members: (await space.listMembers()).map((member) => `${member.name}: ${member.role}`).sort(),
    devices: (await account.listDevices()).map((device) => device.name).sort(),
    words,
  }
}

interface Device {
  account: Account
  link: Link
}

/** Runs `work` with Ann's laptop online. Other devices come from `open`, and last as long as `work` does. */
async function online<T>(
  store: Store,
  work: (laptop: Device, open: (options: Omit<AccountOptions, 'store'>) => Promise<Device>) => Promise<T>,
): Promise<T> {
  const [relay, others] = [await openRelay(), [] as Store[]]
  return whileConnected(store, relay, async (link) => {
    const account = await openAccount({ store, name: 'Ann', deviceName: 'laptop' })
    try {
      return await work({ account, link }, async (options) => {
        const other = await openStore()
        others.push(other)
        return { link: other.connect(relay), account: await openAccount({ ...options, store: other }) }
      })
    } finally {
      await Promise.all([account, ...others].map((open) => open.close()))
    }
  })
}

async function settle(...devices: Device[]): Promise<void> {
  for (const { account, link } of devices) {
    await account.sync()
    await link.flushed()
  }
}

export const SPACE: Sample<Content> = {
  write: ({ store }) =>
    online(store, async (laptop, open) => {
      const space = await laptop.account.createSpace({ name: 'Hives' })
      const phone = await open({ deviceName: 'phone', deviceInvite: await laptop.account.createDeviceInvite() })
      const [bob, cat] = [await open({ name: 'Bob' }), await open({ name: 'Cat' })]
      const invite = await space.createInvite({ uses: 2 })
      for (const { account } of [bob, cat]) await account.join(invite)
      for (const [word, device] of Object.entries({ phone, bob, cat })) {
        await addEverywhere(await device.account.openSpace(space.id), word)
        await settle(device)
      }

      await cat.link.close()
      await space.removeMember(cat.account.id)
      await settle(laptop, phone, bob)
      const cats = await cat.account.openSpace(space.id)
      await addEverywhere(cats, 'late')
      await cats.store.connect(store.asRemote({ hold: 'late' })).flushed()

      await addEverywhere(space, 'laptop')
      await space.keepOffline()
      await settle(laptop)
      const words = everywhere(['phone', 'bob', 'cat', 'laptop'])
      return { at: space.id, content: { members: ['Ann: owner', 'Bob: writer'], devices: ['laptop', 'phone'], words } }
    }),

  async read({ store }, id) {
    const account = await openAccount({ store })
    try {
      return await contentOf(account, await account.openSpace(id))
    } finally {
      await account.close()
    }
  },

  /** The recovery phrase must still lead to the space, and a newcomer must get all of its keys. */
  extend: ({ store }, id, { members, devices, words }) =>
    online(store, async (laptop, open) => {
      const space = await laptop.account.openSpace(id)
      for (const { hold } of [laptop.account, space]) await laptop.link.push(hold)
      const tablet = await open({ deviceName: 'tablet', recoveryPhrase: laptop.account.recoveryPhrase })
      const dan = await open({ name: 'Dan' })
      const theirs = await dan.account.join(await (await tablet.account.openSpace(id)).createInvite())
      await addEverywhere(theirs, TODAY)
      await settle(dan, tablet, laptop)
      await space.keepOffline()

      const expected = everywhere([...(words.document as string[]), TODAY])
      deepStrictEqual((await contentOf(dan.account, theirs)).words, expected)
      return { members: [...members, 'Dan: writer'], devices: [...devices, 'tablet'], words: expected }
    }),
}
