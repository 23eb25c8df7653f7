import { linkedController } from '@skep/internal/async'
import { isUnavailable, type ReadOptions } from '@skep/store'
import { isDistant } from '@skep/store/internal'
import type { FeedParams } from '@skep/structure'
import { briefly } from '@skep/structure/internal'
import { Subscription } from 'rxjs'
import { authorOf } from './crdt/authorship.js'
import type { DocChange } from './crdt/history.js'
import type { Source } from './feed/source.js'
import type { Session } from './session.js'

/** One feed of a document. */
export interface Member {
  feed: FeedParams
  source: Source
  following?: Subscription
  /** Aborts when it is removed. */
  life: AbortController
}

/** The feeds that make up a document: its own, and those that the app names. */
export class Sources<T> {
  protected readonly session: Session<T>
  /** By the feed's id. */
  protected readonly members: Map<string, Member> = new Map()
  /** Set while it follows the feeds. */
  protected running: { subscription: Subscription; period: number | undefined } | undefined
  /** How the actor ids end that are made in one of the feeds, now or earlier. */
  readonly #authors = new Set<string>()
  /** Set once it is kept offline, for the feeds that are added later. */
  #keeping: ReadOptions | undefined

  constructor(session: Session<T>) {
    this.session = session
    if (session.place.space === undefined) this.include(session.place.feed, session.own)
  }

  /** All but the document's own. */
  get others(): Member[] {
    return [...this.members.values()].filter(({ source }) => source.id !== this.session.own.id)
  }

  /** Whether this device's edits would count. */
  get isWritable(): boolean {
    return true
  }

  /** Who an actor's changes are credited to: nobody if it made them in another document. */
  credit(actor: string): string | undefined {
    const { own } = this.session
    const { address, scope = own.scope } = authorOf(actor) ?? {}
    return address && (scope === own.scope || this.#authors.has(address.slice(2) + scope)) ? address : undefined
  }

  /** Adds to a history what only the feeds can tell. */
  annotate(history: DocChange[]): DocChange[] {
    return history
  }

  add(feed: FeedParams): boolean {
    return this.include(feed, this.session.sourceOf(feed))
  }

  remove(feed: FeedParams): boolean {
    const { id } = this.session.sourceOf(feed)
    if (id === this.session.own.id || !this.exclude(id)) return false
    // The next opening will not read its records. If this fails, closing tries again and tells.
    this.session.checkpoint.flush().catch(() => {})
    return true
  }

  /** What a document's `pull` reads. */
  pull(options: ReadOptions): Promise<boolean> {
    return this.session.pull([this.session.own], options)
  }

  /** What opening a reader reads. */
  async read(options: ReadOptions): Promise<void> {
    await this.pull(options)
  }

  pullOthers(options: ReadOptions): Promise<boolean> {
    return this.session.pull(sourcesOf(this.others), options)
  }

  /**
   * What opening a writer reads. With an initial document, one that is here opens without the network.
   * @returns Whether the initial document is to be added.
   */
  async load(options: ReadOptions, hasInitial: boolean): Promise<boolean> {
    const { session } = this
    const { own, replica } = session
    const here = { signal: options.signal, local: true }
    if (hasInitial || options.sure) await session.tolerate(session.pull(sourcesOf(this.members.values()), here), here)
    // A feed that was dropped here may have a length and none of its records.
    const isStarted = (): boolean => own.position > 0 && replica.size > 0
    if (hasInitial && isStarted()) return false
    const pullOwn = async (): Promise<void> => {
      await this.pull(options).catch((error) => {
        if (!isStarted() || !isUnavailable(error)) throw error
        session.problems.next(error)
      })
    }
    const pullOthers = async (): Promise<void> => {
      if (!hasInitial) await session.tolerate(this.pullOthers(options), options)
      else if (replica.size === 0) await this.lookForOthers(options)
    }
    await Promise.all([pullOwn(), this.others.length > 0 && pullOthers()])
    return hasInitial && !isStarted()
  }

  async keepOffline(options: ReadOptions): Promise<void> {
    this.#keeping = options
    await Promise.all(Array.from(this.members.values(), (member) => keep(member, options)))
  }

  /** Pulls each feed whenever it grows, or else every `period`. False if it does so already. */
  start(period: number | undefined): boolean {
    this.session.signal.throwIfAborted()
    if (this.running) return false
    this.running = { subscription: new Subscription(), period }
    for (const member of this.members.values()) this.#follow(member)
    return true
  }

  stop(): void {
    this.running?.subscription.unsubscribe()
    this.running = undefined
  }

  /** Before a document is started: waits for what others have written, but not for a remote that has fallen silent. */
  protected async lookForOthers(options: ReadOptions): Promise<void> {
    const { sure, local } = options
    // A node can tell slow from silent. For any other remote there is only the clock.
    if (sure || local || isDistant(this.session.store))
      await this.session.tolerate(this.pullOthers({ ...options, impatient: !sure }), options)
    else await briefly(options, (options) => this.pullOthers(options))
  }

  protected include(feed: FeedParams, source: Source): boolean {
    if (this.members.has(source.id)) return false
    const member: Member = { feed, source, life: new AbortController() }
    this.members.set(source.id, member)
    this.#authors.add(source.author)
    this.#follow(member)
    if (this.#keeping) {
      keep(member, this.#keeping).catch((error) => {
        if (isUnavailable(error)) this.session.problems.next(error)
      })
    }
    return true
  }

  protected exclude(id: string): boolean {
    const member = this.members.get(id)
    member?.following?.unsubscribe()
    member?.life.abort()
    member?.source.interrupt({ ends: true })
    return this.members.delete(id)
  }

  #follow(member: Member): void {
    if (this.running === undefined) return
    member.following = this.session.follow(member.source, this.running.period)
    this.running.subscription.add(member.following)
  }
}

export function sourcesOf(members: Iterable<Member>): Source[] {
  return Array.from(members, ({ source }) => source)
}

function keep({ source, life }: Member, options: ReadOptions): Promise<void> {
  return source.log.keepOffline({ ...options, signal: linkedController(options.signal, life.signal).signal })
}
