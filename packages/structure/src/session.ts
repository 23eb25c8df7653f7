import { singleOwnerAddress } from '@skep/chunk'
import type { WaitOptions } from '@skep/errors'
import { TaskQueue } from '@skep/internal/async'
import type { Store } from '@skep/store'
import type { FeedIdentity } from './identity.js'
import { Rulings } from './rulings.js'

/** Beyond this many feeds, the one used longest ago merely looks things up again. */
const MOST_REMEMBERED = 1024

const sessions = /* @__PURE__ */ new WeakMap<Store, Session>()

/** What all readers and writers on one open store share. */
export class Session {
  /** For each key that writes here, whether it is known to write on another device too. */
  readonly isShared: Map<string, boolean> = new Map()
  readonly #store: Store
  readonly #turns = new Map<string, { queue: TaskQueue; waiting: number }>()
  readonly #written = new Set<string>()
  readonly #rulings = new Map<string, Rulings>()
  /** By the addresses at which news would change them. */
  readonly #listening = new Map<string, Rulings>()

  static of(store: Store): Session {
    const session = sessions.get(store) ?? new Session(store)
    sessions.set(store, session)
    return session
  }

  private constructor(store: Store) {
    this.#store = store
    for (const news of [store.additions, store.forks.detected])
      news.subscribe((address) => this.#listening.get(address)?.forget())
    store.forks.detected.subscribe((address) => this.#noteFork(address).catch(() => {}))
  }

  /** Runs the writes to one feed in the order of their calls, whichever writer object makes them. */
  async inTurn<T>(feed: string, task: () => Promise<T>, wait?: WaitOptions): Promise<T> {
    const turns = this.#turns.get(feed) ?? { queue: new TaskQueue(), waiting: 0 }
    this.#turns.set(feed, turns)
    turns.waiting++
    try {
      return await turns.queue.run(task, wait)
    } finally {
      if (--turns.waiting === 0) this.#turns.delete(feed)
    }
  }

  /** Whether the feed has been written since the store was opened, so that its head is known here. */
  hasWritten(feed: string): boolean {
    return this.#written.has(feed)
  }

  setWritten(feed: string, written: boolean): void {
    this.#written.delete(feed)
    if (written) this.#written.add(feed)
    if (this.#written.size > MOST_REMEMBERED) this.#written.delete(this.#written.values().next().value as string)
  }

  /** Ask for each use: one that has been let go hears no news. */
  rulingsOf(feed: FeedIdentity): Rulings {
    const rulings = this.#rulings.get(feed.path) ?? new Rulings(this.#store, feed, this.#listening)
    this.#rulings.delete(feed.path)
    this.#rulings.set(feed.path, rulings)
    if (this.#rulings.size > MOST_REMEMBERED) {
      const [path, oldest] = this.#rulings.entries().next().value as [string, Rulings]
      this.#rulings.delete(path)
      oldest.forget()
    }
    return rulings
  }

  async #noteFork(address: string): Promise<void> {
    const id = (await this.#store.get(address, { local: true }))?.data.subarray(0, 32)
    for (const user of this.isShared.keys())
      if (id !== undefined && singleOwnerAddress(id, user) === address) this.isShared.set(user, true)
  }
}
