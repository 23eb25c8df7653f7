import { type Doc, isAutomerge } from '@automerge/automerge/slim'
import type { SkepError } from '@skep/errors'
import { invalidArgument, refuseOptions } from '@skep/errors/internal'
import { fromHex, toHex } from '@skep/hex'
import type { FeedFork, FeedParams } from '@skep/structure'
import { distinctUntilChanged, map, merge, Observable, of } from 'rxjs'
import { loadAutomerge } from './crdt/automerge.js'
import { authorAt, type DocChange, type DocPath, historyOf, positionAt, viewAt } from './crdt/history.js'
import { Change } from './encoding/change.js'
import { decodeSnapshot, encodeSnapshot } from './feed/format.js'
import {
  type DocReaderParams,
  type DocSerialized,
  dataFeedOf,
  type FromJSON,
  type OrInSpace,
  type PullOptions,
  paramsOf,
} from './params.js'
import { Session } from './session.js'
import { Sources } from './sources.js'
import { SpaceSources } from './space/space-sources.js'

/**
 * One writer's document, read on demand. It needs no key. In a space, it is the document that all the writers
 * share. As an observable it emits the value now and after each change.
 *
 * @example
 * ```ts
 * const doc = await DocReader.open({ store, feed: { user, name: 'notes' } })
 * console.log(doc.value, doc.authorOf(['title']))
 * await doc.pull()
 * ```
 */
export class DocReader<T = Record<string, unknown>> extends Observable<Doc<T>> {
  /** The hold that keeps the document in the store. */
  readonly hold: string
  /** Emits each record that was skipped, with `details.user` and `.index`, starting with the last 100. */
  readonly problems: Observable<SkepError>
  /** @internal */
  protected readonly session: Session<T>
  /** @internal */
  protected readonly feeds: Sources<T>
  #closing: Promise<void> | undefined

  /** An empty document, until it is pulled. */
  constructor(params: OrInSpace<DocReaderParams>)
  /** @internal */
  constructor(params: OrInSpace<DocReaderParams>, session: Session<T>)
  constructor(params: OrInSpace<DocReaderParams>, writing?: Session<T>) {
    const session = writing ?? new Session<T>(params)
    const { replica, place } = session
    // Listening comes first, since a subscriber may edit the document when it gets its first value.
    const values = merge(replica.changed, of(undefined)).pipe(
      map(() => replica.doc),
      distinctUntilChanged(),
    )
    super((subscriber) => values.subscribe(subscriber))
    this.session = session
    this.feeds = place.space ? new SpaceSources(session, place.space) : new Sources(session)
    this.hold = place.hold
    this.problems = session.problems.asObservable()
    const { doc } = params as { doc?: Doc<T> }
    this.session.checking(() => {
      if (isAutomerge(doc)) replica.merge(doc as Doc<T>)
      else if (!writing) refuseOptions(params, ['doc'], 'Only a writer can start a document.')
    })
  }

  /** Opens the document and pulls it. It is empty if its writer has written nothing yet. */
  static open<T = Record<string, unknown>>(params: OrInSpace<DocReaderParams> & PullOptions): Promise<DocReader<T>> {
    return DocReader.load(params)
  }

  /** The same as {@link open}, under the name that Erebos has for it. */
  static async load<T = Record<string, unknown>>(
    params: OrInSpace<DocReaderParams> & PullOptions,
  ): Promise<DocReader<T>> {
    await loadAutomerge()
    const reader = new DocReader<T>(params)
    await reader.session.open(() => reader.feeds.read(params))
    return reader
  }

  /** Takes what `toJSON` gave, and checks its signatures. */
  static fromJSON<T = Record<string, unknown>>(params: FromJSON<DocReaderParams>): DocReader<T> {
    return new DocReader<T>(paramsOf(params)).deserialize(params)
  }

  /** Names the document, for another reader's `feed` or a synchronizer's `sources`. It is plain JSON. */
  get metaFeed(): FeedParams {
    return this.session.place.feed
  }

  /** The current content. Each change gives a new object, which shares the parts that are the same. Do not modify it. */
  get value(): Doc<T> {
    return this.session.replica.doc
  }

  /** The current version, for `at` and `history`. */
  get heads(): string[] {
    return this.session.replica.heads
  }

  /** The same as {@link value}. */
  getValue(): Doc<T> {
    return this.value
  }

  /** Merges in what is new in the feed, or in a space in all the writers' feeds, and resolves to whether the document changed. */
  pull(options: PullOptions = {}): Promise<boolean> {
    return this.feeds.pull(options)
  }

  /** Every change, or those after the version `since`. Each comes after its parents. */
  history(since: readonly string[] = []): DocChange[] {
    return this.feeds.annotate(historyOf(this.value, since, (actor) => this.feeds.credit(actor)))
  }

  /** The document as it was at a version, or just after one change. */
  at(version: string | readonly string[]): Doc<T> {
    return viewAt(this.value, version)
  }

  /**
   * The address of the key that set the value at `path`, such as `['todos', 0, 'done']`, or in a space the id of
   * that key's account. For an object, list or text it
   * is the key that created it. `undefined` if there is no such value, if it is from an initial document or from
   * `ensure`, or if it was set in another document and merged into this one.
   */
  authorOf(path: DocPath): string | undefined {
    return authorAt(this.value, path, (actor) => this.feeds.credit(actor))
  }

  /**
   * Where a position in a text, as of the version `since`, is now. This keeps a caret in place while others type: it
   * stays just after the character that it followed, or where that was. Positions count UTF-16 units, as fields do.
   * @param path - It must lead to the text in both versions, so keep texts in maps rather than lists.
   */
  positionOf(path: DocPath, index: number, since: readonly string[]): number {
    return positionAt(this.value, path, index, since)
  }

  /** Where this store has seen the feed fork, because its key wrote on two devices. */
  forks(options: PullOptions = {}): Promise<FeedFork[]> {
    return this.session.own.log.forks(options)
  }

  /**
   * Fetches all of the document, with its sources, and resolves once it can be opened with no network. It is then kept current in the store
   * until `signal` aborts or the document is dropped or closed. Call it again after a restart.
   */
  keepOffline(options: PullOptions = {}): Promise<void> {
    return this.feeds.keepOffline(options)
  }

  /** The whole document with its history and its signatures, for `fromJSON`. */
  toJSON(): DocSerialized {
    const { replica } = this.session
    return {
      docString: toHex(encodeSnapshot(replica.savedSnapshot())),
      unsaved: Array.from(replica.unsaved.values(), ({ bytes }) => toHex(bytes)),
      metaFeed: this.metaFeed,
      dataFeed: dataFeedOf(this.metaFeed),
    }
  }

  /**
   * Saves what is unsaved, stops, and completes the observables. `value` stays readable. If saving fails, it rejects
   * and the document stays open; `discard` closes it without saving. So does closing the store.
   */
  close(options: { discard?: boolean } = {}): Promise<void> {
    if (options.discard) this.discard()
    this.#closing ??= (async () => {
      if (this.session.signal.aborted) return
      await this.finish()
      this.session.scope.close()
    })().finally(() => {
      this.#closing = undefined
    })
    return this.#closing
  }

  /** Closes the document and lets go of it in this store. Copies elsewhere stay, and a later write continues from those. */
  async drop(): Promise<void> {
    this.discard()
    await this.session.drop()
  }

  /** @internal */
  protected finish(): Promise<void> {
    return this.session.checkpoint.flush()
  }

  /** @internal */
  protected discard(): void {
    this.session.scope.close()
  }

  /** @internal */
  protected deserialize({ docString, unsaved = [] }: DocSerialized, { isWriter = false } = {}): this {
    this.session.checking(() => {
      if (!Array.isArray(unsaved)) throw invalidArgument('unsaved', 'a list', unsaved)
      const { replica } = this.session
      replica.applySnapshot(decodeSnapshot(fromHex(docString, { name: 'docString' })))
      const changes = (isWriter ? unsaved : []).map((hex) => new Change(fromHex(hex, { name: 'An unsaved change' })))
      replica.apply({ changes, seals: [] }, { unsaved: true })
    })
    return this
  }
}
