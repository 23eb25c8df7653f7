import { isSkepError, SkepError, type WaitOptions } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { backoff, delay, withDeadline } from '@skep/internal/async'
import { BehaviorSubject, type Observable, Subscription, skip } from 'rxjs'
import { ignoreIfUnwritable } from '../cache.js'
import { follow } from '../follow.js'
import type { Holds } from '../holds.js'
import { checkName, type PushSelection } from '../names.js'
import { linkClosed } from './connection.js'
import { remoteFailed } from './fetch.js'
import { CHUNKS_PER_CALL, Sender, type SenderParts } from './sender.js'

export interface ConnectOptions {
  /** Which local writes go to the remote: `all` (the default), `none`, or those in the named holds and below them. */
  push?: PushSelection
  /** Milliseconds that the remote may take to store one batch before it is tried again. 120,000 by default. */
  timeout?: number
}

export interface LinkStatus {
  state: 'sending' | 'idle' | 'retrying'
  /** Chunks that the remote has confirmed through this link. */
  sent: number
  /** Why it is retrying. */
  error?: SkepError
}

/** A store's connection to one remote. It sends the outbox there, and serves reads and watches, until it is closed. */
export class Link {
  /** Emits the status now and whenever it changes, and completes when the link closes. */
  readonly status: Observable<LinkStatus>
  readonly #status = new BehaviorSubject<LinkStatus>({ state: 'sending', sent: 0 })
  readonly #parts: SenderParts & { holds: Holds; onClose(): void }
  readonly #sender: Sender
  readonly #stop = new AbortController()
  readonly #running: Promise<void>
  /** The remote has every selected write up to this one. */
  readonly #cursor = new BehaviorSubject(0)
  #retryNow: AbortController | undefined
  #closing: Promise<void> | undefined

  /** @internal */
  constructor(parts: SenderParts & { holds: Holds; onClose(): void }, options: ConnectOptions) {
    const push = checkSelection(options.push ?? 'all')
    this.#parts = parts
    this.#sender = new Sender(parts, push, options.timeout ?? 120_000)
    this.status = this.#status.asObservable()
    if (push === 'none') {
      this.#cursor.next(Infinity)
      this.#status.next({ state: 'idle', sent: 0 })
    }
    this.#running = push === 'none' ? Promise.resolve() : this.#run()
  }

  /**
   * Resolves once the remote has all that was written here before the call, as far as `push` selects it.
   * Failures are retried meanwhile, and the timeout counts from the last progress, so a long upload does not trip it.
   */
  async flushed(options: WaitOptions = {}): Promise<void> {
    // A transaction, so that it comes after writes that have begun but not resolved.
    const target = await this.#parts.core.transact(async ({ totals }) => totals.lastToSend)
    this.#retryNow?.abort()
    try {
      while (this.#cursor.value < target) {
        const cursor = this.#cursor.value
        await withDeadline('the remote to store what was written', options, (signal) => this.#movesFrom(cursor, signal))
      }
    } catch (error) {
      const cause = this.#status.value.error
      if (!isSkepError(error, 'TIMEOUT') || cause === undefined) throw error
      throw new SkepError('TIMEOUT', `The remote has not stored what was written. ${cause.message}`, { cause })
    }
  }

  /**
   * Sends all that the holds at and below `parent` have, whoever wrote it and whatever was sent before: this publishes
   * a structure that came from elsewhere, or restores one that the remote has lost. A failure rejects at once.
   */
  async push(parent: string, options: { signal?: AbortSignal } = {}): Promise<void> {
    const pending: string[] = []
    const send = async (): Promise<void> => {
      const chunks = (await this.#parts.reads.getMany(pending.splice(0), options, true)).filter(
        (chunk) => chunk !== undefined,
      )
      await this.#sender
        .deliver(chunks, options.signal)
        .catch((error) => Promise.reject(options.signal?.reason ?? remoteFailed(error)))
      this.#status.next({ ...this.#status.value, sent: this.#status.value.sent + chunks.length })
    }
    for await (const { addresses } of this.#parts.holds.entries(checkName('hold', parent))) {
      if (pending.push(...addresses) >= CHUNKS_PER_CALL) await send()
    }
    await send()
  }

  /** Stops at once. What has not been sent stays in the outbox. */
  close(): Promise<void> {
    this.#closing ??= (async () => {
      this.#stop.abort()
      this.#retryNow?.abort()
      this.#parts.onClose()
      try {
        await Promise.all([this.#parts.connection.close(), this.#running])
      } finally {
        this.#status.complete()
        await this.#sender.close().catch(ignoreIfUnwritable)
      }
    })()
    return this.#closing
  }

  /** Rejects if the link closes first, or meets a failure that retrying cannot mend. */
  #movesFrom(cursor: number, signal: AbortSignal): Promise<void> {
    const subscriptions = new Subscription()
    signal.addEventListener('abort', () => subscriptions.unsubscribe())
    return new Promise<void>((resolve, reject) => {
      subscriptions.add(this.#cursor.subscribe((value) => value !== cursor && resolve()))
      subscriptions.add(
        this.#status.pipe(skip(1)).subscribe({
          next: ({ error }) => (error?.details.permanent || error?.code === 'CHUNK_CORRUPT') && reject(error),
          complete: () => reject(linkClosed()),
        }),
      )
    }).finally(() => subscriptions.unsubscribe())
  }

  async #run(): Promise<void> {
    const { signal } = this.#stop
    let failures = 0
    const report = (state: LinkStatus['state'], chunks = 0, error?: SkepError): void =>
      this.#status.next({ state, sent: this.#status.value.sent + chunks, ...(error && { error }) })
    const drain = (): Promise<void> =>
      this.#sender.drain((cursor, chunks) => {
        failures = 0
        if (chunks > 0) report('sending', chunks)
        this.#cursor.next(cursor)
      })

    while (!signal.aborted) {
      try {
        await this.#sender.identify()
        for await (const _ of follow(this.#parts.core, ({ outbox }) => outbox, drain, signal)) {
          if (this.#status.value.state !== 'idle') report('idle')
        }
      } catch (error) {
        if (signal.aborted) return
        this.#retryNow = new AbortController()
        report('retrying', 0, remoteFailed(error))
        await delay(backoff(++failures), this.#retryNow.signal).catch(() => {})
      }
    }
  }
}

function checkSelection(push: PushSelection): PushSelection {
  if (push === 'all' || push === 'none') return push
  if (!Array.isArray(push)) throw invalidArgument('push', '"all", "none" or an array of hold names', push)
  return [...new Set(push.map((name) => checkName('A hold in push', name)))].sort()
}
