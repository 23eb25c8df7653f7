/** Each mount notes its latest root in the private space, so that a crash, or an unmount by other means, loses no work. */
import { unsupportedVersion } from '@skep/errors'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import type { Store } from '@skep/store'

export interface MountInfo {
  mountPoint: string
  /** The manifest that was mounted, and what it has become. */
  startRoot: string
  latestRoot: string
}

export interface Note extends MountInfo {
  /** The hold that has what was written. It begins with `mount/`, and sorts by time. */
  hold: string
}

const VERSION = 1

export function writeNote(store: Store, note: Note): Promise<void> {
  return store.private.put(`skep/${note.hold}`, encodeUtf8(JSON.stringify({ version: VERSION, ...note })))
}

export function deleteNote(store: Store, { hold }: Note): Promise<void> {
  return store.private.delete(`skep/${hold}`)
}

/** Oldest first. */
export async function readNotes(store: Store): Promise<Note[]> {
  const notes: Note[] = []
  for await (const [, bytes] of store.private.entries('skep/mount')) {
    const { version, ...note } = JSON.parse(decodeUtf8(bytes))
    if (version !== VERSION) throw unsupportedVersion('record of a mount', version, VERSION)
    notes.push(note)
  }
  return notes.sort((a, b) => (a.hold < b.hold ? -1 : 1))
}
