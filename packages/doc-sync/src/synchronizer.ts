import { checkInteger, invalidArgument } from '@skep/errors/internal'
import type { FeedParams } from '@skep/structure'
import type { Subscription } from 'rxjs'
import { autosave } from './autosave.js'
import { loadAutomerge } from './crdt/automerge.js'
import { checkInitial } from './crdt/shared.js'
import {
  checkPullInterval,
  type DocSource,
  type DocSynchronizerParams,
  type DocSynchronizerSerialized,
  type FromJSON,
  type OrInSpace,
  type PullOptions,
  paramsOf,
  plainFeed,
} from './params.js'
import { DocWriter, withoutDoc } from './writer.js'

/**
 * A {@link DocWriter} that merges in other writers' edits, and other tabs', as they arrive, and pushes its own as they
 * are made. The static methods start it; `new` does not.
 *
 * @example In a space, all its writers write the document.
 * ```ts
 * const doc = await DocSynchronizer.open({ space, name: 'shopping', doc: { todos: [] as string[] } })
 * doc.subscribe((value) => render(value))
 * doc.change((d) => d.todos.push('milk'))
 * ```
 *
 * @example Without one, each key has a feed, and names those of the others.
 * ```ts
 * const feedOf = (user: string) => ({ user, name: 'shopping' })
 * const doc = await DocSynchronizer.open({
 *   store,
 *   signer,
 *   feed: feedOf(signer.address),
 *   sources: members.map(feedOf),
 *   doc: { todos: [] as string[] },
 * })
 * ```
 */
export class DocSynchronizer<T = Record<string, unknown>> extends DocWriter<T> {
  #pullInterval: number | undefined
  #pushInterval = 0
  #saving: Subscription | undefined

  /** An empty document that neither pulls nor pushes until it is started. */
  constructor(params: OrInSpace<DocSynchronizerParams>) {
    super(params)
    const { sources = [], pushInterval = 0 } = params as DocSynchronizerParams
    this.session.checking(() => {
      this.#pullInterval = checkPullInterval(params)
      this.#pushInterval = checkInteger('pushInterval', pushInterval, { max: 2 ** 31 - 1 })
      if (!Array.isArray(sources)) throw invalidArgument('sources', 'a list of feeds', sources)
      for (const feed of sources) this.addSource(feed)
    })
  }

  /** An empty document at once, which fills as its feeds are read. */
  static override create<T = Record<string, unknown>>(params: OrInSpace<DocSynchronizerParams>): DocSynchronizer<T> {
    return new DocSynchronizer<T>(params).#started()
  }

  /**
   * As {@link DocWriter.open}, with the sources. Without `doc` it pulls them, and reports one that cannot be reached in
   * `problems`. With `doc` it has what this store has of them, and the rest arrives later. Only a device that is new to
   * the document waits for them, while they answer, so that it can add just those parts of `doc` that the others lack.
   */
  static override async open<T = Record<string, unknown>>(
    params: OrInSpace<DocSynchronizerParams> & PullOptions & { doc?: T },
  ): Promise<DocSynchronizer<T>> {
    await loadAutomerge()
    return (await new DocSynchronizer<T>(withoutDoc(params)).launch(params)).#started()
  }

  /** {@link open} with a `doc`, under the name that Erebos has for it. */
  static override async init<T>(
    params: OrInSpace<DocSynchronizerParams> & PullOptions & { doc: T },
  ): Promise<DocSynchronizer<T>> {
    checkInitial(params?.doc)
    return DocSynchronizer.open(params)
  }

  /** {@link open} without a `doc`, under the name that Erebos has for it. */
  static override load<T = Record<string, unknown>>(
    params: OrInSpace<DocSynchronizerParams> & PullOptions,
  ): Promise<DocSynchronizer<T>> {
    return DocSynchronizer.open<T>(params)
  }

  /** Takes what `toJSON` gave, with its sources and its unsaved edits, and starts. */
  static override fromJSON<T = Record<string, unknown>>(params: FromJSON<DocSynchronizerParams>): DocSynchronizer<T> {
    const doc = new DocSynchronizer<T>(paramsOf(params))
    // Erebos gives each source as a whole document.
    for (const source of params.sources ?? []) if ('docString' in source) doc.deserialize(source as never)
    return doc.deserialize(params, { isWriter: true }).#started()
  }

  /** The feeds of the other writers. */
  get sources(): FeedParams[] {
    return this.feeds.others.map(({ feed }) => feed)
  }

  /**
   * Merges in another writer's edits from now on. False if it is a source already, or is this document's own feed.
   * @throws {@link SkepError} `INVALID_ARGUMENT` in a space, whose writers are the sources.
   */
  addSource(feed: DocSource): boolean {
    return this.feeds.add(plainFeed(feed))
  }

  /** Stops reading a feed. Its past edits stay, and later ones still come through any source that builds on them. */
  removeSource(feed: DocSource): boolean {
    return this.feeds.remove(plainFeed(feed))
  }

  /** Pulls every source, and resolves to whether the document changed. If one fails, the others are still merged. */
  pullSources(options: PullOptions = {}): Promise<boolean> {
    return this.feeds.pullOthers(options)
  }

  /** Pulls and pushes by itself from now on. */
  start(): void {
    if (this.feeds.start(this.#pullInterval))
      this.#saving = autosave(this.session.replica, this.publisher, this.#pushInterval)
  }

  /** Stops pulling and pushing by itself. `push` and `pullSources` still work. */
  stop(): void {
    this.feeds.stop()
    this.#saving?.unsubscribe()
  }

  /** The whole document with its history, its signatures and its sources, for `fromJSON`. */
  override toJSON(): DocSynchronizerSerialized {
    return { ...super.toJSON(), sources: this.sources }
  }

  #started(): this {
    this.start()
    return this
  }
}
