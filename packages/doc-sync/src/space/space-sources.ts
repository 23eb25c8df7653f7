import { isSkepError, SkepError } from '@skep/errors'
import { backoff, TaskQueue } from '@skep/internal/async'
import { observe, type ReadOptions } from '@skep/store'
import type { FeedParams, SpaceAccess, Writer } from '@skep/structure'
import { readOptions } from '@skep/structure/internal'
import { defer, fromEvent, NEVER, type Observable, retry, switchMap, takeUntil, tap, timer } from 'rxjs'
import { authorOf } from '../crdt/authorship.js'
import type { DocChange } from '../crdt/history.js'
import type { Source } from '../feed/source.js'
import { isOutOfReach, type Session } from '../session.js'
import { Sources, sourcesOf } from '../sources.js'
import { markLate } from './late-changes.js'
import { hasStrays, rebuild } from './rebuild.js'

/**
 * The feeds of a document in a space: one for each key that writes there, and of a key that was removed as much as its
 * cut keeps. The document is the merge of those, so a change that none of them leads to any more is taken out again.
 */
export class SpaceSources<T> extends Sources<T> {
  readonly #space: SpaceAccess
  readonly #settling = new TaskQueue()
  /** The writers as they were last listed, by key. */
  #writers = new Map<string, Writer>()
  #isWritable = false

  constructor(session: Session<T>, space: SpaceAccess) {
    super(session)
    this.#space = space
    if (session.place.signer) session.run(space.writable.pipe(tap((isWritable) => this.#setWritable(isWritable))))
  }

  override get isWritable(): boolean {
    return this.#isWritable
  }

  override credit(actor: string): string | undefined {
    const address = super.credit(actor)
    // An actor of format 1 names no document, and no space has ever had one of its own.
    if (address === undefined || authorOf(actor)?.scope === undefined) return undefined
    // This device's key is listed only with its first write.
    return this.#space.memberOf(address) ?? (address === this.session.own.log.user ? this.#space.member : undefined)
  }

  override annotate(history: DocChange[]): DocChange[] {
    const cuts = new Map<string, string[]>()
    for (const source of this.#ended()) cuts.set(source.log.user, source.heads)
    const isLive = (user: string): boolean => !cuts.has(user) && this.#counts(user)
    return markLate(history, this.session.replica.engine.backend, (actor) => {
      const user = authorOf(actor)?.address
      return user === undefined || isLive(user) ? undefined : (cuts.get(user) ?? [])
    })
  }

  override add(): never {
    throw spaceDecides()
  }

  override remove(): never {
    throw spaceDecides()
  }

  /** The feeds that are known here are read while the space looks for more. */
  override async pull(given: ReadOptions): Promise<boolean> {
    const { session } = this
    const [options, before] = [readOptions(given), session.replica.takenIn]
    await session.restore()
    this.#regroup(await this.#space.writers.list({ signal: options.signal, local: true }))
    const known = new Set(sourcesOf(this.members.values()))
    const pullNew = async (): Promise<void> => {
      this.#regroup(await this.#space.writers.list({ ...options, sure: options.sure && session.replica.size === 0 }))
      await session.pull(
        sourcesOf(this.members.values()).filter((source) => !known.has(source)),
        options,
      )
    }
    const results = await Promise.allSettled([session.pull([...known], options), options.local || pullNew()])
    results.push(...(await Promise.allSettled([this.#settle(options)])))
    for (const result of results) if (result.status === 'rejected') throw result.reason
    return session.replica.takenIn > before
  }

  override pullOthers(options: ReadOptions): Promise<boolean> {
    return this.pull(options)
  }

  override async read(options: ReadOptions): Promise<void> {
    await this.pull(options).catch((error) => {
      if (this.session.replica.size === 0 || !isPassing(error)) throw error
      this.session.problems.next(error)
    })
  }

  override async load(options: ReadOptions, hasInitial: boolean): Promise<boolean> {
    const { session } = this
    if (hasInitial) await this.pull({ signal: options.signal, local: true }).catch(unlessPassing)
    if (!hasInitial) await this.read(options)
    else if (session.replica.size === 0) await this.lookForOthers(options)
    return hasInitial && session.own.position === 0
  }

  override async keepOffline(options: ReadOptions): Promise<void> {
    const stopped = options.signal ? fromEvent(options.signal, 'abort') : NEVER
    this.session.run(this.#changes().pipe(takeUntil(stopped)))
    this.#regroup(await this.#space.writers.list(readOptions(options)))
    await super.keepOffline(options)
  }

  override start(period: number | undefined): boolean {
    if (!super.start(period)) return false
    const settle = defer(() => this.#settle({})).pipe(
      retry({ delay: (error, failures) => timer(unlessPassing(error) ?? backoff(failures)) }),
    )
    this.running?.subscription.add(this.session.run(this.#changes().pipe(switchMap(() => settle))))
    return true
  }

  #changes(): Observable<unknown> {
    return observe((signal) => this.#space.writers.follow({ signal })).pipe(tap((list) => this.#regroup(list)))
  }

  #regroup(list: readonly Writer[]): void {
    const { session } = this
    const former = this.#writers
    this.#writers = new Map(list.map((writer) => [writer.user, writer]))
    for (const { source } of this.members.values()) {
      const { user } = source.log
      if (!this.#writers.has(user)) this.exclude(source.id)
      else if (this.#writers.get(user)?.revision !== former.get(user)?.revision) source.interrupt()
    }
    for (const { user } of list.filter(({ user }) => !former.has(user))) {
      const feed: FeedParams = { ...session.place.feed, user }
      this.include(feed, user === session.own.log.user ? session.own : session.sourceOf(feed))
    }
  }

  #counts(user: string): boolean {
    return this.#writers.has(user) || (this.#isWritable && user === this.session.own.log.user)
  }

  /** The feeds of the keys that may write no more. */
  #ended(): Source[] {
    return sourcesOf(this.members.values()).filter(({ log }) => this.#writers.get(log.user)?.revision !== undefined)
  }

  /** If any cut has changed since the replica was last compared with the feeds, compares them again. */
  #settle(options: ReadOptions): Promise<void> {
    const { session } = this
    const { progress, checkpoint } = session
    const cutsNow = (): string =>
      String(Array.from(this.#ended(), ({ log }) => `${log.user} ${this.#writers.get(log.user)?.revision}`).sort())
    const voided = (): string[] =>
      [...progress].flatMap(([id, { position }]) => (position > 0 && !this.#counts(`0x${id.slice(0, 40)}`) ? id : []))
    const counting = (): Source[] => [
      ...sourcesOf(this.others),
      ...(this.#counts(session.own.log.user) ? [session.own] : []),
    ]
    return this.#settling.run(async () => {
      await session.restore()
      for (let cuts = cutsNow(); cuts !== checkpoint.cuts || voided().length > 0; cuts = cutsNow()) {
        await session.pull(this.#ended(), options)
        const isCurrent = (): boolean => cuts === cutsNow()
        if (hasStrays(session, counting())) await rebuild(session, counting, isCurrent, options)
        if (!isCurrent()) continue
        for (const id of voided()) progress.delete(id)
        checkpoint.cuts = cuts
        checkpoint.markDue()
        await checkpoint.save()
      }
    }, options)
  }

  /** A key that has lost its right can never save its edits, and a person who gets the right back has a new key. */
  #setWritable(isWritable: boolean): void {
    const { session } = this
    const { replica, place, own } = session
    const isNewKey = place.feed.user !== own.log.user
    const lost = isNewKey || !isWritable ? replica.unsaved.size : 0
    this.#isWritable = isWritable
    if (isNewKey) {
      session.own = session.ownSource()
      if (this.exclude(session.own.id)) this.include(place.feed, session.own)
    }
    if (!isNewKey && lost === 0) return
    const fresh = session.newReplica()
    if (replica.size > lost) fresh.applySnapshot(replica.savedSnapshot(), { trusted: true })
    replica.become(fresh)
    if (lost > 0) {
      const problem = `This device may no longer write, so its unsaved edits (${lost}) were taken out of the document.`
      session.problems.next(new SkepError('NOT_AUTHORIZED', problem, { details: { user: own.log.user } }))
    }
  }
}

/** Whether a read may succeed later. */
function isPassing(error: unknown): boolean {
  return isOutOfReach(error) || isSkepError(error, 'STORAGE_FULL', 'STORAGE_FAILED')
}

function unlessPassing(error: unknown): undefined {
  if (!isPassing(error)) throw error
}

function spaceDecides(): SkepError {
  return new SkepError('INVALID_ARGUMENT', "The sources of a document in a space are the space's writers.", {
    fix: 'Invite or remove the person there.',
  })
}
