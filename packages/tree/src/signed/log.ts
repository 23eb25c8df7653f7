import type { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import type { FeedReader, FeedUpdate } from '@skep/feeds'
import { badUpdate } from '@skep/feeds/internal'
import type { ReadOptions } from '@skep/store'
import { type Change, sortChanges } from '../entry.js'
import type { Tree } from '../tree.js'
import { decodeRecord, type LogRecord } from './record.js'
import { Snapshot } from './snapshot.js'

/** How far to look back for an update that can be used. */
const MOST_SKIPPED = 64

/** Turns the updates of a feed into versions of a map, and remembers the latest. */
export class Log {
  readonly feed: FeedReader
  readonly empty: Snapshot
  /** The latest version that has been loaded or written. */
  latest: Snapshot
  /** The last update that was met in a format that this release does not know. */
  unsupported: { index: number; error: SkepError } | undefined
  readonly #report: (problem: SkepError) => void

  constructor(feed: FeedReader, tree: Tree, report: (problem: SkepError) => void) {
    this.feed = feed
    this.empty = new Snapshot(0, tree)
    this.latest = this.empty
    this.#report = report
    feed.problems.subscribe(report)
  }

  /** A version that is known to exist. */
  async at(version: number, options: ReadOptions): Promise<Snapshot> {
    // A read into a hold has to reach the store.
    const known = options.hold === undefined && this.latest.version <= version ? this.latest : this.empty
    const snapshot = await this.load(version, known, options)
    if (version >= this.latest.version) this.latest = snapshot
    return snapshot
  }

  /**
   * Reads the last update of a version and the tail that it names, as far as they are not in the earlier one, `known`.
   * @param rivals - Updates to read in place of the feed's own, by index.
   */
  async load(
    version: number,
    known: Snapshot,
    { signal, timeout, local, hold }: ReadOptions,
    rivals?: ReadonlyMap<number, FeedUpdate | undefined>,
  ): Promise<Snapshot> {
    if (version === known.version) return known
    const options = { signal, timeout, local, hold }
    const decode = (update: FeedUpdate): LogRecord | undefined => this.decode(rivals?.get(update.index) ?? update)
    const lowest = Math.max(known.version, version - MOST_SKIPPED - 1)
    for await (const update of this.feed.iterate({ ...options, from: lowest, to: version, reverse: true })) {
      const last = decode(update)
      if (last === undefined) continue
      const first = update.index + 1 - last.pending
      let snapshot = known.version > first && known.version - known.pending === first ? known : this.empty
      const from = snapshot === known ? Math.max(first, known.version) : first
      for await (const earlier of this.feed.iterate({ ...options, from, to: update.index })) {
        const record = decode(earlier)
        if (record !== undefined) snapshot = snapshot.after(earlier.index, record)
      }
      return snapshot.after(update.index, last).skipTo(version)
    }
    checkLimit('number of unusable updates in a row', version - known.version, MOST_SKIPPED)
    return known.skipTo(version)
  }

  /** What has become, in `latest`, of the keys that the updates from index `from` on say that they changed. */
  async outcomeSince(from: number, latest: Snapshot, options: ReadOptions): Promise<Change[]> {
    const named: Change[] = []
    for await (const update of this.feed.iterate({ ...options, from, to: latest.version }))
      named.push(...(this.decode(update)?.changes ?? []))
    const keys = sortChanges(named).map(({ key }) => key)
    const values = await latest.getMany(keys, options)
    return keys.map((key, i) => ({ key, value: values[i] }))
  }

  /** Reports an update that its writer got wrong, in place of throwing. */
  decode({ payload, index }: FeedUpdate): LogRecord | undefined {
    try {
      return decodeRecord(payload, index)
    } catch (error) {
      this.report(index, error as SkepError)
      return undefined
    }
  }

  report(index: number, cause: SkepError): void {
    const error = badUpdate(this.feed.user, index, cause)
    if (error.code === 'UNSUPPORTED_VERSION' && index > (this.unsupported?.index ?? -1))
      this.unsupported = { index, error }
    this.#report(error)
  }
}

/** The changes that make one version of another. */
export async function changesBetween(before: Snapshot, after: Snapshot, options: ReadOptions): Promise<Change[]> {
  const changes: Change[] = []
  for await (const { key, after: value } of before.diff(after, options)) changes.push({ key, value })
  return changes
}
