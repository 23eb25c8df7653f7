import type { Store } from '@skep/store'
import type { ChunkSource } from './tree.js'

/** What blobs use of a space of `@skep/spaces`, which can be given in place of a store. */
export interface BlobSpace {
  readonly store: Store
  readonly hold: string
  readonly keyring: { readonly current: Uint8Array }
  authorize(options: { signal?: AbortSignal }): Promise<void>
  include(addresses: AsyncIterable<string>, options: { signal?: AbortSignal }): Promise<void>
}

export function isSpace(place: ChunkSource | BlobSpace): place is BlobSpace {
  return (place as BlobSpace | undefined)?.keyring !== undefined
}

export function storeOf<S extends ChunkSource>(place: S | BlobSpace): S | Store {
  return isSpace(place) ? place.store : place
}

/** What the names of holds begin with. */
export function holdPrefix(place: Store | BlobSpace): string {
  return isSpace(place) ? `${place.hold}/` : ''
}
