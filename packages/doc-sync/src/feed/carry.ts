/**
 * A feed must give a whole document, so a record has to lead to the changes of others that it builds on. The first
 * writer to build on a change copies it into a parcel. Those who come after link to that parcel, so an edit costs the
 * same whatever the number of writers. Parcels are named by their content, so nothing that happens to the feed a change
 * came from, such as a fork, a drop or its writer's removal, can take it away.
 */
import { splitBlob } from '@skep/blobs'
import type { Chunk } from '@skep/chunk'
import { equalBytes, type HexInput } from '@skep/hex'
import type { Store } from '@skep/store'
import type { Seal } from '../crdt/authorship.js'
import type { Change } from '../encoding/change.js'
import { type Fetched, ParcelWalk } from './blobs.js'
import { encodeParcel, type Parcel } from './format.js'

/** What a record links to, and the chunks of every parcel that it needs. */
export interface Carriage {
  links: string[]
  chunks: Chunk[]
  /** The changes that no parcel had. */
  copied: Change[]
}

type Found = Fetched<Parcel> & { reference: string }

/** A record links to one parcel, which links to the ones 1, 4, 16 and so on before it, so readers take few steps. */
const STRIDE = 4

/** @param offered - Parcels that may have some of the changes, oldest first. Only those that are in the store are used. */
export async function carry(
  { changes, seals }: { changes: readonly Change[]; seals: readonly Seal[] },
  offered: Iterable<string>,
  { store, secret }: { store: Store; secret: HexInput | undefined },
): Promise<Carriage> {
  if (changes.length === 0) return { links: [], chunks: [], copied: [] }
  const wanted = new Map(changes.map((change) => [change.hash, change]))
  const ranks = new Map(changes.map(({ hash }, i) => [hash, i]))
  const walk = new ParcelWalk(store, { local: true })
  const used: Found[] = []
  for (let links = [...offered].reverse(); links.length > 0 && wanted.size > 0; ) {
    const useful = (await walk.fetch(links)).filter(
      ({ content }) => content.changes.filter(({ hash }) => wanted.delete(hash)).length > 0,
    )
    used.push(...useful)
    links = useful.flatMap(({ content }) => content.links)
  }

  const rankOf = ({ content }: Found): number =>
    content.changes.reduce((rank, { hash }) => Math.max(rank, ranks.get(hash) ?? 0), 0)
  used.sort((a, b) => rankOf(b) - rankOf(a))
  const reached = new Set(used.flatMap(({ content }) => content.links))
  const isStop = (i: number): boolean => STRIDE ** Math.round(Math.log(i + 1) / Math.log(STRIDE)) === i + 1
  const links = used
    .filter(({ reference }, i) => isStop(i) || !reached.has(reference))
    .map(({ reference }) => reference)
  const chunks = used.toReversed().flatMap((parcel) => parcel.chunks)

  const theirs = new Map(
    used.flatMap(({ content }) => content.seals.map(({ hash, signature }) => [hash, signature] as const)),
  )
  const lacking = seals.filter(({ hash, signature }) => !equalBytes(signature, theirs.get(hash) ?? new Uint8Array(0)))
  const copied = [...wanted.values()]
  if (copied.length === 0 && lacking.length === 0) return { links, chunks, copied }
  const parcel = splitBlob(encodeParcel({ changes: copied, seals: lacking, links }), { secret })
  return { links: [parcel.reference], chunks: chunks.concat(parcel.chunks), copied }
}
