import { SkepError } from '@skep/errors'
import { onAbort } from '@skep/internal/async'
import type { Remote } from './remote.js'

export interface Call<T> {
  result: Promise<T>
  /** Aborts the call if it is still under way. */
  cancel(): void
}

/** A remote and the calls to it that are under way, all of which end when it is closed. */
export class Connection {
  readonly remote: Remote
  /** What the remote calls itself, once it has said. */
  id: string | undefined
  readonly #calls = new Set<(reason?: unknown) => void>()
  #closed = false

  constructor(remote: Remote) {
    this.remote = remote
  }

  /** The result rejects as soon as the call is aborted, whether or not the remote heeds its signal. */
  call<T>(outer: AbortSignal | undefined, task: (remote: Remote, signal: AbortSignal) => Promise<T>): Call<T> {
    const controller = new AbortController()
    let abort: (reason?: unknown) => void = () => {}
    let unlisten = (): void => {}
    const result = new Promise<T>((resolve, reject) => {
      outer?.throwIfAborted()
      if (this.#closed) throw linkClosed()
      abort = (reason) => {
        controller.abort(reason)
        reject(controller.signal.reason)
      }
      this.#calls.add(abort)
      unlisten = onAbort(outer, abort)
      Promise.resolve(task(this.remote, controller.signal)).then(resolve, reject)
    }).finally(() => {
      this.#calls.delete(abort)
      unlisten()
    })
    return { result, cancel: () => void (this.#calls.has(abort) && abort()) }
  }

  async close(): Promise<void> {
    this.#closed = true
    for (const abort of this.#calls) abort(linkClosed())
    await this.remote.close?.()
  }
}

export function linkClosed(): SkepError {
  return new SkepError('CLOSED', 'The link to the remote is closed.')
}
