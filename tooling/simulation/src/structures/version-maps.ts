import { untilAvailable } from '@skep/store'
import { VersionMapWriter } from '@skep/version-map'
import { distinct, mergeAll, mergeMap } from 'rxjs'
import { commonOf, once, type Structure } from './structure.js'

type Note = { type: 'note'; title: string; text: string }

const ID = { type: 'note', title: 'shared' } as const

export const versionMaps: Structure = {
  name: 'version map',
  isOrdered: true,
  canBePrivate: true,
  largestWrite: 20,
  open({ store, signer, users, secret }) {
    const feed = { user: signer.address, name: 'shared' }
    const open = (sources: readonly string[]): VersionMapWriter<Note> =>
      new VersionMapWriter({ store, signer, secret, sources, feed, types: { note: ['title'] } })
    const notes = open(users)
    const noteOf = (text: string): Note => ({ ...ID, text })
    return {
      write: (texts, options) => notes.putMany(texts.map(noteOf), options),
      async read(wanted, options) {
        const reader = wanted.length === users.length ? notes : open(wanted)
        const entries = await reader.getAllVersionMapEntries(ID, options)
        const objects = await Promise.all(entries.map(({ hash }) => reader.getObject(hash, options)))
        return objects.flatMap((note) => note?.text ?? [])
      },
      live: () =>
        notes.live(ID).pipe(
          mergeAll(),
          distinct(({ hash }) => hash),
          mergeMap(({ hash }) => once(() => untilAvailable(store, async () => (await notes.getObject(hash))?.text))),
        ),
      common: commonOf(notes),
    }
  },
}
