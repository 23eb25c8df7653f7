import { SkepError } from '@skep/errors'
import type { HexInput } from '@skep/hex'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import type { Observable } from 'rxjs'
import type { AppendOptions, FeedFork, Format, Recorded } from './format.js'
import { FeedIdentity } from './identity.js'
import { keepEach } from './keep-each.js'
import type { Keyring } from './keyring.js'
import { Log } from './log.js'
import { flatten, mergePages, type Pages } from './merge.js'
import type { Draft, FeedUpdate } from './payload.js'
import { readOptions, Scope } from './scope.js'
import { checkSigner } from './signing.js'
import { type SpaceAccess, spaceOf } from './space.js'
import { followWriters, toWriters, type Writer, type Writers } from './writers.js'

/** Names a structure that many write. */
export interface LogSetConfig {
  store: Store
  /** Each writer has a feed of this name. */
  name: string
  /** Whose records count: their addresses, or a set that changes. */
  writers: Writers | readonly string[]
  /** Signs this device's records. Without one, the structure is only read. */
  signer?: Signer
  /** 32 bytes that hide its name and its records from relays. All its writers use the same. */
  secret?: HexInput | Keyring
  /** The hold that keeps it. `structure/<topic>` by default. */
  hold?: string
}

/** Names a structure in a space, which all its writers write. */
export interface SpaceConfig {
  space: SpaceAccess
  name: string
}

/** A record, with its author: the address of the key that signed it, or in a space the id of that key's account. */
export interface Authored<T> extends Recorded<T> {
  author: string
  /** The address of the key, whose log `index` counts in. */
  user: string
}

/**
 * The logs of all the writers of one structure. Each is read on its own, so one that is malformed or missing is reported
 * in `problems` and stops no other. docs/guides/writing-a-structure.md builds a structure on it.
 */
export class LogSet<T> {
  /** Keeps each writer's log in a hold below it. */
  readonly hold: string
  readonly scope: Scope
  readonly problems: Observable<SkepError>
  readonly writers: Writers
  readonly #config: LogSetConfig
  readonly #format: Format<T>
  readonly #logs = new Map<string, Log<T>>()
  readonly #keeping = new Set<AbortController>()

  constructor(given: LogSetConfig | SpaceConfig, format: Format<T>) {
    const space = spaceOf(given)
    const config = space ? inSpace(space, given) : (given as LogSetConfig)
    this.scope = new Scope(config)
    this.problems = this.scope.problems
    this.writers = toWriters(config.writers)
    this.#config = config
    this.#format = format
    if (config.signer) checkSigner(config.signer)
    const nobody = { user: '00'.repeat(20), name: JSON.stringify([format.name, config.name]) }
    this.hold = config.hold ?? `${space?.hold ?? 'structure'}/${new FeedIdentity(nobody, config.secret).topic}`
  }

  /** One writer's log. It can write if that is this device's key. */
  logOf(user: string): Log<T> {
    const { store, name, secret, signer } = this.#config
    const config = { store, secret, feed: { user, name }, hold: `${this.hold}/${user}` }
    const isOwn = user === this.#self
    const key = isOwn ? `own ${user}` : user
    const log =
      this.#logs.get(key) ?? new Log({ ...config, signer: isOwn ? signer : undefined }, this.#format, this.scope)
    this.#logs.set(key, log)
    return log
  }

  /**
   * Appends to this device's log, as {@link Log.append} does.
   * @throws {@link SkepError} `NOT_AUTHORIZED` if its key is not a writer, since no reader would see the records.
   */
  async append(
    build: (index: number, isFirst: boolean) => readonly Draft[] | Promise<readonly Draft[]>,
    options: AppendOptions = {},
  ): Promise<FeedUpdate[]> {
    const isAmong = (writers: readonly Writer[]): boolean =>
      writers.some(({ user, cut }) => user === this.#self && cut === undefined)
    const own = this.#own()
    if ('space' in this.#config) return own.append(build, options)
    return own.append(async (index, isFirst) => {
      if (isAmong(await this.writers.list({ local: true })) || isAmong(await this.writers.list(readOptions(options))))
        return build(index, isFirst)
      throw new SkepError('NOT_AUTHORIZED', `${own.user} is not a writer of "${this.#config.name}".`)
    }, options)
  }

  /**
   * The records of all writers, from each one's latest snapshot on if the format has snapshots.
   * @param compare - The order in which each log has its records, and in which they are merged. Ties go by key.
   */
  async *iterate(compare: (a: T, b: T) => number, given: ReadOptions = {}): AsyncGenerator<Authored<T>> {
    const options = readOptions(given)
    const writers = await this.writers.list(options)
    const sources = writers.map((writer) => this.#pagesOf(writer, writers.length > 1, options))
    const order = (a: Authored<T>, b: Authored<T>): number =>
      compare(a.value, b.value) || (a.user === b.user ? a.index - b.index : a.user < b.user ? -1 : 1)
    yield* flatten(mergePages(sources, order))
  }

  /**
   * Each writer's records in that writer's order: those that there are, then each new one. It outlasts outages, and waits
   * for a key that comes late. It cannot take back a record that a later cut leaves out: follow `writers` to hear of that.
   */
  async *follow(options: ReadOptions = {}): AsyncGenerator<Authored<T>> {
    const [set, next] = [this, new Map<string, number>()]
    async function* recordsOf({ user, cut = Infinity }: Writer, options: ReadOptions): AsyncGenerator<Recorded<T>> {
      const from = next.get(user) ?? 0
      if (from >= cut) return
      for await (const record of set.logOf(user).follow({ ...options, from, skip: cut === Infinity })) {
        if (record.index < cut) yield record
        if (record.index + 1 >= cut) return
      }
    }
    for await (const event of flatten(followWriters(this.scope, this.writers, recordsOf, readOptions(options)))) {
      if (!('value' in event)) continue
      next.set(event.writer.user, Math.max(next.get(event.writer.user) ?? 0, event.value.index + 1))
      yield authored(event.value, event.writer)
    }
  }

  /** The forks of this device's log. */
  async forks(options: ReadOptions = {}): Promise<FeedFork[]> {
    return this.#self === undefined ? [] : this.#own().forks(options)
  }

  /** {@link Log.resolveForks} for this device's log. */
  async resolveForks(options: AppendOptions = {}): Promise<number> {
    return this.#own().resolveForks(options)
  }

  /** {@link Log.keepOffline} for every writer, those who join later too. */
  keepOffline(options: ReadOptions = {}): Promise<void> {
    const life = this.scope.link(options.signal)
    this.#keeping.add(life)
    const keep = ({ user }: Writer, options: ReadOptions): Promise<void> => this.logOf(user).keepOffline(options)
    return keepEach(this.scope, this.writers, keep, { ...readOptions(options), signal: life.signal })
  }

  /** Lets go of every writer's log in this store. */
  async drop(): Promise<void> {
    for (const life of this.#keeping) life.abort()
    this.#keeping.clear()
    if (this.#self !== undefined) await this.#own().drop()
    await this.scope.store.holds.drop(this.hold)
  }

  /** Ends all following and keeping. What is stored stays. */
  close(): void {
    this.scope.close()
  }

  get #self(): string | undefined {
    const { signer } = this.#config
    return signer && checkSigner(signer)
  }

  #own(): Log<T> {
    if (this.#self !== undefined) return this.logOf(this.#self)
    throw new SkepError('NOT_AUTHORIZED', `"${this.#config.name}" was opened for reading.`, {
      fix: 'Give it a signer.',
    })
  }

  async *#pagesOf(writer: Writer, hasOthers: boolean, options: ReadOptions): Pages<Authored<T>> {
    const { user, cut = Infinity } = writer
    const log = this.logOf(user)
    try {
      const to = Math.min(cut, await log.length(options))
      for await (const record of log.tail({ ...options, to })) yield [authored(record, writer)]
    } catch (error) {
      await this.scope.excuse(error, { user, hasOthers }, options)
    }
  }
}

function inSpace(space: SpaceAccess, given: { name: string }): LogSetConfig {
  return {
    ...given,
    store: space.store,
    secret: space.keyring,
    writers: space.writers,
    get signer() {
      return space.signer
    },
  }
}

function authored<T>(record: Recorded<T>, { user, member = user }: Writer): Authored<T> {
  return { ...record, author: member, user }
}
