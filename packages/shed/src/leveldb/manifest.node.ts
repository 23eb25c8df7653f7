/** LevelDB's MANIFEST, which says what files a database consists of. */
import { Fields } from './coding.node.js'
import { readLog } from './log.node.js'

export interface Manifest {
  /** The oldest log whose writes are not all in tables. */
  log: number
  lastSequence: number
  tables: Map<number, { size: number; smallest: string; largest: string }>
}

const TAGS = { comparator: 1, log: 2, nextFile: 3, sequence: 4, pointer: 5, deleted: 6, added: 7, previousLog: 9 }

/** `undefined` if it is damaged. */
export function readManifest(file: Buffer): Manifest | undefined {
  const { records, damagedAt = file.length } = readLog(file)
  // A loss of power can leave zeros at the end.
  if (file.subarray(damagedAt).some((byte) => byte !== 0)) return undefined
  const manifest: Manifest = { log: -1, lastSequence: 0, tables: new Map() }
  for (const { bytes } of records) applyEdit(manifest, new Fields(bytes))
  return manifest.log < 0 ? undefined : manifest
}

/** An edit lists its deletions first, so a table that moves to another level stays. */
function applyEdit(manifest: Manifest, fields: Fields): void {
  const key = (): string => fields.bytes().toString('latin1').slice(0, -8)
  while (!fields.done) {
    const tag = fields.varint()
    const first = fields.varint()
    if (tag === TAGS.comparator) fields.bytes(first)
    else if (tag === TAGS.log) manifest.log = first
    else if (tag === TAGS.sequence) manifest.lastSequence = first
    else if (tag === TAGS.pointer) key()
    else if (tag === TAGS.deleted) manifest.tables.delete(fields.varint())
    else if (tag === TAGS.added)
      manifest.tables.set(fields.varint(), { size: fields.varint(), smallest: key(), largest: key() })
    else if (tag !== TAGS.nextFile && tag !== TAGS.previousLog) throw new RangeError('An edit has an unknown field.')
  }
}
