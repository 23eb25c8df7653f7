import { isSkepError, messageOf, SkepError, type WaitOptions } from '@skep/errors'
import { backoff, delay, withDeadline } from '@skep/internal/async'
import { BehaviorSubject, filter, firstValueFrom, fromEvent, Observable, takeUntil } from 'rxjs'
import { type Call, Link } from './link.js'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** The WebSocket could not be opened, or broke. A call that was under way may or may not have taken effect. */
    DISCONNECTED: true
    /** The node refused a JSON-RPC call. `details.rpcCode` is its code. */
    RPC_FAILED: true
  }
}

/** Where a client's connection stands. It is `idle` until first used, and `connecting` again after a break. */
export interface ConnectionStatus {
  state: 'idle' | 'connecting' | 'connected' | 'closed'
  /** Why the last attempt failed, or the last connection ended. */
  error?: Error
}

export interface Settings {
  url: URL
  timeout: number
  heartbeat: number
}

/** Something to do on each new socket, to put the node back as it was. */
type Setup = (link: Link) => Promise<unknown>

const PAUSES = { first: 100, longest: 5000 }
/** A connection that lasts this long has worked, and the pauses start short again. */
const STEADY = 10_000
/** For the socket to open, and for the answer to a heartbeat. */
const LONGEST_SILENCE = 15_000

/** A WebSocket that opens on first use, and from then on again whenever it breaks or falls silent. */
export class Connection {
  readonly status: BehaviorSubject<ConnectionStatus> = new BehaviorSubject<ConnectionStatus>({ state: 'idle' })
  readonly #settings: Settings
  readonly #stop = new AbortController()
  /** By name. Registrations are made before subscriptions, so that the first message finds its key. */
  readonly #registrations = new Map<string, Setup>()
  readonly #subscriptions = new Set<Setup>()
  readonly #settingUp = new Set<Promise<unknown>>()
  #link: Link | undefined

  constructor(settings: Settings) {
    this.#settings = settings
  }

  /** Waits for a connection, but is never sent twice. */
  call<T>(call: Call, options: WaitOptions = {}): Promise<T> {
    return this.whenReady(call[0], options, (link, signal) => link.call(call, signal) as Promise<T>)
  }

  /** A call that is made again on each new socket, until another of the same name replaces it or it is forgotten. */
  async register<T>(name: string, call: Call, options?: WaitOptions): Promise<T> {
    const result = await this.call<T>(call, options)
    this.#registrations.set(name, (link) => link.call(call))
    return result
  }

  forget(name: string): void {
    this.#registrations.delete(name)
  }

  subscribe<T>(call: Call): Observable<T> {
    return new Observable((subscriber) => {
      this.#stop.signal.throwIfAborted()
      let leave: (() => void) | undefined
      const setup: Setup = async (link) => {
        try {
          leave = await link.subscribe(call, (event) => subscriber.next(event as T))
          if (subscriber.closed) leave()
        } catch (error) {
          if (!link.signal.aborted) subscriber.error(error)
        }
      }
      subscriber.add(this.status.subscribe({ complete: () => subscriber.complete() }))
      this.#subscriptions.add(setup)
      if (this.#link?.signal.aborted === false) this.#apply(setup, this.#link)
      this.#start()
      return () => {
        this.#subscriptions.delete(setup)
        leave?.()
      }
    })
  }

  /** Runs `task` once there is a socket on which every registration and subscription is in place. */
  async whenReady<T>(
    what: string,
    options: WaitOptions,
    task: (link: Link, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    this.#start()
    try {
      const timeout = options.timeout ?? this.#settings.timeout
      return await withDeadline(what, { ...options, timeout }, async (signal) =>
        task(await this.#ready(signal), signal),
      )
    } catch (cause) {
      const { error } = this.status.value
      if (!isSkepError(cause, 'TIMEOUT') || error === undefined) throw cause
      throw new SkepError('TIMEOUT', `Gave up waiting for ${what}. ${messageOf(error)}`, { cause: error })
    }
  }

  close(): void {
    this.#stop.abort(new SkepError('CLOSED', 'The client is closed.'))
    this.#registrations.clear()
    this.status.next({ state: 'closed' })
    this.status.complete()
  }

  async #ready(signal: AbortSignal): Promise<Link> {
    for (;;) {
      await Promise.all(this.#settingUp)
      signal.throwIfAborted()
      this.#stop.signal.throwIfAborted()
      if (this.#link?.signal.aborted === false) return this.#link
      const before = this.status.value
      const changes = this.status.pipe(
        filter((status) => status !== before),
        takeUntil(fromEvent(signal, 'abort')),
      )
      const { error } = await firstValueFrom(changes, { defaultValue: before })
      // Waiting will not cure a wrong token.
      if (isSkepError(error, 'NOT_AUTHORIZED')) throw error
    }
  }

  #apply(setup: Setup, link: Link): void {
    // A registration that is refused this time shows in the error of the call that needs it.
    const running = setup(link)
      .catch(() => {})
      .finally(() => this.#settingUp.delete(running))
    this.#settingUp.add(running)
  }

  #start(): void {
    if (this.status.value.state !== 'idle') return
    this.status.next({ state: 'connecting' })
    void this.#keepConnected()
  }

  async #keepConnected(): Promise<void> {
    const { signal } = this.#stop
    for (let failures = 1; !signal.aborted; failures++) {
      const started = Date.now()
      await this.#connect().catch((error) => signal.aborted || this.status.next({ state: 'connecting', error }))
      if (Date.now() - started > STEADY) failures = 1
      await delay(backoff(failures, PAUSES), signal).catch(() => {})
    }
  }

  /** Rejects when the socket ends. */
  async #connect(): Promise<never> {
    const { url, timeout, heartbeat } = this.#settings
    const patience = Math.min(timeout, LONGEST_SILENCE)
    const link = new Link(url)
    const stop = (): void => link.close(this.#stop.signal.reason)
    this.#stop.signal.addEventListener('abort', stop)
    const promptly = (task: () => Promise<unknown>): Promise<unknown> =>
      withDeadline('the node to answer', { signal: link.signal, timeout: patience }, task)
    try {
      await link.opened(patience)
      this.#link = link
      for (const setup of [...this.#registrations.values(), ...this.#subscriptions]) this.#apply(setup, link)
      await promptly(() => Promise.all(this.#settingUp))
      this.status.next({ state: 'connected' })
      // A browser can send no ping, and a cut cable closes no socket.
      for (;;) {
        await delay(heartbeat, link.signal)
        await promptly(() => link.call(['pss_baseAddr']).catch(() => {}))
      }
    } catch (error) {
      link.close(error)
      throw error
    } finally {
      this.#stop.signal.removeEventListener('abort', stop)
    }
  }
}
