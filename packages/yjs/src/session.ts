/** The life of one open document: loading, following, and rebuilding when a writer is removed. */
import { isSkepError, type SkepError } from '@skep/errors'
import { abortable, backoff, delay, linkedController, onAbort } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import { Broadcast, LogSet, type LogSetConfig, type SpaceConfig, Stash, type Writer } from '@skep/structure'
import { firstValueFrom, ReplaySubject, Subject } from 'rxjs'
import type * as Y from 'yjs'
import { type Access, accessOf, isLive } from './access.js'
import { Changes, clocksOf } from './changes.js'
import { decodeRecord, type Piece, type YjsRecord } from './format.js'
import { mergeSides } from './merge.js'
import { Parts } from './parts.js'
import { Previews } from './previews.js'
import { LogReader } from './reader.js'
import { contains, Replica } from './replica.js'
import { mayPass, Saver } from './saver.js'
import { LogWriter } from './writer.js'

export class Session {
  readonly logs: LogSet<YjsRecord>
  readonly access: Access
  /** Aborts when the provider stops, with its store or its space if not before. */
  readonly life: AbortController
  /** Emits whenever anything that the status tells may have changed. */
  readonly changed: Subject<void> = new Subject()
  /** Emits the state that there was, after something was taken out of the document. */
  readonly rewound: Subject<Uint8Array> = new Subject()
  isLoaded = false
  isWritable: boolean | undefined
  /** Why the logs cannot be read at the moment. */
  readError: Error | undefined
  readonly #reader: LogReader
  #writers = new Map<string, Writer>()
  /** Aborting it ends the following, and has the document rebuilt. */
  #round = new AbortController()
  readonly #writable = new ReplaySubject<boolean>(1)
  readonly #replica: Replica
  readonly #stash: Stash
  readonly #previews: Previews
  readonly saver: Saver

  /** @param origin - Gives the origin of the transactions that bring in what others wrote. */
  constructor(doc: Y.Doc, config: LogSetConfig | SpaceConfig, origin: object, interval: number) {
    const logs = new LogSet<YjsRecord>(config, {
      name: 'skep/yjs',
      decode: ({ payload }) => decodeRecord(payload),
      needs: ({ needs }) => needs,
      merge: (divergence, options) =>
        mergeSides(divergence, { parts, user: access.user as string, blank: () => replica.blank() }, options),
    })
    const access = accessOf(config, logs.writers)
    const parts = new Parts(access, logs.hold)
    const replica = new Replica(doc, origin, (problem, about) => logs.scope.report(problem, about))
    this.logs = logs
    this.access = access
    this.#replica = replica
    this.life = logs.scope.link(access.space?.signal)
    const { signal } = this.life
    const isLive = (user: string): boolean => this.isLive(user)
    this.#reader = new LogReader(logs, parts)
    this.#stash = new Stash(access.store, `${logs.hold}/${access.space?.member ?? access.user ?? 'reader'}`)
    const broadcast = new Broadcast(config, 'skep/yjs/previews')
    this.#previews = new Previews({ broadcast, replica, signal, isLive, onOverdue: (due) => this.#onOverdue(due) })
    this.saver = new Saver({
      replica,
      interval,
      signal,
      stash: this.#stash,
      writer: new LogWriter({
        logs,
        parts,
        access,
        replica,
        foundation: () => this.#reader.foundation(replica, isLive),
      }),
      show: (preview) => this.#previews.show(preview),
      onChange: () => this.changed.next(),
    })
    const onTransaction = (transaction: Y.Transaction): void => {
      if (transaction.origin === origin) this.saver.takeWaiting()
      // What a reader's editor does in answer to the others' edits is not the reader's edit.
      if (transaction.origin === origin || (replica.isApplying && this.isWritable === false)) return
      this.saver.add(new Changes().addTransaction(transaction))
    }
    doc.on('afterTransactionCleanup', onTransaction)
    const subscription = this.#reader.marks.subscribe(({ user, mark }) => this.#previews.confirm(user, mark))
    subscription.add(access.store.forks.detected.subscribe(() => this.#settleForks()))
    onAbort(signal, () => {
      doc.off('afterTransactionCleanup', onTransaction)
      subscription.unsubscribe()
    })
  }

  /** Whether what a key signs from now on counts. */
  isLive(user: string): boolean {
    const writer = this.#writers.get(user)
    return writer !== undefined && isLive(writer)
  }

  /** Resolves once the document has what this store has, or if that is nothing, what the remotes have. */
  async load(): Promise<void> {
    const [replica, { signal }] = [this.#replica, this.life]
    const earlier = Changes.of(replica.doc)
    const subscription = this.access.writable.subscribe({ next: (is) => this.#setWritable(is), error() {} })
    onAbort(signal, () => subscription.unsubscribe())
    const stashed = this.#stash.open()
    stashed.catch(() => {})

    await this.#persist(async () => {
      this.#writers = byUser(await this.logs.writers.list({ signal, local: true }))
      const read = async (into: Replica): Promise<void> => {
        const isHere = await this.#reader.load(into, { signal, local: true }).catch(unlessItMayPass)
        if (!isHere) await this.#reader.load(into, { signal })
      }
      // What the document had when it was handed over is saved, unless it came from these logs.
      if (!earlier.isEmpty) {
        const stored = replica.blank()
        await read(stored)
        if (!contains(stored.doc, replica.doc)) this.saver.add(earlier)
      }
      await read(replica)
    })
    const [entries, isWritable] = await abortable(Promise.all([stashed, firstValueFrom(this.#writable)]), signal)
    if (isWritable) this.saver.recover(entries, this.access.user as string)
    this.isLoaded = true
    this.changed.next()
  }

  /** Keeps the loaded document current. It ends by throwing, when the session does or if it cannot go on. */
  async run(): Promise<void> {
    const { signal } = this.life
    // The page draws the document first.
    await delay(0, signal)
    this.#previews.listen()
    this.#settleForks()
    await Promise.all([this.#followWriters(), this.#followLogs()])
  }

  async pull(options: ReadOptions): Promise<void> {
    const life = linkedController(options.signal, this.life.signal)
    const round = this.#round
    try {
      // What was read before a removal must not be applied after the rebuilding that it caused.
      const unlink = onAbort(round.signal, () => life.abort(round.signal.reason))
      await this.#reader.load(this.#replica, { ...options, signal: life.signal }).finally(unlink)
    } catch (error) {
      if (error !== round.signal.reason || this.life.signal.aborted) throw error
      await this.pull(options)
    } finally {
      life.abort()
    }
  }

  /** Takes in what the logs have, and resolves once its parts are held. */
  async keep(options: ReadOptions): Promise<void> {
    await this.pull({ ...options, hold: undefined })
    await this.#reader.keep(options)
  }

  /** Call it once the session has stopped. */
  async drop(): Promise<void> {
    await this.logs.drop()
    for (const { forget } of await this.#stash.open()) forget()
  }

  async #followWriters(): Promise<void> {
    for await (const list of this.logs.writers.follow({ signal: this.life.signal })) {
      const before = this.#writers
      this.#writers = byUser(list)
      const isRevised = ({ user, cut, revision }: Writer): boolean => {
        const now = this.#writers.get(user)
        return now === undefined || now.cut !== cut || now.revision !== revision
      }
      if ([...before.values()].some(isRevised)) this.#rebuildSoon()
      this.changed.next()
    }
  }

  async #followLogs(): Promise<void> {
    for (let round = this.#round; ; ) {
      const following = linkedController(this.life.signal, round.signal)
      await this.#reader.follow(this.#replica, following.signal).catch((error) => {
        if (!round.signal.aborted) throw error
      })
      do {
        round = this.#round
        await this.#rebuild()
      } while (round.signal.aborted)
    }
  }

  #rebuildSoon(): void {
    const round = this.#round
    this.#round = new AbortController()
    round.abort()
  }

  /** Reads all the logs again, as a new device would, and takes out of the document whatever that leaves out. */
  async #rebuild(): Promise<void> {
    const [replica, { signal }] = [this.#replica, this.life]
    const edits = this.saver.watch()
    const rebuilt = replica.blank()
    await this.#persist(() => this.#reader.load(rebuilt, { signal }))
    const own = { ...edits.encode(replica.doc, clocksOf(rebuilt.doc)), about: { user: this.access.user ?? '' } }
    rebuilt.apply([...(this.isWritable ? [own] : []), ...this.#previews.unconfirmed])
    const before = replica.become(rebuilt)
    this.saver.restart()
    if (before) this.rewound.next(before)
  }

  #setWritable(isWritable: boolean): void {
    if (isWritable === this.isWritable) return
    if (this.isWritable) this.#rebuildSoon()
    this.isWritable = isWritable
    this.#writable.next(isWritable)
    this.saver.setWritable(isWritable)
    this.changed.next()
  }

  /** Their author may never save them. A writer does so in its place, and a reader goes back to what the logs have. */
  #onOverdue(previews: readonly Piece[]): boolean {
    if (this.isWritable) for (const { update } of previews) this.saver.add(new Changes().addUpdate(update))
    else if (this.access.store.connected) this.#rebuildSoon()
    return this.isWritable || this.access.store.connected
  }

  /** Merging loses nothing, so the app need not be asked. */
  #settleForks(): void {
    if (!this.isWritable || !this.saver.canSave) return
    const { signal } = this.life
    this.#persist(() => this.logs.resolveForks({ signal })).catch((error) => {
      if (!signal.aborted && isSkepError(error)) this.logs.scope.report(error)
    })
  }

  /** Tries until it succeeds, for as long as the failure is one that may pass. The status shows it meanwhile. */
  async #persist(task: () => Promise<unknown>): Promise<void> {
    for (let failures = 1; ; failures++) {
      const error = await task().then(
        () => undefined,
        (error: SkepError) => unlessItMayPass(error) ?? error,
      )
      if (error !== this.readError) {
        this.readError = error
        this.changed.next()
      }
      if (error === undefined) return
      await delay(backoff(failures, { longest: 5000 }), this.life.signal)
    }
  }
}

function byUser(writers: readonly Writer[]): Map<string, Writer> {
  return new Map(writers.map((writer) => [writer.user, writer]))
}

function unlessItMayPass(error: unknown): undefined {
  if (!mayPass(error)) throw error
}
