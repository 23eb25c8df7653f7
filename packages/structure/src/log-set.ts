import { isSkepError, SkepError } from '@skep/errors'
import type { ReadOptions } from '@skep/store'
import type { Observable } from 'rxjs'
import type { AppendOptions, FeedFork, Format, Recorded } from './format.js'
import { Log } from './log.js'
import { flatten, mergePages, type Pages } from './merge.js'
import type { Draft, FeedUpdate } from './payload.js'
import { type LogSetConfig, PerWriter } from './per-writer.js'
import { readOptions, type Scope } from './scope.js'
import type { SpaceConfig } from './space.js'
import { unlockedLength } from './unlocked.js'
import { followWriters, type Writer, type Writers } from './writers.js'

export type { LogSetConfig, SpaceConfig }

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
  readonly #name: string
  readonly #logs: PerWriter<{ log: Log<T> }>

  constructor(config: LogSetConfig | SpaceConfig, format: Format<T>) {
    this.#logs = new PerWriter(config, format.name, (one, scope) => ({ log: new Log(one, format, scope) }))
    this.#name = config.name
    this.hold = this.#logs.hold
    this.scope = this.#logs.scope
    this.problems = this.#logs.problems
    this.writers = this.#logs.writers
  }

  /** One writer's log. It can write if that is this device's key. */
  logOf(user: string): Log<T> {
    return this.#logs.of(user).log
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
      writers.some(({ user, cut }) => user === this.#logs.self && cut === undefined)
    const own = this.#logs.own().log
    if (this.#logs.space) return own.append(build, options)
    return own.append(async (index, isFirst) => {
      if (isAmong(await this.writers.list({ local: true })) || isAmong(await this.writers.list(readOptions(options))))
        return build(index, isFirst)
      throw new SkepError('NOT_AUTHORIZED', `${own.user} is not a writer of "${this.#name}".`)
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
    return this.#logs.forks(options)
  }

  /** {@link Log.resolveForks} for this device's log. */
  async resolveForks(options: AppendOptions = {}): Promise<number> {
    return this.#logs.own().log.resolveForks(options)
  }

  /** {@link Log.keepOffline} for every writer, those who join later too. */
  keepOffline(options: ReadOptions = {}): Promise<void> {
    return this.#logs.keepOffline(options)
  }

  /** Lets go of every writer's log in this store. */
  drop(): Promise<void> {
    return this.#logs.drop()
  }

  /** Ends all following and keeping. What is stored stays. */
  close(): void {
    this.scope.close()
  }

  async *#pagesOf(writer: Writer, hasOthers: boolean, options: ReadOptions): Pages<Authored<T>> {
    const { user, cut = Infinity } = writer
    const log = this.logOf(user)
    let [to, hasBegun] = [0, false]
    try {
      try {
        to = Math.min(cut, await log.length(options))
        for await (const record of log.tail({ ...options, to })) {
          hasBegun = true
          yield [authored(record, writer)]
        }
      } catch (error) {
        if (hasBegun || !isSkepError(error, 'KEY_MISSING')) throw error
        // The latest snapshot is locked, and an earlier one is better than nothing of this writer.
        to = await unlockedLength(log, to, options)
        if (to === 0) throw error
        this.scope.report(error as SkepError, { user })
        for await (const record of log.tail({ ...options, to })) yield [authored(record, writer)]
      }
    } catch (error) {
      await this.scope.excuse(error, { user, hasOthers }, options)
    }
  }
}

function authored<T>(record: Recorded<T>, { user, member = user }: Writer): Authored<T> {
  return { ...record, author: member, user }
}
