import type { SkepError, WaitOptions } from '@skep/errors'
import { onAbort, withDeadline } from '@skep/internal/async'
import { ALL_CHUNKS, holdStream, type Peer } from '@skep/sync'
import { BehaviorSubject } from 'rxjs'
import { persist } from './persist.js'

/** Keeps copying what an app has asked to pull, for as long as one session lasts. */
export class Pulls {
  readonly #peer: Peer
  /** The streams whose history is not in, each with why if it has failed. */
  readonly #behind: BehaviorSubject<Map<string, SkepError | undefined>>

  constructor(peer: Peer, pull: 'none' | 'all' | readonly string[], onChange: () => void) {
    const streams = pull === 'none' ? [] : pull === 'all' ? [ALL_CHUNKS] : pull.map(holdStream)
    const behind = new Map<string, SkepError | undefined>(streams.map((stream) => [stream, undefined]))
    const session = new AbortController()
    const { signal } = session
    this.#peer = peer
    this.#behind = new BehaviorSubject(behind)
    void peer.closed.then((reason) => session.abort(reason))
    const note = (change: () => void): void => {
      change()
      this.#behind.next(behind)
      onChange()
    }
    for (const stream of behind.keys()) {
      const onCaughtUp = (): void => note(() => behind.delete(stream))
      const follow = (): Promise<void> => peer.pull(stream, { live: true, signal, onCaughtUp })
      void persist(signal, follow, (error) => note(() => behind.set(stream, error)))
    }
  }

  get error(): SkepError | undefined {
    return [...this.#behind.value.values()].find(Boolean)
  }

  /** Rejects when the session ends, or the node refuses for good. */
  caughtUp(options: WaitOptions): Promise<void> {
    const limits = { ...options, movedAt: () => this.#peer.movedAt() }
    return withDeadline('the node to send what is pulled', limits, (signal) => {
      let stop = (): void => {}
      return new Promise<void>((resolve, reject) => {
        const subscription = this.#behind.subscribe(({ size }) => {
          if (size === 0) resolve()
          else if (this.error?.details.permanent) reject(this.error)
        })
        stop = () => subscription.unsubscribe()
        onAbort(signal, reject)
        void this.#peer.closed.then(reject)
      }).finally(() => stop())
    })
  }
}
