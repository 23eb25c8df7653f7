import type { ReadOptions } from '@skep/store'
import type { FeedUpdate, Scope } from '@skep/structure'
import { type Change, copyChanges, sortChanges } from '../entry.js'
import { decodeRecord } from './record.js'
import type { Snapshot } from './snapshot.js'
import type { MapUpdate } from './types.js'
import { changesBetween, type Versions } from './versions.js'

/** Turns the records that one follower gets into what changed. */
export class Updates {
  readonly #versions: Versions
  readonly #scope: Scope
  /** The last version that was given. */
  #latest: Snapshot | undefined

  constructor(versions: Versions, scope: Scope) {
    this.#versions = versions
    this.#scope = scope
  }

  async decode({ payload, index }: FeedUpdate, options: ReadOptions): Promise<MapUpdate> {
    const [versions, latest] = [this.#versions, this.#latest]
    const record = decodeRecord(payload, index)
    const before = latest?.version === index ? latest : await versions.at(index, options)
    const isNext = record.pending <= 1 || record.pending === before.pending + 1
    const after = isNext ? before.after(index, record) : await versions.at(index + 1, options)
    const changes = record.changes.length > 0 ? copyChanges(record.changes) : await this.#diff(before, after, options)
    this.#latest = latest && latest.version > index ? await versions.at(latest.version, options) : after
    return { changes, snapshot: this.#latest }
  }

  /**
   * A record from one side of a fork may name a tree with writes whose own records lost, and so were never given. This
   * puts again whatever changed between those versions, with the value that it has now.
   */
  async recap({ from, to }: { from: number; to: number }, options: ReadOptions): Promise<MapUpdate | undefined> {
    const versions = this.#versions
    const [base, joined] = [await versions.at(from, options), await versions.at(to, options)]
    const snapshot = await versions.at(Math.max(to, this.#latest?.version ?? 0), options)
    const touched = sortChanges([
      ...(await this.#diff(base, joined, options)),
      ...(await this.#diff(this.#latest ?? snapshot, snapshot, options)),
    ])
    const values = await snapshot.getMany(
      touched.map(({ key }) => key),
      options,
    )
    this.#latest = snapshot
    const changes = touched.map(({ key }, i) => ({ key, value: values[i] }))
    return changes.length > 0 ? { changes, snapshot } : undefined
  }

  #diff(before: Snapshot, after: Snapshot, options: ReadOptions): Promise<Change[]> {
    return changesBetween(before, after, options).catch(async (error) => {
      // The earlier tree may have been released.
      if (await this.#scope.isLost(error, options)) return changesBetween(this.#versions.empty, after, options)
      throw error
    })
  }
}
