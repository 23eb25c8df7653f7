import { type Chunk, type ChunkValidator, parseAddress } from '@skep/chunk'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import type { Observable } from 'rxjs'
import { Cache, ignoreIfUnwritable } from './cache.js'
import type { Core } from './core.js'
import { readTotals } from './db/ledger.js'
import { storeClosed } from './errors.js'
import { Forks } from './forks.js'
import { Holds } from './holds.js'
import { checkName } from './names.js'
import { PrivateSpace } from './private-space.js'
import { PullIndex } from './pull-index.js'
import { type ReadOptions, Reads } from './reads.js'
import { Connection } from './sync/connection.js'
import { type ConnectOptions, Link } from './sync/link.js'
import { Messages } from './sync/messages.js'
import { Outbox } from './sync/outbox.js'
import type { Remote } from './sync/remote.js'
import { type StoreRemote, serve } from './sync/serve.js'
import { Watches } from './sync/watches.js'
import { Tags } from './tags.js'
import { confirmSlots } from './unsure.js'
import { checkChunks, type PutOptions, type PutResult, writeChunks } from './write.js'

/** How much a store has. The bytes are those of the chunks, without bookkeeping. */
export interface StoreStats {
  chunks: number
  bytes: number
  /** The part of those that nothing holds. */
  cachedChunks: number
  cachedBytes: number
}

/** Chunks by address. Every structure in Skep reads and writes through one of these, made by `openStore`. */
export class Store {
  /** Random, made with the store, and different after a wipe. */
  readonly id: string
  /** The kinds of chunk that it accepts, the built-in ones included. */
  readonly validators: readonly ChunkValidator[]
  readonly holds: Holds
  readonly outbox: Outbox
  readonly forks: Forks
  readonly tags: Tags
  readonly pull: PullIndex
  readonly private: PrivateSpace
  /** Small messages to whoever is listening at the moment. They are never stored. */
  readonly messages: Messages
  /** Emits the address of each chunk that arrives, from here, from a remote or from another tab. */
  readonly additions: Observable<string>
  /**
   * Aborts, once, when {@link close} is called, with a `CLOSED` error as its reason. Whatever runs on this store stops
   * by it.
   */
  readonly signal: AbortSignal
  readonly #core: Core
  readonly #cache: Cache
  readonly #reads: Reads
  readonly #watches: Watches
  readonly #connections = new Set<Connection>()
  readonly #links = new Set<Link>()
  #closing: Promise<void> | undefined

  /** @internal */
  constructor(core: Core, cacheCapacity: number) {
    this.#core = core
    this.#cache = new Cache(core, cacheCapacity)
    const reads = new Reads(core, this.#cache, this.#connections)
    this.#reads = reads
    this.#watches = new Watches(core, this.#connections, reads)
    this.signal = core.closing.signal
    this.id = core.tables.id
    this.validators = core.validators
    this.holds = new Holds(core, this.#cache)
    this.outbox = new Outbox(core, this.#cache)
    this.forks = new Forks(core)
    this.tags = new Tags(core)
    this.pull = new PullIndex(core)
    this.private = new PrivateSpace(core.tables)
    this.messages = new Messages(this.#connections, this.signal)
    this.additions = core.observe('added')
  }

  /** @internal For the functions that are kept out of this class, so that an app bundles only those that it calls. */
  get internals(): { core: Core; reads: Reads; connections: ReadonlySet<Connection> } {
    return { core: this.#core, reads: this.#reads, connections: this.#connections }
  }

  /** Whether any remote is connected. */
  get connected(): boolean {
    return this.#connections.size > 0
  }

  /** {@link getMany} for one chunk. */
  async get(address: string, options: ReadOptions = {}): Promise<Chunk | undefined> {
    return (await this.#reads.getMany([address], options))[0]
  }

  /**
   * Reads chunks, asking the connected remotes for those that are missing or damaged here.
   * A result is `undefined` only if this store and every remote said that they do not have it.
   * @throws {@link SkepError} `TIMEOUT`, `REMOTE_FAILED` or `CHUNK_INVALID` if a remote could not say; `CHUNK_CORRUPT`.
   */
  getMany(addresses: readonly string[], options: ReadOptions = {}): Promise<(Chunk | undefined)[]> {
    return this.#reads.getMany(addresses, options)
  }

  /** Whether the chunk is in this store. Remotes are not asked. */
  async has(address: string): Promise<boolean> {
    return this.#core.tables.records.has(parseAddress(address))
  }

  /** {@link has} for each address, in the same order. */
  async hasMany(addresses: readonly string[]): Promise<boolean[]> {
    return this.#core.tables.records.hasMany(addresses.map(parseAddress))
  }

  /** {@link putMany} for one chunk. Resolves to whether it is new here. */
  async put(chunk: Chunk, options: PutOptions = {}): Promise<boolean> {
    return (await this.putMany([chunk], options)).added[0] === true
  }

  /**
   * Checks chunks and stores all of them, or none. Once resolved, they survive the end of the process.
   * @throws {@link SkepError} `CHUNK_INVALID`, `SLOT_TAKEN`, `STORAGE_FULL` or `STORAGE_READ_ONLY`
   */
  async putMany(chunks: readonly Chunk[], options: PutOptions = {}): Promise<PutResult> {
    // Checking begins now, and is awaited inside the transaction, so that writes keep the order of their calls.
    const checking = checkChunks(this.#core, chunks)
    checking.catch(() => {})
    if (options.exclusive && options.hold && this.#core.isUnsure)
      await confirmSlots(this.private, this.#reads, options.hold, await checking)
    const result = await this.#core.transact(async (ledger) => writeChunks(ledger, await checking, options))
    if (options.hold === null) await this.#cache.trim()
    return result
  }

  /**
   * Resolves when a chunk is here or, unless `local`, on a remote: at once if it is already. It outlasts failures and
   * takes in remotes that are connected later, and so has no timeout.
   * @throws {@link SkepError} `LIMIT_EXCEEDED` if a remote has no room for another watch.
   */
  async watch(address: string, options: { signal?: AbortSignal; local?: boolean } = {}): Promise<Chunk> {
    if (this.#closing) throw storeClosed()
    return this.#watches.watch(parseAddress(address), options)
  }

  /** Sends local writes to `target`, and asks it for whatever is missing here, until the link is closed. */
  connect(target: Store | Remote, options: ConnectOptions = {}): Link {
    if (this.#closing) throw storeClosed()
    const connection = new Connection(toRemote(target))
    const onClose = (): void => {
      this.#connections.delete(connection)
      this.#connectionsChanged()
    }
    const parts = { core: this.#core, reads: this.#reads, outbox: this.outbox, holds: this.holds, connection, onClose }
    const link = new Link({ ...parts, host: this }, options)
    this.#links.add(link)
    link.status.subscribe({ complete: () => this.#links.delete(link) })
    this.#connections.add(connection)
    this.#connectionsChanged()
    return link
  }

  /**
   * This store as others should see it. It answers from what is here, without asking its own remotes, flushes before
   * it hands out a signed chunk or confirms a write, and keeps what it is given in `hold` (`received` by default).
   */
  asRemote(options: { hold?: string | null } = {}): StoreRemote {
    return serve(this, options.hold === null ? null : checkName('hold', options.hold ?? 'received'))
  }

  /** Makes every resolved write survive a loss of power. */
  flush(): Promise<void> {
    return this.#core.tables.shed.flush()
  }

  /** Counts that are kept up with each write, so this reads no chunk. */
  async stats(): Promise<StoreStats> {
    const { chunks, bytes, cachedChunks, cachedBytes } = await readTotals(this.#core.tables)
    return { chunks, bytes, cachedChunks, cachedBytes }
  }

  /**
   * Evicts the cache, down to `keep` bytes if that is given, and gives the space back to the disk.
   * Resolves to what was evicted. Held chunks, and those that a remote is owed, always stay.
   */
  async collect(options: { keep?: number } = {}): Promise<{ chunks: number; bytes: number }> {
    const keep = checkInteger('keep', options.keep ?? 0)
    await this.outbox.sweep()
    const evicted = await this.#cache.evict(keep)
    await this.#core.tables.shed.compact()
    return evicted
  }

  /** Changes the password of an encrypted store. No chunk is encrypted again, but it gives space back as `collect` does. */
  changePassword(oldPassword: string, newPassword: string): Promise<void> {
    return this.#core.tables.shed.changePassword(oldPassword, newPassword)
  }

  /** Closes every link, ends every watch, finishes the writes that have begun, and flushes. */
  close(): Promise<void> {
    this.#closing ??= (async () => {
      const links = await Promise.allSettled([...this.#links].map((link) => link.close()))
      this.#core.changes.complete()
      try {
        await this.#cache.saveUses()
      } finally {
        await this.#core.tables.shed.close()
      }
      for (const link of links) if (link.status === 'rejected') ignoreIfUnwritable(link.reason)
    })()
    this.#core.closing.abort(storeClosed())
    return this.#closing
  }

  #connectionsChanged(): void {
    this.#watches.connectionsChanged()
    this.messages.connectionsChanged()
  }
}

function toRemote(target: Store | Remote): Remote {
  const remote = typeof (target as Store)?.asRemote === 'function' ? (target as Store).asRemote() : (target as Remote)
  if ([remote?.getMany, remote?.putMany, remote?.watch].every((call) => typeof call === 'function')) return remote
  throw invalidArgument('The target', 'a store, or a remote with getMany, putMany and watch', target)
}
