import { SkepError } from '@skep/errors'
import type { ReadOptions } from '@skep/store'
import { readOptions, type Scope } from './scope.js'

/** The calls of `keepOffline` that are still at work, by the name of what they keep. */
export class Keeping {
  readonly #calls = new Map<AbortController, { name: string; isFetched: boolean }>()

  /**
   * Runs `keep`, which resolves when all is here, and goes on until its signal aborts. It takes over from earlier calls
   * that have resolved and have no signal of their own, so that an app may call it at every turn.
   */
  async start(
    scope: Scope,
    options: ReadOptions,
    keep: (options: ReadOptions & { signal: AbortSignal }) => Promise<unknown>,
    name = '',
  ): Promise<void> {
    const [life, call] = [scope.link(options.signal), { name, isFetched: false }]
    const isPlain = options.signal === undefined && options.hold === undefined
    for (const [other, earlier] of this.#calls)
      if (other.signal.aborted || (isPlain && earlier.name === name && earlier.isFetched)) this.#end(other)
    this.#calls.set(life, call)
    await keep({ ...readOptions(options), signal: life.signal }).finally(() => {
      call.isFetched = isPlain
    })
  }

  /** For `drop`. A call that has not resolved yet rejects with `CLOSED`. */
  stop(name = ''): void {
    for (const [life, call] of this.#calls) if (call.name === name) this.#end(life)
  }

  #end(life: AbortController): void {
    this.#calls.delete(life)
    life.abort(new SkepError('CLOSED', 'The structure was dropped while it was being fetched.'))
  }
}
