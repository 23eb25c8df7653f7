import { isSkepError, SkepError, type WaitOptions } from '@skep/errors'
import { checkInteger, invalidArgument, refuseOptions } from '@skep/errors/internal'
import { onAbort, withDeadline } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import { Broadcast, type FeedFork, type LogSetConfig, type SpaceConfig } from '@skep/structure'
import { refusePrivacy } from '@skep/structure/internal'
import { BehaviorSubject, type Observable } from 'rxjs'
import { Awareness } from 'y-protocols/awareness'
import * as Y from 'yjs'
import { Cursors } from './cursors.js'
import { Session } from './session.js'

/** Which document it is: `{ space, name }`, or without a space `{ store, name, writers, signer, secret }`. */
export type SkepProviderConfig = (SpaceConfig | LogSetConfig) & {
  /** The `Awareness` to share, if the app has one already. By default the provider makes one, and destroys it too. */
  awareness?: Awareness
  /**
   * While somebody types, their edits are signed and stored together, once in this many milliseconds: 1,000 by default.
   * Others see each keystroke at once all the same, and a reload loses none.
   */
  interval?: number
}

/** What an editor's status line needs. */
export interface ProviderStatus {
  /** Whether `whenLoaded` has resolved. Until then, an empty document says nothing. */
  loaded: boolean
  /** Whether edits made here count. It is false until that is known, and after the provider has closed. */
  writable: boolean
  /** Whether this store has every edit made here. A connection's status tells whether its node has them too. */
  saved: boolean
  /** Why loading or saving does not get on. A `SkepError`, unless it is what a signer threw. */
  error?: Error
}

/** What other providers take, and what takes its place here. */
const FOREIGN_OPTIONS = ['connect', 'url', 'params', 'protocols', 'token', 'signaling', 'resyncInterval', 'disableBc']

/**
 * Keeps a Yjs document in a store, and in step with everybody who has it open. Edits are signed, and encrypted in a space
 * or with a `secret`. It works offline, and catches up through whatever the store is connected to. The transactions in
 * which it applies the others' edits have the provider as their origin.
 *
 * @example
 * ```ts
 * const doc = new Y.Doc()
 * const provider = new SkepProvider(doc, { space, name: 'page' })
 * await provider.whenLoaded
 * new EditorView({ doc: doc.getText().toString(), extensions: [yCollab(doc.getText(), provider.awareness)], parent })
 * ```
 */
export class SkepProvider {
  readonly doc: Y.Doc
  /** Cursors and names, for the editor's binding. They are never stored. */
  readonly awareness: Awareness
  /**
   * Resolves once the document has all that this store has of it. If that is nothing, it waits for the connected remotes
   * too, for as long as they fail; `status` says why. It rejects if the provider is closed first.
   */
  readonly whenLoaded: Promise<SkepProvider>
  /** Emits the status now and whenever it changes, and completes when the provider has closed. */
  readonly status: Observable<ProviderStatus>
  /** Emits for whatever was left out because of its writer, `details.user`: it is malformed, or nobody has its data. */
  readonly problems: Observable<SkepError>
  /**
   * Emits after edits that do not count were taken out of the document, such as those that a writer made after its
   * removal. It gives the document as it was before, as a Yjs update, in case somebody wants to copy from it.
   */
  readonly rewound: Observable<Uint8Array>
  /** The hold that keeps the document in this store. */
  readonly hold: string
  readonly #session: Session
  readonly #cursors: Cursors
  readonly #status = new BehaviorSubject<ProviderStatus>({ loaded: false, writable: false, saved: true })
  readonly #hadContent: boolean
  #failure: Error | undefined
  #closing: Promise<void> | undefined

  /**
   * Whatever `doc` has already is saved too, if the logs lack it.
   * @throws {@link SkepError} `INVALID_ARGUMENT`, also for a `doc` from a second copy of Yjs.
   */
  constructor(doc: Y.Doc, config: SkepProviderConfig) {
    checkArguments(doc, config)
    const session = new Session(doc, config, this, checkInteger('interval', config.interval ?? 1000, { max: 10_000 }))
    const { signal } = session.life
    this.#session = session
    this.#hadContent = doc.store.clients.size > 0
    this.doc = doc
    this.awareness = config.awareness ?? new Awareness(doc)
    this.#cursors = new Cursors(this.awareness, this, signal)
    this.status = this.#status.asObservable()
    this.problems = session.logs.problems
    this.rewound = session.rewound.asObservable()
    this.hold = session.logs.hold
    session.changed.subscribe(() => this.#updateStatus())

    this.whenLoaded = session.load().then(() => this)
    this.whenLoaded
      .then(() => {
        if (!doc.isLoaded) doc.emit('load', [doc])
        if (!signal.aborted) this.#shareCursors(config)
        return session.run()
      })
      .catch((error) => {
        if (!signal.aborted) this.#failure = error
        this.#updateStatus()
      })

    const destroy = (): void => this.destroy()
    doc.on('destroy', destroy)
    // A page that is hidden may never be shown again, and the others should have its last words.
    globalThis.document?.addEventListener('visibilitychange', () => session.saver.saveNow(), { signal })
    onAbort(signal, () => {
      doc.off('destroy', destroy)
      // Later, so that the cursors have said goodbye.
      queueMicrotask(() => {
        if (config.awareness === undefined) this.awareness.destroy()
        this.destroy()
      })
    })
  }

  /** The latest status. It is the same object until that changes. */
  get current(): ProviderStatus {
    return this.#status.value
  }

  /**
   * Who has the cursor of a client in `awareness`: the id of an account in a space, and otherwise the address of a key.
   * It is verified, which the name in that client's state is not.
   */
  memberOf(clientID: number): string | undefined {
    return this.#cursors.ownerOf(clientID)
  }

  /**
   * Resolves once this store has every edit made so far, without waiting for the interval. After a signer has refused,
   * only this asks it again.
   * @throws {@link SkepError} `NOT_AUTHORIZED` if there are edits and this device may not write; what the store throws.
   */
  async flush(options: WaitOptions = {}): Promise<void> {
    this.#session.life.signal.throwIfAborted()
    refusePrivacy(options, false)
    if (this.#hadContent) await this.#loaded(options)
    await this.#session.saver.flush(options)
  }

  /**
   * Resolves once the document has all that the connected remotes have now. It would get that anyway: call this to know.
   * @throws {@link SkepError} `UNREACHABLE` if no remote is connected; `TIMEOUT` or `REMOTE_FAILED` if one fails.
   */
  async pull(options: WaitOptions = {}): Promise<void> {
    await this.#loaded(options)
    await this.#session.pull({ signal: options.signal, timeout: options.timeout, local: false, sure: true })
    if (!this.#session.access.store.connected)
      throw new SkepError('UNREACHABLE', 'No remote could be asked for the document.', { fix: 'Connect the store.' })
  }

  /**
   * An open provider keeps enough for use offline by itself. This fetches every earlier record too, as a backup of
   * `hold` needs, and keeps them current until `signal` aborts or the provider closes.
   */
  async keepOffline(options: ReadOptions = {}): Promise<void> {
    await this.#session.logs.keepOffline(options)
    await this.#session.keep(options)
  }

  /** Where this device's key wrote on another device too. The provider settles those by itself, so it is seldom seen. */
  forks(options: ReadOptions = {}): Promise<FeedFork[]> {
    return this.#session.logs.forks(options)
  }

  /** Settles the forks of this device's log now, and resolves to how many there were. */
  resolveForks(options: WaitOptions = {}): Promise<number> {
    return this.#session.logs.resolveForks(options)
  }

  /** Closes the provider, and lets go of the document in this store. Copies elsewhere stay. */
  async drop(): Promise<void> {
    this.#session.life.signal.throwIfAborted()
    this.#closing = this.#close(() => this.#session.drop())
    await this.#closing
  }

  /**
   * Saves the last edits and stops. The Yjs document stays as it is. It can be called twice, and happens by itself when
   * the document is destroyed or the store or the space closes.
   * @throws What saving throws. The edits are then saved when the document is next opened.
   */
  close(): Promise<void> {
    this.#closing ??= this.#close()
    return this.#closing
  }

  /** {@link close}, under the name that Yjs's providers have, and without a promise. */
  destroy(): void {
    this.close().catch(() => {})
  }

  async #close(then?: () => Promise<void>): Promise<void> {
    const { life, saver, logs, changed, rewound } = this.#session
    const canSave = !life.signal.aborted
    try {
      if (canSave && this.#hadContent && !this.current.loaded) await this.#loaded({}).catch(() => {})
      life.abort(new SkepError('CLOSED', 'The provider is closed.', { fix: 'Make a new one.' }))
      if (canSave && saver.canSave) await saver.flush({})
      await then?.()
    } finally {
      logs.close()
      this.#updateStatus()
      for (const subject of [changed, rewound, this.#status]) subject.complete()
    }
  }

  #loaded(options: WaitOptions): Promise<unknown> {
    return withDeadline('the document to load', options, () => this.whenLoaded)
  }

  #shareCursors(config: SkepProviderConfig): void {
    const session = this.#session
    const { space } = session.access
    const report = (error: unknown): void => {
      if (isSkepError(error, 'LIMIT_EXCEEDED', 'INVALID_ARGUMENT')) session.logs.scope.report(error as SkepError)
    }
    if (space) {
      this.#cursors.overPresence(space.presenceOf(`skep/yjs/${config.name}`), report)
      return
    }
    const isLive = (user: string): boolean => session.isLive(user)
    const canSend = (): boolean => session.isWritable === true
    this.#cursors.overBroadcast(new Broadcast(config, 'skep/yjs/cursors'), { isLive, canSend, report })
    session.changed.subscribe(() => this.#cursors.retain(isLive))
  }

  #updateStatus(): void {
    const { isLoaded, isWritable, readError, saver, life } = this.#session
    const error = this.#failure ?? saver.error ?? readError
    const next = { loaded: isLoaded, writable: isWritable === true && !life.signal.aborted, saved: saver.isSaved }
    const { current } = this
    const isSame = current.loaded === next.loaded && current.writable === next.writable && current.saved === next.saved
    if (!isSame || current.error !== error) this.#status.next(error ? { ...next, error } : next)
  }
}

function checkArguments(doc: Y.Doc, config: SkepProviderConfig): void {
  if (!(doc instanceof Y.Doc)) {
    if (typeof (doc as Partial<Y.Doc> | undefined)?.getText !== 'function') throw invalidArgument('doc', 'a Y.Doc', doc)
    throw new SkepError('INVALID_ARGUMENT', 'The document comes from another copy of Yjs than the provider has.', {
      fix: 'Install one version of yjs, and import it everywhere or require it everywhere.',
    })
  }
  if (typeof config?.name !== 'string') throw invalidArgument('name', 'text', config?.name)
  if (config.awareness !== undefined && config.awareness?.doc !== doc)
    throw invalidArgument('awareness', 'an Awareness of the same document', config.awareness)
  // Elsewhere, `connect: false` keeps a document on the device.
  const given = { ...config, connect: 'connect' in config && config.connect === false }
  refuseOptions(given, FOREIGN_OPTIONS, 'A provider uses whatever its store is connected to.')
}
