import type { Doc } from '@automerge/automerge/slim'
import type { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { type FeedParams, feedTopic } from '@skep/feeds'
import { fromHex, toHex } from '@skep/hex'
import { parseUser } from '@skep/secp256k1'
import type { ReadOptions } from '@skep/store'
import { distinctUntilChanged, map, merge, Observable, of } from 'rxjs'
import { loadAutomerge } from './automerge.js'
import { decodeSnapshot, encodeSnapshot } from './format.js'
import { authorAt, type DocChange, type DocPath, historyOf, positionAt, viewAt } from './history.js'
import { dataFeedOf } from './log.js'
import { type DocReaderParams, Session } from './session.js'

export type PullOptions = Omit<ReadOptions, 'hold'>

/** A document as JSON. It is not encrypted, even if the document is private. */
export interface DocSerialized {
  /** A snapshot of the saved changes, in hex. */
  docString: string
  /** The changes that had not been pushed, in hex. Only a writer with the same key takes them. */
  unsaved?: string[]
  metaFeed: FeedParams
  dataFeed: FeedParams
}

export type FromJSON<Params> = Omit<Params, 'feed'> & DocSerialized

/** One writer's document, read on demand. As an observable it emits the value now and after each change. */
export class DocReader<T = Record<string, unknown>> extends Observable<Doc<T>> {
  /** Names the document, for another reader's `feed` or a synchronizer's `sources`. It is plain JSON. */
  readonly metaFeed: FeedParams
  /** The hold that keeps the document in the store. */
  readonly hold: string
  /** Emits each record that was skipped, with `details.user` and `.index`, starting with the last 100. */
  readonly problems: Observable<SkepError>
  /** @internal */
  protected readonly session: Session<T>
  #closing: Promise<void> | undefined

  /** An empty document, until it is pulled. */
  constructor(params: DocReaderParams)
  /** @internal */
  constructor(params: DocReaderParams, session: Session<T>)
  constructor(params: DocReaderParams, session: Session<T> = new Session(params)) {
    const { replica } = session
    // Listening comes first, since a subscriber may edit the document when it gets its first value.
    const values = merge(replica.changed, of(undefined)).pipe(
      map(() => replica.doc),
      distinctUntilChanged(),
    )
    super((subscriber) => values.subscribe(subscriber))
    this.session = session
    this.metaFeed = plainFeed(params.feed)
    this.hold = session.hold
    this.problems = session.problems.asObservable()
  }

  /** Opens the document and pulls it. It is empty if its writer has written nothing yet. */
  static async load<T = Record<string, unknown>>(params: DocReaderParams & PullOptions): Promise<DocReader<T>> {
    await loadAutomerge()
    const reader = new DocReader<T>(params)
    await reader.session.open(() => reader.pull(params))
    return reader
  }

  /** Takes what `toJSON` gave, and checks its signatures. */
  static fromJSON<T = Record<string, unknown>>(params: FromJSON<DocReaderParams>): DocReader<T> {
    return new DocReader<T>({ ...params, feed: params.metaFeed }).deserialize(params)
  }

  /** The current content. Each change gives a new object, which shares the parts that are the same. Do not modify it. */
  get value(): Doc<T> {
    return this.session.replica.doc
  }

  /** The current version, for `at` and `history`. */
  get heads(): string[] {
    return this.session.replica.heads
  }

  getValue(): Doc<T> {
    return this.value
  }

  /** Merges in what is new in the feed, and resolves to whether the document changed. */
  pull(options: PullOptions = {}): Promise<boolean> {
    return this.session.pull([this.session.log], options)
  }

  /** Every change, or those after the version `since`. Each comes after its parents. */
  history(since: readonly string[] = []): DocChange[] {
    return historyOf(this.value, since)
  }

  /** The document as it was at a version, or just after one change. */
  at(version: string | readonly string[]): Doc<T> {
    return viewAt(this.value, version)
  }

  /**
   * The address of the key that set the value at `path`, such as `['todos', 0, 'done']`. For an object, list or text it
   * is the key that created it. `undefined` if there is no such value, or if it is from an initial document.
   */
  authorOf(path: DocPath): string | undefined {
    return authorAt(this.value, path)
  }

  /**
   * Where a position in a text, as of the version `since`, is now. This keeps a caret in place while others type: it
   * stays just after the character that it followed, or where that was. Positions count UTF-16 units, as fields do.
   * @param path - It must lead to the text in both versions, so keep texts in maps rather than lists.
   */
  positionOf(path: DocPath, index: number, since: readonly string[]): number {
    return positionAt(this.value, path, index, since)
  }

  toJSON(): DocSerialized {
    const { replica } = this.session
    return {
      docString: toHex(encodeSnapshot(replica.savedSnapshot())),
      unsaved: replica.unsavedChanges().map((change) => toHex(change)),
      metaFeed: this.metaFeed,
      dataFeed: dataFeedOf(this.metaFeed),
    }
  }

  /**
   * Saves what is unsaved, stops, and completes the observables. `value` stays readable. If saving fails, it rejects
   * and the document stays open; `discard` closes it without saving. So does closing the store.
   */
  close(options: { discard?: boolean } = {}): Promise<void> {
    if (options.discard) this.session.end()
    this.#closing ??= (async () => {
      if (this.session.signal.aborted) return
      await this.finish()
      this.session.end()
    })().finally(() => {
      this.#closing = undefined
    })
    return this.#closing
  }

  /** Closes the document and lets go of it in this store. Copies elsewhere stay. */
  async drop(): Promise<void> {
    this.session.end()
    await this.session.checkpoint.drop()
    await this.session.store.holds.drop(this.hold)
  }

  /** @internal */
  protected finish(): Promise<void> {
    return this.session.checkpoint.save(1)
  }

  /** @internal */
  protected deserialize({ docString, unsaved = [] }: DocSerialized, { isWriter = false } = {}): this {
    try {
      if (!Array.isArray(unsaved)) throw invalidArgument('unsaved', 'a list', unsaved)
      const { replica } = this.session
      replica.applySnapshot(decodeSnapshot(fromHex(docString, { name: 'docString' })))
      const changes = isWriter ? unsaved.map((change) => fromHex(change, { name: 'An unsaved change' })) : []
      replica.apply({ changes, seals: [] }, { unsaved: true })
      return this
    } catch (error) {
      this.session.end()
      throw error
    }
  }
}

export function plainFeed({ user, name, topic }: FeedParams): FeedParams {
  return {
    user: parseUser(user),
    ...(name !== undefined && { name }),
    ...(topic !== undefined && { topic: feedTopic({ topic }) }),
  }
}
