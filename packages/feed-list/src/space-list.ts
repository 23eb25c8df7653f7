import { SkepError } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { concatBytes, encodeUtf8 } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { type ReadOptions, untilAvailable } from '@skep/store'
import {
  type AppendOptions,
  type FollowOptions,
  type IterateOptions,
  Log,
  nextTimestamp,
  type Recorded,
  type SpaceConfig,
  type Writer,
} from '@skep/structure'
import {
  briefly,
  checkText,
  flatten,
  horizon,
  mergePages,
  type Pages,
  readOptions,
  unlessUnavailable,
} from '@skep/structure/internal'
import { followWriters, PerWriter } from '@skep/structure/internal/many-writers'
import type { Codec } from './codecs.js'
import { type Item, inOrder, itemAt, itemsOf, type Run, rank, type Stamped, select, sizeOf, splitAt } from './order.js'

type Entry<T> = Recorded<T> & { author: string }

const TIME_SIZE = 8

/** A list that all the writers of a space append to. It answers as one log does. Each key's entries have rising times. */
export class SpaceList<T> {
  readonly logs: PerWriter<{ log: Log<Stamped<T>> }>
  /** The runs of the other keys as they were last read, and whether the times of their last entries have been seen. */
  #others: { runs: Run<T>[]; areSeen: boolean } | undefined
  /** Just after the latest entry of another key that has been read, but for those from a wrong clock. */
  #earliest = 0
  #written: { user: string; length: number; time: number } | undefined

  constructor(config: SpaceConfig, { name, decode }: Codec<T, never>) {
    this.logs = new PerWriter(config, name, (one, scope) => {
      const read = ({ payload }: { payload: Uint8Array }): Stamped<T> => {
        const time = timeOf(payload)
        if (!one.signer && time >= this.#earliest && time < horizon()) this.#earliest = time + 1
        return { time, value: decode(payload.subarray(TIME_SIZE)) }
      }
      return { log: new Log(one, { name, decode: read }, scope) }
    })
  }

  async length(options: ReadOptions): Promise<number> {
    return sizeOf(await this.#runs(options))
  }

  async get(index: number, options: ReadOptions): Promise<T | undefined> {
    const item = await select(await this.#runs(options), checkInteger('index', index), readOptions(options))
    // As in any list, to ask for an entry that cannot be read is an error.
    return item && (item.record ?? (await item.run.log.get(item.index, options)))?.value
  }

  async *iterate(options: IterateOptions): AsyncGenerator<Entry<T>> {
    const from = checkInteger('from', options.from ?? 0)
    const limit = options.to === undefined ? Infinity : checkInteger('to', options.to)
    const [runs, read, reverse] = [await this.#runs(options), readOptions(options), options.reverse ?? false]
    const to = Math.min(limit, sizeOf(runs))
    if (to <= from) return
    let index = reverse ? to - 1 : from
    for await (const { run, record } of this.#merge(
      runs,
      await splitAt(runs, reverse ? to : from, read),
      reverse,
      read,
    )) {
      if (record) yield { index, value: record.value, author: run.author }
      index += reverse ? -1 : 1
      if (index < from || index >= to) return
    }
  }

  /** What there is comes in order. A later entry's index is its place among those so far, which need not be the last. */
  async *follow(given: FollowOptions): AsyncGenerator<Entry<T>> {
    const [{ scope, writers }, options] = [this.logs, readOptions(given)]
    const from = checkInteger('from', given.from ?? 0)
    const patiently = <R>(read: () => Promise<R>): Promise<R> => untilAvailable(scope.store, read, options.signal)
    const runs = await patiently(() => this.#runsSoon(options))
    const starts = await patiently(() => splitAt(runs, from, options))
    const passed = new Map(runs.map((run, i) => [run.log.user, { ...run, length: starts[i] as number }]))
    try {
      for await (const { run, index, record } of this.#merge(runs, starts, false, options)) {
        if (record) yield { index: sizeOf(passed.values()), value: record.value, author: run.author }
        passed.set(run.log.user, { ...run, length: index + 1 })
      }
    } catch (error) {
      unlessUnavailable(error)
    }
    const recordsOf = ({ user }: Writer, options: ReadOptions): AsyncIterable<Recorded<Stamped<T>>> =>
      this.logs.of(user).log.follow({ ...options, from: passed.get(user)?.length ?? 0 })
    let early = from - sizeOf(runs)
    for await (const event of flatten(followWriters(scope, writers, recordsOf, options))) {
      if (!('value' in event)) continue
      const [{ user, member: author = user }, { index, value: record }] = [event.writer, event.value]
      const run = { log: this.logs.of(user).log, author, length: Math.max(passed.get(user)?.length ?? 0, index + 1) }
      passed.set(user, run)
      if (early-- > 0) continue
      const item = { run, index, time: record.time }
      const ranks = await patiently(() => Promise.all([...passed.values()].map((one) => rank(one, item, options))))
      yield { index: ranks.reduce((a, b) => a + b), value: record.value, author }
    }
  }

  /** The indexes are the places of the new entries after all that this object has read. */
  async append(
    build: () => readonly { payload: Uint8Array | string }[],
    options: AppendOptions,
  ): Promise<{ index: number }[]> {
    const [{ log }, read] = [this.logs.own(), readOptions(options)]
    let time = 0
    const updates = await log.append(async (length) => {
      await this.#seeOthers(read)
      const isNext = this.#written?.user === log.user && this.#written.length === length
      const last = isNext || length === 0 ? this.#written : await itemAt({ log, author: '', length }, length - 1, read)
      time = Math.max(nextTimestamp(this.#earliest), last?.time ?? 0)
      return build().map(({ payload }) => ({ payload: stamp(time, payload) }))
    }, options)
    const last = updates.at(-1)
    if (last) this.#written = { user: log.user, length: last.index + 1, time }
    const before = sizeOf(this.#others?.runs ?? [])
    return updates.map(({ index }) => ({ index: before + index }))
  }

  resolveForks(options: AppendOptions): Promise<number> {
    return this.logs.own().log.resolveForks(options)
  }

  /** Reads the last entry of each other key, so that the next one here is dated after it. */
  async #seeOthers(options: ReadOptions): Promise<void> {
    if (this.#others === undefined) await this.#runsSoon(options).catch(unlessUnavailable)
    const others = this.#others
    if (others === undefined || others.areSeen) return
    await briefly(options, (options) => Promise.all(others.runs.map((run) => itemAt(run, run.length - 1, options))))
    others.areSeen = true
  }

  async #runs(options: ReadOptions): Promise<Run<T>[]> {
    const runs = await this.logs.each(async ({ log }, { user, member: author = user }) => {
      const length = await log.length(readOptions(options))
      return length > 0 ? { log, author, length } : undefined
    }, options)
    const { self } = this.logs
    this.#others = { runs: runs.filter(({ log }) => log.user !== self), areSeen: false }
    return runs
  }

  /** What this store has, if the remotes fail or are slow. */
  async #runsSoon(options: ReadOptions): Promise<Run<T>[]> {
    return (await briefly(options, (options) => this.#runs(options))) ?? this.#runs({ ...options, local: true })
  }

  #merge(runs: Run<T>[], starts: number[], reverse: boolean, options: ReadOptions): AsyncGenerator<Item<T>> {
    async function* excusing(run: Run<T>, start: number): Pages<Item<T>> {
      try {
        yield* itemsOf(run, start, reverse, options)
      } catch (error) {
        await run.log.scope.excuse(error, { user: run.log.user, hasOthers: runs.length > 1 }, options)
      }
    }
    const sources = runs.map((run, i) => excusing(run, starts[i] as number))
    return flatten(mergePages(sources, reverse ? (a, b) => inOrder(b, a) : inOrder))
  }
}

/** `time ‖ entry` */
function stamp(time: number, entry: Uint8Array | string): Uint8Array {
  const bytes = typeof entry === 'string' ? encodeUtf8(checkText(entry, 'The entry')) : entry
  if (!(bytes instanceof Uint8Array)) throw invalidArgument('The entry', 'bytes or text', entry)
  const payload = concatBytes([new Uint8Array(TIME_SIZE), bytes])
  viewOf(payload).setBigUint64(0, BigInt(time))
  return payload
}

function timeOf(payload: Uint8Array): number {
  const time = payload.length < TIME_SIZE ? Number.NaN : Number(viewOf(payload).getBigUint64(0))
  if (Number.isSafeInteger(time)) return time
  throw new SkepError('MALFORMED', 'The entry does not begin with a time.')
}
