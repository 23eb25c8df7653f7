import { checkInteger, invalidArgument } from '@skep/errors/internal'
import type { FeedParams } from '@skep/feeds'
import { loadAutomerge } from './automerge.js'
import { autosave } from './autosave.js'
import type { Log } from './log.js'
import type { DocWriterParams } from './publisher.js'
import { type DocSerialized, type FromJSON, type PullOptions, plainFeed } from './reader.js'
import { checkPullInterval, type DocSubscriberParams } from './subscriber.js'
import { DocWriter } from './writer.js'

export interface DocSynchronizerParams extends DocWriterParams, DocSubscriberParams {
  /** The other writers' feeds. They need not have written yet, and this document's own may be among them. */
  sources?: readonly FeedParams[]
  /** Gathers edits for this many milliseconds before it pushes them. 0 by default. */
  pushInterval?: number
}

export interface DocSynchronizerSerialized extends DocSerialized {
  sources: FeedParams[]
}

/**
 * A {@link DocWriter} that merges in other writers' edits, and other tabs', as they arrive, and pushes its own as they
 * are made. The static methods start it; `new` does not.
 */
export class DocSynchronizer<T = Record<string, unknown>> extends DocWriter<T> {
  readonly #sources = new Map<string, { feed: FeedParams; log: Log; stop?: () => void }>()
  readonly #pullInterval: number | undefined
  readonly #pushInterval: number
  /** The ways to stop, while it runs. */
  #stops: (() => void)[] | undefined

  constructor(params: DocSynchronizerParams) {
    super(params)
    const { sources = [], pushInterval = 0 } = params
    this.#pullInterval = checkPullInterval(params)
    this.#pushInterval = checkInteger('pushInterval', pushInterval, { max: 2 ** 31 - 1 })
    if (!Array.isArray(sources)) throw invalidArgument('sources', 'a list of feeds', sources)
    for (const feed of sources) this.addSource(feed)
  }

  static override create<T = Record<string, unknown>>(params: DocSynchronizerParams): DocSynchronizer<T> {
    return new DocSynchronizer<T>(params).#started()
  }

  /** As {@link DocWriter.init}, with what this store has of the sources. The rest arrives after it resolves. */
  static override async init<T>(params: DocSynchronizerParams & PullOptions & { doc: T }): Promise<DocSynchronizer<T>> {
    await loadAutomerge()
    const doc = new DocSynchronizer<T>(params)
    await doc.session.open(async () => {
      await doc.begin(params)
      await doc.session.tryPull(doc.#logs(), { signal: params.signal, local: true })
    })
    return doc.#started()
  }

  /** As {@link DocWriter.load}, and pulls the sources. One that cannot be reached is reported in `problems`. */
  static override async load<T = Record<string, unknown>>(
    params: DocSynchronizerParams & PullOptions,
  ): Promise<DocSynchronizer<T>> {
    await loadAutomerge()
    const doc = new DocSynchronizer<T>(params)
    await doc.session.open(async () => {
      await doc.resume(params)
      await doc.session.tryPull(doc.#logs(), params)
    })
    return doc.#started()
  }

  static override fromJSON<T = Record<string, unknown>>(params: FromJSON<DocSynchronizerParams>): DocSynchronizer<T> {
    const doc = new DocSynchronizer<T>({ ...params, feed: params.metaFeed })
    return doc.deserialize(params, { isWriter: true }).#started()
  }

  get sources(): FeedParams[] {
    return Array.from(this.#sources.values(), ({ feed }) => feed)
  }

  /** False if it is a source already, or is this document's own feed. */
  addSource(feed: FeedParams): boolean {
    const log = this.session.logOf(feed)
    if (log.id === this.session.log.id || this.#sources.has(log.id)) return false
    const stop = this.#stops && this.session.follow(log, this.#pullInterval)
    this.#sources.set(log.id, { feed: plainFeed(feed), log, stop })
    return true
  }

  /** Stops reading a feed. Its past edits stay, and later ones still come through any source that builds on them. */
  removeSource(feed: FeedParams): boolean {
    const { id } = this.session.logOf(feed)
    const source = this.#sources.get(id)
    source?.stop?.()
    // The next opening will not read its records. If this fails, closing tries again and tells.
    if (source) this.session.checkpoint.save(1).catch(() => {})
    return this.#sources.delete(id)
  }

  /** Pulls every source, and resolves to whether the document changed. If one fails, the others are still merged. */
  pullSources(options: PullOptions = {}): Promise<boolean> {
    return this.session.pull(this.#logs(), options)
  }

  start(): void {
    const { session } = this
    session.signal.throwIfAborted()
    if (this.#stops) return
    this.#stops = [
      session.follow(session.log, this.#pullInterval),
      autosave(session.replica, () => this.push(), this.#pushInterval),
    ]
    for (const source of this.#sources.values()) source.stop = session.follow(source.log, this.#pullInterval)
  }

  /** Stops pulling and pushing by itself. `push` and `pullSources` still work. */
  stop(): void {
    for (const stop of this.#stops ?? []) stop()
    for (const source of this.#sources.values()) source.stop?.()
    this.#stops = undefined
  }

  override toJSON(): DocSynchronizerSerialized {
    return { ...super.toJSON(), sources: this.sources }
  }

  #logs(): Log[] {
    return Array.from(this.#sources.values(), ({ log }) => log)
  }

  #started(): this {
    this.start()
    return this
  }
}
