import { type AppendOptions, FeedWriter, type FeedWriterConfig } from '@skep/feeds'
import { TaskQueue } from '@skep/internal/async'
import type { Chunk, ReadOptions, Store } from '@skep/store'
import { type Change, copyChanges, overlay, sortChanges } from '../entry.js'
import { changesBetween } from './log.js'
import { SignedMapReader } from './reader.js'
import { reclaim } from './reclaim.js'
import { changesSize, encodeRecord, LARGEST_CHANGES, LONGEST_TAIL, type LogRecord } from './record.js'
import type { Snapshot } from './snapshot.js'

/** Puts and deletes, alone or with other chunks to store atomically with them, such as blobs that the values name. */
export type Batch = Iterable<Change> | { changes: Iterable<Change>; chunks?: readonly Chunk[] }

export interface BatchOptions extends AppendOptions {
  /**
   * If this write makes a checkpoint, releases the nodes that only earlier versions use. Those versions can then be
   * read only while a cache or a remote has them. By default every version is kept.
   */
  release?: boolean
}

/** An update that is ready to be signed. */
interface Step {
  record: LogRecord
  chunks: readonly Chunk[]
  released: readonly string[]
}

/** A tail with more changes than this makes a checkpoint early, since every count and rank has to place them all. */
const MOST_TAIL_CHANGES = 256

/**
 * Writes a signed map. A small write is one chunk in a log; every 32nd, and any large one, brings a tree up to date.
 * Any number of writers, in any number of tabs, can share one map.
 */
export class SignedMapWriter extends SignedMapReader {
  /** The hold that keeps what is written. */
  readonly hold: string
  readonly #store: Store
  readonly #feed: FeedWriter
  readonly #turns = new TaskQueue()
  /** What the last write left. Any other version may have been found in the cache. */
  #written: Snapshot | undefined

  constructor(config: FeedWriterConfig) {
    const feed = new FeedWriter(config)
    super(config, feed)
    this.#store = config.store
    this.#feed = feed
    this.hold = feed.hold
  }

  /**
   * Makes all the changes as one new version, or none, and resolves to the map after them. No changes make no version.
   * @param batch - Or a function that makes it from the latest version, with nothing written in between. That is
   * called again if another tab writes first, and must not write to this map itself.
   */
  async batch(
    batch: Batch | ((latest: Snapshot) => Batch | Promise<Batch>),
    options: BatchOptions = {},
  ): Promise<Snapshot> {
    const fixed = typeof batch === 'function' ? undefined : readBatch(batch)
    return this.#write(options, async (latest, read) => {
      const { changes, chunks } = fixed ?? readBatch(await (batch as (latest: Snapshot) => Batch)(latest))
      if (changes.length === 0) return undefined
      const isSmall = changesSize(changes) <= LARGEST_CHANGES
      if (isSmall && latest.pending < LONGEST_TAIL && latest.tail.length + changes.length <= MOST_TAIL_CHANGES)
        return { record: { root: latest.tree.root, pending: latest.pending + 1, changes }, chunks, released: [] }
      const update = await latest.tree.prepareSorted(overlay(latest.tail, changes), read)
      const record = { root: update.tree.root, pending: 0, changes: isSmall ? changes : [] }
      return { record, chunks: chunks.concat(update.chunks), released: update.released }
    })
  }

  /**
   * The way to go on after a fork: it writes a version with what both devices changed since. Where both changed a
   * key, the device that made more writes may win, and otherwise this one does. Call it on one device only. Resolves to the number of forked updates.
   */
  async resolveForks(options: AppendOptions = {}): Promise<number> {
    const { log } = this
    const forks = await this.forks(options)
    const [first, last] = [forks[0]?.index, forks.at(-1)?.index]
    if (first === undefined || last === undefined) return 0
    await this.version({ ...options, local: options.local ?? false })
    await this.#write(options, async (latest, read) => {
      const base = await log.load(first, log.empty, read)
      let changes: Change[] = []
      for (let side = Math.max(...forks.map(({ updates }) => updates.length)) - 1; side >= 0; side--) {
        const rivals = new Map(forks.map(({ index, updates }) => [index, updates[side]]))
        // The updates after the last fork are from whichever device wrote more, so each side is read with and without.
        for (const version of [last + 1, latest.version]) {
          const snapshot = await log.load(version, log.empty, read, rivals)
          changes = overlay(changes, await changesBetween(base, snapshot, read))
        }
      }
      // A later write that undid a forked one shows in no comparison with the base.
      changes = overlay(changes, await log.outcomeSince(last + 1, latest, read))
      const { tree, chunks } = await base.tree.prepareSorted(overlay(base.tail, changes), read)
      return { record: { root: tree.root, pending: 0, changes: [] }, chunks, released: [] }
    })
    return this.#feed.resolveForks({ ...options, reappend: false })
  }

  /** Lets go of the map in this store. Copies elsewhere stay, and a later write continues from those. */
  drop(): Promise<void> {
    return this.#turns.run(async () => {
      // First, so that the updates are cached and not erased: open readers remember versions, and must not see them reused.
      await this.#store.holds.drop(this.hold)
      await this.#feed.drop()
      this.log.latest = this.log.empty
      this.log.unsupported = undefined
    })
  }

  #write(
    options: BatchOptions,
    prepare: (latest: Snapshot, read: ReadOptions) => Promise<Step | undefined>,
  ): Promise<Snapshot> {
    const { log } = this
    const read = { signal: options.signal, timeout: options.timeout, local: options.local }
    return this.#turns.run(async () => {
      let latest = log.latest
      let step: Step | undefined
      await this.#feed.appendWith(async (index) => {
        latest = index === log.latest.version ? log.latest : await log.at(index, read)
        // The next checkpoint would leave out what a newer release has written.
        if (log.unsupported && log.unsupported.index >= index - latest.pending) throw log.unsupported.error
        step = await prepare(latest, read)
        if (latest !== this.#written) await this.#reclaim(latest)
        return step ? [{ payload: encodeRecord(step.record), chunks: step.chunks }] : []
      }, options)
      if (step === undefined) return latest
      const written = latest.after(latest.version, step.record)
      log.latest = written
      this.#written = written
      if (options.release && step.released.length > 0) await this.#release(step.released, written)
      return written
    })
  }

  /** Holds a map again that was dropped, and is now being continued. */
  async #reclaim({ version, tree }: Snapshot): Promise<void> {
    if (version === 0 || (await this.#store.holds.get(this.hold))) return
    const feed = this.#feed
    function* updates(): Generator<string> {
      for (let index = 0; index < version; index++) yield feed.address(index)
    }
    await reclaim(this.#store, this.hold, [tree.addresses({ local: true }), updates()])
  }

  async #release(addresses: readonly string[], written: Snapshot): Promise<void> {
    await this.#store.holds.release(this.hold, addresses)
    // Another tab may have made one of those nodes again in the meantime. Reading its changes holds them once more.
    const { tree } = await this.snapshot({ local: true })
    for await (const _ of written.tree.diff(tree, { local: true, hold: this.hold }));
  }
}

function readBatch(batch: Batch): { changes: Change[]; chunks: readonly Chunk[] } {
  const { changes, chunks = [] } = Symbol.iterator in batch ? { changes: batch } : batch
  return { changes: copyChanges(sortChanges(changes)), chunks }
}
