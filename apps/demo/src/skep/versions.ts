/** Saved versions of a note are a version map. There is no hook for those, so this shows a structure used directly. */
import type { Space } from '@skep/spaces'
import { observe, untilAvailable } from '@skep/store'
import { type VersionMapEntry, VersionMapWriter } from '@skep/version-map'
import { defer, finalize, type Observable, switchMap } from 'rxjs'
import { has } from './shapes.js'

/** `text` is for showing. `content` is the editor's JSON, with the formatting; without it, the text is all. */
export interface Draft {
  title: string
  text: string
  content?: unknown
}

export type NoteVersion = VersionMapEntry & Draft

const SHOWN = 20

/** Objects of the type `note` that have the same `id` are versions of one another. */
export const TYPES: Record<string, string[]> = { note: ['id'] }

const open = (space: Space): VersionMapWriter => new VersionMapWriter({ space, name: 'versions', types: TYPES })

/** Resolves to false if this device has just saved the very same. */
export async function saveVersion(space: Space, id: string, { title, text, content = null }: Draft): Promise<boolean> {
  const versions = open(space)
  const { status } = await versions.put({ type: 'note', id, title, text, content }).finally(() => versions.close())
  return status === 'new'
}

/** The latest versions, newest first. */
export function watchVersions(space: Space, id: string): Observable<NoteVersion[]> {
  return defer(() => {
    const versions = open(space)
    const read = (entries: VersionMapEntry[]): Observable<NoteVersion[]> =>
      observe(async function* (signal) {
        const getAll = () => Promise.all(entries.map(({ hash }) => versions.getObject(hash, { signal })))
        const notes = await untilAvailable(space.store, getAll, signal)
        yield entries.flatMap((entry, i) => {
          const note = notes[i]
          if (!has(note, { title: 'string', text: 'string' })) return []
          return [{ ...entry, title: note.title, text: note.text, content: Reflect.get(note, 'content') }]
        })
      })
    return versions.observeVersions({ type: 'note', id }, { reverse: true, limit: SHOWN }).pipe(
      switchMap(read),
      finalize(() => void versions.close()),
    )
  })
}
