import { isSkepError, type SkepError } from '@skep/errors'
import type { HexInput } from '@skep/hex'
import { onAbort } from '@skep/internal/async'
import { isUnavailable, observe, type ReadOptions, type Store } from '@skep/store'
import { type FeedParams, feedTopic, Log, Scope } from '@skep/structure'
import { locatorOf } from '@skep/structure/internal'
import { concat, defer, exhaustMap, interval, type Observable, ReplaySubject, type Subscription } from 'rxjs'
import { scopeOf } from './crdt/authorship.js'
import { Replica } from './crdt/replica.js'
import { Checkpoint } from './feed/checkpoint.js'
import { Intake } from './feed/intake.js'
import { FORMAT_NAME, OVER, type Progress, Source, type SourceContext } from './feed/source.js'
import type { DocReaderParams, OrInSpace } from './params.js'
import { type Place, placeOf } from './place.js'

/** So many past problems are told to a new subscriber, who could not listen while the document loaded. */
const REMEMBERED_PROBLEMS = 100

/** What every kind of open document is made of: a replica, the means to fill it from feeds, and its checkpoint. */
export class Session<T> {
  readonly place: Place
  readonly store: Store
  readonly scope: Scope
  /** Aborts when the document, its space or its store closes. */
  readonly signal: AbortSignal
  readonly replica: Replica<T>
  readonly intake: Intake
  readonly checkpoint: Checkpoint
  /** How far each feed has been read into the replica, by its id. */
  readonly progress: Map<string, Progress> = new Map()
  readonly problems: ReplaySubject<SkepError> = new ReplaySubject(REMEMBERED_PROBLEMS)
  /** The place's feed. It can be written if there is a signer. */
  own: Source
  /** The part of the secret that never changes. */
  readonly locator: HexInput | undefined
  readonly #context: SourceContext
  #restoring: Promise<void> | undefined

  constructor(params: OrInSpace<DocReaderParams>, { isWriter = false }: { isWriter?: boolean } = {}) {
    const place = placeOf(params, isWriter)
    const { store, secret, space } = place
    const { progress } = this
    const skipped = (): void => this.checkpoint.markDue()
    this.place = place
    this.store = store
    this.scope = new Scope({ ...params, store })
    this.locator = secret === undefined ? undefined : locatorOf(secret)
    this.replica = this.newReplica()
    const replica = this.replica as Replica<unknown>
    this.intake = new Intake(store, replica, skipped)
    this.#context = { store, scope: this.scope, replica, intake: this.intake, progress, skipped, isWriter }
    this.own = this.ownSource()
    this.checkpoint = new Checkpoint(store, replica, progress, place.checkpoint, this.locator)
    this.#relayProblems()
    this.signal = this.scope.link(space?.signal).signal
    onAbort(this.signal, () => {
      this.scope.close()
      this.checkpoint.stop()
      this.replica.changed.complete()
      this.problems.complete()
    })
  }

  /** What parcels and snapshots are encrypted with. Read it while a record is built. */
  get blobSecret(): HexInput | undefined {
    return this.place.space?.keyring.current ?? this.locator
  }

  /** An empty replica that writes as the place's key. */
  newReplica(): Replica<T> {
    const { signer, feed } = this.place
    return new Replica(signer && { address: feed.user, scope: this.#scopeOf(feed) }, (one) => this.problems.next(one))
  }

  ownSource(): Source {
    const { store, secret, feed, signer, holdOf } = this.place
    return new Source({ store, secret, feed, signer }, this.#scopeOf(feed), (one) => holdOf(one, true), this.#context)
  }

  /** @param into - Has it fill another replica than the document's. */
  sourceOf(feed: FeedParams, into?: Partial<SourceContext>): Source {
    const { store, secret, holdOf } = this.place
    const context = into ? { ...this.#context, ...into } : this.#context
    return new Source({ store, secret, feed }, this.#scopeOf(feed), (one) => holdOf(one, false), context)
  }

  async restore(): Promise<void> {
    this.signal.throwIfAborted()
    this.#restoring ??= this.checkpoint.restore()
    await this.#restoring
  }

  /** Reads the feeds side by side, and resolves to whether the document changed. One that fails holds up no other. */
  async pull(sources: readonly Source[], options: ReadOptions, length?: number): Promise<boolean> {
    const before = this.replica.takenIn
    await this.restore()
    const life = this.scope.link(options.signal)
    // A document that this store has some of is known.
    const sure = options.sure && this.replica.size === 0
    const { local = false, timeout, impatient } = options
    const read = { local, timeout, impatient, sure, signal: life.signal }
    const results = await Promise.allSettled(sources.map((source) => source.read(read, length)))
    life.abort(OVER)
    this.signal.throwIfAborted()
    await this.checkpoint.save()
    for (const result of results) if (result.status === 'rejected') throw result.reason
    return this.replica.takenIn > before
  }

  /** For a read that the document can do without: what is unavailable is reported, not thrown. */
  async tolerate(reading: Promise<unknown>, options: ReadOptions): Promise<void> {
    await reading.catch((error) => {
      if (!isOutOfReach(error) || (options.sure && this.replica.size === 0)) throw error
      if (!options.local) this.problems.next(error)
    })
  }

  /** Pulls a feed whenever it grows, or else every `period`, through any outage of network or disk. */
  follow(source: Source, period: number | undefined): Subscription {
    const poll = (local: boolean): Observable<unknown> =>
      defer(() =>
        this.pull([source], { local }).catch((error) => {
          if (isSkepError(error, 'STORAGE_FULL', 'STORAGE_FAILED')) this.scope.report(error)
          else if (!isOutOfReach(error)) throw error
        }),
      )
    return this.run(
      period === undefined
        ? observe((signal) => source.log.track((length, options) => this.pull([source], options, length), { signal }))
        : concat(poll(true), interval(period).pipe(exhaustMap(() => poll(false)))),
    )
  }

  /** Subscribes until the document closes, and reports a failure. */
  run(work: Observable<unknown>): Subscription {
    const running = work.subscribe({ error: (error) => isSkepError(error, 'CLOSED') || this.problems.next(error) })
    running.add(onAbort(this.signal, () => running.unsubscribe()))
    return running
  }

  /** Lets go of the checkpoint, of the document's own feed and of all that was read for it. The session may have ended. */
  async drop(): Promise<void> {
    const { store, secret, feed, signer, space, hold } = this.place
    await this.checkpoint.drop()
    const config = { store, secret, feed, signer, hold: this.own.log.hold }
    await new Log(config, { name: FORMAT_NAME, decode: (update) => update }).drop()
    if (space) await store.holds.drop(hold)
  }

  /** Ends the session if `work`, which is a part of making a document, throws. */
  checking<R>(work: () => R): R {
    try {
      return work()
    } catch (error) {
      this.scope.close()
      throw error
    }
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

  #scopeOf(feed: FeedParams): string {
    return scopeOf(feedTopic(feed), this.locator)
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
}

/** In a space, content can arrive before its key. */
export function isOutOfReach(error: unknown): boolean {
  return isUnavailable(error) || isSkepError(error, 'KEY_MISSING')
}
