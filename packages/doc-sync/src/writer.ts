import { type ChangeFn, type Doc, isAutomerge } from '@automerge/automerge/slim'
import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { type AppendOptions, nextTimestamp } from '@skep/structure'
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
import { loadAutomerge } from './crdt/automerge.js'
import { ensure } from './crdt/ensure.js'
import type { DocPath } from './crdt/history.js'
import type { Replica } from './crdt/replica.js'
import { checkInitial, initialChange, partsMissing } from './crdt/shared.js'
import { type Container, isWellFormed } from './crdt/values.js'
import { Publisher } from './feed/publisher.js'
import { createHandle, type DocHandle } from './handle.js'
import { type DocWriterParams, type FromJSON, type OrInSpace, type PullOptions, paramsOf } from './params.js'
import { DocReader } from './reader.js'
import { Rescue } from './rescue.js'
import { Session } from './session.js'
import { UndoStack } from './undo/stack.js'

/**
 * Where this key's edits are: `unsaved` (in memory only), `saved` (in this store) or `sent` (on a remote too).
 * After an `error` they are still in memory, and the next push tries again.
 */
export type DocStatus = { state: 'unsaved' | 'saved' | 'sent'; error?: undefined } | { state: 'error'; error: Error }

/** What to note about an edit. */
export interface DocChangeOptions {
  /** Kept in the history. */
  message?: string
  /** Whether `undo` takes it back as a `step` of its own (the default), `join`s it to the step before, or will `skip` it. */
  undo?: 'step' | 'join' | 'skip'
}

/**
 * One key's side of a document. Edits show at once, and `push` signs and saves them.
 *
 * @example
 * ```ts
 * const doc = await DocWriter.open({ store, signer, feed, doc: { todos: [] as string[] } })
 * doc.change((d) => d.todos.push('milk'))
 * await doc.push()
 * ```
 */
export class DocWriter<T = Record<string, unknown>> extends DocReader<T> {
  /** Emits the status now, and whenever it changes. */
  readonly status: Observable<DocStatus>
  /** The document in the form that Automerge's bindings for CodeMirror and ProseMirror take. */
  readonly handle: DocHandle<T> = createHandle(this)
  /** @internal */
  protected readonly publisher: Publisher<T>
  readonly #undo: UndoStack
  #rescue: Promise<Rescue<T> | undefined> | undefined
  #lastTime = 0

  /** The same as {@link create}. */
  constructor(params: OrInSpace<DocWriterParams>) {
    super(params, new Session(params, { isWriter: true }))
    const { replica, store } = this.session
    this.publisher = this.session.checking(() => new Publisher(this.session, params))
    this.#undo = new UndoStack(replica as Replica<unknown>)
    const { failure } = this.publisher
    this.status = merge(replica.changed, failure).pipe(
      map(() => failure.value ?? replica.unsaved.size > 0),
      distinctUntilChanged(),
      switchMap((local): Observable<DocStatus> => {
        if (typeof local !== 'boolean') return of({ state: 'error', error: local })
        if (local) return of({ state: 'unsaved' })
        return store.outbox.observeSent(this.hold).pipe(map((isSent) => ({ state: isSent ? 'sent' : 'saved' })))
      }),
      takeUntil(replica.changed.pipe(ignoreElements(), endWith(true))),
    )
    const { doc } = params as { doc?: T }
    if (doc !== undefined && !isAutomerge(doc)) this.session.checking(() => this.#start(doc))
  }

  /** An empty document, with nothing read or written. Whatever the feed has is merged in by the first pull or push. */
  static override create<T = Record<string, unknown>>(params: OrInSpace<DocWriterParams>): DocWriter<T> {
    return new DocWriter<T>(params)
  }

  /**
   * Opens the document. An app can call this at every launch.
   * @param params - With `doc`, the document starts as that if its feed is empty, and one that is in this store opens
   * without the network. Without `doc`, the remotes are asked what is new; if this store has some of the document, one
   * that fails is reported in `problems`.
   */
  static override async open<T = Record<string, unknown>>(
    params: OrInSpace<DocWriterParams> & PullOptions & { doc?: T },
  ): Promise<DocWriter<T>> {
    await loadAutomerge()
    return new DocWriter<T>(withoutDoc(params)).launch(params)
  }

  /** {@link open} with a `doc`, under the name that Erebos has for it. */
  static async init<T>(params: OrInSpace<DocWriterParams> & PullOptions & { doc: T }): Promise<DocWriter<T>> {
    checkInitial(params?.doc)
    return DocWriter.open(params)
  }

  /** {@link open} without a `doc`, under the name that Erebos has for it. */
  static override load<T = Record<string, unknown>>(
    params: OrInSpace<DocWriterParams> & PullOptions,
  ): Promise<DocWriter<T>> {
    return DocWriter.open<T>(params)
  }

  /** Takes what `toJSON` gave, with its unsaved edits, and checks its signatures. */
  static override fromJSON<T = Record<string, unknown>>(params: FromJSON<DocWriterParams>): DocWriter<T> {
    return new DocWriter<T>(paramsOf(params)).deserialize(params, { isWriter: true })
  }

  /** The number of pushes in the feed, as far as it has been read. */
  get length(): number {
    return this.session.own.position
  }

  /** False in a space for a reader, and for a person or a device that was removed. Their edits are refused. */
  get writable(): boolean {
    return this.feeds.isWritable
  }

  /** Whether there is a step for {@link undo} to try. */
  get canUndo(): boolean {
    return this.#undo.undoable.length > 0
  }

  /** Whether there is a step for {@link redo} to try. */
  get canRedo(): boolean {
    return this.#undo.redoable.length > 0
  }

  /**
   * Edits the document, and returns whether it changed. If it throws, none of the edits are kept.
   * @throws {@link SkepError} `INVALID_ARGUMENT`, with `details.path`, for a value that would not come back as it went
   * in; `NOT_AUTHORIZED` unless {@link writable}; `LIMIT_EXCEEDED`; whatever `updater` throws.
   */
  change(updater: ChangeFn<T>, { message, undo = 'step' }: DocChangeOptions = {}): boolean {
    if (typeof updater !== 'function') throw invalidArgument('updater', 'a function', updater)
    if (message != null && (typeof message !== 'string' || !isWellFormed(message)))
      throw invalidArgument('message', 'text with whole characters', message)
    if (!['step', 'join', 'skip'].includes(undo)) throw invalidArgument('undo', "'step', 'join' or 'skip'", undo)
    return this.#editable().change(updater, { message, time: this.#time() }, (change) =>
      this.#undo.record(change, undo),
    )
  }

  /**
   * Adds an empty map, list or text at `path`, and the maps on the way to it, unless one is there. All the devices that
   * do so share the one object, even if they were offline, whereas of two that assign `[]` only one would keep its items.
   * @returns Whether anything was added.
   * @throws {@link SkepError} `INVALID_ARGUMENT` if a value of another type is in the way.
   */
  ensure(path: DocPath, type: 'map' | 'list' | 'text'): boolean {
    return ensure(this.#editable() as Replica<unknown>, path, type)
  }

  /**
   * Takes back the last step of edits that were made through this object, by a new edit. What others have written stays,
   * and so does a value that they have changed since. Returns false if nothing is left to take back.
   */
  undo(): boolean {
    this.#editable()
    return this.#undo.move(this.#undo.undoable, this.#undo.redoable, this.#time())
  }

  /** Takes back the last {@link undo}, unless there has been an edit here since. Returns whether the document changed. */
  redo(): boolean {
    this.#editable()
    return this.#undo.move(this.#undo.redoable, this.#undo.undoable, this.#time())
  }

  /**
   * Merges in another document's `value`, whose changes keep their signatures, or a plain Automerge document, whose
   * changes become this key's and give exactly the content that they gave there. Returns whether the document changed.
   */
  merge(other: Doc<T>): boolean {
    return this.#editable().merge(other)
  }

  /**
   * Signs the unsaved changes and stores them, all or none. The store sends them on when it can.
   * @returns The address of the new feed update, or `null` if nothing was unsaved.
   */
  push(options: AppendOptions = {}): Promise<string | null> {
    return this.publisher.push(options)
  }

  /** Pushes a snapshot now, with all that has been pulled. They are also written as the document grows. */
  async snapshot(options: AppendOptions = {}): Promise<string> {
    return (await this.publisher.push(options, 'snapshot')) as string
  }

  /** Lets go of all but the newest `keep` snapshots, and resolves to how many went. No history is lost. */
  async releaseSnapshots(keep = 1): Promise<number> {
    await this.pull({ local: true })
    return this.publisher.releaseSnapshots(keep)
  }

  /**
   * The way to go on after a fork: merges all the sides and pushes a snapshot. Any of the devices may call it, in any
   * order and any number of times. Resolves to how many forks it settled.
   */
  async resolveForks(options: AppendOptions = {}): Promise<number> {
    const { session } = this
    await session.restore()
    const count = await session.own.log.resolveForks(options, { merge: (...args) => this.publisher.merge(...args) })
    const read = count > 0 ? options : { ...options, local: true }
    await session.tolerate(session.pull([session.own], read), read)
    if (count > 0) await this.push(options)
    return count
  }

  /** @internal */
  protected override async finish(): Promise<void> {
    do {
      await this.push()
      await super.finish()
    } while (this.session.replica.unsaved.size > 0)
  }

  /** @internal */
  protected override discard(): void {
    super.discard()
    void this.#rescue?.then((rescue) => rescue?.discard())
  }

  /** @internal The steps of opening. */
  protected async launch(params: PullOptions & { doc?: T }): Promise<this> {
    const { signal, timeout, local, sure, impatient, doc } = params
    const options = { signal, timeout, local, sure, impatient }
    const { session } = this
    await session.open(async () => {
      const isNew = await this.feeds.load(options, doc !== undefined)
      if (this.writable) await this.#startRescue()
      if (!isNew || !this.#start(doc as T)) return
      // A feed that is not empty shows that the document has been started. A space has the feeds of all to show that.
      if (session.place.space === undefined) await this.publisher.push(options, 'record')
      else await session.tolerate(this.push(options), { local })
    })
    return this
  }

  /** Adds what the document lacks of an initial one. False if that is empty. */
  #start(doc: T): boolean {
    const { replica } = this.session
    const content = checkInitial(doc)
    const whole = initialChange(content)
    if (whole === undefined) return false
    const change =
      replica.size === 0 || replica.has([whole.hash])
        ? whole
        : initialChange(partsMissing(content, replica.doc as Container))
    if (change && this.writable) replica.apply({ changes: [change], seals: [] }, { unsaved: true })
    else if (change) replica.addDefaults([change])
    return true
  }

  #editable(): Replica<T> {
    this.session.signal.throwIfAborted()
    if (!this.writable)
      throw new SkepError('NOT_AUTHORIZED', 'This device may read the document, but not edit it.', {
        fix: 'Ask an admin of the space for the role of a writer.',
      })
    void this.#startRescue()
    return this.session.replica
  }

  /** Editing must work on a full disk too, where this cannot. */
  #startRescue(): Promise<unknown> {
    this.#rescue ??= Rescue.start(this.session).catch(() => undefined)
    return this.#rescue
  }

  /** In seconds, as Automerge has it. */
  #time(): number {
    this.#lastTime = nextTimestamp(this.#lastTime, ...this.session.replica.times())
    return Math.floor(this.#lastTime / 1000)
  }
}

/** The constructor would add `doc` at once, and opening must first see whether the feed is empty. */
export function withoutDoc<P extends object>(params: P): P {
  return typeof params === 'object' && params !== null ? { ...params, doc: undefined } : params
}
