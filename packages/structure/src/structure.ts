import type { SkepError } from '@skep/errors'
import type { ReadOptions } from '@skep/store'
import type { Observable } from 'rxjs'
import type { FeedFork } from './format.js'

/** What a structure stands on: a `Log`, a `LogSet`, or another structure. */
export type Foundation = Pick<Structure, 'problems' | 'hold' | 'forks' | 'keepOffline' | 'drop'> & { close(): unknown }

/** The calls that all structures have in common. Extend it to give them to yours. */
export abstract class Structure {
  /** Emits for whatever was left out because of its writer, `details.user`: it is malformed, or nobody has its data. */
  readonly problems: Observable<SkepError>
  /** The hold that keeps what is written here, or kept offline. Export or publish it to copy the structure. */
  readonly hold: string
  readonly #foundation: Foundation

  constructor(foundation: Foundation) {
    this.#foundation = foundation
    this.problems = foundation.problems
    this.hold = foundation.hold
  }

  /** Where this store has seen different writes for one index, because a key wrote on two devices. */
  forks(options: ReadOptions = {}): Promise<FeedFork[]> {
    return this.#foundation.forks(options)
  }

  /**
   * Fetches all of it, and resolves once it can be read with no network. It is then kept current until `signal` aborts
   * or it is dropped or closed, also if an outage made this call reject. Call it again after a restart.
   */
  keepOffline(options: ReadOptions = {}): Promise<void> {
    return this.#foundation.keepOffline(options)
  }

  /** Lets go of it in this store. Copies elsewhere stay, and a later write continues from those if they can be had. */
  drop(): Promise<void> {
    return this.#foundation.drop()
  }

  /** Ends all following and keeping; later calls reject with `CLOSED`. What is stored stays. It can be called twice. */
  async close(): Promise<void> {
    await this.#foundation.close()
  }
}
