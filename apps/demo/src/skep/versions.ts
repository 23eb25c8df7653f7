/** Saved versions of a note. Each member signs a version map, and together they read as one history. */
import { observe, untilAvailable } from '@skep/store'
import { type VersionMapEntry, VersionMapWriter } from '@skep/version-map'
import { type Observable, switchMap } from 'rxjs'
import type { Item } from './board.js'
import { type Device, HERE } from './device.js'
import type { Seat } from './invite.js'
import type { Live } from './live.js'
import type { Member } from './members.js'
import { has } from './shapes.js'

export type NoteVersion = VersionMapEntry & { title: string; text: string }

export interface Versions {
  /** Resolves to false if this device has just saved the very same. */
  save(note: Item<'notes'>): Promise<boolean>
  /** The latest versions, newest first. */
  watch(id: string): Observable<NoteVersion[]>
}

const SHOWN = 20

export function openVersions({ store, signer }: Device, { secret }: Seat, members: Live<Member[]>): Versions {
  // A map holds nothing open, so a new one is made whenever the members may have changed.
  const open = (): VersionMapWriter =>
    new VersionMapWriter({
      store,
      signer,
      secret,
      feed: { user: signer.address, name: 'versions' },
      sources: members.value.map(({ address }) => address),
      // Objects of the type `note` that have the same `id` are versions of one another.
      types: { note: ['id'] },
    })

  const read = (map: VersionMapWriter, entries: VersionMapEntry[]): Observable<NoteVersion[]> =>
    observe(async function* (signal) {
      const getAll = () => Promise.all(entries.map(({ hash }) => map.getObject(hash, { signal })))
      const notes = await untilAvailable(store, getAll, signal)
      yield entries.flatMap((entry, i) => {
        const note = notes[i]
        return has(note, { title: 'string', text: 'string' }) ? [{ ...entry, title: note.title, text: note.text }] : []
      })
    })

  return {
    save: async ({ id, title, text }) => (await open().put({ type: 'note', id, title, text }, HERE)).status === 'new',
    watch: (id) =>
      members.pipe(
        switchMap(() => {
          const map = open()
          return map
            .observeVersions({ type: 'note', id }, { reverse: true, limit: SHOWN })
            .pipe(switchMap((entries) => read(map, entries)))
        }),
      ),
  }
}
