import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { linkedController } from '@skep/internal/async'
import { isUnavailable } from '@skep/store'
import { isDistant } from '@skep/store/internal'
import type { FeedParams } from '@skep/structure'
import { briefly } from '@skep/structure/internal'
import { Subscription } from 'rxjs'
import { autosave } from './autosave.js'
import { loadAutomerge } from './crdt/automerge.js'
import { checkInitial } from './crdt/shared.js'
import type { Source } from './feed/source.js'
import {
  checkPullInterval,
  type DocSource,
  type DocSynchronizerParams,
  type DocSynchronizerSerialized,
  type FromJSON,
  type PullOptions,
  plainFeed,
} from './params.js'
import { DocWriter, withoutDoc } from './writer.js'

interface Other {
  feed: FeedParams
  source: Source
  following?: Subscription
  /** Aborts when it is removed. */
  life: AbortController
}

/**
 * A {@link DocWriter} that merges in other writers' edits, and other tabs', as they arrive, and pushes its own as they
 * are made. The static methods start it; `new` does not.
 *
 * @example
 * ```ts
 * const feedOf = (user: string) => ({ user, name: 'shopping' })
 * const doc = await DocSynchronizer.open({
 *   store,
 *   signer,
 *   feed: feedOf(signer.address),
 *   sources: members.map(feedOf),
 *   doc: { todos: [] as string[] },
 * })
 * doc.subscribe((value) => render(value))
 * doc.change((d) => d.todos.push('milk'))
 * ```
 */
export class DocSynchronizer<T = Record<string, unknown>> extends DocWriter<T> {
  readonly #others = new Map<string, Other>()
  readonly #pullInterval: number | undefined
  readonly #pushInterval: number
  #running: Subscription | undefined
  /** Set once it is kept offline, for the sources that are added later. */
  #keeping: PullOptions | undefined

  /** An empty document that neither pulls nor pushes until it is started. */
  constructor(params: DocSynchronizerParams) {
    super(params)
    const { sources = [], pushInterval = 0 } = params
    this.#pullInterval = checkPullInterval(params)
    this.#pushInterval = checkInteger('pushInterval', pushInterval, { max: 2 ** 31 - 1 })
    if (!Array.isArray(sources)) throw invalidArgument('sources', 'a list of feeds', sources)
    for (const feed of sources) this.addSource(feed)
  }

  /** An empty document at once, which fills as its feeds are read. */
  static override create<T = Record<string, unknown>>(params: DocSynchronizerParams): DocSynchronizer<T> {
    return new DocSynchronizer<T>(params).#started()
  }

  /**
   * As {@link DocWriter.open}, with the sources. Without `doc` it pulls them, and reports one that cannot be reached in
   * `problems`. With `doc` it has what this store has of them, and the rest arrives later. Only a device that is new to
   * the document waits for them, while they answer, so that it can add just those parts of `doc` that the others lack.
   */
  static override async open<T = Record<string, unknown>>(
    params: DocSynchronizerParams & PullOptions & { doc?: T },
  ): Promise<DocSynchronizer<T>> {
    await loadAutomerge()
    return (await new DocSynchronizer<T>(withoutDoc(params)).launch(params)).#started()
  }

  /** {@link open} with a `doc`, under the name that Erebos has for it. */
  static override async init<T>(params: DocSynchronizerParams & PullOptions & { doc: T }): Promise<DocSynchronizer<T>> {
    checkInitial(params?.doc)
    return DocSynchronizer.open(params)
  }

  /** {@link open} without a `doc`, under the name that Erebos has for it. */
  static override load<T = Record<string, unknown>>(
    params: DocSynchronizerParams & PullOptions,
  ): Promise<DocSynchronizer<T>> {
    return DocSynchronizer.open<T>(params)
  }

  /** Takes what `toJSON` gave, with its sources and its unsaved edits, and starts. */
  static override fromJSON<T = Record<string, unknown>>(params: FromJSON<DocSynchronizerParams>): DocSynchronizer<T> {
    const doc = new DocSynchronizer<T>({ ...params, feed: params.metaFeed })
    // Erebos gives each source as a whole document.
    for (const source of params.sources ?? []) if ('docString' in source) doc.deserialize(source as never)
    return doc.deserialize(params, { isWriter: true }).#started()
  }

  /** The feeds of the other writers. */
  get sources(): FeedParams[] {
    return Array.from(this.#others.values(), ({ feed }) => feed)
  }

  /** Merges in another writer's edits from now on. False if it is a source already, or is this document's own feed. */
  addSource(feed: DocSource): boolean {
    const { session } = this
    const source = session.sourceOf(plainFeed(feed))
    if (source.id === session.own.id || this.#others.has(source.id)) return false
    const other: Other = { feed: plainFeed(feed), source, life: new AbortController() }
    this.#others.set(source.id, other)
    if (this.#running) this.#follow(other)
    if (this.#keeping) {
      this.#keep(other, this.#keeping).catch((error) => {
        if (isUnavailable(error)) session.problems.next(error)
      })
    }
    return true
  }

  /** Stops reading a feed. Its past edits stay, and later ones still come through any source that builds on them. */
  removeSource(feed: DocSource): boolean {
    const { id } = this.session.sourceOf(plainFeed(feed))
    const other = this.#others.get(id)
    other?.following?.unsubscribe()
    other?.life.abort()
    // The next opening will not read its records. If this fails, closing tries again and tells.
    if (other) this.session.checkpoint.flush().catch(() => {})
    return this.#others.delete(id)
  }

  /** Pulls every source, and resolves to whether the document changed. If one fails, the others are still merged. */
  pullSources(options: PullOptions = {}): Promise<boolean> {
    return this.session.pull(this.#sources(), options)
  }

  /** As for any document, and for every source too, also those that are added later. */
  override async keepOffline(options: PullOptions = {}): Promise<void> {
    this.#keeping = options
    const others = Array.from(this.#others.values(), (other) => this.#keep(other, options))
    await Promise.all([super.keepOffline(options), ...others])
  }

  /** Pulls and pushes by itself from now on. */
  start(): void {
    const { session } = this
    session.signal.throwIfAborted()
    if (this.#running) return
    this.#running = new Subscription()
    this.#running.add(session.follow(session.own, this.#pullInterval))
    this.#running.add(autosave(session.replica, () => this.push(), this.#pushInterval))
    for (const other of this.#others.values()) this.#follow(other)
  }

  /** Stops pulling and pushing by itself. `push` and `pullSources` still work. */
  stop(): void {
    this.#running?.unsubscribe()
    this.#running = undefined
  }

  /** The whole document with its history, its signatures and its sources, for `fromJSON`. */
  override toJSON(): DocSynchronizerSerialized {
    return { ...super.toJSON(), sources: this.sources }
  }

  /** @internal */
  protected override async pullOthers(options: PullOptions, how: 'fully' | 'briefly' | 'locally'): Promise<void> {
    const [session, sources] = [this.session, this.#sources()]
    if (sources.length === 0) return
    await session.tryPull(sources, how === 'fully' ? options : { signal: options.signal, local: true })
    if (how !== 'briefly' || options.local || session.replica.size > 0) return
    // A node can tell slow from silent. For any other remote there is only the clock.
    if (options.sure || isDistant(session.store))
      await session.tryPull(sources, { ...options, impatient: !options.sure })
    else await briefly(options, (options) => session.pull(sources, options))
  }

  #follow(other: Other): void {
    other.following = this.session.follow(other.source, this.#pullInterval)
    this.#running?.add(other.following)
  }

  #keep({ source, life }: Other, options: PullOptions): Promise<void> {
    return source.log.keepOffline({ ...options, signal: linkedController(options.signal, life.signal).signal })
  }

  #sources(): Source[] {
    return Array.from(this.#others.values(), ({ source }) => source)
  }

  #started(): this {
    this.start()
    return this
  }
}
