import { type AnyLog, isErebos, openLog } from '@skep/feeds/internal/erebos'
import type { ReadOptions } from '@skep/store'
import type { Format, Foundation, LogConfig, Scope } from '@skep/structure'
import { Chain, idOf, loadChapter } from './chain.js'
import { type Chapter, previousOf } from './chapter.js'
import { followChapters, type LiveOptions, once } from './live.js'

/** The chapters whose timestamps are from `from` to before `to`. */
export interface Span {
  from: number
  to: number
  reverse: boolean | undefined
}

/** Where a timeline's chapters come from: the chain of one key, or those of all the writers of a space. */
export interface Source<T> {
  readonly foundation: Foundation
  /** The chain that this device writes. */
  own(): Chain<T>
  /** The time that a new chapter must not be before, apart from that of its own chain. */
  readonly earliest?: number
  latestID(options: ReadOptions): Promise<string | undefined>
  latest(options: ReadOptions): Promise<Chapter<T> | undefined>
  iterate(span: Span, options: ReadOptions): AsyncIterable<Chapter<T>>
  /** The chapter with the latest timestamp that is at or before `time`. */
  at(time: number, options: ReadOptions): Promise<Chapter<T> | undefined>
  /** Newest first, from the chapter `id` to just after `oldest`. */
  backwards(id: string, oldest: string | undefined, options: ReadOptions): AsyncIterable<Chapter<T>>
  /** @param now - When the caller began to listen. */
  follow(options: LiveOptions, now: number): AsyncIterable<Chapter<T>[]>
  /** The latest chapter, at once and whenever it may have changed. */
  track(options: ReadOptions): AsyncIterable<Chapter<T> | undefined>
}

/** The timeline of one key. */
export class KeySource<T> implements Source<T> {
  readonly log: AnyLog<string>
  readonly foundation: Foundation
  readonly #chain: Chain<T>
  readonly #logOf: <R>(format: Format<R>) => AnyLog<R>

  constructor(config: LogConfig, scope: Scope, name?: string) {
    this.#logOf = (format) => openLog('timeline', config, { ...format, name, refers: true }, scope)
    this.log = this.#logOf({ decode: idOf, keep: (extent, options) => this.#chain.keep(extent, options) })
    this.foundation = this.log
    this.#chain = new Chain(this.log, isErebos(config))
  }

  own(): Chain<T> {
    return this.#chain
  }

  async latestID(options: ReadOptions): Promise<string | undefined> {
    return this.#chain.headAt(await this.log.length(options), options)
  }

  async latest(options: ReadOptions): Promise<Chapter<T> | undefined> {
    return this.#chain.chapterAt(await this.log.length(options), options)
  }

  async *iterate({ from, to, reverse }: Span, options: ReadOptions): AsyncGenerator<Chapter<T>> {
    const chain = this.#chain
    const length = await chain.log.length(options)
    if (reverse) {
      for await (const chapter of chain.backwards(await chain.headAt(length, options), options)) {
        if (chapter.timestamp >= from && chapter.timestamp < to) yield chapter
        else if (chapter.timestamp < from && !chapter.sortedFrom) return
      }
      return
    }
    const isNew = once()
    const isAll = from === -Infinity && to === Infinity
    for (const run of isAll ? [{ from: 0, to: length }] : await chain.runs(0, length, options)) {
      const start = from === -Infinity ? run.from : await chain.search(from, run, options)
      let known = await chain.headAt(start, options)
      for await (const { value: head } of chain.log.iterate({ ...options, from: start, to: run.to })) {
        const chapters = await chain.between(known, head, options)
        yield* chapters.filter((chapter) => chapter.timestamp >= from && chapter.timestamp < to && isNew(chapter))
        if (chapters.some(({ timestamp }) => timestamp >= to)) break
        known = head
      }
    }
  }

  async at(time: number, options: ReadOptions): Promise<Chapter<T> | undefined> {
    const chain = this.#chain
    let best: Chapter<T> | undefined
    for (const run of await chain.runs(0, await chain.log.length(options), options)) {
      const after = await chain.search(Math.floor(time) + 1, run, options)
      if (after === run.from && after > 0) continue
      for await (const chapter of chain.backwards(await chain.headAt(Math.min(after + 1, run.to), options), options)) {
        if (chapter.timestamp > time) continue
        if (best === undefined || chapter.timestamp >= best.timestamp) best = chapter
        break
      }
    }
    return best
  }

  async *backwards(id: string, oldest: string | undefined, options: ReadOptions): AsyncGenerator<Chapter<T>> {
    const { store } = this.log.scope
    // An id that the caller has got wrong is no problem of the writer's.
    if (!(await store.get(id.slice(0, 64), options))) await loadChapter(store, id, { local: true })
    for await (const chapter of this.#chain.backwards(id, options)) {
      if (chapter.id === oldest) return
      yield chapter
      if (oldest !== undefined && previousOf(chapter) === oldest) return
    }
  }

  follow(options: LiveOptions, now: number): AsyncGenerator<Chapter<T>[]> {
    return followChapters(this.#chain, (decode) => this.#logOf({ decode }), options, now)
  }

  track(options: ReadOptions): AsyncGenerator<Chapter<T> | undefined> {
    return this.log.track((length, options) => this.#chain.chapterAt(length, options), options)
  }
}
