import { observe, type ReadOptions, untilAvailable } from '@skep/store'
import type { MapUpdate, Snapshot } from '@skep/tree/signed'
import { filter, type Observable, Subscription } from 'rxjs'
import type { Channel } from './channel.js'
import type { Roster } from './roster.js'
import { loadSnapshot, View } from './view.js'

/** Follows a channel's roster and each of its writers on its own, so that none holds up another. It ends with `signal`. */
export class Watcher {
  readonly #channel: Channel
  readonly #writers: readonly string[] | undefined
  readonly #options: ReadOptions
  readonly #snapshots: Map<string, Snapshot>
  readonly #followers = new Map<string, { until: number; subscription: Subscription }>()
  readonly #subscriptions = new Subscription()
  #roster: Roster
  /** The owner's map as it was last followed. A full disk, or a small cache, may not have kept it. */
  #followed: Snapshot | undefined
  #isRosterStale = true
  #isDirty = true
  #failure: { error: unknown } | undefined
  #wake = (): void => {}

  /** @param writers - Those of a channel without an owner, in place of the registered ones. */
  constructor(start: View, writers: readonly string[] | undefined, options: ReadOptions) {
    const { channel } = start
    this.#channel = channel
    this.#writers = writers
    this.#options = options
    this.#snapshots = new Map(start.snapshots)
    this.#roster = start.roster
    // Waiting for a change has no other end.
    this.#subscriptions.add(() => options.signal?.removeEventListener('abort', abort))
    const abort = (): void => this.#fail(options.signal?.reason)
    options.signal?.addEventListener('abort', abort)
    const markStale = (): void => {
      this.#isRosterStale = true
    }
    this.#listen(channel.registry.changed.pipe(filter((tag) => tag === channel.tag)), markStale)
    if (channel.owner === null) return
    const map = channel.rosterMap(channel.owner)
    async function* updates(signal: AbortSignal): AsyncGenerator<MapUpdate | undefined> {
      const from = await map.version({ local: true })
      // Whatever arrived before that was read counts as an update too.
      yield
      yield* map.follow({ ...options, from, signal })
    }
    this.#listen(observe(updates), (update) => {
      this.#followed = update?.snapshot
      markStale()
    })
  }

  /** Resolves once {@link view} may differ from the last. */
  async changed(): Promise<void> {
    if (!this.#isDirty) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve
      })
    }
    this.#isDirty = false
    this.#options.signal?.throwIfAborted()
    if (this.#failure) throw this.#failure.error
  }

  async view(): Promise<View> {
    if (this.#isRosterStale) {
      this.#isRosterStale = false
      this.#roster = await this.#readRoster().catch((error) => {
        this.#isRosterStale = true
        throw error
      })
      this.#followMembers()
    }
    return new View(this.#channel, this.#roster, new Map(this.#snapshots))
  }

  close(): void {
    this.#subscriptions.unsubscribe()
  }

  /** As far as it has been followed, without asking the remotes whether there is more. */
  async #readRoster(): Promise<Roster> {
    const channel = this.#channel
    const version = channel.owner === null ? 0 : await channel.rosterMap(channel.owner).version({ local: true })
    const snapshot = this.#followed
    if (snapshot && snapshot.version >= version) return channel.roster({ ...this.#options, snapshot }, this.#writers)
    // A version that was read elsewhere is ahead of what this store has heard.
    if (version === 0 && channel.owner !== null) return this.#roster
    return channel.roster({ ...this.#options, version }, this.#writers)
  }

  #followMembers(): void {
    const { members } = this.#roster
    for (const [writer, { until, subscription }] of this.#followers) {
      if (members.get(writer) === until) continue
      subscription.unsubscribe()
      this.#followers.delete(writer)
    }
    for (const writer of this.#snapshots.keys()) if (!members.has(writer)) this.#snapshots.delete(writer)
    for (const [writer, until] of members) {
      if (this.#followers.has(writer)) continue
      const versions = observe((signal) => this.#versions(writer, until, { ...this.#options, signal }))
      const subscription = this.#listen(versions, (snapshot) => this.#snapshots.set(writer, snapshot))
      this.#followers.set(writer, { until, subscription })
    }
  }

  async *#versions(writer: string, until: number, options: ReadOptions): AsyncGenerator<Snapshot> {
    const channel = this.#channel
    let snapshot = this.#snapshots.get(writer)
    if (snapshot === undefined || snapshot.version > until) {
      const load = (): Promise<Snapshot | undefined> => loadSnapshot(channel, writer, until, options)
      snapshot = await untilAvailable(channel.context.store, load, options.signal)
      if (snapshot !== undefined) yield snapshot
    }
    if (snapshot?.version === until) return
    for await (const update of channel.entriesOf(writer).follow({ ...options, from: snapshot?.version })) {
      if (update.snapshot.version <= until) yield update.snapshot
      if (update.snapshot.version >= until) return
    }
  }

  #listen<T>(source: Observable<T>, take: (value: T) => void): Subscription {
    const subscription = source.subscribe({
      next: (value) => {
        take(value)
        this.#stir()
      },
      error: (error) => this.#fail(error),
    })
    this.#subscriptions.add(subscription)
    return subscription
  }

  #fail(error: unknown): void {
    this.#failure ??= { error }
    this.#stir()
  }

  #stir(): void {
    this.#isDirty = true
    this.#wake()
  }
}
