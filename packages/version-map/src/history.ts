import type { ReadOptions } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { KeyRange } from '@skep/tree'
import type { Members, View } from './members.js'
import { decodeVersion, keyOf, type VersionRecord } from './records.js'

export interface VersionMapEntry {
  /** When the version was made, in milliseconds since 1970, by its author's clock. */
  timestamp: number
  /** Of the object. */
  hash: string
  /** The address of the key that signed it. */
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
    const { signal, timeout, local, hold } = options
    this.#members = members
    this.#views = views
    this.#range = { signal, timeout, local, hold, prefix: keyOf('versions', idHash) }
  }

  async count(): Promise<number> {
    const counts = this.#views.map(({ author, snapshot }) =>
      snapshot.count(this.#range).catch((error) => this.#members.excuse(author, error) ?? 0),
    )
    return (await Promise.all(counts)).reduce((sum, count) => sum + count, 0)
  }

  /** @param lt - A key that all must be below. */
  async *iterate(reverse: boolean, lt?: Uint8Array): AsyncGenerator<PlacedVersion> {
    const streams = this.#views.map((view) =>
      this.#members.scan(view, { ...this.#range, lt, reverse }, (entry) => ({
        ...decodeVersion(entry),
        author: view.author,
      })),
    )
    const advance = async (stream: AsyncGenerator<PlacedVersion>): Promise<PlacedVersion | undefined> =>
      (await stream.next()).value
    try {
      const heads = await Promise.all(streams.map(advance))
      for (let i = leader(heads, reverse); i >= 0; i = leader(heads, reverse)) {
        yield heads[i] as PlacedVersion
        heads[i] = await advance(streams[i] as AsyncGenerator<PlacedVersion>)
      }
    } finally {
      for (const stream of streams) void stream.return(undefined)
    }
  }

  /** -1 is the latest. */
  async at(index: number): Promise<PlacedVersion | undefined> {
    const reverse = index < 0
    let skip = reverse ? -index - 1 : index
    if (skip >= NEAR) {
      try {
        return await this.#select(skip, reverse)
      } catch (error) {
        // Counting cannot leave out what is malformed, but a scan can.
        if (!isBadRecord(error)) throw error
      }
    }
    for await (const version of this.iterate(reverse)) if (skip-- === 0) return version
    return undefined
  }

  /**
   * Selects from sorted lists without merging them. Each round looks an equal step into every list; the step that ends
   * first is all before the version wanted, and is passed over. The reads grow with the logarithm of `skip`.
   */
  async #select(skip: number, reverse: boolean): Promise<PlacedVersion | undefined> {
    const lists = await Promise.all(
      this.#views.map(async (view) => ({ ...view, passed: 0, size: await view.snapshot.count(this.#range) })),
    )
    for (let rest = skip + 1; ; ) {
      const open = lists.filter(({ passed, size }) => passed < size)
      if (open.reduce((sum, { passed, size }) => sum + size - passed, 0) < rest) return undefined
      const step = Math.max(1, Math.floor(rest / open.length))
      const ends = open.map(({ passed, size }) => Math.min(passed + step, size))
      const versions = await Promise.all(
        open.map(async ({ author, snapshot }, i) => {
          const end = ends[i] as number
          const entry = await snapshot.at(reverse ? -end : end - 1, this.#range)
          return entry && { ...decodeVersion(entry), author }
        }),
      )
      const first = leader(versions, reverse)
      const list = open[first]
      if (list === undefined) return undefined
      rest -= (ends[first] as number) - list.passed
      list.passed = ends[first] as number
      if (rest === 0) return versions[first]
    }
  }
}

export function toEntry({ timestamp, hash, author }: PlacedVersion): VersionMapEntry {
  return { timestamp, hash, author }
}

export function isBefore(a: PlacedVersion, b: PlacedVersion): boolean {
  if (a.position !== b.position) return a.position < b.position
  return a.hash === b.hash ? a.author < b.author : a.hash < b.hash
}

/** The index of the version that comes first, or -1 if there is none. */
function leader(versions: readonly (PlacedVersion | undefined)[], reverse: boolean): number {
  let best = -1
  for (const [i, version] of versions.entries()) {
    const rival = versions[best]
    if (version && (!rival || isBefore(version, rival) !== reverse)) best = i
  }
  return best
}
