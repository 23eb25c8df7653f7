import { isSkepError } from '@skep/errors'
import type { ReadOptions } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import { flatten, mergePages, readOptions, selectAt } from '@skep/structure/internal'
import type { KeyRange } from '@skep/tree'
import type { Members, View } from './members.js'
import { decodeVersion, keyOf, type VersionRecord } from './records.js'

/** One version of an object, without the object itself. */
export interface VersionMapEntry {
  /** When the version was made, in milliseconds since 1970, by its author's clock. */
  timestamp: number
  /** Of the object. */
  hash: string
  /** The address of the key that signed it, or in a space the id of its author's account. */
  author: string
}

export type PlacedVersion = VersionRecord & { author: string }

/** This near an end, the versions share a node or two, and reading them costs less than counting. */
const NEAR = 16

/** The versions of one object in several writers' maps, as one list that every reader orders alike. */
export class History {
  readonly #members: Members
  readonly #views: readonly View[]
  readonly #range: KeyRange & ReadOptions

  constructor(members: Members, views: readonly View[], idHash: string, options: ReadOptions) {
    this.#members = members
    this.#views = views
    this.#range = { ...readOptions(options), prefix: keyOf('versions', idHash) }
  }

  async count(): Promise<number> {
    const counts = this.#views.map(({ author, snapshot }) =>
      snapshot.count(this.#range).catch((error) => this.#members.excuse(author, error, this.#range)),
    )
    return (await Promise.all(counts)).reduce<number>((sum, count = 0) => sum + count, 0)
  }

  /** @param lt - A key that all must be below. */
  iterate(reverse: boolean, lt?: Uint8Array): AsyncGenerator<PlacedVersion> {
    const sources = this.#views.map((view) => this.#members.scan(view, { ...this.#range, lt, reverse }, decodeVersion))
    return flatten(mergePages(sources, inOrder(reverse)))
  }

  /** -1 is the latest. */
  async at(index: number): Promise<PlacedVersion | undefined> {
    const reverse = index < 0
    let skip = reverse ? -index - 1 : index
    if (skip >= NEAR) {
      try {
        return await this.#select(skip, reverse)
      } catch (error) {
        // Counting cannot leave out what is malformed or missing, but a scan can.
        if (!isBadRecord(error) && !isSkepError(error, 'CHUNK_MISSING')) throw error
      }
    }
    for await (const version of this.iterate(reverse)) if (skip-- === 0) return version
    return undefined
  }

  async #select(skip: number, reverse: boolean): Promise<PlacedVersion | undefined> {
    const lists = this.#views.map(async ({ author, snapshot }) => ({
      size: await snapshot.count(this.#range),
      at: async (index: number): Promise<PlacedVersion | undefined> => {
        const entry = await snapshot.at(reverse ? -index - 1 : index, this.#range)
        return entry && { ...decodeVersion(entry), author }
      },
    }))
    return selectAt(await Promise.all(lists), skip, inOrder(reverse))
  }
}

export function toEntry({ timestamp, hash, author }: PlacedVersion, members: Members): VersionMapEntry {
  return { timestamp, hash, author: members.authorOf(author) }
}

export function isBefore(a: PlacedVersion, b: PlacedVersion): boolean {
  if (a.position !== b.position) return a.position < b.position
  return a.hash === b.hash ? a.author < b.author : a.hash < b.hash
}

function inOrder(reverse: boolean): (a: PlacedVersion, b: PlacedVersion) => number {
  return (a, b) => (a === b ? 0 : isBefore(a, b) === reverse ? 1 : -1)
}
