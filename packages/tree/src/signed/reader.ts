import { SkepError } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import { type FeedFork, FeedReader, type FeedReaderConfig, type FollowOptions } from '@skep/feeds'
import { observe, type ReadOptions, type Store, untilAvailable } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import { type Observable, Subject } from 'rxjs'
import { type Change, copyChanges } from '../entry.js'
import { Tree } from '../tree.js'
import { changesBetween, Log } from './log.js'
import type { Snapshot } from './snapshot.js'

export interface SnapshotOptions extends ReadOptions {
  /** An earlier version to read, as `snapshot.version` gave it. The latest by default. */
  version?: number
}

/** One write to a signed map. */
export interface MapUpdate {
  /** What it put and deleted, by key. */
  changes: Change[]
  /** The map after it. */
  snapshot: Snapshot
}

/** Reads an ordered map that one key writes through a feed. It needs no key and holds nothing open. */
export class SignedMapReader {
  /** The address of its writer. */
  readonly user: string
  /** Emits for each update that was skipped because its writer got it wrong, with `details.user` and `.index`. */
  readonly problems: Observable<SkepError>
  /** @internal */
  protected readonly log: Log
  readonly #store: Store

  constructor(config: FeedReaderConfig)
  /** @internal */
  constructor(config: FeedReaderConfig, feed: FeedReader)
  constructor(config: FeedReaderConfig, feed: FeedReader = new FeedReader(config)) {
    const problems = new Subject<SkepError>()
    const { store, secret } = config
    this.#store = store
    this.log = new Log(feed, new Tree({ store, secret }), (problem) => problems.next(problem))
    this.user = feed.user
    this.problems = problems.asObservable()
  }

  /** The latest version, which is the number of writes. If a remote fails it rejects, and never gives an older one. */
  version(options: ReadOptions = {}): Promise<number> {
    return this.log.feed.length(options)
  }

  /**
   * The map as it is, or as it was. That takes at most 31 updates to read, however many there are.
   * @throws {@link SkepError} `NOT_FOUND` for a version that is yet to be written.
   */
  async snapshot(options: SnapshotOptions = {}): Promise<Snapshot> {
    if (options.version === undefined) return this.log.at(await this.version(options), options)
    const version = checkInteger('version', options.version)
    const known = await this.version({ local: true })
    if (version > known && (await this.version(options)) < version) {
      throw new SkepError('NOT_FOUND', `The map of ${this.user} has no version ${version}.`, {
        fix: 'Connect a remote that has it, or ask for an earlier one.',
      })
    }
    return this.log.at(version, options)
  }

  /** Each write after the version `from`, 0 by default, once and in order. It outlasts outages; end it with `signal`. */
  async *follow(options: FollowOptions = {}): AsyncGenerator<MapUpdate> {
    const { log } = this
    const patiently = <T>(read: () => Promise<T>): Promise<T> => untilAvailable(this.#store, read, options.signal)
    let before: Snapshot | undefined
    for await (const update of log.feed.follow(options)) {
      const record = log.decode(update)
      if (record === undefined) continue
      try {
        const previous = before ?? (await patiently(() => log.at(update.index, options)))
        const snapshot = previous.after(update.index, record)
        before = snapshot
        const changes =
          record.changes.length > 0
            ? copyChanges(record.changes)
            : await patiently(() => changesBetween(previous, snapshot, options))
        yield { changes, snapshot }
      } catch (error) {
        if (!isBadRecord(error)) throw error
        log.report(update.index, error as SkepError)
      }
    }
  }

  /** {@link follow} as an observable. It completes when the store closes. */
  live(options: FollowOptions = {}): Observable<MapUpdate> {
    return observe((signal) => this.follow({ ...options, signal }), options.signal)
  }

  /** Where this store has seen different updates, because the map's key wrote on two devices. */
  forks(options: ReadOptions = {}): Promise<FeedFork[]> {
    return this.log.feed.forks(options)
  }
}
