/**
 * A record costs a new reader a fetch and a signature check, which is many times what its change costs. Snapshots are
 * too large to write often, so between them a writer repeats the changes of its latest records in one compressed parcel,
 * and a record that names the snapshot and those parcels stands for all that came before it.
 */
import { splitBlob } from '@skep/blobs'
import type { HexInput } from '@skep/hex'
import type { Replica } from '../crdt/replica.js'
import type { Bundle } from '../crdt/vet.js'
import type { Carriage } from './carry.js'
import { type DocRecord, encodeParcel, isBulky } from './format.js'

/** The changes to repeat, and the parcels that have those between them and the snapshot. */
export interface Recap extends Bundle {
  earlier: string[]
}

/** A recap is tried whenever a record would need a multiple of this many others. */
const INTERVAL = 128
/** Where most changes are other writers', repeating them would make an edit cost by the number of writers. */
const MOST_CHANGES_PER_RECORD = 4

/**
 * The saved changes that the snapshot and the parcels of `base` lack, if it is time to repeat them.
 * @param records - How many there have been since `base`.
 */
export function recapOf<T>(replica: Replica<T>, base: DocRecord, records: number): Recap | undefined {
  if (records % INTERVAL !== 0 || !replica.has(base.heads)) return undefined
  const changes = [...base.changes, ...replica.since(base.heads).filter(({ hash }) => !replica.unsaved.has(hash))]
  if (changes.length > MOST_CHANGES_PER_RECORD * records || isBulky(changes)) return undefined
  return { changes, seals: [...base.seals, ...replica.sealsOf(changes)], earlier: base.links }
}

export function packRecap({ changes, seals, earlier }: Recap, secret: HexInput | undefined): Carriage {
  const { reference, chunks } = splitBlob(encodeParcel({ changes, seals, links: [] }), { secret })
  return { links: [reference, ...earlier], chunks, copied: [] }
}
