import { isSkepError, SkepError, type WaitOptions } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { backoff, delay, onAbort, withDeadline } from '@skep/internal/async'
import { BehaviorSubject, type Observable, Subject, Subscription, skip } from 'rxjs'
import { ignoreIfUnwritable } from '../cache.js'
import type { Holds } from '../holds.js'
import { checkName, type PushSelection } from '../names.js'
import { linkClosed } from './connection.js'
import { Express } from './express.js'
import { remoteFailed, whileMoving } from './fetch.js'
import { followForks } from './fork-news.js'
import { CHUNKS_PER_CALL } from './parcels.js'
import type { RemoteHost } from './remote.js'
import { Sender, type SenderParts } from './sender.js'

/** How `store.connect` uses a remote. */
export interface ConnectOptions {
  /** Which local writes go to the remote: `all` (the default), `none`, or those in the named holds and below them. */
  push?: PushSelection
  /**
   * Holds whose uploads small writes to other holds may overtake. Such a write then does not wait behind a large file,
   * but a reader may see it before a file that it names. By default everything is sent in the order of writing.
   */
  background?: readonly string[]
  /** Milliseconds that the remote may be silent about one batch before that is tried again. 120,000 by default. */
  timeout?: number
}

/** How the sending to a remote is going. */
export interface LinkStatus {
  /** `idle` means that the remote has confirmed every selected write, and has not been found to have lost any. */
  state: 'sending' | 'idle' | 'retrying'
  /** Chunks that the remote has confirmed through this link. */
  sent: number
  /** Why it is retrying. */
  error?: SkepError
}

interface LinkParts extends SenderParts {
  host: RemoteHost
  holds: Holds
  onClose(): void
}

/** A store's connection to one remote. It sends the outbox there, and serves reads and watches, until it is closed. */
export class Link {
  /** Emits the status now and whenever it changes, and completes when the link closes. */
  readonly status: Observable<LinkStatus>
  readonly #status = new BehaviorSubject<LinkStatus>({ state: 'sending', sent: 0 })
  readonly #parts: LinkParts
  readonly #sender: Sender
  readonly #express: Express | undefined
  readonly #stop = new AbortController()
  readonly #running: Promise<unknown>
  /** Emits whenever the remote confirms anything: with a cursor if it is then known to have all up to that. */
  readonly #confirmations = new Subject<number | undefined>()
  #cursor = 0
  #isIdentified = false
  /** Aborts when there may be work. */
  #rest = new AbortController()
  #alarmError: unknown
  #retryNow: AbortController | undefined
  #closing: Promise<void> | undefined

  /** @internal */
  constructor(parts: LinkParts, options: ConnectOptions) {
    const push = checkSelection(options.push ?? 'all')
    const background = options.background === undefined ? undefined : checkHolds('background', options.background)
    const { core, reads, connection } = parts
    this.#parts = parts
    this.#sender = new Sender(parts, push, options.timeout ?? 120_000, {
      onOwing: () => {
        // A failure stays on show until an attempt has got further.
        if (this.#status.value.state === 'idle') this.#report('sending')
      },
      onProgress: (cursor, chunks) => {
        if (chunks > 0) this.#report('sending', chunks)
        this.#cursor = cursor ?? 0
        this.#confirmations.next(cursor)
      },
      onAlarm: (error) => {
        this.#alarmError = error
        this.#checkAgain()
      },
    })
    this.#express =
      background && new Express(parts, this.#sender.progress, background, (some) => this.#sender.deliver(some))
    this.status = this.#status.asObservable()
    if (push === 'none') {
      this.#cursor = Infinity
      this.#report('idle')
    }
    connection.remote.attach?.(parts.host, { signal: this.#stop.signal })
    this.#running = Promise.all([
      push !== 'none' && this.#run(),
      connection.remote.forks && followForks(core, reads, connection, this.#stop.signal),
    ])
  }

  /**
   * Resolves once the remote has all that was written here before the call, as far as `push` selects it. A remote that
   * gives checkpoints is asked whether it still has what it confirmed earlier, and is sent again what it has lost. A
   * receipt that is on its way when this is called counts as its answer.
   * Failures are retried meanwhile, and the timeout counts from the last progress, so a long upload does not trip it.
   * @throws {@link SkepError} `TIMEOUT`, `CLOSED`, or a failure of the remote that retrying cannot mend.
   */
  async flushed(options: WaitOptions = {}): Promise<void> {
    const { core, connection } = this.#parts
    // A transaction, so that it comes after writes that have begun but not resolved.
    const target = await core.transact(async ({ totals }) => totals.lastToSend)
    if (target === 0 || this.#cursor === Infinity || (this.#closing && this.#cursor >= target)) return
    let confirmedAt = -Infinity
    const { movedAt, ...limits } = whileMoving(options, [connection])
    const deadline = { ...limits, movedAt: () => Math.max(confirmedAt, movedAt()) }
    const subscriptions = new Subscription()
    const wait = (): Promise<void> =>
      new Promise((resolve, reject) => {
        const onConfirmed = (cursor = 0): void => {
          confirmedAt = performance.now()
          if (cursor >= target) resolve()
        }
        subscriptions.add(this.#confirmations.subscribe(onConfirmed))
        subscriptions.add(
          this.#status.pipe(skip(1)).subscribe({
            next: ({ error }) => (error?.details.permanent || error?.code === 'CHUNK_CORRUPT') && reject(error),
            complete: () => reject(linkClosed()),
          }),
        )
        this.#retryNow?.abort()
        this.#checkAgain()
      })
    try {
      await withDeadline('the remote to store what was written', deadline, wait)
    } catch (error) {
      const cause = this.#status.value.error
      if (!isSkepError(error, 'TIMEOUT') || cause === undefined) throw error
      throw new SkepError('TIMEOUT', `The remote has not stored what was written. ${cause.message}`, { cause })
    } finally {
      subscriptions.unsubscribe()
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
        .deliver(chunks, { signal: options.signal, offer: true })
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
      this.#rest.abort()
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

  #checkAgain(): void {
    this.#sender.isInDoubt = true
    this.#rest.abort(WOKEN)
  }

  #report(state: LinkStatus['state'], chunks = 0, error?: SkepError): void {
    this.#status.next({ state, sent: this.#status.value.sent + chunks, ...(error && { error }) })
  }

  async #run(): Promise<void> {
    const { signal } = this.#stop
    let failures = 0
    const subscriptions = this.#parts.core.changes.subscribe(({ outbox, forked }) => {
      if (outbox || forked.length > 0) this.#rest.abort(WOKEN)
      if (outbox && this.#isIdentified) void this.#express?.wake()
    })
    subscriptions.add(
      this.#confirmations.subscribe(() => {
        if (this.#status.value.state === 'sending') failures = 0
      }),
    )
    while (!signal.aborted) {
      try {
        await this.#sender.identify()
        this.#isIdentified = true
        void this.#express?.wake()
        while (!signal.aborted) {
          const rest = new AbortController()
          this.#rest = rest
          await this.#sender.drain()
          if (this.#status.value.state !== 'idle') this.#report('idle')
          await new Promise((resolve) => onAbort(rest.signal, resolve))
          if (this.#alarmError !== undefined) throw this.#alarmError
          failures = 0
        }
      } catch (error) {
        if (signal.aborted) break
        this.#alarmError = undefined
        this.#retryNow = new AbortController()
        this.#report('retrying', 0, remoteFailed(error))
        await delay(backoff(++failures), this.#retryNow.signal).catch(() => {})
      }
    }
    subscriptions.unsubscribe()
  }
}

/** A reason for every waking, since the default one would capture a stack each time. */
const WOKEN = 'woken'

function checkSelection(push: PushSelection): PushSelection {
  if (push === 'all' || push === 'none') return push
  if (!Array.isArray(push)) throw invalidArgument('push', '"all", "none" or an array of hold names', push)
  return checkHolds('push', push)
}

function checkHolds(option: string, names: readonly string[]): string[] {
  if (!Array.isArray(names)) throw invalidArgument(option, 'an array of hold names', names)
  return [...new Set(names.map((name) => checkName(`A hold in ${option}`, name)))].sort()
}
