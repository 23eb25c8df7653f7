import { type Format, splitBlob } from '@skep/blobs'
import { invalidArgument, refuseOptions } from '@skep/errors/internal'
import type { FeedWriterConfig } from '@skep/feeds'
import type { AnyLog } from '@skep/feeds/internal/erebos'
import type { HexInput } from '@skep/hex'
import type { Chunk, ReadOptions } from '@skep/store'
import {
  type AppendOptions,
  type Divergence,
  type Keyring,
  type Merged,
  nextTimestamp,
  type SpaceAccess,
  type SpaceConfig,
  toJson,
} from '@skep/structure'
import { opened, readOptions, refusePrivacy, unlessUnavailable, writerConfig } from '@skep/structure/internal'
import { type Chapter, createChapter, encodeChapter, type PartialChapter, signChapter } from './chapter.js'
import type { Link } from './merge.js'
import { seldom, TimelineReader, type TimelineReaderConfig } from './reader.js'

/** Names a timeline, with the key to write it. */
export interface TimelineWriterConfig extends TimelineReaderConfig, Pick<FeedWriterConfig, 'signer' | 'hold'> {}

/** How to write a chapter. */
export interface ChapterOptions extends AppendOptions {
  /** Signs the chapter itself too, so that it proves its author wherever it is copied. */
  sign?: boolean
}

const IN_SPACE = 'In a space, use append, which links the chapter and proves its author.'

type Fields<T> = Partial<PartialChapter<T>>
/** What the next chapter needs to know of the latest. */
type Last = Pick<Chapter, 'id' | 'timestamp' | 'sortedFrom'>

/**
 * Adds chapters to a timeline. Any number of writers, in any number of tabs, make one chain. In a space, every writer
 * of the space adds to it, each device to a chain of its own.
 *
 * @example
 * ```ts
 * const news = await TimelineWriter.open({ store, signer, feed: { user: signer.address, name: 'news' } })
 * await news.append({ title: 'The bees have swarmed' })
 * for await (const { content } of news.iterate({ reverse: true })) console.log(content)
 * ```
 */
export class TimelineWriter<T = unknown> extends TimelineReader<T> {
  readonly #author: string
  readonly #format: Format | undefined
  readonly #secret: HexInput | Keyring | undefined
  readonly #space: SpaceAccess | undefined
  /** What this object wrote last, and the key, length and revision of the log after that. */
  #written: { last: Last; at: string } | undefined

  constructor(config: TimelineWriterConfig | SpaceConfig) {
    super(writerConfig(config), true)
    const { space, signer, secret, format } = config as TimelineWriterConfig & Partial<SpaceConfig>
    this.#space = space
    this.#format = format
    this.#author = space?.member ?? signer.address
    this.#secret = space?.keyring ?? secret
  }

  /** A writer that has caught up with what its key wrote on other devices, and can go on from that offline. */
  static override open<T = unknown>(
    config: TimelineWriterConfig | SpaceConfig,
    options?: ReadOptions,
  ): Promise<TimelineWriter<T>> {
    return opened(new TimelineWriter<T>(config), (timeline) => timeline.latest(options))
  }

  /** Adds a chapter with this content, which is any JSON, after the latest. */
  append(content: T, options: ChapterOptions & { timestamp?: number } = {}): Promise<Chapter<T>> {
    return this.addChapter({ content, timestamp: options.timestamp }, options)
  }

  /** Stores a chapter as it is, without making it the latest, and resolves to its id. */
  async postChapter(chapter: Partial<PartialChapter<T>>, options: ChapterOptions = {}): Promise<string> {
    const fields = copyOf(chapter)
    refusePrivacy(options, this.#secret !== undefined)
    const log = await this.#unshared('postChapter', options)
    const { chapter: stored, draft } = await this.#finish(log, fields, options)
    await log.scope.store.putMany(draft.chunks, { hold: log.hold, tag: options.tag })
    return stored.id
  }

  /** Makes a chapter the latest. It must exist. */
  async setLatestChapterID(id: string, options: AppendOptions = {}): Promise<void> {
    const log = await this.#unshared('setLatestChapterID', options)
    await log.append(async () => [{ reference: (await this.get(id, { ...options, hold: log.hold })).id }], options)
  }

  /** Stores a chapter as it is and makes it the latest, atomically, and resolves to its id. */
  async setLatestChapter(chapter: Partial<PartialChapter<T>>, options: ChapterOptions = {}): Promise<string> {
    if (this.#space) await this.#unshared('setLatestChapter', options)
    return (await this.#append(copyOf(chapter), options, false)).id
  }

  /** Adds a chapter after the latest, unless it names its own `previous`. The argument is not changed. */
  async addChapter(chapter: Partial<PartialChapter<T>>, options: ChapterOptions = {}): Promise<Chapter<T>> {
    return this.#append(copyOf(chapter), options, true)
  }

  /** {@link addChapter} with defaults. It is safe beside other writers. */
  createAddChapter(
    chapterDefaults: Partial<PartialChapter<T>> = {},
    options: ChapterOptions = {},
  ): (chapter: Partial<PartialChapter<T>>) => Promise<Chapter<T>> {
    const { previous, ...defaults } = copyOf(chapterDefaults)
    let first: typeof previous = previous
    return (chapter) => {
      const fields = { ...defaults, previous: first, ...chapter }
      first = undefined
      return this.addChapter(fields, options)
    }
  }

  /**
   * The way to go on after a fork. The chapters that it cut off from the latest are added again, each with the id of its
   * original in `copyOf` and `references`. Any of the devices may call it, in any order. Resolves to the copies.
   */
  async resolveForks(options: AppendOptions = {}): Promise<Chapter<T>[]> {
    const chain = (await this.source(options)).own()
    const link: Link<T> = (fields, last, index, sign) =>
      this.#finish(chain.log, { ...placed(fields, last, index), previous: last?.id ?? null }, { ...options, sign })
    let copies: Chapter<T>[] = []
    const merge = async (fork: Divergence<string>, options: ReadOptions): Promise<Merged<string>> => {
      const merged = await (await seldom.load()).mergeTimeline(chain, fork, link, options)
      copies = merged.copies
      return merged
    }
    return (await chain.log.resolveForks(options, { merge })) > 0 ? copies : []
  }

  /** The log, for a call that could cut chapters off from it. In a space, nobody could see what it had done. */
  async #unshared(call: string, options: ReadOptions): Promise<AnyLog<string>> {
    if (this.#space) refuseOptions({ [call]: true }, [call], IN_SPACE)
    return (await this.source(options)).own().log
  }

  async #append(given: Fields<T>, options: ChapterOptions, links: boolean): Promise<Chapter<T>> {
    if (this.#space) {
      const author = given.author === this.#author ? undefined : given.author
      const asked = { ...given, author, sign: options.sign || undefined }
      refuseOptions(asked, ['author', 'previous', 'sign', 'signature'], IN_SPACE)
    }
    const source = await this.source(options)
    const chain = source.own()
    const [{ log }, read] = [chain, readOptions(options)]
    const lastBefore = async (index: number): Promise<Last | undefined> => {
      const id = await chain.headAt(index, read)
      if (id === undefined) return undefined
      // Without the chapter its time is not known, so a new run begins.
      const chapter = await this.get(id, { ...read, local: true }).catch(() =>
        chain.chapterAt(index, read).catch(unlessUnavailable),
      )
      return { id, timestamp: chapter?.timestamp ?? Infinity, sortedFrom: chapter?.sortedFrom }
    }
    let written: Chapter<T> | undefined
    let revision = ''
    const [update] = await log.append(async (index, isFirst) => {
      revision = await log.revision(read)
      const isNext = this.#written?.at === `${log.user}/${index}/${revision}`
      const last = isFirst ? undefined : isNext ? this.#written?.last : await lastBefore(index)
      const previous = links && given.previous === undefined ? (last?.id ?? null) : given.previous
      const fields = {
        ...(isSealed(given, options) ? given : placed({ ...given, copyOf: undefined }, last, index, source.earliest)),
        previous,
      }
      const { chapter, draft } = await this.#finish(log, fields, options)
      written = chapter
      return [draft]
    }, options)
    const { id, timestamp, sortedFrom } = written as Chapter<T>
    this.#written = { last: { id, timestamp, sortedFrom }, at: `${log.user}/${(update?.index ?? 0) + 1}/${revision}` }
    return written as Chapter<T>
  }

  async #finish(
    log: AnyLog<string>,
    fields: Fields<T>,
    options: ChapterOptions,
  ): Promise<{ chapter: Chapter<T>; draft: { reference: string; chunks: Chunk[] } }> {
    const filled = isSealed(fields, options)
      ? (fields as PartialChapter<T>)
      : createChapter({ author: this.#author, ...fields })
    const chapter = options.sign ? await signChapter(filled, log.signer(options)) : filled
    const draft = splitBlob(encodeChapter(chapter), { secret: this.#secret, format: this.#format })
    return { chapter: { ...chapter, id: draft.reference }, draft: { reference: draft.reference, chunks: draft.chunks } }
  }
}

/** A signature covers the fields and their order, so a chapter that comes signed is left alone. */
function isSealed<T>({ signature }: Fields<T>, { sign }: ChapterOptions): boolean {
  return signature != null && !sign
}

/** Gives a chapter its default time, and notes where the run of rising times that it is in began. */
function placed<T>(fields: Fields<T>, last: Last | undefined, index: number, earliest?: number): Fields<T> {
  const timestamp = fields.timestamp ?? nextTimestamp(last?.timestamp, earliest)
  return { ...fields, timestamp, sortedFrom: last && timestamp < last.timestamp ? index : last?.sortedFrom }
}

/** Taken at the call, since the caller may change its object before the write has its turn. */
function copyOf<T>(chapter: Fields<T>): Fields<T> {
  if (typeof chapter !== 'object' || chapter === null || Array.isArray(chapter))
    throw invalidArgument('The chapter', 'an object such as { content }', chapter)
  return JSON.parse(toJson(chapter, 'chapter'))
}
