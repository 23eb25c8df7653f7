import { isSkepError, SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { type FeedParams, FeedReader, FeedWriter } from '@skep/feeds'
import type { HexInput } from '@skep/hex'
import { backoff, delay } from '@skep/internal/async'
import type { Signer } from '@skep/secp256k1'
import { isUnavailable, type ReadOptions, type Store, untilAvailable } from '@skep/store'
import { ReplaySubject, type Subscription } from 'rxjs'
import { Checkpoint } from './checkpoint.js'
import { dataFeedOf, idOf, Log, type LogContext } from './log.js'
import { Replica } from './replica.js'

export interface DocReaderParams {
  store: Store
  /** Names the document and its writer. */
  feed: FeedParams
  /** 32 bytes that make the document private. All its writers use the same. */
  secret?: HexInput
  /** The hold that keeps it. `doc/<user>/<topic>` for a writer, and `doc-copy/<user>/<topic>` for a reader. */
  hold?: string
}

/** So many past problems are told to a new subscriber, who could not listen while the document loaded. */
const REMEMBERED_PROBLEMS = 100

/** What every kind of open document is made of: a replica, the feeds that fill it, and its checkpoint. */
export class Session<T> {
  readonly store: Store
  readonly secret: HexInput | undefined
  readonly hold: string
  readonly replica: Replica<T>
  readonly checkpoint: Checkpoint<T>
  /** The feed that the document was opened by. It has a `FeedWriter` if there is a signer. */
  readonly log: Log
  readonly problems: ReplaySubject<SkepError> = new ReplaySubject(REMEMBERED_PROBLEMS)
  readonly #context: LogContext
  readonly #life = new AbortController()
  readonly #storeLife: Subscription
  #restoring: Promise<void> | undefined

  constructor(params: DocReaderParams, writer?: { signer: Signer }) {
    if (typeof params !== 'object' || params === null) throw invalidArgument('params', '{ store, feed }', params)
    const { store, secret } = params
    const config = { store, secret, feed: dataFeedOf(params.feed) }
    const reader = new FeedReader(config)
    this.store = store
    this.secret = secret
    this.hold = params.hold ?? `${writer ? 'doc' : 'doc-copy'}/${idOf(reader)}`
    const feed = writer ? new FeedWriter({ ...config, signer: writer.signer, hold: this.hold }) : reader
    this.replica = new Replica(writer && feed.user)
    this.checkpoint = new Checkpoint(store, this.replica, `${idOf(feed)}/${writer ? 'writer' : 'reader'}`, secret)
    this.#context = {
      store,
      replica: this.replica,
      positions: this.checkpoint.positions,
      hold: this.hold,
      report: (problem) => this.problems.next(problem),
      skipped: () => this.checkpoint.markDue(),
    }
    this.log = new Log(feed, this.#context)
    this.#storeLife = store.additions.subscribe({ complete: () => this.end() })
  }

  /** Aborts when the document or its store closes. */
  get signal(): AbortSignal {
    return this.#life.signal
  }

  /** The log of another writer of this document. */
  logOf(feed: FeedParams): Log {
    const reader = new FeedReader({ store: this.store, secret: this.secret, feed: dataFeedOf(feed) })
    return new Log(reader, { ...this.#context, hold: `${this.hold}/sources` })
  }

  async restore(): Promise<void> {
    this.signal.throwIfAborted()
    this.#restoring ??= this.checkpoint.restore()
    await this.#restoring
  }

  /** Reads the logs side by side, and resolves to whether the document changed. One that fails holds up no other. */
  async pull(logs: readonly Log[], options: ReadOptions): Promise<boolean> {
    const before = this.#foreignSize()
    await this.restore()
    const read = { local: options.local ?? false, timeout: options.timeout }
    const results = await this.#whileOpen(options.signal, (signal) =>
      Promise.allSettled(logs.map((log) => log.read({ ...read, signal }))),
    )
    this.signal.throwIfAborted()
    await this.checkpoint.save()
    for (const result of results) if (result.status === 'rejected') throw result.reason
    return this.#foreignSize() > before
  }

  /** {@link pull} for a document that can do without: what is unavailable is reported, not thrown. */
  async tryPull(logs: readonly Log[], options: ReadOptions): Promise<void> {
    await this.pull(logs, options).catch((error) => {
      if (!isUnavailable(error)) throw error
      if (!options.local) this.problems.next(error)
    })
  }

  /** Pulls a log whenever it grows, or else every `interval`, through any outage of network or disk. Returns the way to stop. */
  follow(log: Log, interval: number | undefined): () => void {
    const stop = new AbortController()
    let failures = 0
    const pullForGood = async (signal: AbortSignal): Promise<never> => {
      await this.tryPull([log], { signal, local: true })
      for (; ; failures = 0) {
        if (interval !== undefined) await delay(interval, signal)
        else {
          await this.store.watch(log.feed.address(log.position), { signal })
          // What has arrived is shown without waiting to hear that nothing follows it.
          const next = log.feed.address(log.position + 1)
          if (!(await this.store.has(next))) await this.tryPull([log], { signal, local: true })
        }
        await untilAvailable(this.store, () => this.pull([log], { signal }), signal)
      }
    }
    const run = async (signal: AbortSignal): Promise<never> => {
      for (;;) {
        await pullForGood(signal).catch((error) => {
          if (!isSkepError(error, 'STORAGE_FULL', 'STORAGE_FAILED')) throw error
          if (failures++ === 0) this.problems.next(error)
        })
        await delay(backoff(failures), signal)
      }
    }
    this.#whileOpen(stop.signal, run).catch((error) => {
      if (!stop.signal.aborted && !isSkepError(error, 'CLOSED')) this.problems.next(error)
    })
    return () => stop.abort()
  }

  /** Runs the steps that open a document, and ends the session if they fail. */
  async open(steps: () => Promise<unknown>): Promise<void> {
    try {
      await steps()
    } catch (error) {
      this.end()
      throw error
    }
  }

  end(): void {
    this.#life.abort(new SkepError('CLOSED', 'The document, or its store, is closed.', { fix: 'Open it again.' }))
    this.#storeLife?.unsubscribe()
    this.replica.changed.complete()
    this.problems.complete()
  }

  #foreignSize(): number {
    return this.replica.size - this.replica.madeHere
  }

  async #whileOpen<R>(signal: AbortSignal | undefined, work: (signal: AbortSignal) => Promise<R>): Promise<R> {
    const either = new AbortController()
    const abort = (): void => either.abort(signal?.aborted ? signal.reason : this.signal.reason)
    if (signal?.aborted || this.signal.aborted) abort()
    signal?.addEventListener('abort', abort)
    const life = this.replica.changed.subscribe({ complete: abort })
    try {
      return await work(either.signal)
    } finally {
      signal?.removeEventListener('abort', abort)
      life.unsubscribe()
    }
  }
}
