import type { Multiaddr } from '@multiformats/multiaddr'
import { isSkepError, SkepError, type WaitOptions } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { linkedController, onAbort, withDeadline } from '@skep/internal/async'
import type { PushSelection, Store } from '@skep/store'
import type { Peer, SyncHooks } from '@skep/sync'
import { BehaviorSubject, filter, firstValueFrom, fromEvent, type Observable, takeUntil } from 'rxjs'
import { isWebSocket, parseNodeAddress } from './address.js'
import type { Dialled } from './dial.js'
import { Line, remoteOf } from './line.js'
import { persist } from './persist.js'
import { Pulls } from './pulls.js'
import { successorOf } from './successor.js'
import { wakings } from './wakings.js'

/** What goes between a store and its node. */
export interface ConnectOptions extends SyncHooks {
  /** Which local writes go to the node: `all` (the default), `none`, or those in the named holds and below them. */
  push?: PushSelection
  /**
   * Holds, such as `blob`, whose uploads small writes may overtake. A reader may then see a write before a file that it
   * names. By default everything is sent in the order of writing.
   */
  background?: readonly string[]
  /**
   * What to copy from the node ahead of need, and to keep up to date: `none` (the default), `all`, or what it has in
   * the named holds.
   */
  pull?: 'none' | 'all' | readonly string[]
  /** With `false`, it starts switched off. */
  online?: boolean
  /** @internal The highest version of the protocol to speak. */
  version?: 1 | 2
}

/** Where a connection stands. */
export interface ConnectionStatus {
  /** `connecting` is the first attempt, `retrying` any later one, and `offline` means switched off. */
  state: 'connecting' | 'connected' | 'retrying' | 'offline'
  /** Whether it is connected and the node has all that was written here. It turns false if the node loses any. */
  synced: boolean
  /** Why it is retrying or, while connected, why data does not get through. */
  error?: SkepError
}

/**
 * Connects a store to a node, and keeps it connected. It returns at once. The node is one of the store's remotes only
 * while it can be reached; at other times the store works offline, and its writes wait in the outbox.
 * @param address - A multiaddr as `skep node` prints it, or a `ws:` or `wss:` URL. Browsers need a WebSocket address.
 * @throws {@link SkepError} `INVALID_ARGUMENT`
 *
 * @example
 * ```ts
 * const connection = connect(store, 'ws://127.0.0.1:30400')
 * connection.status.subscribe(({ state, synced }) => render(state, synced))
 * await connection.flushed()
 * ```
 */
export function connect(store: Store, address: string, options: ConnectOptions = {}): NodeConnection {
  if (typeof store?.connect !== 'function') throw invalidArgument('store', 'a store, as openStore gives', store)
  const parsed = parseNodeAddress(address)
  if (!('process' in globalThis) && !isWebSocket(parsed)) {
    throw invalidArgument("In a browser, the node's address", 'the one with /ws in it', address)
  }
  for (const name of ['push', 'pull'] as const) {
    const value = options[name] ?? 'all'
    if (value === 'all' || value === 'none' || Array.isArray(value)) continue
    throw invalidArgument(name, '"all", "none" or an array of hold names', value)
  }
  const { background = [] } = options
  if (!Array.isArray(background)) throw invalidArgument('background', 'an array of hold names', background)
  return new NodeConnection(store, parsed, options)
}

/** A store's lasting connection to one node. It closes with the store. */
export class NodeConnection {
  /** Emits the status now and whenever it changes, and completes when the connection is closed. */
  readonly status: Observable<ConnectionStatus>
  readonly #status = new BehaviorSubject<ConnectionStatus>({ state: 'offline', synced: false })
  readonly #store: Store
  readonly #address: Multiaddr
  readonly #options: ConnectOptions
  readonly #leaveStore: () => void
  #session: { peer: Peer; line: Line; pulls: Pulls } | undefined
  #switch: AbortController | undefined
  #running: Promise<unknown> = Promise.resolve()
  #closing: Promise<void> | undefined

  /** @internal */
  constructor(store: Store, address: Multiaddr, options: ConnectOptions) {
    this.#store = store
    this.#address = address
    this.#options = options
    this.status = this.#status.asObservable()
    this.setOnline(options.online ?? true)
    this.#leaveStore = onAbort(store.signal, () => queueMicrotask(() => this.close()))
  }

  /** The latest status. */
  get current(): ConnectionStatus {
    return this.#status.value
  }

  /** How many bytes have gone each way since the node was last connected to. Zeros while it is not connected. */
  get traffic(): { sent: number; received: number } {
    const { sent = 0, received = 0 } = this.#session?.peer.stats() ?? {}
    return { sent, received }
  }

  /** The offline switch. While it is off, nothing is sent, asked or dialled. */
  setOnline(online: boolean): void {
    if (this.#closing) throw closed()
    if (online === (this.#switch !== undefined)) return
    const standIn = online ? new Line(this.#store) : undefined
    this.#switch?.abort()
    this.#session = undefined
    this.#switch = standIn && new AbortController()
    if (standIn && this.#switch) this.#running = Promise.all([this.#running, this.#run(standIn, this.#switch.signal)])
    this.#status.next({ state: online ? 'connecting' : 'offline', synced: false })
  }

  /**
   * Resolves once the node is connected.
   * @throws {@link SkepError} `TIMEOUT`, which says why it could not be reached; `CLOSED`.
   */
  async ready(options: WaitOptions = {}): Promise<void> {
    if (this.#closing) throw closed()
    const whenConnected = async (signal: AbortSignal): Promise<void> => {
      const connected = this.#status.pipe(
        filter(({ state }) => state === 'connected'),
        takeUntil(fromEvent(signal, 'abort')),
      )
      if (!(await firstValueFrom(connected, { defaultValue: false }))) throw closed()
    }
    await withDeadline('the node', options, whenConnected).catch((error) => {
      const cause = this.current.error
      if (!isSkepError(error, 'TIMEOUT') || cause === undefined) throw error
      throw new SkepError('TIMEOUT', `The node was not reached in time. ${cause.message}`, { cause })
    })
  }

  /**
   * Resolves once the node has safely stored all that was written here before the call, and has said that it still has
   * what it stored earlier. It waits out lost connections; the timeout counts from the last progress.
   * @throws {@link SkepError} `TIMEOUT`, `CLOSED`, or `REMOTE_FAILED` if the node refuses, as beyond a quota.
   */
  flushed(options: WaitOptions = {}): Promise<void> {
    return this.#inSession(options, ({ line }) => line.link.flushed(options))
  }

  /**
   * Resolves once this store has what `pull` selects, as the node had it when it was last connected to. It waits out lost
   * connections; the timeout counts from the last progress.
   * @throws {@link SkepError} `TIMEOUT`, `CLOSED`, or `REMOTE_FAILED` if the node does not let clients list its store.
   */
  pulled(options: WaitOptions = {}): Promise<void> {
    return this.#inSession(options, ({ pulls }) => pulls.caughtUp(options))
  }

  /** The name by which the node knows this device, in its lists of allowed peers and of quotas. */
  async peerId(): Promise<string> {
    return (await import('./dial.js')).peerIdOfStore(this.#store)
  }

  /** What has not been sent stays in the outbox. */
  close(): Promise<void> {
    if (this.#closing === undefined) {
      this.setOnline(false)
      this.#leaveStore()
      this.#closing = this.#running.then(() => {})
      this.#status.complete()
    }
    return this.#closing
  }

  async #inSession(
    options: WaitOptions,
    wait: (session: { line: Line; pulls: Pulls }) => Promise<void>,
  ): Promise<void> {
    for (;;) {
      await this.ready(options)
      const session = this.#session
      try {
        if (session !== undefined) return await wait(session)
      } catch (error) {
        if (session === this.#session) throw error
      }
    }
  }

  async #run(standIn: Line, signal: AbortSignal): Promise<void> {
    onAbort(signal, () => void standIn.leave())
    const dial = async (dialling: AbortSignal): Promise<Dialled> => {
      const { attach, admit, version } = this.#options
      const onProgress = (isHeard: boolean): void => standIn.noteProgress(isHeard)
      const { dialNode } = await import('./dial.js')
      return dialNode({ store: this.#store, attach, admit, version }, this.#address, { signal: dialling, onProgress })
    }
    const attempt = async (): Promise<void> => {
      const dialling = linkedController(signal)
      // An attempt that began without a network may hang, although a new one would get through.
      const waking = wakings.subscribe(() => this.current.state === 'retrying' && dialling.abort(this.current.error))
      let session = await dial(dialling.signal).finally(() => {
        waking.unsubscribe()
        dialling.abort()
      })
      let line = standIn
      try {
        for (;;) {
          signal.throwIfAborted()
          const previous = line
          line = this.#use(session.peer, signal)
          void previous.leave(session.peer)
          const silent = session
          session = await successorOf(session.peer, dial, { wakings, signal })
          // Later, so that the reads which it has under way are handed over first.
          queueMicrotask(() => void silent.close())
        }
      } catch (error) {
        if (!signal.aborted) this.#session = undefined
        this.#report(signal, { state: 'retrying', synced: false, error: error as SkepError })
        await Promise.all([line.leave(), session.close()])
        throw error
      }
    }
    const onFailure = (error: SkepError): void => {
      void standIn.leave()
      if (this.current.error?.message !== error.message)
        this.#report(signal, { state: 'retrying', synced: false, error })
    }
    await persist(signal, attempt, onFailure, wakings)
    await standIn.leave()
  }

  /** Makes the node a remote of the store, and reports on it for as long as this is the current session. */
  #use(peer: Peer, signal: AbortSignal): Line {
    const { push, background, pull = 'none' } = this.#options
    const line = new Line(this.#store, {
      peer,
      remote: remoteOf(peer, String(this.#address)),
      sending: { push, background },
    })
    let sending: { isIdle: boolean; error?: SkepError } = { isIdle: false }
    const report = (): void => {
      const [{ current }, error] = [this, sending.error ?? session.pulls.error]
      const isSame = current.state === 'connected' && current.synced === sending.isIdle && current.error === error
      if (this.#session !== session || isSame) return
      this.#report(signal, { state: 'connected', synced: sending.isIdle, ...(error && { error }) })
    }
    const session = { peer, line, pulls: new Pulls(peer, pull, report) }
    this.#session = session
    line.link.status.subscribe(({ state, error }) => {
      sending = { isIdle: state === 'idle', error }
      report()
    })
    const unlisten = onAbort(signal, () => void line.leave())
    void peer.closed.then(unlisten)
    return line
  }

  #report(signal: AbortSignal, status: ConnectionStatus): void {
    if (!signal.aborted) this.#status.next(status)
  }
}

function closed(): SkepError {
  return new SkepError('CLOSED', 'The connection to the node is closed.', { fix: 'Call connect again.' })
}
