import { type Chunk, readSingleOwnerChunk } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import type { ReadOptions, Store } from '@skep/store'
import { chunkMissing, isBadRecord } from '@skep/store/internal'
import { Head } from './head.js'
import type { FeedIdentity } from './identity.js'
import { type FeedUpdate, toUpdate, unwrap } from './payload.js'

/** Loads and decodes the updates of one feed, for its reader and its writer. */
export class Updates {
  readonly store: Store
  readonly identity: FeedIdentity
  readonly head: Head

  constructor(store: Store, identity: FeedIdentity) {
    this.store = store
    this.identity = identity
    this.head = new Head(store, identity)
  }

  /** The signed chunks at `indexes`, every one of which is known to exist. */
  async require(indexes: readonly number[], options: ReadOptions): Promise<Chunk[]> {
    const addresses = indexes.map((index) => this.identity.address(index))
    const chunks = await this.store.getMany(addresses, options)
    return addresses.map((address, i) => {
      const chunk = chunks[i]
      if (chunk === undefined) throw chunkMissing(address)
      return chunk
    })
  }

  /** An update that its writer got wrong is refused with the writer and the index in `details`. */
  async decode(index: number, chunk: Chunk, options: ReadOptions): Promise<FeedUpdate> {
    try {
      return toUpdate(index, await unwrap(this.store, readSingleOwnerChunk(chunk).wrapped, this.identity.key, options))
    } catch (error) {
      throw isBadRecord(error) ? badUpdate(this.identity.user, index, error as SkepError) : error
    }
  }
}

/** Says whose update, and which, is at fault. Structures use it for records that do not decode. */
export function badUpdate(user: string, index: number, cause: SkepError): SkepError {
  return new SkepError(cause.code, `Update ${index} by ${user} cannot be used. ${cause.message}`, {
    cause,
    details: { ...cause.details, user, index },
  })
}
