/** What a device does for a space or an account without being asked: it listens, admits, and hands on keys. */

import type { SkepError, WaitOptions } from '@skep/errors'
import { backoff, delay, linkedController, TaskQueue } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import { isOutage } from '@skep/store/internal'
import { Alarm } from '@skep/structure/internal'
import { follows } from './control/graph.js'
import type { Replica } from './control/replica.js'
import type { State } from './control/state.js'
import { Host } from './invites/host.js'
import { Timer } from './timer.js'

/** What a space needs beyond what an account does. */
export interface Duties {
  /** Does what only this device, or this person's devices, can do. */
  own(): Promise<void>
  /** Whether there is work that any of several devices could do. */
  hasShared(state: State): boolean
  shared(options: ReadOptions): Promise<void>
  /** Is asked when all is done. Unless it says so, the steward rests until it is woken. */
  isWanted(): Promise<boolean>
}

/** Shared work waits for a random part of this for each recipient, so that one device does it and not all. */
const PAUSE_PER_RECIPIENT = 100
const LONGEST_PAUSE = 30_000
/** How often to look for news where the remotes take no more watches. */
const POLL_INTERVAL = 10_000
const RETRIES = { longest: 5000 }

export class Steward {
  readonly host: Host
  readonly #replica: Replica
  readonly #duties: Duties
  readonly #turns = new TaskQueue()
  #alarm: Alarm | undefined
  #isWoken = false

  constructor(replica: Replica, duties: Duties) {
    this.#replica = replica
    this.#duties = duties
    this.host = new Host(replica)
  }

  /** Fetches the news, and does all that is due. */
  async sync({ signal, timeout }: WaitOptions): Promise<void> {
    const life = linkedController(signal, this.#replica.signal)
    const options = { signal: life.signal, timeout }
    try {
      await this.#replica.pull(options)
      await this.#tend(options, undefined, true)
    } finally {
      life.abort()
    }
  }

  /** Has it go on in the background, for as long as it is wanted. */
  wake(): void {
    this.#isWoken = true
    if (this.#alarm) this.#alarm.ring()
    else if (!this.#replica.signal.aborted) void this.#run()
  }

  /** Resolves once the work in hand has ended. */
  idle(): Promise<void> {
    return this.#turns.idle()
  }

  async #run(): Promise<void> {
    const replica = this.#replica
    const life = linkedController(replica.signal)
    const options = { signal: life.signal }
    const alarm = new Alarm(replica.self.store, options)
    this.#alarm = alarm
    /** The feeds and lobbies that have news. Without it, any may have. */
    let news: Set<string> | undefined
    let [failures, attempts, isSharedDue, isPolling] = [0, 0, false, false]
    const again = new Timer(life.signal, () => {
      news = undefined
      alarm.ring()
    })
    const pause = new Timer(life.signal, () => {
      isSharedDue = true
      alarm.ring()
    })
    const watches = new Alarm(replica.self.store, options)
    const listening = replica.states.subscribe(() => alarm.ring())
    listening.add(
      replica.self.store.forks.detected.subscribe((address) => {
        if (replica.log.hasSlot(address) || this.host.hasSlot(address)) alarm.ring()
      }),
    )
    // A watch that fails ends its alarm, so the watches have one of their own.
    const relay = async (): Promise<never> => {
      for (; ; alarm.ring()) await watches.wait()
    }
    relay().catch(() => {
      isPolling = true
      alarm.ring()
    })
    try {
      for (;;) {
        await alarm.wait()
        const [only, withShared] = [news, isSharedDue]
        ;[news, isSharedDue, this.#isWoken] = [new Set(), false, false]
        try {
          await this.#turn(options, only, withShared)
          failures = 0
          const isBusy = this.#hasShared() || this.host.open.length > 0 || (await this.#duties.isWanted())
          if (!isBusy && !this.#isWoken) return
          if (isPolling) again.setOnce(POLL_INTERVAL)
        } catch (error) {
          life.signal.throwIfAborted()
          if (failures++ === 0 && !isOutage(error)) replica.report(error as SkepError)
          again.setOnce(backoff(failures, RETRIES))
          // A chunk that arrives and cannot be stored would otherwise spin the loop.
          await delay(backoff(1), life.signal)
        }
        // Work that has to wait for a remote is tried less and less often.
        if (!this.#hasShared()) attempts = 0
        else if (!pause.isSet) pause.setOnce(this.#pause() + backoff(++attempts, RETRIES))
        for (const [key, address] of isPolling ? [] : [...replica.log.awaited(), ...this.host.awaited()])
          watches.watch(key, address, () => news?.add(key))
      }
    } catch {
      // It was closed.
    } finally {
      this.#alarm = undefined
      listening.unsubscribe()
      life.abort()
    }
  }

  /** What can be done from this store alone is done also when the remotes fail. */
  async #turn(options: ReadOptions, only: ReadonlySet<string> | undefined, withShared: boolean): Promise<void> {
    const replica = this.#replica
    await replica.pull({ ...options, local: true }, only)
    try {
      // An invite may have been cancelled, so nobody is admitted, and no shared work is done, on stale news.
      const isFull = withShared || this.host.open.some(({ key }) => only?.has(key))
      await replica.pull(options, isFull ? undefined : only)
    } catch (error) {
      if (isOutage(error)) await this.#tend({ ...options, local: true }, only, false)
      throw error
    }
    await this.#tend(options, only, withShared)
  }

  #tend(options: ReadOptions, only: ReadonlySet<string> | undefined, withShared: boolean): Promise<void> {
    const replica = this.#replica
    return this.#turns.run(async () => {
      options.signal?.throwIfAborted()
      await this.#duties.own()
      await replica.writeIf((state) => {
        const lacks = replica.keychain.lacking(state)
        return lacks.length > 0 ? { lacks } : undefined
      })
      await replica.writeIf((state) => (this.#isHidden(state) ? { root: replica.self.root?.signer } : undefined))
      await this.host.serve(options, only)
      if (!withShared) return
      await replica.writeIf((state) => (this.#owesKeys(state) ? {} : undefined))
      await this.#duties.shared(options)
    })
  }

  #hasShared(): boolean {
    const { state, isLive } = this.#replica
    return isLive && (this.#owesKeys(state) || this.#duties.hasShared(state))
  }

  /** Whether no key is safe, a recipient lacks one, or one is only in a feed that others read no more. Any operation mends all three. */
  #owesKeys(state: State): boolean {
    const replica = this.#replica
    if (state.safeEpochs.length === 0 || replica.keychain.owed(state).size > 0) return true
    return replica.headsOf(state).some(({ author }) => !state.heard.has(author))
  }

  /** Whether an operation of this device is one side of a fork, which not every relay keeps, and nothing leads to it. */
  #isHidden(state: State): boolean {
    const { log, self } = this.#replica
    return [...log.forked].some((id) => {
      const node = state.byId.get(id)
      const leads = state.nodes.filter((later) => node && follows(later, node) && !log.forked.has(later.id))
      return node?.author === self.device.address && leads.length === 0
    })
  }

  #pause(): number {
    const longest = Math.min(LONGEST_PAUSE, PAUSE_PER_RECIPIENT * this.#replica.state.recipients.size)
    return (0.25 + 0.75 * Math.random()) * longest
  }
}
