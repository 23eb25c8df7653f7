/** Parcels and snapshots in the store. Both are named by their content, so any number of writers can refer to one. */
import { getBlob } from '@skep/blobs'
import type { Chunk } from '@skep/chunk'
import { isUnavailable, type ReadOptions, type Store } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import { checkExpandedSize } from '../encoding/limits.js'
import { decodeParcel, LARGEST_PARCEL, type Parcel } from './format.js'

export const LARGEST_SNAPSHOT: number = 256 << 20
/** How many parcels one read may fetch. A writer stays far below this, since it names a snapshot instead. */
export const MOST_PARCELS: number = 1 << 14

/** A blob with the chunks that it is made of, which whoever refers to it stores and sends as its own. */
export interface Fetched<T> {
  content: T
  chunks: Chunk[]
}

export async function fetchBlob(
  store: Store,
  reference: string,
  maxSize: number,
  options: ReadOptions,
): Promise<Fetched<Uint8Array>> {
  const chunks: Chunk[] = []
  const getMany: Store['getMany'] = async (addresses, given) => {
    const found = await store.getMany(addresses, given)
    for (const chunk of found) if (chunk) chunks.push(chunk)
    return found
  }
  const content = await getBlob({ getMany }, reference, { ...options, maxSize })
  // Data goes before whatever points at it.
  return { content, chunks: chunks.reverse() }
}

/** Goes from some parcels to those that they link to, a step at a time. */
export class ParcelWalk {
  /** Why each parcel that could not be used was passed over. A writer sends only the parcels that its own feed needs. */
  readonly failures: Error[] = []
  readonly #store: Store
  readonly #options: ReadOptions
  readonly #seen = new Set<string>()
  /** Many small parcels must not expand to more than one document may. */
  #bytes = 0

  constructor(store: Store, options: ReadOptions) {
    this.#store = store
    this.#options = options
  }

  /** Fetches, side by side, those that it has not tried before. */
  async fetch(references: readonly string[]): Promise<(Fetched<Parcel> & { reference: string })[]> {
    const fresh = [...new Set(references)]
      .filter((one) => !this.#seen.has(one))
      .slice(0, MOST_PARCELS - this.#seen.size)
    const fetchOne = async (reference: string): Promise<(Fetched<Parcel> & { reference: string })[]> => {
      this.#seen.add(reference)
      try {
        const { content, chunks } = await fetchBlob(this.#store, reference, LARGEST_PARCEL, this.#options)
        checkExpandedSize(this.#bytes)
        const parcel = decodeParcel(content)
        for (const { expandedBytes } of parcel.changes) this.#bytes += expandedBytes
        return [{ reference, content: parcel, chunks }]
      } catch (error) {
        this.failures.push(unlessUnusable(error))
        return []
      }
    }
    return (await Promise.all(fresh.map(fetchOne))).flat()
  }
}

/** For `catch`. Gives an error that means that some data is missing or malformed, and throws any other. */
export function unlessUnusable(error: unknown): Error {
  if (isUnavailable(error) || isBadRecord(error)) return error as Error
  throw error
}

/** Lets go of all but the newest `keep` of the snapshots that are held up to the index `latest`, and gives their number. */
export async function releaseSnapshots(store: Store, hold: string, latest: number, keep: number): Promise<number> {
  // A hold beyond the latest belongs to a push that is under way, or that failed.
  const indexes = (await store.holds.list(`${hold}/snapshots`))
    .map(({ name }) => Number(name.slice(name.lastIndexOf('/') + 1)))
    .filter((index) => index <= latest)
  const old = indexes.sort((a, b) => b - a).slice(keep)
  for (const index of old) await store.holds.drop(snapshotHold(hold, index))
  return old.length
}

/** Each snapshot has a hold of its own, so that it can be released. */
export function snapshotHold(hold: string, index: number): string {
  return `${hold}/snapshots/${index}`
}
