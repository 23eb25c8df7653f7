import { isSkepError, SkepError, unsupportedVersion } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import { TaskQueue } from '@skep/internal/async'
import type { Signer } from '@skep/secp256k1'
import type { Chunk, ReadOptions } from '@skep/store'
import { isDistant } from '@skep/store/internal'
import { type FollowOptions, Log, type LogConfig, type Scope } from '@skep/structure'
import { readOptions, turnOptions } from '@skep/structure/internal'
import { type Change, copyChanges, type Entry, overlay, sortChanges } from '../entry.js'
import { Tree } from '../tree.js'
import { Updates } from './follow.js'
import { mergeMap } from './merge.js'
import { changesSize, decodeRecord, encodeRecord, LARGEST_CHANGES, LONGEST_TAIL, type LogRecord } from './record.js'
import { Snapshot } from './snapshot.js'
import type { Batch, BatchOptions, MapUpdate, SnapshotOptions } from './types.js'
import { Versions } from './versions.js'

/** What a structure that is kept in a signed map adds to it. */
export interface MapFormat {
  /** The name of its feed, below the one that the app names. */
  name?: string
  /** What errors call it. With this, the key `0` has the version of its entries, and any but 1 is refused. */
  title?: string
  /** Reads into `options.hold` the blobs that an entry names. */
  keep?(entry: Entry, options: ReadOptions & { hold: string }): Promise<unknown>
}

/** A tail with more changes than this makes a checkpoint early, since every count and rank has to place them all. */
const MOST_TAIL_CHANGES = 256
const FORMAT: Entry = { key: /* @__PURE__ */ Uint8Array.of(0), value: /* @__PURE__ */ Uint8Array.of(1) }

/** An ordered map in one writer's log. A small write is one record; every 32nd, and any large one, brings a tree up to date. */
export class SignedMap {
  readonly log: Log<LogRecord>
  readonly #config: LogConfig
  readonly #format: MapFormat
  readonly #versions: Versions
  readonly #turns = new TaskQueue()
  readonly #checked = new WeakSet<Snapshot>()
  /** For each hold, and each extent of keeping, the last version that it was given. */
  readonly #kept = new Map<string, Snapshot>()
  /** What the last write left. */
  #written: Snapshot | undefined

  constructor(config: LogConfig, format: MapFormat = {}, scope?: Scope) {
    this.#config = config
    this.#format = format
    this.log = new Log<LogRecord>(
      config,
      {
        name: format.name,
        lingers: true,
        decode: ({ payload, index }) => decodeRecord(payload, index),
        needs: ({ pending }) => Math.max(0, pending - 1),
        keep: (extent, options) => this.#keep(extent, options),
        merge: (fork, options) => {
          this.#kept.clear()
          return mergeMap(this.log.scope, this.empty, fork, options)
        },
      },
      scope,
    )
    this.#versions = new Versions(this.log, new Tree({ store: config.store, secret: config.secret }))
  }

  get empty(): Snapshot {
    return this.#versions.empty
  }

  /** @param options - Without a `version`, `cut` is the latest that counts. */
  async snapshot(options: SnapshotOptions & { cut?: number }): Promise<Snapshot> {
    const { log } = this
    const { cut = Infinity } = options
    if (options.version === undefined) {
      const isHere = cut < Infinity && (await log.length({ local: true })) >= cut
      return this.#usable(isHere ? cut : Math.min(cut, await log.length(options)), options)
    }
    const version = checkInteger('version', options.version)
    if (version > (await log.length({ local: true })) && (await log.length(options)) < version) {
      throw new SkepError('NOT_FOUND', `The map of ${log.user} has no version ${version}.`, {
        fix: 'Connect a remote that has it, or ask for an earlier one.',
      })
    }
    return this.#check(await this.#versions.at(version, options), options)
  }

  /** {@link Log.track} with the latest version that is not beyond `cut`, and the log's revision from before that was read. */
  track<S>(
    read: (snapshot: Snapshot, options: ReadOptions, revision: string) => S | Promise<S>,
    { cut = Infinity, ...given }: ReadOptions & { cut?: number },
  ): AsyncGenerator<S, never> {
    return this.log.track(async (length, options) => {
      const revision = await this.log.revision(options)
      return read(await this.#usable(Math.min(length, cut), options), options, revision)
    }, given)
  }

  async *follow(options: FollowOptions): AsyncGenerator<MapUpdate> {
    const { scope } = this.log
    const updates = new Updates(this.#versions, scope)
    const format = { name: this.#format.name, decode: updates.decode.bind(updates), recap: updates.recap.bind(updates) }
    for await (const { value } of new Log({ ...this.#config, signer: undefined }, format, scope).follow(options))
      yield value
  }

  /** `make` is called again if another tab writes first. */
  write(
    make: (latest: Snapshot, options: ReadOptions) => Batch | Promise<Batch>,
    options: BatchOptions,
  ): Promise<Snapshot> {
    const read = { ...readOptions(options), hold: undefined }
    const write = async (): Promise<Snapshot> => {
      let latest = this.empty
      let step: Awaited<ReturnType<typeof prepare>> | undefined
      await this.log.append(async (index, isFirst) => {
        latest = isFirst ? new Snapshot(index, this.empty.tree) : await this.#versions.at(index, read)
        if (latest !== this.#written) await this.#checkTail(await this.#check(latest, read), read)
        const { changes, chunks } = readBatch(await make(latest, read))
        const all = latest.isBlank && this.#format.title ? overlay(changes, [FORMAT]) : changes
        step = changes.length > 0 ? await prepare(latest, all, read) : undefined
        return step ? [{ payload: encodeRecord(step.record), chunks: chunks.concat(step.chunks) }] : []
      }, options)
      if (step === undefined) return latest
      const written = latest.after(latest.version, step.record)
      this.#versions.remember(written)
      this.#checked.add(written)
      this.#written = written
      if (options.release && step.released.length > 0) await this.#release(step.released, written)
      return written
    }
    return this.#turns.run(write, turnOptions(this.#config.signer as Signer, options))
  }

  drop(): Promise<void> {
    return this.#turns.run(async () => {
      await this.log.drop()
      this.#versions.remember(this.empty)
    })
  }

  async #usable(version: number, options: ReadOptions): Promise<Snapshot> {
    return this.#check(await this.#versions.usable(version, options), options)
  }

  /** Refuses entries in a format that this release does not know. */
  async #check(snapshot: Snapshot, options: ReadOptions): Promise<Snapshot> {
    const { title } = this.#format
    if (!title || snapshot.isBlank || (this.#checked.has(snapshot) && options.hold === undefined)) return snapshot
    // The latest entries are mostly at the other end, and the way down to them can share these round trips.
    const sharing = !options.local && isDistant(this.#config.store) && snapshot.tree.at(-1, options).catch(() => {})
    const found = (await Promise.all([snapshot.get(FORMAT.key, options), sharing]))[0]?.[0]
    // Until a fork is settled, a version may join the tail of one side to the tree of another, and so lack the entry.
    if (found !== undefined && found !== FORMAT.value[0]) throw unsupportedVersion(title, found, 1)
    this.#checked.add(snapshot)
    return snapshot
  }

  /** The next checkpoint would leave out what a newer release has written. */
  async #checkTail({ version, pending }: Snapshot, options: ReadOptions): Promise<void> {
    for (let index = version - pending; index < version; index++)
      await this.log
        .get(index, options)
        .catch((error) => isSkepError(error, 'UNSUPPORTED_VERSION') && Promise.reject(error))
  }

  async #keep(
    { from, to, isWhole }: { from: number; to: number; isWhole: boolean },
    options: ReadOptions & { hold: string },
  ): Promise<void> {
    const [key, { keep }] = [`${isWhole}/${options.hold}`, this.#format]
    const before = (from > 0 && this.#kept.get(key)) || this.empty
    const after = await this.#versions.usable(to, { ...options, hold: undefined })
    const nodes = before.tree.root ? before.tree.diff(after.tree, options) : after.tree.addresses(options)
    for await (const _ of nodes);
    for await (const { key, after: value } of isWhole && keep
      ? before.diff(after, { ...options, hold: undefined })
      : [])
      if (value) await keep?.({ key, value }, options).catch((error) => this.#excuse(error, options))
    this.#kept.set(key, after)
  }

  /** A blob that a read from the store alone lacks is no fault of its writer's. */
  #excuse(error: unknown, options: ReadOptions): Promise<undefined> {
    if (options.local && isSkepError(error, 'CHUNK_MISSING')) throw error
    return this.log.scope.excuse(error, this.log, options)
  }

  async #release(addresses: readonly string[], written: Snapshot): Promise<void> {
    const { hold, scope } = this.log
    this.#kept.clear()
    await scope.store.holds.release(hold, addresses)
    // Another tab may have made one of those nodes again in the meantime. Reading its changes holds them once more.
    const { tree } = await this.snapshot({ local: true })
    for await (const _ of written.tree.diff(tree, { local: true, hold }));
  }
}

/** The record for some changes, with the nodes that it adds and those that it lets go. */
async function prepare(
  latest: Snapshot,
  changes: readonly Change[],
  options: ReadOptions,
): Promise<{ record: LogRecord; chunks: readonly Chunk[]; released: readonly string[] }> {
  const isSmall = changesSize(changes) <= LARGEST_CHANGES
  if (isSmall && latest.pending < LONGEST_TAIL && latest.tail.length + changes.length <= MOST_TAIL_CHANGES)
    return { record: { root: latest.tree.root, pending: latest.pending + 1, changes }, chunks: [], released: [] }
  const { tree, chunks, released } = await latest.tree.prepareSorted(overlay(latest.tail, changes), options)
  return { record: { root: tree.root, pending: 0, changes: isSmall ? changes : [] }, chunks, released }
}

/** A batch with its changes checked, sorted and copied. */
export function readBatch(batch: Batch): { changes: Change[]; chunks: readonly Chunk[] } {
  const { changes, chunks = [] } = Symbol.iterator in batch ? { changes: batch } : batch
  return { changes: copyChanges(sortChanges(changes)), chunks }
}
