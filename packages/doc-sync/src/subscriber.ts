import { checkInteger } from '@skep/errors/internal'
import { loadAutomerge } from './automerge.js'
import { DocReader, type FromJSON, type PullOptions } from './reader.js'
import type { DocReaderParams } from './session.js'

export interface DocSubscriberParams extends DocReaderParams {
  /** Asks for updates every so many milliseconds. By default feeds are watched instead. */
  pullInterval?: number
}

/** A {@link DocReader} that keeps itself up to date. `load` and `fromJSON` start it; `new` does not. */
export class DocSubscriber<T = Record<string, unknown>> extends DocReader<T> {
  readonly #interval: number | undefined
  #stop: (() => void) | undefined

  constructor(params: DocSubscriberParams) {
    super(params)
    this.#interval = checkPullInterval(params)
  }

  static override async load<T = Record<string, unknown>>(
    params: DocSubscriberParams & PullOptions,
  ): Promise<DocSubscriber<T>> {
    await loadAutomerge()
    const subscriber = new DocSubscriber<T>(params)
    await subscriber.session.open(() => subscriber.pull(params))
    subscriber.start()
    return subscriber
  }

  static override fromJSON<T = Record<string, unknown>>(params: FromJSON<DocSubscriberParams>): DocSubscriber<T> {
    const subscriber = new DocSubscriber<T>({ ...params, feed: params.metaFeed }).deserialize(params)
    subscriber.start()
    return subscriber
  }

  start(): void {
    this.session.signal.throwIfAborted()
    this.#stop ??= this.session.follow(this.session.log, this.#interval)
  }

  stop(): void {
    this.#stop?.()
    this.#stop = undefined
  }
}

export function checkPullInterval({ pullInterval }: DocSubscriberParams): number | undefined {
  return pullInterval === undefined
    ? undefined
    : checkInteger('pullInterval', pullInterval, { min: 1, max: 2 ** 31 - 1 })
}
