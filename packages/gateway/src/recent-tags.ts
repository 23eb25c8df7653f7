import type { Store } from '@skep/store'

/** Every upload gets a tag, and few clients delete theirs, so only the tags of the latest uploads are kept. */
export class RecentTags {
  readonly #store: Store
  readonly #limit: number
  /** Oldest first. A tag that an upload is using is not among them, since deleting it would fail that upload. */
  readonly #finished: Set<number>

  private constructor(store: Store, limit: number, finished: number[]) {
    this.#store = store
    this.#limit = limit
    this.#finished = new Set(finished)
  }

  static async open(store: Store, limit: number): Promise<RecentTags> {
    const finished = (await store.tags.list()).filter(({ address }) => address !== undefined).map(({ uid }) => uid)
    return new RecentTags(store, limit, finished)
  }

  /** Spares a tag until it is given to {@link keep}. */
  spare(uid: number): void {
    this.#finished.delete(uid)
  }

  /** Makes a tag the latest, and deletes those for which there is no room. */
  async keep(uid: number): Promise<void> {
    this.#finished.delete(uid)
    this.#finished.add(uid)
    for (const oldest of this.#finished) {
      if (this.#finished.size <= this.#limit) return
      this.#finished.delete(oldest)
      await this.#store.tags.delete(oldest)
    }
  }
}
