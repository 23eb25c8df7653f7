import { TaskQueue } from '@skep/internal/async'
import type { Store } from '@skep/store'

/** Beyond this many feeds, the one written longest ago merely checks with its remotes again. */
const MOST_REMEMBERED = 1024

const sessions = /* @__PURE__ */ new WeakMap<Store, Session>()

/** What all feed writers on one open store share. */
export class Session {
  readonly #turns = new Map<string, { queue: TaskQueue; waiting: number }>()
  readonly #written = new Set<string>()

  static of(store: Store): Session {
    const session = sessions.get(store) ?? new Session()
    sessions.set(store, session)
    return session
  }

  /** Runs the writes to one feed in the order of their calls, whichever writer object makes them. */
  async inTurn<T>(feed: string, task: () => Promise<T>): Promise<T> {
    const turns = this.#turns.get(feed) ?? { queue: new TaskQueue(), waiting: 0 }
    this.#turns.set(feed, turns)
    turns.waiting++
    try {
      return await turns.queue.run(task)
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
}
