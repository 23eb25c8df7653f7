import type { ChangeFn, Doc } from '@automerge/automerge/slim'
import { invalidArgument } from '@skep/errors/internal'
import type { AppendOptions, FeedFork } from '@skep/feeds'
import { isUnavailable } from '@skep/store'
import {
  distinctUntilChanged,
  endWith,
  ignoreElements,
  map,
  merge,
  type Observable,
  of,
  switchMap,
  takeUntil,
} from 'rxjs'
import { loadAutomerge } from './automerge.js'
import { initialChange } from './initial.js'
import { type DocWriterParams, Publisher } from './publisher.js'
import { DocReader, type FromJSON, type PullOptions } from './reader.js'
import { Session } from './session.js'

/**
 * Where this key's edits are: `unsaved` (in memory only), `saved` (in this store) or `sent` (on a remote too).
 * After an `error` they are still in memory, and the next push tries again.
 */
export type DocStatus = { state: 'unsaved' | 'saved' | 'sent'; error?: undefined } | { state: 'error'; error: Error }

/** One key's side of a document. Edits show at once, and `push` signs and saves them. */
export class DocWriter<T = Record<string, unknown>> extends DocReader<T> {
  /** Emits the status now, and whenever it changes. */
  readonly status: Observable<DocStatus>
  readonly #publisher: Publisher<T>

  /** The same as {@link create}. */
  constructor(params: DocWriterParams) {
    super(params, new Session(params, params))
    const { replica, store, hold } = this.session
    this.#publisher = new Publisher(this.session, params)
    const { failure } = this.#publisher
    this.status = merge(replica.changed, failure).pipe(
      map(() => failure.value ?? replica.unsaved.size > 0),
      distinctUntilChanged(),
      switchMap((local): Observable<DocStatus> => {
        if (typeof local !== 'boolean') return of({ state: 'error', error: local })
        if (local) return of({ state: 'unsaved' })
        return store.outbox.observeSent(hold).pipe(map((isSent) => ({ state: isSent ? 'sent' : 'saved' })))
      }),
      takeUntil(replica.changed.pipe(ignoreElements(), endWith(true))),
    )
  }

  /** An empty document, with nothing read or written. Whatever the feed has is merged in by the first pull or push. */
  static override create<T = Record<string, unknown>>(params: DocWriterParams): DocWriter<T> {
    return new DocWriter<T>(params)
  }

  /** Opens the document, and starts it as `doc` if its feed is empty. An app can call this at every launch. */
  static async init<T>(params: DocWriterParams & PullOptions & { doc: T }): Promise<DocWriter<T>> {
    await loadAutomerge()
    const writer = new DocWriter<T>(params)
    await writer.session.open(() => writer.begin(params))
    return writer
  }

  /** Opens the document. If this store has some of it, a remote that fails is reported in `problems`, not thrown. */
  static override async load<T = Record<string, unknown>>(
    params: DocWriterParams & PullOptions,
  ): Promise<DocWriter<T>> {
    await loadAutomerge()
    const writer = new DocWriter<T>(params)
    await writer.session.open(() => writer.resume(params))
    return writer
  }

  static override fromJSON<T = Record<string, unknown>>(params: FromJSON<DocWriterParams>): DocWriter<T> {
    return new DocWriter<T>({ ...params, feed: params.metaFeed }).deserialize(params, { isWriter: true })
  }

  /** The number of pushes in the feed, as far as it has been read. */
  get length(): number {
    return this.session.log.position
  }

  /** Edits the document, and returns whether it changed. If `updater` throws, none of its edits are kept. */
  change(updater: ChangeFn<T>, options: { message?: string } = {}): boolean {
    this.session.signal.throwIfAborted()
    if (typeof updater !== 'function') throw invalidArgument('updater', 'a function', updater)
    return this.session.replica.change(updater, options.message)
  }

  /**
   * Merges in another document's `value`, whose changes keep their authors, or a plain Automerge document, whose
   * changes become this key's. Returns whether the document changed.
   */
  merge(other: Doc<T>): boolean {
    this.session.signal.throwIfAborted()
    return this.session.replica.merge(other)
  }

  /**
   * Signs the unsaved changes and stores them, all or none. The store sends them on when it can.
   * @returns The address of the new feed update, or `null` if nothing was unsaved.
   */
  push(options: AppendOptions = {}): Promise<string | null> {
    return this.#publisher.push(options)
  }

  /** Pushes a snapshot now, with all that has been pulled. They are also written as the document grows. */
  async snapshot(options: AppendOptions = {}): Promise<string> {
    return (await this.#publisher.push(options, { snapshot: true })) as string
  }

  /** Lets go of all but the newest `keep` snapshots, and resolves to how many went. No history is lost. */
  async releaseSnapshots(keep = 1): Promise<number> {
    await this.pull({ local: true })
    return this.#publisher.releaseSnapshots(keep)
  }

  /** Where this store has seen the feed fork, because its key wrote on two devices. */
  forks(options: PullOptions = {}): Promise<FeedFork[]> {
    return this.#publisher.feed.forks(options)
  }

  /** The way to go on after a fork: merges both sides and pushes a snapshot. Resolves to how many forks there were. */
  async resolveForks(options: AppendOptions = {}): Promise<number> {
    const { feed } = this.#publisher
    const forks = await feed.forks(options)
    if (forks[0] === undefined) return 0
    await this.pull(options)
    const updates = forks.flatMap((fork) => fork.updates)
    for await (const update of feed.iterate({ ...options, from: forks[0].index })) updates.push(update)
    await this.session.log.absorb(
      updates.sort((a, b) => a.index - b.index),
      options,
    )
    await this.snapshot(options)
    return feed.resolveForks({ ...options, reappend: false })
  }

  override async drop(): Promise<void> {
    this.session.end()
    await this.#publisher.feed.drop()
    await super.drop()
  }

  /** @internal */
  protected override async finish(): Promise<void> {
    do {
      await this.push()
      await super.finish()
    } while (this.session.replica.unsaved.size > 0)
  }

  /** @internal A document that is in this store opens without the network. */
  protected async begin({ doc, signal, timeout, local }: PullOptions & { doc: T }): Promise<void> {
    const { session } = this
    await session.tryPull([session.log], { signal, local: true })
    if (this.length === 0) await this.pull({ signal, timeout, local })
    const change = this.length === 0 ? initialChange(doc) : undefined
    if (change === undefined) return
    session.replica.apply({ changes: [change], seals: [] }, { checked: true, unsaved: true })
    await this.push({ signal, timeout, local })
  }

  /** @internal */
  protected async resume(options: PullOptions): Promise<void> {
    const { session } = this
    await session.pull([session.log], options).catch((error) => {
      if (this.length === 0 || !isUnavailable(error)) throw error
      session.problems.next(error)
    })
  }
}
