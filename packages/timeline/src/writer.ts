import { splitBlob } from '@skep/blobs'
import { invalidArgument } from '@skep/errors/internal'
import { type AppendOptions, type FeedFork, FeedWriter, type FeedWriterConfig } from '@skep/feeds'
import type { HexInput } from '@skep/hex'
import type { Signer } from '@skep/secp256k1'
import type { Chunk, ReadOptions, Store } from '@skep/store'
import { type Chain, readOptions } from './chain.js'
import { type Chapter, createChapter, encodeChapter, type PartialChapter, signChapter, snapshot } from './chapter.js'
import { TimelineReader, type TimelineReaderConfig } from './reader.js'

export interface TimelineWriterConfig extends TimelineReaderConfig, Pick<FeedWriterConfig, 'signer' | 'hold'> {}

export interface ChapterOptions extends AppendOptions {
  /** Signs the chapter itself too, so that it proves its author wherever it is copied. */
  sign?: boolean
}

/** Adds chapters to a timeline. Any number of writers, in any number of tabs, make one chain. */
export class TimelineWriter<T = unknown> extends TimelineReader<T> {
  readonly #store: Store
  readonly #signer: Signer
  readonly #secret: HexInput | undefined

  constructor(config: TimelineWriterConfig) {
    super(config, (feed) => new FeedWriter({ ...config, feed }))
    this.#store = config.store
    this.#signer = config.signer
    this.#secret = config.secret
  }

  /** Stores a chapter as it is, without making it the latest, and resolves to its id. */
  async postChapter(chapter: Partial<PartialChapter<T>>, options: ChapterOptions = {}): Promise<string> {
    const fields = copyOf(chapter)
    const { feed } = await this.#chain(options)
    const { id, chunks } = await this.#finish(fields, options)
    await this.#store.putMany(chunks, { hold: feed.hold, tag: options.tag })
    return id
  }

  /** Makes a chapter the latest. It must exist. */
  async setLatestChapterID(id: string, options: AppendOptions = {}): Promise<void> {
    const { feed } = await this.#chain(options)
    await feed.appendWith(
      async () => [{ reference: (await this.getChapter(id, { ...options, hold: feed.hold })).id }],
      options,
    )
  }

  /** Stores a chapter as it is and makes it the latest, atomically, and resolves to its id. */
  async setLatestChapter(chapter: Partial<PartialChapter<T>>, options: ChapterOptions = {}): Promise<string> {
    return (await this.#append(copyOf(chapter), options, { link: false })).id
  }

  /** Adds a chapter after the latest, unless it names its own `previous`. The argument is not changed. */
  async addChapter(chapter: Partial<PartialChapter<T>>, options: ChapterOptions = {}): Promise<Chapter<T>> {
    return this.#append(copyOf(chapter), options, { link: true })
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

  /** Where this store has seen the timeline fork, because its key wrote on two devices. */
  async forks(options: ReadOptions = {}): Promise<FeedFork[]> {
    return (await this.#chain(options)).feed.forks(options)
  }

  /**
   * The way to go on after a fork. The chapters that it cut off from the latest are added again, each with the id of
   * its original in `references`. Call it on one device only. Resolves to the copies.
   */
  async resolveForks(options: AppendOptions = {}): Promise<Chapter<T>[]> {
    const chain = await this.#chain(options)
    const read = readOptions(options)
    const forks = await chain.feed.forks(read)
    if (forks.length === 0) return []
    const head = await chain.headAt(await chain.feed.length({ ...read, local: options.local ?? false }), read)

    const cutOff = new Map<string, Chapter<T>>()
    const last = forks.at(-1)?.index ?? 0
    const tips = forks.flatMap(({ updates }) => updates)
    for await (const update of chain.feed.iterate({ ...read, from: last + 1 })) tips.push(update)
    for (const { reference } of tips) {
      for (const chapter of reference ? await chain.between(head, reference, read) : []) cutOff.set(chapter.id, chapter)
    }
    const copies: Chapter<T>[] = []
    for (const { id, previous: _, signature, timestamp: __, references = [], ...fields } of cutOff.values()) {
      const sign = signature !== undefined && fields.author.toLowerCase() === chain.feed.user
      copies.push(await this.addChapter({ ...fields, references: [...references, id] }, { ...options, sign }))
    }
    await chain.feed.resolveForks({ ...options, reappend: false })
    return copies
  }

  /** Resolves to the name of the hold that keeps the timeline, for exporting or publishing it. */
  async getHold(options: ReadOptions = {}): Promise<string> {
    return (await this.#chain(options)).feed.hold
  }

  /** Lets go of the timeline in this store. Copies elsewhere stay. */
  async drop(): Promise<void> {
    await (await this.#chain({})).feed.drop()
  }

  #chain(options: ReadOptions): Promise<Chain<T, FeedWriter>> {
    return this.chain(options) as Promise<Chain<T, FeedWriter>>
  }

  async #append(
    fields: Partial<PartialChapter<T>>,
    options: ChapterOptions,
    { link }: { link: boolean },
  ): Promise<Chapter<T>> {
    const chain = await this.#chain(options)
    let written: Chapter<T> | undefined
    await chain.feed.appendWith(async (index) => {
      const previous =
        link && fields.previous === undefined
          ? ((await chain.headAt(index, readOptions(options))) ?? null)
          : fields.previous
      const { id, chapter, chunks } = await this.#finish({ ...fields, previous }, options)
      written = { ...chapter, id }
      return [{ reference: id, chunks }]
    }, options)
    return written as Chapter<T>
  }

  async #finish(
    fields: Partial<PartialChapter<T>>,
    { sign }: ChapterOptions,
  ): Promise<{ id: string; chapter: PartialChapter<T>; chunks: Chunk[] }> {
    // A signature covers the order of the fields, so a signed chapter is left alone.
    const isSigned = fields.signature != null && !sign
    const filled = isSigned ? (fields as PartialChapter<T>) : createChapter({ author: this.#signer.address, ...fields })
    const chapter = sign ? await signChapter(filled, this.#signer) : filled
    const { reference, chunks } = splitBlob(encodeChapter(chapter), { secret: this.#secret })
    return { id: reference, chapter, chunks }
  }
}

/** Taken at the call, since the caller may change its object before the write has its turn. */
function copyOf<T>(chapter: Partial<PartialChapter<T>>): Partial<PartialChapter<T>> {
  if (typeof chapter !== 'object' || chapter === null || Array.isArray(chapter)) {
    throw invalidArgument('The chapter', 'an object such as { content }', chapter)
  }
  return snapshot(chapter)
}
