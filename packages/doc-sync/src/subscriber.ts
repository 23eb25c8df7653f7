import { loadAutomerge } from './crdt/automerge.js'
import {
  checkPullInterval,
  type DocSubscriberParams,
  type FromJSON,
  type OrInSpace,
  type PullOptions,
  paramsOf,
} from './params.js'
import { DocReader } from './reader.js'

/**
 * A {@link DocReader} that keeps itself up to date. The static methods start it; `new` does not.
 *
 * @example
 * ```ts
 * const doc = await DocSubscriber.open({ store, feed: { user, name: 'notes' } })
 * doc.subscribe((value) => render(value))
 * ```
 */
export class DocSubscriber<T = Record<string, unknown>> extends DocReader<T> {
  #interval: number | undefined

  /** An empty document, until it is pulled or started. */
  constructor(params: OrInSpace<DocSubscriberParams>) {
    super(params)
    this.session.checking(() => {
      this.#interval = checkPullInterval(params)
    })
  }

  /** Opens the document, pulls it, and starts to follow it. */
  static override open<T = Record<string, unknown>>(
    params: OrInSpace<DocSubscriberParams> & PullOptions,
  ): Promise<DocSubscriber<T>> {
    return DocSubscriber.load(params)
  }

  /** The same as {@link open}, under the name that Erebos has for it. */
  static override async load<T = Record<string, unknown>>(
    params: OrInSpace<DocSubscriberParams> & PullOptions,
  ): Promise<DocSubscriber<T>> {
    await loadAutomerge()
    const subscriber = new DocSubscriber<T>(params)
    await subscriber.session.open(() => subscriber.feeds.read(params))
    subscriber.start()
    return subscriber
  }

  /** Takes what `toJSON` gave, checks its signatures, and starts to follow the document. */
  static override fromJSON<T = Record<string, unknown>>(params: FromJSON<DocSubscriberParams>): DocSubscriber<T> {
    const subscriber = new DocSubscriber<T>(paramsOf(params)).deserialize(params)
    subscriber.start()
    return subscriber
  }

  /** Pulls by itself from now on. */
  start(): void {
    this.feeds.start(this.#interval)
  }

  /** Stops pulling by itself. `pull` still works. */
  stop(): void {
    this.feeds.stop()
  }
}
