/** Loaded on demand, so that an app without spaces does not pay for it. */

import { SkepError } from '@skep/errors'
import { compareText } from '@skep/internal/bytes'
import { type ReadOptions, untilAvailable } from '@skep/store'
import type { Scope, SpaceConfig, Writer } from '@skep/structure'
import {
  briefly,
  flatten,
  horizon,
  mergePages,
  type Pages,
  readOptions,
  unlessUnavailable,
} from '@skep/structure/internal'
import { followWriters, PerWriter } from '@skep/structure/internal/many-writers'
import { type Chain, loadChapter } from './chain.js'
import type { Chapter } from './chapter.js'
import { type LiveOptions, once } from './live.js'
import { KeySource, type Source, type Span } from './source.js'

/** A chapter, with the key in whose chain it is. */
interface Placed<T> {
  chapter: Chapter<T>
  user: string
}

const FORMAT = 'skep/timeline'

/** The timeline of a space. Each key has a chain of its own, and readers merge them by time, and then by key. */
export class SpaceSource<T> implements Source<T> {
  readonly foundation: PerWriter<KeySource<T>>
  earliest = 0

  constructor(config: SpaceConfig, scope: Scope) {
    this.foundation = new PerWriter(config, FORMAT, (one) => new KeySource<T>(one, scope, FORMAT), scope)
  }

  own(): Chain<T> {
    return this.foundation.own().own()
  }

  async latestID(options: ReadOptions): Promise<string | undefined> {
    return (await this.latest(options))?.id
  }

  async latest(options: ReadOptions): Promise<Chapter<T> | undefined> {
    for await (const chapter of this.iterate({ from: -Infinity, to: Infinity, reverse: true }, options)) return chapter
    return undefined
  }

  async *iterate(span: Span, options: ReadOptions): AsyncGenerator<Chapter<T>> {
    for await (const { chapter } of this.#merge(span, options)) yield chapter
  }

  async at(time: number, options: ReadOptions): Promise<Chapter<T> | undefined> {
    const found = await this.foundation.each(
      async (source, writer) => this.#place(await source.at(time, options), writer),
      options,
    )
    return lastOf(found)
  }

  async *backwards(id: string, oldest: string | undefined, options: ReadOptions): AsyncGenerator<Chapter<T>> {
    const { timestamp } = await loadChapter(this.foundation.scope.store, id, options)
    let hasBegun = false
    for await (const chapter of this.iterate({ from: -Infinity, to: timestamp + 1, reverse: true }, options)) {
      hasBegun ||= chapter.id === id || chapter.timestamp < timestamp
      if (hasBegun && chapter.id === oldest) return
      if (hasBegun) yield chapter
    }
  }

  /** What there is comes in order. After that, each key's chapters come as they arrive, whatever their time. */
  async *follow(live: LiveOptions, now: number): AsyncGenerator<Chapter<T>[]> {
    const [{ scope, writers }, options] = [this.foundation, readOptions(live)]
    const isNew = once()
    const timestamp = await untilAvailable(scope.store, () => this.#startOf(live, isNew), options.signal)
    const known = await briefly(options, (options) => writers.list(options))
    const lasts = new Map<string, string>()
    try {
      const past = { from: (timestamp ?? 0) + 1, to: Infinity, reverse: false }
      for await (const { chapter, user } of known && timestamp !== undefined ? this.#merge(past, options) : []) {
        lasts.set(user, chapter.id)
        if (isNew(chapter)) yield [chapter]
      }
    } catch (error) {
      unlessUnavailable(error)
    }
    const chaptersOf = ({ user }: Writer, options: ReadOptions): AsyncIterable<Chapter<T>[]> => {
      const isNewcomer = known?.every((writer) => writer.user !== user)
      const since = timestamp ?? (isNewcomer ? -Infinity : undefined)
      const start = lasts.has(user) ? { previous: lasts.get(user) } : { timestamp: since }
      return this.foundation.of(user).follow({ ...options, ...start }, now)
    }
    for await (const event of flatten(followWriters(scope, writers, chaptersOf, options))) {
      if (!('value' in event)) continue
      const chapters = event.value.filter((chapter) => this.#place(chapter, event.writer) && isNew(chapter))
      lasts.set(event.writer.user, (event.value.at(-1) as Chapter<T>).id)
      if (chapters.length > 0) yield chapters
    }
  }

  async *track(options: ReadOptions): AsyncGenerator<Chapter<T> | undefined> {
    const { scope, writers } = this.foundation
    const tips = new Map<string, Placed<T>>()
    const first = await briefly(options, (options) =>
      this.foundation.each(async (source, writer) => this.#place(await source.latest(options), writer), options),
    )
    for (const tip of first ?? []) tips.set(tip.user, tip)
    const tipsOf = ({ user }: Writer, options: ReadOptions): AsyncIterable<Chapter<T> | undefined> =>
      this.foundation.of(user).track(options)
    for await (const events of followWriters(scope, writers, tipsOf, readOptions(options))) {
      for (const event of events) {
        const tip = 'value' in event && this.#place(event.value, event.writer)
        if (tip) tips.set(tip.user, tip)
        else if ('value' in event) tips.delete(event.writer.user)
        else for (const key of tips.keys()) if (!event.writers.some(({ user }) => user === key)) tips.delete(key)
      }
      yield lastOf([...tips.values()])
    }
  }

  /** The time after which to follow. Of the chapters that have the time of `previous`, those up to it are not new. */
  async #startOf(live: LiveOptions, isNew: (chapter: Chapter) => boolean): Promise<number | undefined> {
    if (live.previous === undefined) return live.timestamp
    const options = readOptions(live)
    const { id, timestamp } = await loadChapter(this.foundation.scope.store, live.previous, options)
    for await (const chapter of this.iterate({ from: timestamp, to: timestamp + 1, reverse: false }, options)) {
      isNew(chapter)
      if (chapter.id === id) break
    }
    return Math.max(timestamp - 1, live.timestamp ?? -Infinity)
  }

  async *#merge(span: Span, options: ReadOptions): AsyncGenerator<Placed<T>> {
    const sources = await this.foundation.pages(
      (source, writer) => this.#pagesOf(source.iterate(span, options), writer),
      options,
    )
    yield* flatten(mergePages(sources, span.reverse ? (a, b) => inOrder(b, a) : inOrder))
  }

  async *#pagesOf(chapters: AsyncIterable<Chapter<T>>, writer: Writer): Pages<Placed<T>> {
    for await (const chapter of chapters) {
      const placed = this.#place(chapter, writer)
      if (placed) yield [placed]
    }
  }

  /** A chapter counts only if it names the person whose key signed for it. */
  #place(chapter: Chapter<T> | undefined, { user, member }: Writer): Placed<T> | undefined {
    if (chapter === undefined) return undefined
    if (chapter.author !== member) {
      const problem = new SkepError('MALFORMED', `Chapter ${chapter.id.slice(0, 64)} names another author.`)
      return void this.foundation.scope.report(problem, { user })
    }
    if (chapter.timestamp >= this.earliest && chapter.timestamp < horizon() && user !== this.foundation.self)
      this.earliest = Math.floor(chapter.timestamp) + 1
    return { chapter, user }
  }
}

function inOrder<T>(a: Placed<T>, b: Placed<T>): number {
  return a.chapter.timestamp - b.chapter.timestamp || compareText(a.user, b.user)
}

function lastOf<T>(placed: Placed<T>[]): Chapter<T> | undefined {
  return placed.sort(inOrder).at(-1)?.chapter
}
