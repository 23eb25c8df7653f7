/** The structures that merge all writers into one view. */
import { ChannelManager } from '@skep/channels'
import { DocSynchronizer, ImmutableString } from '@skep/doc-sync'
import { untilAvailable } from '@skep/store'
import { VersionMapWriter } from '@skep/version-map'
import { concatMap, distinct, map, mergeAll, mergeMap } from 'rxjs'
import type { Structure } from './structure.js'

export const documents: Structure = {
  name: 'document',
  isOrdered: true,
  canBePrivate: true,
  largestWrite: 8,
  async open({ store, signer, users, secret }) {
    const feedOf = (user: string) => ({ user, name: 'shared' })
    const doc = await DocSynchronizer.init({
      store,
      signer,
      secret,
      feed: feedOf(signer.address),
      sources: users.map(feedOf),
      doc: { texts: [] as ImmutableString[] },
      snapshotFrequency: 5,
    })
    return {
      write(texts) {
        doc.change((draft) => draft.texts.push(...texts.map((text) => new ImmutableString(text))))
        return doc.push()
      },
      async read(_, options) {
        await doc.pullSources(options)
        return doc.value.texts.map(String)
      },
      live: () =>
        doc.pipe(
          mergeMap(({ texts }) => texts.map(String)),
          distinct(),
        ),
      tidy: () => doc.snapshot(),
      problems: doc.problems,
    }
  },
}

export const channels: Structure = {
  name: 'channel',
  isOrdered: true,
  canBePrivate: true,
  largestWrite: 60,
  offlineCodes: ['NOT_FOUND'],
  open({ store, signer, users, secret, board }) {
    const name = { channelId: 'chat', owner: users[0] as string }
    const manager = new ChannelManager({ store, signer, secret, defaultOwner: name.owner })
    return {
      create: () => manager.createChannel(name.channelId, signer.address === name.owner ? { writers: users } : {}),
      write: (texts) => manager.postManyToChannel(name.channelId, texts),
      async read(wanted, options) {
        // A channel is read whole, unless a version that names only some writers is asked for.
        if (!options.local) {
          const [info] = await manager.getMatchingChannelInfos(name)
          for (const [user, head] of Object.entries(info?.heads ?? {})) board.set(user, String(head))
        }
        const heads = Object.fromEntries(wanted.map((user) => [user, Number(board.get(user))]))
        const selection = options.local ? { channelInfo: { ...name, writers: [...wanted], heads } } : name
        return (await manager.getObjects<string>({ ...selection, ...options })).map(({ data }) => data)
      },
      live: () =>
        manager.live<string>({ channelInfo: { ...name, writers: [], heads: {} } }).pipe(
          mergeMap(({ added }) => added),
          map(({ data }) => data),
        ),
      problems: manager.problems,
    }
  },
}

export const versionMaps: Structure = {
  name: 'version map',
  isOrdered: true,
  canBePrivate: true,
  largestWrite: 20,
  open({ store, signer, users, secret }) {
    type Note = { type: 'note'; title: string; text: string }
    const id = { type: 'note', title: 'shared' } as const
    const open = (sources: readonly string[]): VersionMapWriter<Note> =>
      new VersionMapWriter({
        store,
        signer,
        secret,
        sources,
        feed: { user: signer.address, name: 'shared' },
        types: { note: ['title'] },
      })
    const notes = open(users)
    return {
      write: (texts) => notes.putMany(texts.map((text) => ({ ...id, text }))),
      async read(wanted, options) {
        const reader = wanted.length === users.length ? notes : open(wanted)
        const entries = await reader.getAllVersionMapEntries(id, options)
        return Promise.all(entries.map(async ({ hash }) => (await reader.getObject(hash, options))?.text as string))
      },
      live: () =>
        notes.observeVersions(id).pipe(
          mergeAll(),
          distinct(({ hash }) => hash),
          concatMap(({ hash }) => untilAvailable(store, async () => (await notes.getObject(hash))?.text as string)),
        ),
      problems: notes.problems,
    }
  },
}
