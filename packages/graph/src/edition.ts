import { SkepError } from '@skep/errors'
import { compareBytes } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import type { Scope } from '@skep/structure'
import { mergePages, type Pages } from '@skep/structure/internal'
import type { Snapshot } from '@skep/tree/signed'
import { findListing, idAfter, keyOf, type Listing, removedTokens } from './catalogue.js'

/** One version of one key's catalogue. */
export interface Part {
  user: string
  /** That key, or in a space the id of its account. */
  author: string
  snapshot: Snapshot
}

/**
 * A graph as it is at one moment: one catalogue, or those of all the writers of a space. It has a blob for as long as any
 * of them has a listing of it that none has removed.
 */
export class Edition {
  readonly #scope: Scope
  readonly #parts: readonly Part[]
  readonly #options: ReadOptions

  constructor(scope: Scope, parts: readonly Part[], options: ReadOptions) {
    this.#scope = scope
    this.#parts = parts
    this.#options = options
  }

  /** The listings of a blob that count. */
  async find(id: string): Promise<(Listing & Omit<Part, 'snapshot'>)[]> {
    const listings = await this.#each(async ({ user, author, snapshot }) => {
      const listing = await findListing(snapshot, id, this.#options)
      return listing && { ...listing, user, author }
    })
    // A catalogue does not keep a listing that it has removed itself.
    if (listings.length === 0 || this.#parts.length === 1) return listings
    const removals = await this.#each(({ snapshot }) => snapshot.get(keyOf('removed', id), this.#options))
    const removed = new Set(removals.flatMap(removedTokens))
    return listings.filter(({ token }) => !removed.has(token))
  }

  /** Whether the graph has the blob, or has had it. */
  async knows(id: string): Promise<boolean> {
    const keys = [keyOf('blobs', id), keyOf('removed', id)]
    const values = await this.#each(({ snapshot }) => snapshot.getMany(keys, this.#options))
    return values.flat().some((value) => value !== undefined)
  }

  /**
   * The IDs that end the keys with a prefix, in order and each once.
   * @param blobOf - The blob that an entry stands or falls with. By default the one whose ID it is.
   */
  async *idsAfter(prefix: Uint8Array, blobOf = (id: string): string => id): AsyncGenerator<string> {
    const sources = this.#parts.map((part) => this.#scan(part, prefix))
    const mayBeRemoved = this.#parts.length > 1 && (await this.#hasRemovals())
    let last: string | undefined
    for await (const page of mergePages(sources, (a, b) => compareBytes(a.key, b.key))) {
      for (const { id } of page) {
        if (id !== last && (!mayBeRemoved || (await this.find(blobOf(id))).length > 0)) yield id
        last = id
      }
    }
  }

  async #hasRemovals(): Promise<boolean> {
    const range = { ...this.#options, prefix: keyOf('removed') }
    return (await this.#each(({ snapshot }) => snapshot.count(range))).some((count) => count > 0)
  }

  async *#scan({ user, snapshot }: Part, prefix: Uint8Array): Pages<{ key: Uint8Array; id: string }> {
    try {
      for await (const entries of snapshot.pages({ ...this.#options, prefix, gt: prefix })) {
        const page = entries.flatMap(({ key }) => {
          const id = idAfter(prefix, key)
          if (id === undefined) this.#scope.report(new SkepError('MALFORMED', 'Its catalogue has a bad ID.'), { user })
          return id === undefined ? [] : { key, id }
        })
        if (page.length > 0) yield page
      }
    } catch (error) {
      await this.#scope.excuse(error, { user, hasOthers: this.#parts.length > 1 }, this.#options)
    }
  }

  /** A lone writer's fault is thrown. Among several, it is reported. */
  async #each<R>(read: (part: Part) => Promise<R | undefined>): Promise<R[]> {
    const results = this.#parts.map((part) =>
      read(part).catch((error) =>
        this.#parts.length === 1
          ? Promise.reject(error)
          : this.#scope.excuse(error, { user: part.user, hasOthers: true }, this.#options),
      ),
    )
    return (await Promise.all(results)).filter((result) => result !== undefined)
  }
}
