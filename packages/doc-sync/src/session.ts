import { isSkepError, SkepError } from '@skep/errors'
import type { HexInput } from '@skep/hex'
import { onAbort } from '@skep/internal/async'
import type { Signer } from '@skep/secp256k1'
import { isUnavailable, observe, type ReadOptions, type Store } from '@skep/store'
import { type FeedParams, feedTopic, Log, type LogConfig, Scope } from '@skep/structure'
import { readOptions } from '@skep/structure/internal'
import { concat, defer, exhaustMap, interval, type Observable, ReplaySubject, type Subscription } from 'rxjs'
import { authorOf, scopeOf } from './crdt/authorship.js'
import { Replica } from './crdt/replica.js'
import { Checkpoint } from './feed/checkpoint.js'
import { Intake } from './feed/intake.js'
import { FORMAT_NAME, type Progress, Source, type SourceContext } from './feed/source.js'
import { checkParams, type DocReaderParams, plainFeed } from './params.js'

/** So many past problems are told to a new subscriber, who could not listen while the document loaded. */
const REMEMBERED_PROBLEMS = 100

/** What every kind of open document is made of: a replica, the feeds that fill it, and its checkpoint. */
export class Session<T> {
  readonly store: Store
  readonly secret: HexInput | undefined
  readonly scope: Scope
  /** Aborts when the document or its store closes. */
  readonly signal: AbortSignal
  readonly hold: string
  readonly replica: Replica<T>
  readonly intake: Intake
  readonly checkpoint: Checkpoint
  /** The feed that the document was opened by. It can be written if there is a signer. */
  readonly own: Source
  readonly problems: ReplaySubject<SkepError> = new ReplaySubject(REMEMBERED_PROBLEMS)
  readonly #config: LogConfig
  readonly #context: SourceContext
  /** How the actor ids of the sources' own changes end. */
  readonly #authors = new Set<string>()
  #restoring: Promise<void> | undefined

  constructor(params: DocReaderParams, writer?: { signer: Signer }) {
    checkParams(params)
    const { store, secret } = params
    const feed = plainFeed(params.feed)
    const name = scopeOf(feedTopic(feed), secret)
    const progress = new Map<string, Progress>()
    const skipped = (): void => this.checkpoint.markDue()
    this.scope = new Scope(params)
    this.store = store
    this.secret = secret
    this.replica = new Replica(writer && { address: feed.user, scope: name }, (problem) => this.problems.next(problem))
    const replica = this.replica as Replica<unknown>
    this.intake = new Intake(store, replica, skipped)
    this.#context = {
      store,
      scope: this.scope,
      replica,
      intake: this.intake,
      progress,
      skipped,
      isWriter: Boolean(writer),
    }
    const holdOf = (id: string): string => params.hold ?? `${writer ? 'doc' : 'doc-copy'}/${id}`
    // A writer that lacks a signer must be refused, not opened for reading.
    this.#config = { store, secret, feed, signer: writer && (writer.signer ?? {}) }
    this.own = new Source(this.#config, name, holdOf, this.#context)
    this.hold = this.own.log.hold
    this.checkpoint = new Checkpoint(store, replica, progress, `${this.own.id}/${writer ? 'writer' : 'reader'}`, secret)
    this.#relayProblems()
    this.signal = this.scope.link().signal
    onAbort(this.signal, () => {
      this.checkpoint.stop()
      this.replica.changed.complete()
      this.problems.complete()
    })
  }

  /** Another writer's feed of this document. */
  sourceOf(feed: FeedParams): Source {
    const { store, secret } = this
    const holdOf = (id: string): string => `${this.hold}/sources/${id}`
    const source = new Source({ store, secret, feed }, scopeOf(feedTopic(feed), secret), holdOf, this.#context)
    this.#authors.add(source.author)
    return source
  }

  /** The key that an actor's changes are credited to: none if it made them in another document. */
  readonly credit = (actor: string): string | undefined => {
    const { address = '', scope = this.own.scope } = authorOf(actor) ?? {}
    return (scope === this.own.scope || this.#authors.has(address.slice(2) + scope)) && address ? address : undefined
  }

  async restore(): Promise<void> {
    this.signal.throwIfAborted()
    this.#restoring ??= this.checkpoint.restore()
    await this.#restoring
  }

  /** Reads the feeds side by side, and resolves to whether the document changed. One that fails holds up no other. */
  async pull(sources: readonly Source[], options: ReadOptions, length?: number): Promise<boolean> {
    const before = this.#foreignSize()
    await this.restore()
    const life = this.scope.link(options.signal)
    const read = { ...readOptions(options), hold: undefined, local: options.local ?? false, signal: life.signal }
    const results = await Promise.allSettled(sources.map((source) => source.read(read, length)))
    life.abort(OVER)
    this.signal.throwIfAborted()
    await this.checkpoint.save()
    for (const result of results) if (result.status === 'rejected') throw result.reason
    return this.#foreignSize() > before
  }

  /** {@link pull} for a document that can do without: what is unavailable is reported, not thrown. */
  async tryPull(sources: readonly Source[], options: ReadOptions): Promise<void> {
    await this.pull(sources, options).catch((error) => {
      if (!isUnavailable(error)) throw error
      if (!options.local) this.problems.next(error)
    })
  }

  /** Pulls a feed whenever it grows, or else every `period`, through any outage of network or disk. */
  follow(source: Source, period: number | undefined): Subscription {
    const poll = (local: boolean): Observable<unknown> =>
      defer(() =>
        this.pull([source], { local }).catch((error) => {
          if (isSkepError(error, 'STORAGE_FULL', 'STORAGE_FAILED')) this.scope.report(error)
          else if (!isUnavailable(error)) throw error
        }),
      )
    const pulls =
      period === undefined
        ? observe((signal) => source.log.track((length, options) => this.pull([source], options, length), { signal }))
        : concat(poll(true), interval(period).pipe(exhaustMap(() => poll(false))))
    const following = pulls.subscribe({ error: (error) => isSkepError(error, 'CLOSED') || this.problems.next(error) })
    following.add(onAbort(this.signal, () => following.unsubscribe()))
    return following
  }

  /** Lets go of the document's own feed and of all that was read for it. The session may have ended. */
  async dropFeeds(): Promise<void> {
    await new Log({ ...this.#config, hold: this.hold }, { name: FORMAT_NAME, decode: (update) => update }).drop()
  }

  /** Runs the steps that open a document, and ends the session if they fail. */
  async open(steps: () => Promise<unknown>): Promise<void> {
    try {
      await steps()
    } catch (error) {
      this.scope.close()
      throw error
    }
  }

  /** A record that waits for its data is tried, and reported, again and again. The app hears of it once. */
  #relayProblems(): void {
    const told = new Set<string>()
    this.scope.problems.subscribe((problem) => {
      const { user, index } = problem.details
      const name = `${user}/${index}/${problem.code}`
      if (index !== undefined && told.has(name)) return
      told.add(name)
      this.problems.next(problem)
    })
  }

  #foreignSize(): number {
    return this.replica.size - this.replica.madeHere
  }
}

/** Shared, because every keystroke ends a pull, and a new error would capture a stack each time. */
const OVER = /* @__PURE__ */ new SkepError('CLOSED', 'The pull is over.')
