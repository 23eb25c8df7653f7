import { isSkepError, type SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { collect } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { Log, Recorded } from '@skep/structure'
import { isDropped, MOST_SKIPPED, readOptions } from '@skep/structure/internal'
import { type Change, overlay } from '../entry.js'
import type { Tree } from '../tree.js'
import type { LogRecord } from './record.js'
import { Snapshot } from './snapshot.js'

/** Turns the records of a log into versions of a map, and remembers the latest. */
export class Versions {
  readonly empty: Snapshot
  readonly #log: Log<LogRecord>
  #latest: Snapshot
  #revision = ''

  constructor(log: Log<LogRecord>, tree: Tree) {
    this.#log = log
    this.empty = new Snapshot(0, tree)
    this.#latest = this.empty
  }

  remember(snapshot: Snapshot): void {
    this.#latest = snapshot
  }

  /** A version that is known to exist. */
  async at(version: number, options: ReadOptions): Promise<Snapshot> {
    const revision = await this.#log.revision(options)
    if (revision !== this.#revision) [this.#latest, this.#revision] = [this.empty, revision]
    // A read into a hold has to reach the store.
    const known = options.hold === undefined && this.#latest.version <= version ? this.#latest : this.empty
    if (version === known.version) return known
    const wasDropped = await isDropped(this.#log)
    const snapshot = await load(this.#log, version, known, options).catch(async (error) => {
      if (isSkepError(error, 'LIMIT_EXCEEDED') && (await this.#log.length(options)) === 0) return this.empty
      throw error
    })
    // A dropped log may have been read as empty, and a write that built on that would erase what the remotes have.
    const isWhole = !wasDropped && !(await isDropped(this.#log))
    if (isWhole && version >= this.#latest.version && revision === this.#revision) this.#latest = snapshot
    return snapshot
  }

  /** {@link at}, or if nobody has the tree of that version, the latest before it whose tree can be had. */
  async usable(version: number, given: ReadOptions): Promise<Snapshot> {
    const [log, options] = [this.#log, readOptions(given)]
    const snapshot = await this.at(version, options)
    const lost = new Set<string | undefined>()
    const isLost = async (root: string | undefined, index: number): Promise<boolean> => {
      try {
        if (!lost.has(root)) await snapshot.tree.withRoot(root).count(options)
      } catch (error) {
        if (!isBadRecord(error) && !isSkepError(error, 'CHUNK_MISSING')) throw error
        // Otherwise the query will meet it, if it needs the tree at all.
        if (!(await log.scope.isLost(error, options))) return false
        log.scope.report(error as SkepError, { user: log.user, index })
        lost.add(root)
      }
      return lost.has(root)
    }
    if (!(await isLost(snapshot.tree.root, version - 1))) return snapshot
    const from = Math.max(0, version - MOST_SKIPPED - 1)
    for await (const { index, value } of log.iterate({ ...options, from, to: version, reverse: true }))
      if (!(await isLost(value.root, index))) return load(log, index + 1, this.empty, options)
    return this.empty
  }
}

/**
 * Reads the last record of a version and the tail that it names, as far as they are not in the earlier one, `known`.
 * @param tip - A record to take for the last, in place of the log's own.
 */
export async function load(
  log: Pick<Log<LogRecord>, 'iterate'>,
  version: number,
  known: Snapshot,
  given: ReadOptions,
  tip?: LogRecord,
): Promise<Snapshot> {
  if (version === known.version) return known
  const options = readOptions(given)
  const lowest = Math.max(known.version, version - MOST_SKIPPED - 1)
  const lasts = tip
    ? [{ index: version - 1, value: tip }]
    : log.iterate({ ...options, from: lowest, to: version, reverse: true })
  for await (const { index, value: last } of lasts) {
    const first = index + 1 - last.pending
    const goesOn = known.version > first && known.version - known.pending === first
    const earlier: Recorded<LogRecord>[] = await collect(
      log.iterate({ ...options, from: goesOn ? known.version : first, to: index }),
    )
    // After a fork the tail may have another device's checkpoint in it, so only the last record says where it begins.
    const tail = [...earlier.map(({ value }) => value), ...(last.pending > 0 ? [last] : [])].reduce(
      (changes, record) => overlay(changes, record.changes),
      goesOn ? known.tail : [],
    )
    return new Snapshot(version, known.tree.withRoot(last.root), tail, version - first)
  }
  checkLimit('number of unusable updates in a row', version - known.version, MOST_SKIPPED)
  return known.skipTo(version)
}

/** The changes that make one version of another. */
export async function changesBetween(before: Snapshot, after: Snapshot, options: ReadOptions): Promise<Change[]> {
  return (await collect(before.diff(after, options))).map(({ key, after: value }) => ({ key, value }))
}
