import { delay } from '@skep/internal/async'
import type { Link, Remote, Store } from '@skep/store'
import { aborted } from './persist.js'

/** How long a first attempt to connect may hold up reads. */
const GRACE = 3000

/**
 * Takes the place of a node while the first attempt to reach it is under way, so that a read which follows at once is
 * not answered as if offline. Such a read waits for the outcome, and then asks whatever the store is connected to.
 */
export class StandIn {
  readonly #link: Link
  readonly #reads = new Set<Promise<unknown>>()
  #release: () => void = () => {}
  #hasLeft = false
  #timer: ReturnType<typeof setTimeout> | undefined

  constructor(store: Store) {
    const outcome = new Promise<void>((resolve) => {
      this.#release = resolve
    })
    const getMany: Remote['getMany'] = async (addresses, { signal }) => {
      if (this.#hasLeft) return addresses.map(() => undefined)
      const read = outcome.then(() => store.getMany(addresses, { signal }))
      this.#reads.add(read)
      return read
    }
    const never = (_: unknown, { signal }: { signal?: AbortSignal }): Promise<never> => aborted(signal)
    this.#link = store.connect({ getMany, putMany: never, watch: never }, { push: 'none' })
  }

  /** Call when dialling begins: the time to load the code for that is no reason to give up on the node. */
  startClock(): void {
    if (!this.#hasLeft) this.#timer ??= setTimeout(() => this.leave(), GRACE)
  }

  async leave(): Promise<void> {
    this.#hasLeft = true
    clearTimeout(this.#timer)
    this.#release()
    // Closing the link fails the calls that it has under way, so their answers must reach the store first.
    if (this.#reads.size > 0) await Promise.allSettled(this.#reads).then(() => delay(0))
    this.#reads.clear()
    await this.#link.close().catch(() => {})
  }
}
